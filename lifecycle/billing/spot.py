"""JEPX's prices as a bill needs them: averaged over some days, or half-hour by half-hour."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from math import lcm
from operator import mul

from lifecycle.basics.days import DAY, days_in, month_end, month_start
from lifecycle.billing import wording
from lifecycle.billing.exact import ZERO
from lifecycle.billing.operations import Ready
from lifecycle.billing.usage import each_day, half_hours_used
from lifecycle.billing.worksheet import Worksheet
from lifecycle.terms.lines import Average
from lifecycle.terms.market import Market
from lifecycle.terms.timetables import slots_in


def average_price(sheet: Worksheet, market: str, span: Average) -> tuple[Fraction, str]:
    """The exact average of all the span's half-hours, before tax, and what it is the average of."""
    period, figures = sheet.period, sheet.rules.market
    parts: list[tuple[date | None, date, date]] = [(None, period.start, period.end)]
    if not span.days_billed:
        months = (month_start(period.month, -span.months_before - n) for n in reversed(range(span.months)))
        parts = [(month, *_days_of(month, span.from_day)) for month in months]
    first, last = parts[0][1], parts[-1][2]
    when = wording.days(first, last)
    if not span.days_billed and span.from_day == 1:
        when = "〜".join(dict.fromkeys(map(wording.month, (first, last))))
    what = f"{when}のJEPX{wording.spot_market(market)}（{wording.hours(span.hours)}）"

    weighted = Fraction(0)
    for month, start, end in parts:
        average = _entered_average(figures, market, month) if month else None
        if average is None:
            average, missing = _average_of_days(sheet, market, span.hours, start, end)
            if missing:
                by_hand = f"、または jepx_average/{month:%Y-%m}" if month else ""
                sheet.lacking.append(f"{what} jepx_day/{market} の {wording.runs(missing)}{by_hand}")
        weighted += average * days_in(start, end)
    average = weighted / days_in(first, last)
    return average, f"{what}の平均 {wording.amount(average)}"


def _days_of(month: date, from_day: int) -> tuple[date, date]:
    if from_day == 1:
        return month, month_end(month)
    return month_start(month, -1).replace(day=from_day), month.replace(day=from_day) - DAY


def _entered_average(figures: Market, market: str, month: date) -> Fraction | None:
    for key in (f"jepx_average/{market}/{month:%Y-%m}", f"jepx_average/{month:%Y-%m}"):
        if entered := figures.numbers(key):
            return Fraction(entered[0])
    return None


def _average_of_days(
    sheet: Worksheet, market: str, hours: str, start: date, end: date
) -> tuple[Fraction, list[date]]:
    """With the days that have no prices."""

    def work_out() -> tuple[Fraction, list[date]]:
        prices = {day: sheet.rules.market.numbers(f"jepx_day/{market}/{day}") for day in each_day(start, end)}
        if missing := [day for day in prices if not prices[day]]:
            return Fraction(0), missing
        counted = [each[slot] for slot in slots_in(hours) for each in prices.values()]
        return Fraction(sum(counted, ZERO)) / len(counted), []

    return sheet.remember(("spot", market, hours, start, end), work_out)


def half_hourly_cost(
    sheet: Worksheet, market: str, unit: tuple[Ready, ...], *, spread_totals: bool
) -> tuple[Fraction, str]:
    """Each half-hour's kWh, unrounded, at its own price after the operations of `unit`."""
    days: dict[date, tuple[list[Decimal], list[Decimal], int]] = sheet.remember(("units", market, unit), dict)
    cost = at_spot = kwh = Fraction(0)
    missing, is_spread = [], False
    usage = half_hours_used(sheet.request.usage, sheet.period, spread_totals=spread_totals)
    for day, used, parts, was_spread in usage:
        if day not in days:
            prices = sheet.rules.market.numbers(f"jepx_day/{market}/{day}")
            days[day] = (prices, *_units(prices, unit))
        prices, numerators, denominator = days[day]
        if not prices:
            missing.append(day)
        cost += Fraction(sum(map(mul, used, numerators), ZERO)) / (denominator * parts)
        at_spot += Fraction(sum(map(mul, used, prices), ZERO)) / parts
        kwh += Fraction(sum(used, ZERO)) / parts
        is_spread |= was_spread
    what = f"JEPX{wording.spot_market(market)}"
    if missing:
        sheet.lacking.append(f"{what} jepx_day/{market} の {wording.runs(sorted(missing))}")

    working = f"30分ごとのご使用量 × 単価の合計 {wording.amount(cost)}"
    how = "".join(f"、{operation.words}" for operation in unit)
    working += f"（単価は30分ごとの{what}{how}。"
    working += f"{wording.kwh(kwh)}の、市場価格のままの合計は {wording.amount(at_spot)}"
    return cost, working + ("。合計値の使用量は30分ごとに均等に配分）" if is_spread else "）")


def _units(prices: Sequence[Decimal], operations: Sequence[Ready]) -> tuple[list[Decimal], int]:
    """A day's units over one denominator, so that a bill needs no fraction for each half-hour."""
    units = [reduce(lambda value, operation: operation(value), operations, Fraction(each)) for each in prices]
    denominator = lcm(*(unit.denominator for unit in units))
    return [Decimal(unit.numerator * denominator // unit.denominator) for unit in units], denominator
