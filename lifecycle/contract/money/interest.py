"""Late interest, worked when money comes. An invoice's running total is rounded, never one payment's own."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from lifecycle.basics.days import DAY
from lifecycle.basics.money import round_down, show_exact, show_percent, show_yen
from lifecycle.contract.core.account import Due
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import ledger

DAYS_IN_YEAR = 365


def charge(step: Step, paid: Due, principal: int, paid_on: date) -> None:
    receivable, due = paid.receivable, paid.part.due
    if not principal or paid_on <= due:
        return
    first_day = due + DAY
    rule = step.rules.pack.on(first_day).late_interest
    last_day = paid_on if rule.counts_payment_day else paid_on - DAY
    days = (last_day - due).days
    if not days:
        return
    if (paid_on - due).days <= rule.grace_days:
        text = f"請求 {paid.number} の入金は期日から{rule.grace_days}日以内のため利息なし"
        step.note("late_interest", rule, text)
        return
    rate = rule.annual_rate
    if not isinstance(rate, Decimal):
        statutory = step.rules.pack.national.statutory_rate(first_day)
        if statutory is None:
            text = f"{first_day} の法定利率がなく、請求 {paid.number} の延滞利息を計算できません。"
            step.task("missing_figure", f"statutory_rate@{first_day}", rule, text)
            return
        rate = statutory.annual_rate

    earlier, net_share = receivable.yen_days, receivable.net_share
    receivable.yen_days += principal * days
    exact = receivable.yen_days * Fraction(*net_share or (1, 1)) * Fraction(rate) / DAYS_IN_YEAR
    posted = receivable.interest_posted
    yen = round_down(exact) - posted
    if yen <= 0:
        return
    base = show_yen(principal) + (" × {:,}/{:,} (税・賦課金を除く)".format(*net_share) if net_share else "")
    span = f"{first_day.month}/{first_day.day}–{last_day.month}/{last_day.day}"
    text = f"{base} × {show_percent(rate)} × {days}日 ({span}) ÷ {DAYS_IN_YEAR}"
    if earlier:
        text += f" を加えた累計 = {show_exact(exact)}, 切り捨て − 計上済み {show_yen(posted)}"
    else:
        text += f" = {show_exact(exact)}, 切り捨て"
    receivable.interest_posted += yen
    key = f"interest#{step.number}/{paid.key}@{paid_on}"
    if any(each.key == key for each in step.contract.account.waiting):  # part of it was given more time
        key += f"/{due}"
    ledger.charge(
        step,
        "late_interest",
        yen,
        step.rules.cite(rule, first_day),
        text,
        key=key,
        subject=f"interest/{receivable.id}",
        tax="outside",
        label=f"延滞利息（請求番号 {paid.number}）",
        day=paid_on,
    )
