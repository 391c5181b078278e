"""The lines that a pack composes itself: a base, and the operations done to it."""

from lifecycle.basics.days import month_start
from lifecycle.basics.money import Exact
from lifecycle.billing import wording
from lifecycle.billing.exact import times, total
from lifecycle.billing.operations import made_ready, worked_out
from lifecycle.billing.spot import average_price, half_hourly_cost
from lifecycle.billing.worksheet import Charge, Worksheet
from lifecycle.terms.lines import Amount, Average, FurtherCharge


def further_charge(sheet: Worksheet, name: str, earlier: list[Charge]) -> Charge:
    rule = sheet.version.charges[name]
    market = sheet.request.area if rule.market == "area" else rule.market
    if market is None:
        code, base = "charge", _base(sheet, rule, earlier)
    elif rule.average:
        code, base = "procurement", _at_average(sheet, rule, market, rule.average)
    else:
        unit = made_ready(sheet, rule.unit)
        code, base = "market", half_hourly_cost(sheet, market, unit, spread_totals=rule.spread_totals)
    amount, working = _finished(sheet, rule, *base)
    source = sheet.cite(rule, sheet.proration if rule.prorated else None)
    return Charge(code, rule.name, amount, source, working, name)


def amount_of(sheet: Worksheet, rule: Amount, earlier: list[Charge]) -> tuple[Exact, str]:
    return _finished(sheet, rule, *_base(sheet, rule, earlier))


def _base(sheet: Worksheet, rule: Amount, earlier: list[Charge]) -> tuple[Exact, str]:
    if rule.per_kwh:
        unit = sheet.figure(rule.per_kwh)
        return unit * sheet.kwh, f"{sheet.kwh:,}kWh × {wording.price(unit)}"
    if rule.yen:
        yen = sheet.figure(rule.yen)
        working = f"1回につき {wording.price(yen)}" if rule.is_occasional else f"月額 {wording.price(yen)}"
        return sheet.prorate(yen, working) if rule.prorated else (yen, working)
    percent, lines = rule.share
    whole = total(each.amount for each in earlier if each.is_among(lines))
    names = wording.listed(map(sheet.version.line_name, lines))
    return times(whole, percent / 100), f"{names} {wording.amount(whole)} × {percent}%"


def _at_average(sheet: Worksheet, rule: FurtherCharge, market: str, span: Average) -> tuple[Exact, str]:
    def unit_and_working() -> tuple[Exact, str]:
        average, what = average_price(sheet, market, span)
        month = month_start(sheet.period.month, -span.months_before)
        unit, how = worked_out(average, made_ready(sheet, rule.unit, month))
        return unit, f"{wording.amount(unit)}（単価は {what}{how}）"

    unit, working = sheet.remember(("average", id(rule), sheet.period), unit_and_working)
    return times(unit, sheet.kwh), f"{sheet.kwh:,}kWh × {working}"


def _finished(sheet: Worksheet, rule: Amount, base: Exact, working: str) -> tuple[Exact, str]:
    if not rule.amount:
        return base, working
    amount, how = worked_out(base, made_ready(sheet, rule.amount))
    return amount, f"{working} = {wording.amount(base)}{how}"
