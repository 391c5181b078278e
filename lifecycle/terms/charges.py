"""Rule shapes for a tariff's own prices: the basic or minimum charge, and the price of a kWh."""

from collections.abc import Collection
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from lifecycle.basics.fields import Count, Model, Name, Quantity
from lifecycle.basics.grid import Area
from lifecycle.terms.arithmetic import Percent, Price
from lifecycle.terms.offers import Months
from lifecycle.terms.rule import Rule, Words

Kwh = Annotated[int, Field(gt=0, le=10**9, strict=True)]


class Step(Model):
    up_to: Quantity
    yen: Quantity


class BasicCharge(Model):
    """A month's charge for the contract's size, or with `per_day`, a day's.

    `by_amperes` wins over `per_10_amperes`. With `steps`, a contract pays the first step that holds
    it, and `per_kva` or `per_kw` is for each unit above the last.
    """

    per_contract: Price | None = None
    by_amperes: dict[int, Quantity] = {}
    per_10_amperes: Price | None = None
    per_kva: Price | None = None
    per_kw: Price | None = None
    steps: tuple[Step, ...] = ()
    per_day: bool = False
    half_when_unused: bool = False
    by_demand: bool = False
    by_power_factor: bool = False

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        per_unit = (self.per_10_amperes, self.per_kva, self.per_kw)
        by_size = bool(self.by_amperes) or any(price is not None for price in per_unit)
        if by_size == (self.per_contract is not None):
            raise ValueError("give either `per_contract`, or prices by amperes, kVA or kW")
        if self.steps and (self.per_kva is None) == (self.per_kw is None):
            raise ValueError("`steps` need one of `per_kva` and `per_kw`, for what is above the last")
        if any(lower.up_to >= upper.up_to for lower, upper in pairwise(self.steps)):
            raise ValueError("each step's `up_to` must be above the one before")
        if self.by_demand and self.per_kw is None:
            raise ValueError("`by_demand` needs `per_kw`")
        return self

    def can_price(self, *, unit: str | None, amperes: int | None) -> bool:
        """Whether there is a price for a contract in that unit: amperes, kva, kw, or None for no size."""
        if self.per_contract is not None or self.by_demand:
            return True
        if unit == "amperes":
            return amperes in self.by_amperes or self.per_10_amperes is not None
        return unit is not None and getattr(self, f"per_{unit}") is not None


class MinimumCharge(Model):
    """One amount for the first `kwh`, in place of a basic charge or beside one."""

    yen: Price
    kwh: Kwh


class Tier(Model):
    up_to: Kwh | None = None
    yen: Price


def _rising(tiers: tuple[Tier, ...]) -> tuple[Tier, ...]:
    limits = [tier.up_to for tier in tiers[:-1] if tier.up_to is not None]
    if not tiers or tiers[-1].up_to is not None or len(limits) != len(tiers) - 1:
        raise ValueError("every tier needs `up_to` but the last, which has none")
    if any(lower >= upper for lower, upper in pairwise(limits)):
        raise ValueError("each tier's `up_to` must be above the one before")
    return tiers


Rate = Annotated[
    Annotated[Price, Tag("flat")] | Annotated[tuple[Tier, ...], AfterValidator(_rising), Tag("tiered")],
    Discriminator(lambda value: "tiered" if isinstance(value, list | tuple) else "flat"),
]


def tiers_of(rate: Rate) -> list[tuple[int | None, Price]]:
    """The last kWh of each, and its price."""
    return [(tier.up_to, tier.yen) for tier in rate] if isinstance(rate, tuple) else [(None, rate)]


class Rates(Model):
    """The price of a kWh, flat or in tiers: one for all hours, or one for each band."""

    per_kwh: Rate | None = None
    bands: dict[Name, Rate] = {}


class Tariff(Rates, Rule):
    """A price table. It is for the plan of its own name unless `plan` says otherwise.

    A plan may have several, limited to an `option`, some `amperes` or some `areas`. A plan with
    `contract_prices` states no prices here, only its adjustments.
    """

    plan: Name | None = None
    name: Words | None = None
    option: Name | None = None
    amperes: tuple[int, ...] = ()
    areas: tuple[Area, ...] = ()

    basic: BasicCharge | None = None
    minimum: MinimumCharge | None = None
    monthly_minimum: Quantity | None = None
    monthly_minimum_after: tuple[Name, ...] = ()
    timetable: Name | None = None
    in_season: dict[Name, Rates] = {}

    fuel: Name | None = None
    island: Name | None = None
    procurement: Name | None = None
    capacity_fee: Name | None = None
    charges: tuple[Name, ...] = ()
    discounts: tuple[Name, ...] = ()

    def fits(self, *, area: str, amperes: int | None, options: Collection[str]) -> bool:
        return (
            (self.option is None or self.option in options)
            and (not self.amperes or amperes in self.amperes)
            and (not self.areas or area in self.areas)
        )

    @property
    def narrowness(self) -> tuple[bool, bool, bool]:
        """Of the tariffs that fit a contract, the narrowest applies."""
        return self.option is not None, bool(self.amperes), bool(self.areas)


class Proration(Rule):
    """A part of a period pays its days `over` those of a whole month. So do the widths of `tiers`.

    A part is prorated if the two differ by `from_difference` days or more, and a whole period only if
    they differ by `whole_from_difference`. In the areas listed, a contract's fixed charge that includes
    some kWh is owed in full. `revision` says how this version's prices meet a period already running.
    """

    tiers: bool
    over: Literal["period", "calendar_month", "month_of_reading", "30_days"] = "period"
    from_difference: Annotated[Count, Field(ge=1)] = 1
    whole_from_difference: Annotated[Count, Field(ge=1)] | None = None
    not_with_included_kwh_in: tuple[Area, ...] = ()
    revision: Literal["by_days", "from_next_period"] = "by_days"


class TaxIncluded(Rule):
    """The terms move their prices with the tax rate, and this version's include tax at `percent`."""

    percent: Count


class Demand(Rule):
    """The contract's kW is the highest demand of `months` bill months, this one included."""

    months: Months


class PowerFactor(Rule):
    """The basic charge is `percent` lower above the `standard` power factor, and that much higher below."""

    standard: Percent = Decimal(85)
    percent: Percent
