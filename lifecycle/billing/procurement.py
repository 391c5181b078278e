"""The procurement adjustments, which follow a month's average of JEPX's prices."""

from decimal import Decimal
from fractions import Fraction

from lifecycle.basics.days import month_start
from lifecycle.basics.money import round_half_up, sen_down, sen_half_up
from lifecycle.billing import wording
from lifecycle.billing.exact import ZERO
from lifecycle.billing.fuel import monthly_unit
from lifecycle.billing.spot import average_price
from lifecycle.billing.worksheet import Charge, Worksheet
from lifecycle.terms.adjustments import Shortfall, SpotLinked, Thresholds
from lifecycle.terms.arithmetic import Price
from lifecycle.terms.lines import Average

LABELS = {"thresholds": "調達調整費", "shortfall": "電源調達調整額"}


def procurement_charge(sheet: Worksheet, name: str) -> Charge:
    rule, period = sheet.version.procurement[name], sheet.period
    unit, working = sheet.remember(
        ("procurement", id(sheet.tariff), period.whole_start, period.start, period.end),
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
    coefficient, low, high = _figures(sheet, rule, rule.coefficient, rule.refund_below, rule.charge_above)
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
    loss, wheeling, energy = _figures(sheet, rule, rule.loss_rate, rule.wheeling_unit, rule.energy_unit)
    if not 0 <= loss < 1:
        sheet.lacking.append(f"0以上1未満の損失率 loss_rate（現在は {loss}）")
        return ZERO, ""
    fuel = monthly_unit(sheet, "fuel", sheet.tariff.fuel).per_kwh if sheet.tariff.fuel else ZERO
    gap = spot / Fraction(1 - loss) + Fraction(wheeling - energy - fuel)
    unit = sen_half_up(max(gap, Fraction(0)))
    price = wording.price(unit)
    added = (
        rule.added_unit and f"{rule.added_unit}は {wording.price(fuel + unit)}（うち電源調達分 {price}）。"
    )
    return unit, (
        f"{price}。{added or ''}単価は {working} ÷ (1 − 損失率{loss}) + 託送単価 {wording.price(wheeling)}"
        f" − (電力量料金単価 {wording.price(energy)} + 燃料費調整単価 {wording.price(fuel)})"
        f" = {wording.amount(gap)} {'を四捨五入' if gap >= 0 else 'で、負のため適用なし'}"
    )


def _spot_with_tax(sheet: Worksheet, rule: SpotLinked) -> tuple[Fraction, str]:
    span = Average.model_construct(months_before=rule.months_before, hours=rule.hours)
    average, working = average_price(sheet, rule.market, span)
    with_tax = 100 + sheet.tax_percent
    return average * with_tax / 100, f"{working} × {with_tax}%（消費税）"


def _figures(sheet: Worksheet, rule: SpotLinked, *stated: Price) -> list[Decimal]:
    month = month_start(sheet.period.month, -rule.months_before)
    return [sheet.figure(each, month) for each in stated]
