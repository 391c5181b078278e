"""The government's subsidy, which goes by the month of use."""

from datetime import date
from decimal import Decimal

from lifecycle.basics.days import month_start
from lifecycle.billing import wording
from lifecycle.billing.exact import ZERO, total
from lifecycle.billing.model import Period
from lifecycle.billing.worksheet import Charge, Worksheet
from lifecycle.terms.lines import LINE_NAMES
from lifecycle.terms.rule import Rule
from lifecycle.terms.rulebook import Rulebook

_ENTERED = Rule(statute="国の電気・ガス料金支援")


def month_of_use(rules: Rulebook, period: Period) -> date:
    """A month's use runs from its reading day to the next, so it is on the next month's bill."""
    by_calendar = rules.pack.on(period.start).invoicing.period == "calendar_month"
    return period.month if by_calendar else month_start(period.month, -1)


def known_through(rules: Rulebook) -> date:
    """The last month of use for which it is known whether there is a subsidy."""
    return max(rules.pack.national.last_subsidy_month, rules.market.last_subsidy_month)


def unknown_month(rules: Rulebook, period: Period) -> date | None:
    """The period's month of use, if its bill would take a subsidy and nobody knows whether there is one."""
    month = month_of_use(rules, period)
    if month <= known_through(rules) or rules.market.numbers(f"subsidy/{period.month:%Y-%m}"):
        return None
    return month if rules.setting("subsidy", period.whole_start) else None


def subsidy_charge(sheet: Worksheet) -> Charge | None:
    """It is on the same kWh as the fuel adjustment, so a minimum charge's kWh may have it in full."""
    period, tariff = sheet.period, sheet.tariff
    unit, source, when = sheet.remember(("subsidy", period.whole_start), lambda: _unit(sheet))
    if not unit:
        return None
    formula, price = sheet.version.fuel.get(tariff.fuel or ""), wording.price(unit)
    if tariff.minimum and formula and formula.block_base_unit is not None:
        block, working = sheet.prorate(
            unit * tariff.minimum.kwh, f"最低料金分 {tariff.minimum.kwh}kWh × {price}"
        )
        kwh = max(sheet.kwh - sheet.block_kwh, 0)
        amount, working = total([block, unit * kwh]), f"{working} + {kwh:,}kWh × {price}"
    else:
        kwh = max(sheet.kwh, sheet.block_kwh) if formula and formula.whole_block else sheet.kwh
        amount, working = unit * kwh, f"{'最低料金分の' if kwh > sheet.kwh else ''}{kwh:,}kWh × {price}"
    return Charge("subsidy", LINE_NAMES["subsidy"], -amount, source, f"{working}（{when}）")


def _unit(sheet: Worksheet) -> tuple[Decimal, str, str]:
    """What was entered wins over the national file, and in each, a bill month over a month of use."""
    if not sheet.setting("subsidy"):
        return ZERO, "", ""
    rules, billed = sheet.rules, sheet.period.month
    used, national = month_of_use(rules, sheet.period), rules.pack.national
    when = f"{wording.month(used)}使用分"
    for key in (f"subsidy/{billed:%Y-%m}", f"subsidy_by_use/{used:%Y-%m}"):
        if entered := rules.market.numbers(key):
            return entered[0], sheet.cite(_ENTERED), when
    for rounds, month in ((national.subsidy_by_bill_month, billed), (national.subsidy, used)):
        for each in rounds:
            if each.covers(month):
                return each.per_kwh, sheet.cite(each), when
    return ZERO, "", ""
