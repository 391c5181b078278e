"""The fuel and island adjustments."""

from decimal import Decimal
from typing import Literal

from msgspec import Struct

from lifecycle.basics.days import month_start
from lifecycle.basics.money import round_half_up, sen_half_up
from lifecycle.billing import wording
from lifecycle.billing.exact import ZERO, total
from lifecycle.billing.worksheet import Charge, Worksheet
from lifecycle.terms.adjustments import FuelFormula
from lifecycle.terms.lines import LINE_NAMES
from lifecycle.terms.market import FUEL_LAG_MONTHS

Kind = Literal["fuel", "island"]


class MonthlyUnit(Struct, frozen=True):
    """A formula's result for one bill month. `block` is for a minimum charge with an amount of its own."""

    per_kwh: Decimal
    block: Decimal | None
    whole_block: bool
    source: str
    working: str


def fuel_charge(sheet: Worksheet, kind: Kind, name: str) -> Charge:
    unit = monthly_unit(sheet, kind, name)
    if unit.block is None:
        kwh = max(sheet.kwh, sheet.block_kwh) if unit.whole_block else sheet.kwh
        whose = "最低料金分の" if kwh > sheet.kwh else ""
        working = f"{whose}{kwh:,}kWh × {unit.working}"
        return Charge(kind, LINE_NAMES[kind], unit.per_kwh * kwh, unit.source, working)
    block, working = sheet.prorate(unit.block, f"最低料金分 {wording.price(unit.block)}")
    kwh = max(sheet.kwh - sheet.block_kwh, 0)
    working += f" + {kwh:,}kWh × {unit.working}"
    return Charge(kind, LINE_NAMES[kind], total([block, unit.per_kwh * kwh]), unit.source, working)


def monthly_unit(sheet: Worksheet, kind: Kind, name: str) -> MonthlyUnit:
    key = (kind, id(sheet.tariff), sheet.period.whole_start, sheet.period.start)
    return sheet.remember(key, lambda: _monthly_unit(sheet, kind, name))


def _monthly_unit(sheet: Worksheet, kind: Kind, name: str) -> MonthlyUnit:
    formula: FuelFormula = getattr(sheet.version, kind)[name]
    minimum = sheet.tariff.minimum
    base_units = [formula.base_unit]
    if minimum and formula.block_base_unit is not None:
        base_units.append(formula.block_base_unit)

    key = f"{kind}_unit/{sheet.rules.pack.name}/{name}/{sheet.period.month:%Y-%m}"
    units, working = sheet.rules.market.numbers(key)[: len(base_units)], "単価は公表値"
    if len(units) < len(base_units):
        computed, how = _from_fuel_prices(sheet, formula, base_units)
        working = f"{working}。最低料金分は、{how}" if units else how
        units += computed[len(units) :]

    return MonthlyUnit(
        per_kwh=units[0],
        block=units[1] if len(units) > 1 else None,
        whole_block=formula.whole_block,
        source=sheet.cite(formula),
        working=f"{wording.price(units[0])}。{working}",
    )


def _from_fuel_prices(
    sheet: Worksheet, formula: FuelFormula, base_units: list[Decimal]
) -> tuple[list[Decimal], str]:
    first = month_start(sheet.period.month, -FUEL_LAG_MONTHS)
    window, key = f"{wording.month(first)}〜{wording.month(month_start(first, 2))}", f"fuel/{first:%Y-%m}"
    prices = [round_half_up(price) for price in sheet.rules.market.numbers(key)]
    if not prices:
        sheet.lacking.append(f"{window}の燃料価格 {key}")
    weights = (formula.crude, formula.lng, formula.coal)
    terms = [(price, weight) for price, weight in zip(prices, weights, strict=False) if weight]
    average = Decimal(round_half_up(sum((price * weight for price, weight in terms), ZERO) / 100) * 100)
    sums = " + ".join(f"{price:,}×{weight}" for price, weight in terms)
    working = f"{window}の平均燃料価格は {sums} → {wording.price(average)}"
    if formula.cap is not None and average > formula.cap:
        average = formula.cap
        working += f"（上限の {wording.price(average)} で算定）"

    thousands = (average - formula.base_price) / 1000
    working += f"、単価は ({average:,} − {formula.base_price:,}) × {formula.base_unit} ÷ 1,000"
    if formula.coefficient is not None:
        coefficient = sheet.figure(formula.coefficient)
        thousands *= coefficient
        working += f" × 係数{coefficient}"
    working += " を四捨五入"
    if len(base_units) > 1:
        working += f"（最低料金分の基準単価は {base_units[1]}）"
    return [sen_half_up(thousands * base_unit) for base_unit in base_units], working
