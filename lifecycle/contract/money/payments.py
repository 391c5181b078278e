"""Money in and out: payments with their interest, refunds and deposits."""

from decimal import Decimal
from fractions import Fraction

from lifecycle.basics.days import DAY
from lifecycle.basics.money import round_down, show_exact, show_percent, show_yen
from lifecycle.contract.core import words
from lifecycle.contract.core.facts import Payment, Refund, ReleaseDeposit, TakeDeposit
from lifecycle.contract.core.state import LIVE, Debt
from lifecycle.contract.core.turn import Turn
from lifecycle.contract.money import fees, ledger

DAYS_IN_YEAR = 365


def payment(turn: Turn, fact: Payment) -> None:
    ledger.move_money(turn, "payment", -fact.yen, None, words.PAYMENT_METHODS[fact.method])
    debts = turn.contract.account.debts
    named = [debt for debt in debts if fact.invoice in (debt.invoice, debt.invoice.partition("/")[0])]
    if fact.invoice and not named:
        turn.caution(
            "unknown_invoice", None, f"未払いの請求 {fact.invoice} がないため、古い請求から充当しました。"
        )
    paid = _allocate(turn, fact.yen, named + [debt for debt in debts if debt not in named])
    _recover_write_off(turn, fact.yen)
    rule = turn.terms.slip_fee
    if rule and fact.method == "slip" and any(debt.due < turn.day for debt in paid):
        fees.charge_fee(turn, "slip_fee", rule, "支払期日を過ぎた料金を払込票で入金")


def _recover_write_off(turn: Turn, paid: int) -> None:
    """A write-off forgives nothing, so money that comes after it is no overpayment."""
    account = turn.contract.account
    if yen := min(paid, account.credit, account.written_off):
        account.credit -= yen
        account.written_off -= yen
        ledger.move_money(turn, "write_off", yen, None, "入金による戻入れ")


def spend_credit(turn: Turn) -> None:
    """Credit never stands beside an unpaid invoice."""
    account = turn.contract.account
    yen, account.credit = account.credit, 0
    _allocate(turn, yen, account.debts)


def _allocate(turn: Turn, yen: int, debts: list[Debt]) -> list[Debt]:
    """Pay the debts in order, and return those that got something. The rest of the money is credit."""
    account = turn.contract.account
    paid = []
    for debt in debts:
        part = min(yen, debt.owed)
        if not part:
            break
        towards_interest = min(part, debt.interest_owed)  # interest before principal (民法 489)
        debt.interest_owed -= towards_interest
        debt.owed -= part
        yen -= part
        _charge_interest(turn, debt, part - towards_interest)
        paid.append(debt)
    account.debts = [debt for debt in account.debts if debt.owed]
    account.credit += yen
    return paid


def _charge_interest(turn: Turn, debt: Debt, principal: int) -> None:
    """Interest on a part paid today. The invoice's running total is rounded, never the part's own."""
    first_day = debt.due + DAY
    rule = turn.rules.pack.on(first_day).late_interest
    last_day = turn.day if rule.counts_payment_day else turn.day - DAY
    days = (last_day - debt.due).days
    if not principal or days <= 0:
        return
    if (turn.day - debt.due).days <= rule.grace_days:
        turn.note(
            "late_interest",
            rule,
            f"請求 {debt.invoice} の入金は期日から{rule.grace_days}日以内のため利息なし",
        )
        return
    rate = rule.annual_rate
    if not isinstance(rate, Decimal):
        statutory = turn.rules.pack.national.statutory_rate(first_day)
        if statutory is None:
            text = f"{first_day} の法定利率がなく、請求 {debt.invoice} の延滞利息を計算できません。"
            turn.task("missing_figure", f"statutory_rate@{first_day}", rule, text)
            return
        rate = statutory.annual_rate

    earlier = debt.yen_days
    debt.yen_days += principal * days
    share = Fraction(*debt.net_share) if debt.net_share else Fraction(1)
    exact = debt.yen_days * share * Fraction(rate) / DAYS_IN_YEAR
    yen = round_down(exact) - debt.interest_posted
    if yen <= 0:
        return
    base = show_yen(principal) + (
        " × {:,}/{:,} (税・賦課金を除く)".format(*debt.net_share) if debt.net_share else ""
    )
    span = f"{first_day.month}/{first_day.day}–{last_day.month}/{last_day.day}"
    text = f"{base} × {show_percent(rate)} × {days}日 ({span}) ÷ {DAYS_IN_YEAR}"
    if earlier:
        text += f" を加えた累計 = {show_exact(exact)}, 切り捨て − 計上済み {show_yen(debt.interest_posted)}"
    else:
        text += f" = {show_exact(exact)}, 切り捨て"
    debt.interest_posted += yen
    key = f"interest#{turn.number}/{debt.invoice}@{turn.day}"
    label = f"延滞利息（請求番号 {debt.invoice}）"
    source = turn.rules.cite(rule, first_day)
    ledger.charge(turn, "late_interest", yen, source, text, key=key, tax="outside", label=label)


def refund(turn: Turn, fact: Refund) -> None:
    account = turn.contract.account
    yen = fact.yen or account.credit
    if not 0 < yen <= account.credit:
        turn.refuse("no_grounds", f"返金できる過入金は {show_yen(account.credit)} です。", None)
    if yen:
        pay_back(turn, yen, "過入金の返金")


def pay_back(turn: Turn, yen: int, text: str) -> None:
    account = turn.contract.account
    ledger.move_money(turn, "refund", yen, None, text)
    covered = min(yen, account.credit)
    account.credit -= covered
    if covered < yen:  # a correction has since shown that less was overpaid than went back
        account.debts.append(
            Debt(f"R{turn.number}", turn.day, yen - covered, {}, interest_owed=yen - covered)
        )


def take_deposit(turn: Turn, fact: TakeDeposit) -> None:
    rule = turn.need(turn.terms.deposit, "この約款に預託金の定めはありません。", code="not_eligible")
    turn.expect(LIVE, rule)
    account = turn.contract.account
    if rule.at_most and account.deposit + fact.yen > rule.at_most:
        turn.refuse("not_eligible", f"預託金は1契約につき {show_yen(rule.at_most)} までです。", rule)
    account.deposit += fact.yen
    ledger.move_money(turn, "deposit", fact.yen, rule, "無利息でお預かり")


def release_deposit(turn: Turn, fact: ReleaseDeposit) -> None:
    turn.need(turn.contract.account.deposit or None, "預託金はありません。", turn.terms.deposit)
    apply_deposit(turn)


def apply_deposit(turn: Turn) -> None:
    account = turn.contract.account
    if account.deposit:
        yen, account.deposit = account.deposit, 0
        ledger.move_money(
            turn, "deposit_applied", -yen, turn.terms.deposit, "未払いの請求に充当し、残りは返金"
        )
        _allocate(turn, yen, account.debts)
