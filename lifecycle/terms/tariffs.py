"""The tables of a version that price electricity."""

from collections.abc import Collection
from typing import TYPE_CHECKING

from lifecycle.basics.fields import Model, Name
from lifecycle.terms.adjustments import CapacityFee, FuelFormula, Procurement, SurchargeBasis
from lifecycle.terms.charges import Demand, PowerFactor, Proration, Tariff, TaxIncluded
from lifecycle.terms.lines import LINE_NAMES, Discount, FurtherCharge
from lifecycle.terms.offers import Campaign, CapacityRule, Option, Plan
from lifecycle.terms.procedures import ServiceArea
from lifecycle.terms.rule import Rule
from lifecycle.terms.timetables import Season, Timetable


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
    charges: dict[Name, FurtherCharge] = {}
    discounts: dict[Name, Discount] = {}
    surcharge: SurchargeBasis | None = None
    proration: Proration | None = None
    tax_included: TaxIncluded | None = None
    rounding: Rule | None = None
    carry_forward: Rule | None = None  # without it, a credit larger than a bill makes the bill negative

    if TYPE_CHECKING:  # what prices refer to in the rest of the version
        service_area: ServiceArea
        capacities: dict[Name, CapacityRule]
        plans: dict[Name, Plan]
        options: dict[Name, Option] = {}
        campaigns: dict[Name, Campaign] = {}

    def tariffs_of(self, plan: str) -> dict[str, Tariff]:
        owner = (self.plans[plan].priced_as if plan in self.plans else None) or plan
        return {name: tariff for name, tariff in self.tariffs.items() if (tariff.plan or name) == owner}

    def line_name(self, line: str) -> str:
        """What a customer calls a line that a rule names."""
        return LINE_NAMES.get(line) or self.charges[line].name

    def tariff_for(
        self, *, plan: str, area: str, amperes: int | None = None, options: Collection[str] = ()
    ) -> Tariff | None:
        tariffs = self.tariffs_of(plan).values()
        fitting = (each for each in tariffs if each.fits(area=area, amperes=amperes, options=options))
        return max(fitting, key=lambda tariff: tariff.narrowness, default=None)
