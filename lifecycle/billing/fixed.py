"""What is owed whatever is used: the basic charge, the minimum charge or a contract's own fixed charge."""

from decimal import Decimal

from lifecycle.basics.days import months_between
from lifecycle.basics.money import Exact, round_half_up
from lifecycle.billing import wording
from lifecycle.billing.exact import ZERO, total
from lifecycle.billing.model import ContractPrices
from lifecycle.billing.usage import peak_kw
from lifecycle.billing.worksheet import Charge, Worksheet
from lifecycle.terms.charges import BasicCharge, Demand, MinimumCharge, PowerFactor, Tariff
from lifecycle.terms.tariffs import PriceList


def fixed_charges(sheet: Worksheet) -> list[Charge]:
    tariff, prices = sheet.tariff, sheet.request.prices
    basic, minimum = tariff.basic, tariff.minimum
    if basic is None and minimum is None:
        if prices is None:
            sheet.lacking.append("この契約の料金単価 prices")
        return [_contract_fixed(sheet, prices or ContractPrices(ZERO, ()))]
    key, charges = (id(tariff), sheet.period.whole_start, sheet.days, sheet.whole_days), []
    if basic and basic.by_demand:
        charges.append(_basic(sheet, basic))
    elif basic:
        size, unused = sheet.request.capacity, sheet.kwh == 0
        charges.append(sheet.remember(("basic", key, size, unused), lambda: _basic(sheet, basic)))
    if minimum:
        charges.append(sheet.remember(("minimum", key), lambda: _minimum(sheet, minimum)))
    return charges


def monthly_minimum(sheet: Worksheet, charges: list[Charge]) -> Charge | None:
    """The one charge that replaces all others, if those that it is tested against come to less."""
    tariff = sheet.tariff
    if tariff.monthly_minimum is None:
        return None
    amount, working = sheet.prorate(tariff.monthly_minimum, wording.price(tariff.monthly_minimum))
    lines = ("basic", "minimum", "energy", *tariff.monthly_minimum_after)
    charged = total([each.amount for each in charges if each.code == "market" or each.is_among(lines)])
    if total([charged, -amount]) >= 0:
        return None
    working += f"（{tested_lines(sheet.version, tariff)} {wording.amount(charged)} がこれを下回るため）"
    return Charge("monthly_minimum", "最低月額料金", amount, sheet.cite(tariff, sheet.proration), working)


def tested_lines(version: PriceList, tariff: Tariff) -> str:
    """What the minimum monthly charge is tested against, in words."""
    names = map(version.line_name, ("basic", "energy", *tariff.monthly_minimum_after))
    return f"{wording.listed(names)}の合計"


def block_name(tariff: Tariff) -> str:
    return "定額料金" if tariff.basic else "最低料金"


def includes_kwh_in_full(sheet: Worksheet, prices: ContractPrices) -> bool:
    """Whether a contract's fixed charge, and the kWh that it includes, escape proration."""
    rule = sheet.proration
    return bool(rule and prices.included_kwh and sheet.request.area in rule.not_with_included_kwh_in)


def _minimum(sheet: Worksheet, minimum: MinimumCharge) -> Charge:
    yen = sheet.figure(minimum.yen)
    amount, working = sheet.prorate(yen, f"1契約 {wording.price(yen)}")
    label = wording.qualified(block_name(sheet.tariff), wording.tier(0, sheet.block_kwh))
    return Charge("minimum", label, amount, sheet.cite(sheet.tariff, sheet.proration), working)


def _contract_fixed(sheet: Worksheet, prices: ContractPrices) -> Charge:
    working = f"ご契約の月額 {wording.price(prices.fixed)}"
    if prices.included_kwh:
        working += f"（{prices.included_kwh:,}kWhを含む）"
    amount: Exact = prices.fixed
    if includes_kwh_in_full(sheet, prices):
        working += "、日割りなし"
    else:
        amount, working = sheet.prorate(amount, working)
    return Charge("basic", "固定料金", amount, sheet.cite(sheet.tariff, sheet.proration), working)


