"""The sizes and prices that an application or a change can state."""

from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from lifecycle.basics.fields import Model, Quantity
from lifecycle.basics.messages import Message
from lifecycle.billing.model import ContractPrices
from lifecycle.contract.core.fact import BaseFact

Price = Annotated[Quantity, Field(le=10**7)]
Size = Annotated[Quantity, Field(gt=0, le=10**4)]
ReadingDay = Annotated[int, Field(ge=1, le=31)]
Proportion = Annotated[Quantity, Field(le=1)]


class Tier(Model):
    up_to: int | None = Field(default=None, gt=0, le=10**6)
    per_kwh: Price


class Prices(Model):
    """Prices agreed for one contract: a monthly `fixed` charge, and either `per_kwh` or `tiers`."""

    fixed: Price
    per_kwh: Price | None = None
    tiers: tuple[Tier, ...] = Field(default=(), max_length=10)
    included_kwh: int = Field(default=0, ge=0, le=10**6)

    @model_validator(mode="after")
    def _prices_every_kwh_once(self) -> Self:
        if (self.per_kwh is None) == (not self.tiers):
            raise ValueError(Message("price_or_tiers"))
        limits = [tier.up_to for tier in self.tiers]
        rising = sorted({limit for limit in limits if limit})
        if limits and limits != [*rising, None]:
            raise ValueError(Message("tiers_out_of_order"))
        return self

    def agreed(self) -> ContractPrices:
        tiers = self.tiers or (Tier(per_kwh=self.per_kwh or Decimal(0)),)
        return ContractPrices(
            self.fixed, tuple((tier.up_to, tier.per_kwh) for tier in tiers), self.included_kwh
        )


class Breaker(Model):
    """A main breaker, from whose rating the contract's kVA or kW is worked out."""

    amperes: int = Field(gt=0, le=1000)
    wiring: Literal["single_100", "single_200", "three_phase"]


class Equipment(Model):
    """The installed load in kW, from which the power factor is worked out."""

    heaters: Quantity = Decimal(0)
    with_capacitor: Quantity = Decimal(0)
    without_capacitor: Quantity = Decimal(0)

    @model_validator(mode="after")
    def _is_not_empty(self) -> Self:
        if not (self.heaters or self.with_capacitor or self.without_capacitor):
            raise ValueError(Message("no_equipment"))
        return self


class Load(Model):
    """An appliance's input, and the hours for which it ran."""

    kw: Size
    hours: Size


class Sized(BaseFact):
    """An event that can state the contract's size."""

    amperes: int | None = Field(default=None, gt=0, le=1000)
    kva: Size | None = None
    kw: Size | None = None
    breaker: Breaker | None = None
    power_factor: Annotated[Quantity, Field(gt=1, le=100)] | None = None
    equipment: Equipment | None = None

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if sum(size is not None for size in (self.amperes, self.kva, self.kw, self.breaker)) > 1:
            raise ValueError(Message("several_sizes"))
        return self
