"""The tables of a version that price electricity, and the checks that span them."""

from collections.abc import Collection, Iterator, Mapping
from itertools import product
from typing import TYPE_CHECKING

from lifecycle.basics.errors import KeyPath
from lifecycle.basics.fields import Model, Name
from lifecycle.terms.adjustments import (
    CapacityFee,
    Discount,
    FuelFormula,
    Procurement,
    SurchargeBasis,
)
from lifecycle.terms.charges import Demand, PowerFactor, Proration, Rates, Tariff
from lifecycle.terms.offers import Campaign, CapacityRule, Option, Plan
from lifecycle.terms.procedures import ServiceArea
from lifecycle.terms.rule import Rule
from lifecycle.terms.timetables import Season, Timetable

Problems = Iterator[tuple[KeyPath, str]]


class PriceList(Model):
    """A version with no tariffs is billed by another system."""

    tariffs: dict[Name, Tariff] = {}
    timetables: dict[Name, Timetable] = {}
    seasons: dict[Name, Season] = {}
    demand: Demand | None = None
    power_factor: PowerFactor | None = None
    fuel: dict[Name, FuelFormula] = {}
    island: dict[Name, FuelFormula] = {}
    procurement: dict[Name, Procurement] = {}
    capacity_fees: dict[Name, CapacityFee] = {}
    discounts: dict[Name, Discount] = {}
    surcharge: SurchargeBasis | None = None
    proration: Proration | None = None
    rounding: Rule | None = None
    carry_forward: Rule | None = None  # without it, a credit larger than a bill makes the bill negative

    if TYPE_CHECKING:  # what prices refer to in the rest of the version
        service_area: ServiceArea
        capacities: dict[Name, CapacityRule]
        options: dict[Name, Option] = {}
        campaigns: dict[Name, Campaign] = {}

    def tariffs_of(self, plan: str) -> dict[str, Tariff]:
        return {name: tariff for name, tariff in self.tariffs.items() if (tariff.plan or name) == plan}

    def tariff_for(
        self, *, plan: str, area: str, amperes: int | None = None, options: Collection[str] = ()
    ) -> Tariff | None:
        tariffs = self.tariffs_of(plan).values()
        fitting = (each for each in tariffs if each.fits(area=area, amperes=amperes, options=options))
        return max(fitting, key=lambda tariff: tariff.narrowness, default=None)

    def price_problems(self, plans: Mapping[str, Plan]) -> Problems:
        """Each key that names something the version lacks, or that leaves a contract unpriced."""
        for name in self.discounts:
            if name not in self.options and name not in self.campaigns:
                yield ("discounts", name), f"there is no [options.{name}] or [campaigns.{name}]"
        if not self.tariffs:
            return
        for table in ("proration", "rounding"):
            if getattr(self, table) is None:
                yield ("tariffs",), f"tariffs need a [{table}] table"
        for name, tariff in self.tariffs.items():
            plan = plans.get(tariff.plan or name)
            if plan is None:
                yield ("tariffs", name, "plan"), f"there is no [plans.{tariff.plan or name}]"
                continue
            for key, cause in (*self._dangling_names(tariff), *self._misshapen_prices(tariff, plan)):
                yield ("tariffs", name, *key), cause
        for name, plan in plans.items():
            if cause := next(self._unpriced_contracts(name, plan), ""):
                yield ("plans", name), cause

    def _dangling_names(self, tariff: Tariff) -> Problems:
        references = [
            ("option", tariff.option, "options"),
            ("timetable", tariff.timetable, "timetables"),
            ("fuel", tariff.fuel, "fuel"),
            ("island", tariff.island, "island"),
            ("procurement", tariff.procurement, "procurement"),
            ("capacity_fee", tariff.capacity_fee, "capacity_fees"),
            *(("in_season", season, "seasons") for season in tariff.in_season),
        ]
        for key, name, table in references:
            if name is not None and name not in getattr(self, table):
                yield (key,), f"there is no [{table}.{name}]"
        for table in ("demand", "power_factor"):
            if tariff.basic and getattr(tariff.basic, f"by_{table}") and getattr(self, table) is None:
                yield ("basic", f"by_{table}"), f"there is no [{table}]"

    def _misshapen_prices(self, tariff: Tariff, plan: Plan) -> Problems:
        if plan.contract_prices:
            for key in ("basic", "minimum", "per_kwh", "bands", "timetable", "in_season"):
                if key in tariff.model_fields_set:
                    yield (key,), "the plan has `contract_prices`, so this would never be used"
            return
        if (tariff.basic is None) == (tariff.minimum is None):
            yield (), "give one of `basic` and `minimum`"
        if tariff.minimum and tariff.timetable:
            yield ("minimum",), "a minimum charge's kWh cannot be shared among time bands"
        timetable = self.timetables.get(tariff.timetable or "")
        if tariff.timetable is None and tariff.per_kwh is None:
            yield (), "give `per_kwh`, or `timetable` and `bands`"
        for band in timetable.bands if timetable else ():
            if band not in tariff.bands:
                yield ("bands",), f"the band `{band}` has no price"
        tables: dict[KeyPath, Rates] = {("in_season", name): each for name, each in tariff.in_season.items()}
        for path, rates in {(): tariff, **tables}.items():
            if tariff.timetable and rates.per_kwh is not None:
                yield (*path, "per_kwh"), "a tariff with a `timetable` has its prices in `bands`"
            for band in rates.bands:
                if tariff.timetable is None or (timetable and band not in timetable.bands):
                    yield (*path, "bands", band), "the tariff's `timetable` has no such band"
            first_limit = rates.per_kwh[0].up_to if isinstance(rates.per_kwh, tuple) else None
            if tariff.minimum and first_limit and first_limit <= tariff.minimum.kwh:
                yield (*path, "per_kwh"), "the first tier must end above the minimum charge's `kwh`"

    def _unpriced_contracts(self, name: str, plan: Plan) -> Iterator[str]:
        """Try each area, size and option that the plan takes: exactly one tariff must price it."""
        tariffs, capacity = self.tariffs_of(name), self.capacities.get(plan.capacity)
        if not tariffs:
            yield f"there is no [tariffs.{name}], and no other tariff names this plan"
        if capacity is None:
            return
        sizes: list[tuple[str | None, int | None]] = [("amperes", each) for each in capacity.amperes]
        sizes += [(unit, None) for unit in ("kva", "kw") if getattr(capacity, unit)]
        sizes += [] if capacity.required else [(None, None)]
        choices = [(), *((each.option,) for each in tariffs.values() if each.option)]
        for area, (unit, amperes), options in product(plan.areas or self.service_area.areas, sizes, choices):
            size = f"of {amperes} A" if amperes else f"in {unit}" if unit else "with no size"
            chosen = self.tariff_for(plan=name, area=area, amperes=amperes, options=options)
            if chosen is None or (chosen.basic and not chosen.basic.can_price(unit=unit, amperes=amperes)):
                yield f"no tariff prices a contract {size} in {area}"
                continue
            rivals = [
                key
                for key, each in tariffs.items()
                if each.narrowness == chosen.narrowness
                and each.fits(area=area, amperes=amperes, options=options)
            ]
            if len(rivals) > 1:
                yield f"the tariffs {' and '.join(rivals)} all fit a contract {size} in {area}"