def _basic(sheet: Worksheet, basic: BasicCharge) -> Charge:
    demand = sheet.version.demand if basic.by_demand else None
    power_factor = sheet.version.power_factor if basic.by_power_factor else None
    kw, note = _demand_kw(sheet, demand) if demand else (sheet.request.capacity.kw, "")
    yen, working = _for_size(sheet, basic, kw)
    # A month with no use counts as having the standard power factor.
    if power_factor and sheet.kwh:
        yen, working = _for_power_factor(sheet, power_factor, yen, working)
    if basic.half_when_unused and sheet.kwh == 0:
        yen, working = yen / 2, f"{working} × 1/2（ご使用なし）"
    by_day = yen * sheet.days, f"1日あたり {working} × {sheet.days}日"
    amount, working = by_day if basic.per_day else sheet.prorate(yen, working)
    source = sheet.cite(sheet.tariff, demand, power_factor, None if basic.per_day else sheet.proration)
    return Charge("basic", wording.qualified("基本料金", sheet.tariff.name), amount, source, working + note)


def _for_size(sheet: Worksheet, basic: BasicCharge, kw: Decimal | None) -> tuple[Decimal, str]:
    capacity = sheet.request.capacity
    amperes = capacity.amperes
    if basic.per_contract is not None:
        yen = sheet.figure(basic.per_contract)
        return yen, f"1契約 {wording.price(yen)}"
    if kw is not None and basic.per_kw is not None:
        return _by_unit(basic, kw, "kW", sheet.figure(basic.per_kw))
    if capacity.kva is not None and basic.per_kva is not None:
        return _by_unit(basic, capacity.kva, "kVA", sheet.figure(basic.per_kva))
    if amperes is not None and amperes in basic.by_amperes:
        return basic.by_amperes[amperes], f"{amperes}A {wording.price(basic.by_amperes[amperes])}"
    if amperes is not None and basic.per_10_amperes is not None:
        yen = sheet.figure(basic.per_10_amperes)
        return yen * amperes / 10, f"{wording.price(yen)} × {amperes}A/10A"
    sheet.lacking.append(f"契約容量（{str(capacity) or '未登録'}）に対応する基本料金")
    return ZERO, ""


def _by_unit(basic: BasicCharge, size: Decimal, unit: str, per_unit: Decimal) -> tuple[Decimal, str]:
    if not basic.steps:
        return per_unit * size, f"{wording.price(per_unit)} × {wording.number(size)}{unit}"
    step = next((step for step in basic.steps if size <= step.up_to), basic.steps[-1])
    working = f"{wording.number(step.up_to)}{unit}まで {wording.price(step.yen)}"
    if size <= step.up_to:
        return step.yen, working
    above = size - step.up_to
    working = f"({working} + {wording.price(per_unit)} × {wording.number(above)}{unit})"
    return step.yen + per_unit * above, working


def _demand_kw(sheet: Worksheet, demand: Demand) -> tuple[Decimal, str]:
    period = sheet.period
    peaks = {
        month: kw
        for month, kw in sheet.request.peaks.items()
        if 0 < months_between(month, period.month) < demand.months
    }
    own = peak_kw(sheet.request.usage, period.start, period.end)
    if own is not None:
        peaks[period.month] = own
    if not peaks:
        return ZERO, "。最大使用電力の記録がないため、最も小さい区分で算定"
    month = max(peaks, key=lambda month: (peaks[month], month))
    kw = round_half_up(peaks[month])
    note = (
        f"。契約電力 {kw}kW は{wording.month(month)}分の最大使用電力 {wording.number(peaks[month])}kW による"
    )
    return Decimal(kw), note + ("（当月は記録なし）" if own is None else "")


def _for_power_factor(sheet: Worksheet, rule: PowerFactor, yen: Decimal, working: str) -> tuple[Decimal, str]:
    factor = sheet.request.capacity.power_factor
    if factor is None:
        return yen, f"{working}（力率は未登録のため{rule.standard}%とみなす）"
    if factor == rule.standard:
        return yen, working
    percent = 100 - rule.percent if factor > rule.standard else 100 + rule.percent
    return yen * percent / 100, f"{working} × {percent}%（力率{factor}%）"
