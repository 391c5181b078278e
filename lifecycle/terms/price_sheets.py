"""The plans on offer, with their prices as plain data. A price that is left to a setting has its value."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from lifecycle.terms.arithmetic import Price
from lifecycle.terms.charges import BasicCharge, Rate, Tariff, tiers_of
from lifecycle.terms.offers import CapacityRule
from lifecycle.terms.rule import FromSetting
from lifecycle.terms.rulebook import Rulebook

_ADJUSTMENTS = ("fuel", "island", "procurement", "capacity_fee")


@dataclass(frozen=True)
class BasicPrice:
    """Yen `per` unit of size, or for a whole contract of that `size` or, in kVA or kW, up to it."""

    per: str  # contract, 10_amperes, amperes, kva or kw
    size: Decimal | None
    yen: Decimal | None


@dataclass(frozen=True)
class EnergyPrice:
    """Yen for each kWh `above` one number and `up_to` another. With no `band` or `season`, for all."""

    season: str | None
    band: str | None
    above: int
    up_to: int | None
    yen: Decimal | None


@dataclass(frozen=True)
class PriceTable:
    """One of a plan's tariffs, perhaps only for an `option` or for some `amperes`. Tax is included.

    `minimum` covers the first `minimum_kwh`. `adjustments` and `charges` name what the bill has besides.
    """

    name: str | None
    option: str | None
    amperes: tuple[int, ...]
    basic: tuple[BasicPrice, ...]
    basic_is_daily: bool
    minimum: Decimal | None
    minimum_kwh: int
    monthly_minimum: Decimal | None
    energy: tuple[EnergyPrice, ...]
    adjustments: tuple[str, ...]
    charges: tuple[str, ...]
    source: str


@dataclass(frozen=True)
class OfferedPlan:
    """`plan` is what an application names, and `name` what a customer reads. `options` is keyed likewise."""

    plan: str
    name: str
    prices: tuple[PriceTable, ...]
    sizes: CapacityRule
    contract_prices: bool
    requirement: str | None
    options: dict[str, str]
    term_months: int | None
    minimum_term_months: int | None
    cancellation_fee: int | None
    source: str


@dataclass(frozen=True)
class PlansOn:
    rules: Rulebook
    day: date

    def offered(self, area: str | None) -> list[OfferedPlan]:
        """Those that an application can name, in the pack's order."""
        version = self.rules.pack.on(self.day)
        served = version.service_area.areas
        return [
            self._plan(name, area)
            for name, plan in version.plans.items()
            if not plan.closed and (area is None or (area in served and area in (plan.areas or served)))
        ]

    def _plan(self, name: str, area: str | None) -> OfferedPlan:
        version = self.rules.pack.on(self.day)
        plan, tariffs = version.plans[name], version.tariffs_of(name).values()
        fee = version.cancellation_fees.get(plan.cancellation_fee or "")
        return OfferedPlan(
            plan=name,
            name=plan.name,
            prices=tuple(self._table(e) for e in tariffs if area is None or area in (e.areas or (area,))),
            sizes=version.capacities[plan.capacity],
            contract_prices=plan.contract_prices,
            requirement=plan.requirement,
            options={
                key: option.name
                for key, option in version.options.items()
                if not option.closed and option.covers(applied=self.day, plan=name)
            },
            term_months=self._whole(version.terms[plan.term].months) if plan.term else None,
            minimum_term_months=self._whole(version.terms[plan.minimum_term].months)
            if plan.minimum_term
            else None,
            cancellation_fee=self._whole(fee.yen) if fee else None,
            source=self.rules.cite(plan, self.day),
        )

    def _value(self, price: Price | int) -> Decimal | None:
        value = self.rules.setting(price.setting, self.day) if isinstance(price, FromSetting) else price
        return None if value is None else Decimal(value)

    def _whole(self, figure: int | FromSetting) -> int | None:
        return None if (value := self._value(figure)) is None else int(value)

    def _table(self, tariff: Tariff) -> PriceTable:
        minimum, charges = tariff.minimum, self.rules.pack.on(self.day).charges
        block = minimum.kwh if minimum else 0
        return PriceTable(
            name=tariff.name,
            option=tariff.option,
            amperes=tariff.amperes,
            basic=self._basic(tariff.basic) if tariff.basic else (),
            basic_is_daily=bool(tariff.basic and tariff.basic.per_day),
            minimum=self._value(minimum.yen) if minimum else None,
            minimum_kwh=block,
            monthly_minimum=tariff.monthly_minimum,
            energy=tuple(
                price
                for season, rates in [(None, tariff), *tariff.in_season.items()]
                for band, rate in [(None, rates.per_kwh), *rates.bands.items()]
                if rate is not None
                for price in self._energy(season, band, rate, 0 if band else block)
            ),
            adjustments=tuple(name for name in _ADJUSTMENTS if getattr(tariff, name)),
            charges=tuple(charges[name].name for name in tariff.charges),
            source=self.rules.cite(tariff, self.day),
        )

    def _basic(self, basic: BasicCharge) -> tuple[BasicPrice, ...]:
        stepped = "kw" if basic.per_kva is None else "kva"
        return (
            *(BasicPrice("amperes", Decimal(size), yen) for size, yen in basic.by_amperes.items()),
            *(BasicPrice(stepped, step.up_to, step.yen) for step in basic.steps),
            *(
                BasicPrice(per, None, self._value(price))
                for per in ("contract", "10_amperes", "kva", "kw")
                if (price := getattr(basic, f"per_{per}")) is not None
            ),
        )

    def _energy(self, season: str | None, band: str | None, rate: Rate, above: int) -> list[EnergyPrice]:
        tiers = tiers_of(rate)
        prices = []
        for up_to, yen in tiers:
            if up_to is None or up_to > above:
                prices.append(EnergyPrice(season, band, above, up_to, self._value(yen)))
                above = up_to or above
        return prices
