"""The adjustments that follow JEPX's spot prices."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from lifecycle.basics.days import month_end, month_start
from lifecycle.basics.money import round_half_up, sen_down, sen_half_up
from lifecycle.billing import wording
from lifecycle.billing.exact import ZERO
from lifecycle.billing.fuel import monthly_unit
from lifecycle.billing.worksheet import Charge, Worksheet
from lifecycle.terms.adjustments import Shortfall, SpotLinked, Thresholds
from lifecycle.terms.market import Market
from lifecycle.terms.timetables import slots_in

LABELS = {"thresholds": "調達調整費", "shortfall": "電源調達調整額"}


def procurement_charge(sheet: Worksheet, name: str) -> Charge:
    rule, period = sheet.version.procurement[name], sheet.period
    unit, working = sheet.remember(
        ("procurement", id(sheet.tariff), period.month, period.start, period.end),
        lambda: _beyond_thresholds(sheet, rule) if rule.method == "thresholds" else _shortfall(sheet, rule),
    )
    amount = unit * sheet.kwh
    if rule.method == "thresholds":
        amount = Decimal(round_half_up(amount))
    return Charge(
        "procurement", LABELS[rule.method], amount, sheet.cite(rule), f"{sheet.kwh:,}kWh × {working}"
    )


def _beyond_thresholds(sheet: Worksheet, rule: Thresholds) -> tuple[Decimal, str]:
    spot, working = _spot_with_tax(sheet, rule)
    coefficient, low, high = map(sheet.figure, (rule.coefficient, rule.refund_below, rule.charge_above))
    if low > high and not sheet.lacking:
        sheet.lacking.append(f"追加請求基準値（{high}）以下の還元基準値 refund_below（現在は {low}）")
    cost = sen_down(spot * Fraction(coefficient))
    if cost < low:
        unit, verdict = cost - low, f"還元基準値 {wording.price(low)} との差を還元"
    elif cost > high:
        unit, verdict = cost - high, f"追加請求基準値 {wording.price(high)} との差を請求"
    else:
        unit, verdict = ZERO, f"基準値 {wording.price(low)}〜{wording.price(high)} の範囲内"
    working = f"調達単価は {working} × 係数{coefficient} → {wording.price(cost)} で、{verdict}"
    return unit, f"{wording.price(unit)}、円未満四捨五入。{working}"


def _shortfall(sheet: Worksheet, rule: Shortfall) -> tuple[Decimal, str]:
    spot, working = _spot_with_tax(sheet, rule)
    loss, wheeling, energy = map(sheet.figure, (rule.loss_rate, rule.wheeling_unit, rule.energy_unit))
    if not 0 <= loss < 1:
        sheet.lacking.append(f"0以上1未満の損失率 loss_rate（現在は {loss}）")
        return ZERO, ""
    # Before the subsidy, or this adjustment would take the subsidy back.
    fuel = monthly_unit(sheet, "fuel", sheet.tariff.fuel).before_subsidy if sheet.tariff.fuel else ZERO
    gap = spot / Fraction(1 - loss) + Fraction(wheeling - energy - fuel)
    unit = sen_half_up(max(gap, Fraction(0)))
    return unit, (
        f"{wording.price(unit)}。単価は {working} ÷ (1 − 損失率{loss}) + 託送単価 {wording.price(wheeling)}"
        f" − (電力量料金単価 {wording.price(energy)} + 燃料費調整単価 {wording.price(fuel)})"
        f" = {wording.amount(gap)} {'を四捨五入' if gap >= 0 else 'で、負のため適用なし'}"
    )


def _spot_with_tax(sheet: Worksheet, rule: SpotLinked) -> tuple[Fraction, str]:
    month = month_start(sheet.period.month, -rule.months_before)
    what = f"{wording.month(month)}のJEPX{wording.spot_market(rule.market)}（{wording.hours(rule.hours)}）"
    average, missing = sheet.remember(
        ("spot", id(rule), month), lambda: _average(sheet.rules.market, rule, month)
    )
    if missing:
        keys = f"jepx_day/{rule.market} の {wording.runs(missing)}、または jepx_average/{month:%Y-%m}"
        sheet.lacking.append(f"{what} {keys}")
    with_tax = 100 + sheet.tax_percent
    return average * with_tax / 100, f"{what}の平均 {wording.amount(average)} × {with_tax}%（消費税）"


def _average(market: Market, rule: SpotLinked, month: date) -> tuple[Fraction, list[date]]:
    """The month's exact average, and the days that it lacks. One entered by hand wins."""
    for key in (f"jepx_average/{rule.market}/{month:%Y-%m}", f"jepx_average/{month:%Y-%m}"):
        if entered := market.numbers(key):
            return Fraction(entered[0]), []
    days = [month.replace(day=number + 1) for number in range(month_end(month).day)]
    prices = {day: market.numbers(f"jepx_day/{rule.market}/{day}") for day in days}
    if missing := [day for day in days if not prices[day]]:
        return Fraction(0), missing
    counted = [prices[day][slot] for slot in slots_in(rule.hours) for day in days]
    return Fraction(sum(counted, ZERO)) / len(counted), []
