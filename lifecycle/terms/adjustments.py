"""Rule shapes for what is added to, or taken off, a tariff's own prices."""

from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from lifecycle.basics.fields import Count, Month, Quantity
from lifecycle.terms.arithmetic import Price
from lifecycle.terms.market import SpotMarket
from lifecycle.terms.rule import Rule, Words
from lifecycle.terms.timetables import Hours


class FuelFormula(Rule):
    """A fuel or island adjustment: `base_unit` yen a kWh for each 1,000 yen away from `base_price`.

    With `whole_block`, a minimum charge's kWh are adjusted in full, used or not. With
    `block_base_unit`, they have one amount of their own.
    """

    crude: Quantity = Decimal(0)
    lng: Quantity = Decimal(0)
    coal: Quantity = Decimal(0)
    base_price: Quantity
    base_unit: Quantity
    cap: Quantity | None = None
    coefficient: Price | None = None
    whole_block: bool = False
    block_base_unit: Quantity | None = None

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if not (self.crude or self.lng or self.coal):
            raise ValueError("give the weight of `crude`, `lng` or `coal`")
        if self.cap is not None and self.cap < self.base_price:
            raise ValueError("`cap` is below `base_price`")
        return self


class SpotLinked(Rule):
    """Follows the average JEPX price of some hours, in the month `months_before` the bill month."""

    market: SpotMarket
    hours: Hours = "00:00-24:00"
    months_before: Count = 0


class Thresholds(SpotLinked):
    """Refunds or charges the distance by which the price, with coefficient and tax, leaves a range."""

    method: Literal["thresholds"]
    coefficient: Price
    refund_below: Price
    charge_above: Price


class Shortfall(SpotLinked):
    """Charges what buying and delivering a kWh costs beyond `energy_unit` and the fuel unit.

    `added_unit` is the name under which a bill also shows this unit and the fuel unit added together.
    """

    method: Literal["shortfall"]
    loss_rate: Price
    wheeling_unit: Price
    energy_unit: Price
    added_unit: Words | None = None


Procurement = Annotated[Thresholds | Shortfall, Field(discriminator="method")]


class CapacityFee(Rule):
    """Passes on the capacity market's levy, before tax. A tariff with no basic charge pays `per_month`."""

    name: str = "容量拠出金相当額"
    per_kw: Price
    per_month: Price
    first_bill: Month | None = None


class SurchargeBasis(Rule):
    """With `whole_block`, a minimum charge's kWh bear the renewable surcharge in full, used or not."""

    whole_block: bool = False
