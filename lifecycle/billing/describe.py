"""A plan's prices in words, for the disclosure that the law requires before and after a contract."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from lifecycle.billing import describe_lines, fixed, fuel, procurement, surcharge, wording
from lifecycle.billing.model import Capacity, ContractPrices
from lifecycle.billing.wording import number, price, qualified
from lifecycle.terms.adjustments import CapacityFee, Procurement
from lifecycle.terms.arithmetic import Price
from lifecycle.terms.charges import BasicCharge, Proration, Rate, Tariff, Tier, tiers_of
from lifecycle.terms.lines import LINE_NAMES
from lifecycle.terms.market import FUEL_LAG_MONTHS
from lifecycle.terms.pack import Version
from lifecycle.terms.rulebook import Rulebook
from lifecycle.terms.timetables import WEEKDAYS, Timetable

_WHOLE_MONTHS = {
    "period": "算定期間の日数",
    "calendar_month": "ご使用の初日が属する月の暦日数",
    "month_of_reading": "直前の検針日が属する月の暦日数",
    "30_days": "30日",
}
_SEASONS = {
    "last_day": "算定期間の最終日が属する季節のものを適用します。",
    "day_of_use": "ご使用日が属する季節のものを適用します。30分値がなければ、日数であん分します。",
}


@dataclass(frozen=True)
class PriceSheet:
    charges: list[str]
    variation: list[str]
    discounts: dict[str, str]  # by the name of every option and campaign that changes a price


def describe_prices(
    *,
    version: Version,
    plan: str,
    area: str,
    options: Collection[str],
    prices: ContractPrices | None,
    rules: Rulebook,
    capacity: Capacity | None = None,
    day: date | None = None,
) -> PriceSheet:
    """Without a `capacity`, every class of the plan is shown. Without a `day`, the latest settings are."""
    own = version.tariffs_of(plan).values()
    sizes = [capacity.amperes] if capacity else [*(size for each in own for size in each.amperes), None]
    chosen = (version.tariff_for(plan=plan, area=area, amperes=size, options=options) for size in sizes)
    tariffs = {id(tariff): tariff for tariff in chosen if tariff}.values()
    writer = _Writer(version, rules, day or date.max)

    charges = list(writer.contract_prices(prices, area)) if prices else []
    for tariff in tariffs:
        heading = f"【{tariff.name}】" if tariff.name else ""
        charges += (heading + line for line in writer.charges(tariff))
    if tariffs:
        charges += writer.method()
        variation = [line for tariff in tariffs for line in writer.variation(tariff, area)]
    else:
        charges.append("料金の算定方法は、別にお渡しする料金表のとおりです。")
        variation = ["燃料費などによる料金の変動は、別にお渡しする料金表のとおりです。"]
    discounts = {each.option: "専用の料金単価を適用します。" for each in own if each.option}
    discounts |= {
        name: describe_lines.discount(version, rule, writer.figure)
        for name, rule in version.discounts.items()
    }
    unvarying = ["燃料価格や市場価格による料金の変動はありません。"]
    return PriceSheet(charges, list(dict.fromkeys(variation)) or unvarying, discounts)


@dataclass(frozen=True)
class _Writer:
    version: Version
    rules: Rulebook
    day: date

    def figure(self, stated: Price, sign: str = "¥") -> str:
        if isinstance(stated, Decimal):
            return f"{sign}{stated:,f}"
        value = self.version.settings[stated.setting].default
        for since, entered in self.rules.settings.get(stated.setting, ()):
            if since <= self.day:
                value = Decimal(entered)
        return "当社が別に定める値" if value is None else f"{sign}{Decimal(value):,f}"

    def contract_prices(self, prices: ContractPrices, area: str) -> Iterator[str]:
        included, proration = prices.included_kwh, self.version.proration
        in_full = included and proration and area in proration.not_with_included_kwh_in
        details = (f"{included:,}kWhを含む" if included else None, "日割りなし" if in_full else None)
        yield qualified(f"固定料金: 1か月 {price(prices.fixed)}", *details)
        tiers = [Tier.model_construct(up_to=up_to, yen=yen) for up_to, yen in prices.tiers]
        above = tuple(tier for tier in tiers if tier.up_to is None or tier.up_to > included)
        yield f"電力量料金: {self.rate(above, included)}"

    def charges(self, tariff: Tariff) -> Iterator[str]:
        block = tariff.minimum.kwh if tariff.minimum else 0
        if basic := tariff.basic:
            prices = ("1日あたり、" if basic.per_day else "") + "、".join(self.basic(basic))
            yield f"基本料金: {prices}{''.join(self.conditions(basic))}"
        if tariff.minimum:
            yield f"{fixed.block_name(tariff)}: {wording.tier(0, block)} {self.figure(tariff.minimum.yen)}"
        timetable = self.version.timetables.get(tariff.timetable or "")
        for name, rates in {"": tariff, **tariff.in_season}.items():
            season = self.version.seasons.get(name)
            when = f"{season.name} {_day(season.first)}〜{_day(season.last)}" if season else None
            if rates.per_kwh is not None:
                yield f"{qualified('電力量料金', when)}: {self.rate(rates.per_kwh, block)}"
            for band, rate in rates.bands.items():
                band_name = timetable.bands[band].name if timetable else band
                yield f"{qualified('電力量料金', band_name, when)}: {self.rate(rate, 0)}"
        if ways := dict.fromkeys(_SEASONS[self.version.seasons[name].by] for name in tariff.in_season):
            yield f"季節別の単価: {''.join(ways)}"
        if timetable:
            yield from _timetable(timetable)
        if tariff.monthly_minimum is not None:
            floor = price(tariff.monthly_minimum)
            yield f"最低月額料金: {floor}（{fixed.tested_lines(self.version, tariff)}がこれを下回る月に適用）"
        if tariff.capacity_fee:
            fee = self.version.capacity_fees[tariff.capacity_fee]
            yield self.capacity_fee(fee, flat=bool(block) and not basic)
        for charge in (self.version.charges[name] for name in tariff.charges):
            if charge.market is None:
                yield describe_lines.fixed_price(self.version, charge, self.figure)
        for discount in (self.version.discounts[name] for name in tariff.discounts):
            yield f"{discount.name}: {describe_lines.discount(self.version, discount, self.figure)}"

    def basic(self, basic: BasicCharge) -> Iterator[str]:
        if basic.per_contract is not None:
            yield f"1契約につき {self.figure(basic.per_contract)}"
        if basic.per_10_amperes is not None:
            yield f"10Aにつき {self.figure(basic.per_10_amperes)}"
        yield from (f"{amperes}A {price(yen)}" for amperes, yen in basic.by_amperes.items())
        for unit, per_unit in (("kVA", basic.per_kva), ("kW", basic.per_kw)):
            if per_unit is not None:
                yield from (f"{number(step.up_to)}{unit}まで {price(step.yen)}" for step in basic.steps)
                yield f"{'これを超える' if basic.steps else ''}1{unit}につき {self.figure(per_unit)}"

    def conditions(self, basic: BasicCharge) -> Iterator[str]:
        if basic.by_demand and (demand := self.version.demand):
            yield f"。契約電力は、当月を含む直近{demand.months}か月の最大使用電力です"
        if basic.by_power_factor and (factor := self.version.power_factor):
            yield f"。力率が{factor.standard}%より高ければ{factor.percent}%割引、低ければ同率の割増しです"
        if basic.half_when_unused:
            yield "。ご使用のない月は半額です"

    def rate(self, rate: Rate, above: int) -> str:
        tiers = tiers_of(rate)
        parts = []
        for up_to, yen in tiers:
            parts.append(f"{wording.tier(above, up_to)} {self.figure(yen)}/kWh".strip())
            above = up_to or 0
        return "、".join(parts)

    def capacity_fee(self, rule: CapacityFee, *, flat: bool) -> str:
        if flat:
            unit = f"1か月につき {self.figure(rule.per_month)}"
        else:
            unit = f"契約電力1kW（10A、1kVA）につき {self.figure(rule.per_kw)}"
        return f"{rule.name}: {unit}（税抜）。容量拠出金の精算に応じて、調整金を加減することがあります"

    def method(self) -> Iterator[str]:
        yield f"{surcharge.LABEL}: 国が年度ごとに定める単価 × ご使用量"
        yield (
            "月々の料金は、以上の合計に各調整額と割引を加減し、円未満を切り捨てた額です。"
            "単価は、税抜と記したものを除き税込です。供給の開始・終了の月は日割りで計算します。"
        )
        yield from _proration(self.version.proration)
        if self.version.tax_included:
            yield "消費税率が変わったときは、変更後の税率による単価を適用します。"

    def variation(self, tariff: Tariff, area: str) -> Iterator[str]:
        for charge in (self.version.charges[name] for name in tariff.charges):
            if charge.market:
                yield describe_lines.market_price(charge, area, self.figure)
        if tariff.fuel:
            yield self.fuel(tariff, "fuel", tariff.fuel)
        if tariff.island:
            yield self.fuel(tariff, "island", tariff.island)
        if tariff.procurement:
            yield self.procurement(self.version.procurement[tariff.procurement])

    def fuel(self, tariff: Tariff, kind: fuel.Kind, name: str) -> str:
        formula = getattr(self.version, kind)[name]
        weights = (("原油", formula.crude), ("LNG", formula.lng), ("石炭", formula.coal))
        average = " + ".join(f"{what}価格 × {weight}" for what, weight in weights if weight)
        unit = f"(平均燃料価格 − {price(formula.base_price)}) × {price(formula.base_unit)} ÷ 1,000"
        if formula.coefficient is not None:
            unit += f" × 係数（{self.figure(formula.coefficient, '')}）"
        text = (
            f"{LINE_NAMES[kind]}: ご使用量 × 単価を毎月加減します。単価 = {unit}。"
            f"平均燃料価格 = {average}（{FUEL_LAG_MONTHS}か月前からの3か月間の貿易統計）。"
        )
        if tariff.minimum and formula.block_base_unit is not None:
            text += f"最低料金分は、基準単価を1契約 {price(formula.block_base_unit)} として算定します。"
        elif tariff.minimum and formula.whole_block:
            text = text.replace("ご使用量", f"ご使用量（{tariff.minimum.kwh}kWh未満の月は最低料金分）", 1)
        if formula.cap is None:
            return f"{text}上限はありません。"
        return f"{text}平均燃料価格には {price(formula.cap)} の上限があります。"

    def procurement(self, rule: Procurement) -> str:
        month = f"{rule.months_before}か月前" if rule.months_before else "当月"
        spot = f"{month}のJEPX{wording.spot_market(rule.market)}（{wording.hours(rule.hours)}）の税込平均"
        if rule.method == "thresholds":
            how = (
                f"{spot} × 係数（{self.figure(rule.coefficient, '')}）が、"
                f"還元基準値（{self.figure(rule.refund_below)}）を下回れば差額を還元し、"
                f"追加請求基準値（{self.figure(rule.charge_above)}）を上回れば差額を請求します"
            )
        else:
            how = (
                f"{spot} ÷ (1 − 損失率（{self.figure(rule.loss_rate, '')}）) + "
                f"託送単価（{self.figure(rule.wheeling_unit)}）が、"
                f"電力量料金単価の平均（{self.figure(rule.energy_unit)}）+ 燃料費調整単価を"
                "上回れば差額を請求します"
            )
        return f"{procurement.LABELS[rule.method]}: ご使用量1kWhごとに、{how}。上限はありません。"


def _timetable(timetable: Timetable) -> Iterator[str]:
    for band in timetable.bands.values():
        hours, on_days_off = ("、".join(map(wording.hours, each)) for each in (band.hours, band.on_days_off))
        if timetable.days_off is None or hours == on_days_off:
            yield f"{band.name}の時間帯: 毎日 {hours}"
        else:
            parts = (("平日", hours), ("休日扱い日", on_days_off))
            yield f"{band.name}の時間帯: {'／'.join(f'{days} {spans}' for days, spans in parts if spans)}"
    if off := timetable.days_off:
        weekdays = ["月火水木金土日"[WEEKDAYS.index(day)] + "曜日" for day in off.weekdays]
        holidays = ["国民の祝日・休日"] if off.national_holidays else []
        yield f"休日扱い日: {'、'.join([*weekdays, *holidays, *map(_day, off.dates)])}"


def _day(day_of_year: str) -> str:
    return f"{int(day_of_year[:2])}月{int(day_of_year[3:])}日"


def _proration(rule: Proration | None) -> Iterator[str]:
    """What differs from a part of a period paying its share of that period's days."""
    if rule is None:
        return
    if (rule.over, rule.from_difference, rule.whole_from_difference) != ("period", 1, None):
        text = f"日割り計算: ご使用日数 ÷ {_WHOLE_MONTHS[rule.over]}で計算します。"
        if rule.from_difference > 1:
            text += f"両者の差が{rule.from_difference}日未満のときは、日割りをしません。"
        if rule.whole_from_difference:
            text += f"通常の月も、差が{rule.whole_from_difference}日以上のときは日割りで計算します。"
        yield text
    if rule.revision == "from_next_period":
        yield "料金改定の適用: 改定後の料金は、実施日以降に始まる最初の算定期間から適用します。"
