"""What staff can grant a customer in arrears: time, instalments, a waiver, a write-off or a hold."""

from lifecycle.basics.money import show_yen
from lifecycle.contract.core import mail, words
from lifecycle.contract.core.effects import ChargeKind, Details, Sum
from lifecycle.contract.core.facts import AgreeInstalments, ExtendDue, Hold, ReleaseHold, Waive, WriteOff
from lifecycle.contract.core.state import Debt
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import invoicing, ledger


def _debts_named(step: Step, invoice: str | None) -> list[Debt]:
    debts = [debt for debt in step.contract.account.debts if invoice in (None, debt.invoice)]
    return step.need(
        debts or None, f"未払いの請求{f' {invoice} ' if invoice else ''}はありません。", code="no_grounds"
    )


def _drop(step: Step, debts: list[Debt]) -> None:
    account = step.contract.account
    account.debts = [debt for debt in account.debts if debt not in debts]


def extend_due(step: Step, fact: ExtendDue) -> None:
    """Interest and the reminder count from the new date."""
    debt = _debts_named(step, fact.invoice)[0]
    due = invoicing.due_date(step, fact.due)
    if due <= debt.due:
        step.refuse("no_grounds", f"支払期日 {debt.due} より後の日を指定してください。", step.terms.due_date)
    debt.due, debt.reminded = max(due, debt.due), False
    mail.send(step, "payment_plan", step.terms.due_date, Details(sums=mail.unpaid([debt])))


def agree_instalments(step: Step, fact: AgreeInstalments) -> None:
    """Each part becomes a debt of its own, with interest from its own due date."""
    debts = _debts_named(step, fact.invoice)
    left = sum(debt.owed for debt in debts)
    if sum(part.yen for part in fact.parts) != left:
        step.refuse(
            "no_grounds", f"分割額の合計が未払額 {show_yen(left)} と合いません。", step.terms.due_date
        )
    interest = sum(debt.interest_owed for debt in debts)
    kinds: dict[ChargeKind, int] = {}
    for debt in debts:
        kinds |= {kind: kinds.get(kind, 0) + yen for kind, yen in debt.kinds.items()}
    parts = []
    for index, part in enumerate(sorted(fact.parts, key=lambda part: part.due), start=1):
        # After a correction the debt may differ from what was agreed. The last part takes up the difference.
        yen = left if index == len(fact.parts) else min(part.yen, left)
        name, due = f"{debts[0].invoice}/{index}", invoicing.due_date(step, part.due)
        if yen:
            parts.append(Debt(name, due, yen, dict(kinds), min(interest, yen), debts[0].net_share))
        left, interest = left - yen, max(0, interest - yen)
    account = step.contract.account
    position = account.debts.index(debts[0])
    _drop(step, debts)
    account.debts[position:position] = parts
    mail.send(step, "payment_plan", step.terms.due_date, Details(sums=mail.unpaid(parts)))


def write_off(step: Step, fact: WriteOff) -> None:
    debts = _debts_named(step, fact.invoice)
    _drop(step, debts)
    text = "回収を断念した請求: " + ", ".join(debt.invoice for debt in debts)
    yen = sum(debt.owed for debt in debts)
    step.contract.account.written_off += yen
    ledger.move_money(step, "write_off", -yen, None, text)


def waive(step: Step, fact: Waive) -> None:
    """Comes off charges not yet invoiced, then off unpaid invoices. What was already paid becomes credit."""
    account, kind = step.contract.account, fact.kind
    label = words.ENTRY_KINDS[kind]
    waiting = [item for item in account.waiting if item.kind == kind and not (fact.invoice or item.shown_on)]
    debts = [debt for debt in account.debts if kind in debt.kinds and fact.invoice in (None, debt.invoice)]
    charged = account.charged.get(kind, (0, 0))[0]
    unpaid = sum(item.unowed for item in waiting) + sum(min(debt.kinds[kind], debt.owed) for debt in debts)
    yen = fact.yen or min(unpaid, charged)
    if not 0 < yen <= charged:
        step.refuse(
            "no_grounds", f"{label}は計上額 {show_yen(charged)}、うち未払い {show_yen(unpaid)} です。", None
        )
    left = yen = min(yen, charged)
    if yen <= 0:
        return
    ledger.take_back(step, kind, yen, None, "免除")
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
        details = Details(sums=(Sum(f"{label}の免除", step.day, -invoiced),), balance=account.balance)
        mail.send(step, "correction", None, details)


def hold(step: Step, fact: Hold) -> None:
    if fact.until and fact.until < fact.date:
        step.refuse("too_late", "保留の期限が過ぎています。", None, fact.date)
    step.contract.holds[fact.reason] = fact.until
    step.note(
        "hold", None, f"{words.HOLD_REASONS[fact.reason]}のため督促と解除を保留（{fact.until or '期限なし'}）"
    )


def release_hold(step: Step, fact: ReleaseHold) -> None:
    held = [reason for reason in step.contract.holds if fact.reason in (None, reason)]
    for reason in step.need(held or None, "該当する保留はありません。"):
        lift_hold(step, reason)


def lift_hold(step: Step, reason: str) -> None:
    del step.contract.holds[reason]
    step.note("hold", None, f"保留（{words.HOLD_REASONS[reason]}）を解除")
