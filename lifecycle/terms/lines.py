"""Rule shapes for the lines that a pack composes itself: further charges, and discounts.

Each is a base (a sum, the kWh, other lines or JEPX's prices) and the operations done to it.
"""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from lifecycle.basics.fields import Count, Model, Name
from lifecycle.terms.arithmetic import Operations, Percent, Price
from lifecycle.terms.market import SpotMarket
from lifecycle.terms.offers import Months
from lifecycle.terms.rule import Rule, Words
from lifecycle.terms.timetables import Hours

# The lines that a rule can name besides the pack's own charges, by their codes.
LINE_NAMES = {
    "basic": "基本料金",
    "minimum": "最低料金",
    "energy": "電力量料金",
    "fuel": "燃料費調整額",
    "island": "離島ユニバーサルサービス調整額",
    "subsidy": "国の支援による値引き",
    "procurement": "調達調整額",
    "capacity": "容量拠出金相当額",
    "discount": "他の割引額",
}


class Amount(Model):
    """One base, and then the operations of `amount`. `percent` is of the lines named in `of`."""

    yen: Price = Decimal(0)
    prorated: bool = False
    per_kwh: Price = Decimal(0)
    percent: Percent = Decimal(0)
    of: tuple[Name, ...] = ()
    percent_of_basic: Percent = Decimal(0)
    amount: Operations = ()

    def _bases(self) -> Mapping[str, object]:
        return {key: getattr(self, key) for key in ("yen", "per_kwh", "percent", "percent_of_basic")}

    @model_validator(mode="after")
    def _has_one_base(self) -> Self:
        if sum(map(bool, self._bases().values())) != 1:
            *others, last = (f"`{key}`" for key in self._bases())
            raise ValueError(f"give one of {', '.join(others)} and {last}")
        if bool(self.percent) != bool(self.of):
            raise ValueError('`percent` and `of` go together, as in percent = 8, of = ["basic", "energy"]')
        if self.prorated and not self.yen:
            raise ValueError("only `yen` can be `prorated`")
        return self

    @property
    def is_occasional(self) -> bool:
        return False

    @property
    def share(self) -> tuple[Decimal, tuple[str, ...]]:
        """The percentage, and the lines that it is of."""
        return (self.percent, self.of) if self.percent else (self.percent_of_basic, ("basic",))


class Average(Model):
    """The days and hours over which JEPX's prices are averaged.

    They are `months` months, the last being `months_before` the bill month, or else the `days_billed`.
    With a `from_day` of 21, a month runs from the 21st of the one before to its own 20th.
    """

    months: Annotated[Months, Field(le=24)] = 1
    months_before: Annotated[Count, Field(le=24)] = 0
    from_day: Annotated[Count, Field(ge=1, le=28)] = 1
    days_billed: bool = False
    hours: Hours = "00:00-24:00"

    @model_validator(mode="after")
    def _is_one_span(self) -> Self:
        if self.days_billed and (self.months, self.months_before, self.from_day) != (1, 0, 1):
            raise ValueError("`days_billed` stands in place of `months`, `months_before` and `from_day`")
        return self


class FurtherCharge(Amount, Rule):
    """A line of the tariffs that name it.

    With a `market`, each half-hour's kWh are priced at that half-hour's JEPX price, or all at an
    `average`, after the operations of `unit`.
    """

    name: Words
    market: Literal["area", SpotMarket] | None = None
    average: Average | None = None
    unit: Operations = ()
    spread_totals: bool = False

    def _bases(self) -> Mapping[str, object]:
        return {"market": self.market, **super()._bases()}

    @model_validator(mode="after")
    def _has_what_its_keys_need(self) -> Self:
        if self.market is None and (self.average or self.unit):
            raise ValueError("`average` and `unit` need a `market`")
        if self.spread_totals and not self.is_half_hourly:
            raise ValueError("`spread_totals` needs a `market` and no `average`")
        return self

    @property
    def is_half_hourly(self) -> bool:
        return self.market is not None and self.average is None


class LaterAmount(Amount):
    from_bill: Months


class Discount(Amount, Rule):
    """What comes off the bills of the option or campaign of the same name, or of the tariffs that name it."""

    name: Words | None = None
    bills: Months | None = None
    every: Months = 1
    in_months: tuple[Annotated[Months, Field(le=12)], ...] = ()
    later: LaterAmount | None = None

    def on_bill(self, number: int) -> Amount | None:
        """The amount in force by that bill, or None once the discount has run out."""
        if self.bills is not None and number > self.bills:
            return None
        return self.later if self.later and number >= self.later.from_bill else self

    @property
    def is_occasional(self) -> bool:
        return self.every > 1 or bool(self.in_months)

    def falls_on(self, number: int, month: date) -> bool:
        return number % self.every == 0 and (not self.in_months or month.month in self.in_months)
