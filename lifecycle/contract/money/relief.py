"""What staff can grant a customer in arrears: time, instalments, a waiver, a write-off or a hold."""

from lifecycle.basics.money import show_yen
from lifecycle.contract.core import mail, words
from lifecycle.contract.core.effects import ChargeKind, Details, Sum
from lifecycle.contract.core.facts import AgreeInstalments, ExtendDue, Hold, ReleaseHold, Waive, WriteOff
from lifecycle.contract.core.state import Debt
from lifecycle.contract.core.turn import Turn
from lifecycle.contract.money import invoicing, ledger


def _debts_named(turn: Turn, invoice: str | None) -> list[Debt]:
    debts = [debt for debt in turn.contract.account.debts if invoice in (None, debt.invoice)]
    return turn.need(
        debts or None, f"未払いの請求{f' {invoice} ' if invoice else ''}はありません。", code="no_grounds"
    )


def _drop(turn: Turn, debts: list[Debt]) -> None:
    account = turn.contract.account
    account.debts = [debt for debt in account.debts if debt not in debts]


def extend_due(turn: Turn, fact: ExtendDue) -> None:
    """Interest and the reminder count from the new date."""
    debt = _debts_named(turn, fact.invoice)[0]
    due = invoicing.due_date(turn, fact.due)
    if due <= debt.due:
        turn.refuse("no_grounds", f"支払期日 {debt.due} より後の日を指定してください。", turn.terms.due_date)
    debt.due, debt.reminded = max(due, debt.due), False
    mail.send(turn, "payment_plan", turn.terms.due_date, Details(sums=mail.unpaid([debt])))


def agree_instalments(turn: Turn, fact: AgreeInstalments) -> None:
    """Each part becomes a debt of its own, with interest from its own due date."""
    debts = _debts_named(turn, fact.invoice)
    left = sum(debt.owed for debt in debts)
    if sum(part.yen for part in fact.parts) != left:
        turn.refuse(
            "no_grounds", f"分割額の合計が未払額 {show_yen(left)} と合いません。", turn.terms.due_date
        )
    interest = sum(debt.interest_owed for debt in debts)
    kinds: dict[ChargeKind, int] = {}
    for debt in debts:
        kinds |= {kind: kinds.get(kind, 0) + yen for kind, yen in debt.kinds.items()}
    parts = []
    for index, part in enumerate(sorted(fact.parts, key=lambda part: part.due), start=1):
        # After a correction the debt may differ from what was agreed. The last part takes up the difference.
        yen = left if index == len(fact.parts) else min(part.yen, left)
        name, due = f"{debts[0].invoice}/{index}", invoicing.due_date(turn, part.due)
        if yen:
            parts.append(Debt(name, due, yen, dict(kinds), min(interest, yen), debts[0].net_share))
        left, interest = left - yen, max(0, interest - yen)
    account = turn.contract.account
    position = account.debts.index(debts[0])
    _drop(turn, debts)
    account.debts[position:position] = parts
    mail.send(turn, "payment_plan", turn.terms.due_date, Details(sums=mail.unpaid(parts)))


def write_off(turn: Turn, fact: WriteOff) -> None:
    debts = _debts_named(turn, fact.invoice)
    _drop(turn, debts)
    text = "回収を断念した請求: " + ", ".join(debt.invoice for debt in debts)
    yen = sum(debt.owed for debt in debts)
    turn.contract.account.written_off += yen
    ledger.move_money(turn, "write_off", -yen, None, text)


def waive(turn: Turn, fact: Waive) -> None:
    """Comes off charges not yet invoiced, then off unpaid invoices. What was already paid becomes credit."""
    account, kind = turn.contract.account, fact.kind
    label = words.ENTRY_KINDS[kind]
    waiting = [item for item in account.waiting if item.kind == kind and not (fact.invoice or item.shown_on)]
    debts = [debt for debt in account.debts if kind in debt.kinds and fact.invoice in (None, debt.invoice)]
    charged = account.charged.get(kind, (0, 0))[0]
    unpaid = sum(item.unowed for item in waiting) + sum(min(debt.kinds[kind], debt.owed) for debt in debts)
    yen = fact.yen or min(unpaid, charged)
    if not 0 < yen <= charged:
        turn.refuse(
            "no_grounds", f"{label}は計上額 {show_yen(charged)}、うち未払い {show_yen(unpaid)} です。", None
        )
    left = yen = min(yen, charged)
    if yen <= 0:
        return
    ledger.take_back(turn, kind, yen, None, "免除")
    for item in waiting:
        part = max(0, min(left, item.unowed))
        item.unshown, item.unowed, left = item.unshown - part, item.unowed - part, left - part
    account.waiting = [item for item in account.waiting if item.unshown or item.unowed]
    invoiced = left
    for debt in debts:
        part = max(0, min(left, debt.kinds[kind], debt.owed))
        debt.kinds[kind] -= part
        debt.owed, left = debt.owed - part, left - part
        debt.interest_owed = max(
            0, min(debt.owed, debt.interest_owed - (part if kind == "late_interest" else 0))
        )
    account.credit += left
    debts_left, account.debts = account.debts, []
    for debt in debts_left:
        invoicing.add_debt(account, debt)
    if invoiced:
        details = Details(sums=(Sum(f"{label}の免除", turn.day, -invoiced),), balance=account.balance)
        mail.send(turn, "correction", None, details)


def hold(turn: Turn, fact: Hold) -> None:
    if fact.until and fact.until < fact.date:
        turn.refuse("too_late", "保留の期限が過ぎています。", None, fact.date)
    turn.contract.holds[fact.reason] = fact.until
    turn.note(
        "hold", None, f"{words.HOLD_REASONS[fact.reason]}のため督促と解除を保留（{fact.until or '期限なし'}）"
    )


def release_hold(turn: Turn, fact: ReleaseHold) -> None:
    held = [reason for reason in turn.contract.holds if fact.reason in (None, reason)]
    for reason in turn.need(held or None, "該当する保留はありません。"):
        lift_hold(turn, reason)


def lift_hold(turn: Turn, reason: str) -> None:
    del turn.contract.holds[reason]
    turn.note("hold", None, f"保留（{words.HOLD_REASONS[reason]}）を解除")
