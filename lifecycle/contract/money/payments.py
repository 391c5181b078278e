"""Money in and out: payments with their interest, refunds and deposits."""

from decimal import Decimal
from fractions import Fraction

from lifecycle.basics.days import DAY
from lifecycle.basics.money import round_down, show_exact, show_percent, show_yen
from lifecycle.contract.core import words
from lifecycle.contract.core.facts import Payment, Refund, ReleaseDeposit, TakeDeposit
from lifecycle.contract.core.state import LIVE, Debt
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import fees, ledger

DAYS_IN_YEAR = 365


def payment(step: Step, fact: Payment) -> None:
    ledger.move_money(step, "payment", -fact.yen, None, words.PAYMENT_METHODS[fact.method])
    debts = step.contract.account.debts
    named = [debt for debt in debts if fact.invoice in (debt.invoice, debt.invoice.partition("/")[0])]
    if fact.invoice and not named:
        step.caution(
            "unknown_invoice", None, f"未払いの請求 {fact.invoice} がないため、古い請求から充当しました。"
        )
    paid = _allocate(step, fact.yen, named + [debt for debt in debts if debt not in named])
    _recover_write_off(step, fact.yen)
    rule = step.terms.slip_fee
    if rule and fact.method == "slip" and any(debt.due < step.day for debt in paid):
        fees.charge_fee(step, "slip_fee", rule, "支払期日を過ぎた料金を払込票で入金")


def _recover_write_off(step: Step, paid: int) -> None:
    """A write-off forgives nothing, so money that comes after it is no overpayment."""
    account = step.contract.account
    if yen := min(paid, account.credit, account.written_off):
        account.credit -= yen
        account.written_off -= yen
        ledger.move_money(step, "write_off", yen, None, "入金による戻入れ")


def spend_credit(step: Step) -> None:
    """Credit never stands beside an unpaid invoice."""
    account = step.contract.account
    yen, account.credit = account.credit, 0
    _allocate(step, yen, account.debts)


def _allocate(step: Step, yen: int, debts: list[Debt]) -> list[Debt]:
    """Pay the debts in order, and return those that got something. The rest of the money is credit."""
    account = step.contract.account
    paid = []
    for debt in debts:
        part = min(yen, debt.owed)
        if not part:
            break
        towards_interest = min(part, debt.interest_owed)  # interest before principal (民法 489)
        debt.interest_owed -= towards_interest
        debt.owed -= part
        yen -= part
        _charge_interest(step, debt, part - towards_interest)
        paid.append(debt)
    account.debts = [debt for debt in account.debts if debt.owed]
    account.credit += yen
    return paid


def _charge_interest(step: Step, debt: Debt, principal: int) -> None:
    """Interest on a part paid today. The invoice's running total is rounded, never the part's own."""
    first_day = debt.due + DAY
    rule = step.rules.pack.on(first_day).late_interest
    last_day = step.day if rule.counts_payment_day else step.day - DAY
    days = (last_day - debt.due).days
    if not principal or days <= 0:
        return
    if (step.day - debt.due).days <= rule.grace_days:
        step.note(
            "late_interest",
            rule,
            f"請求 {debt.invoice} の入金は期日から{rule.grace_days}日以内のため利息なし",
        )
        return
    rate = rule.annual_rate
    if not isinstance(rate, Decimal):
        statutory = step.rules.pack.national.statutory_rate(first_day)
        if statutory is None:
            text = f"{first_day} の法定利率がなく、請求 {debt.invoice} の延滞利息を計算できません。"
            step.task("missing_figure", f"statutory_rate@{first_day}", rule, text)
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
    key = f"interest#{step.number}/{debt.invoice}@{step.day}"
    label = f"延滞利息（請求番号 {debt.invoice}）"
    source = step.rules.cite(rule, first_day)
    ledger.charge(step, "late_interest", yen, source, text, key=key, tax="outside", label=label)


def refund(step: Step, fact: Refund) -> None:
    account = step.contract.account
    yen = fact.yen or account.credit
    if not 0 < yen <= account.credit:
        step.refuse("no_grounds", f"返金できる過入金は {show_yen(account.credit)} です。", None)
    if yen:
        pay_back(step, yen, "過入金の返金")


def pay_back(step: Step, yen: int, text: str) -> None:
    account = step.contract.account
    ledger.move_money(step, "refund", yen, None, text)
    covered = min(yen, account.credit)
    account.credit -= covered
    if covered < yen:  # a correction has since shown that less was overpaid than went back
        account.debts.append(
            Debt(f"R{step.number}", step.day, yen - covered, {}, interest_owed=yen - covered)
        )


def take_deposit(step: Step, fact: TakeDeposit) -> None:
    rule = step.need(step.terms.deposit, "この約款に預託金の定めはありません。", code="not_eligible")
    step.expect(LIVE, rule)
    account = step.contract.account
    if rule.at_most and account.deposit + fact.yen > rule.at_most:
        step.refuse("not_eligible", f"預託金は1契約につき {show_yen(rule.at_most)} までです。", rule)
    account.deposit += fact.yen
    ledger.move_money(step, "deposit", fact.yen, rule, "無利息でお預かり")


def release_deposit(step: Step, fact: ReleaseDeposit) -> None:
    step.need(step.contract.account.deposit or None, "預託金はありません。", step.terms.deposit)
    apply_deposit(step)


def apply_deposit(step: Step) -> None:
    account = step.contract.account
    if account.deposit:
        yen, account.deposit = account.deposit, 0
        ledger.move_money(
            step, "deposit_applied", -yen, step.terms.deposit, "未払いの請求に充当し、残りは返金"
        )
        _allocate(step, yen, account.debts)
