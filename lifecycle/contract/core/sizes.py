"""The sizes and prices that an application or a change can state."""

from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from lifecycle.basics.fields import Model, Quantity
from lifecycle.billing.model import ContractPrices

Price = Annotated[Quantity, Field(le=10**7)]
Size = Annotated[Quantity, Field(gt=0, le=10**4)]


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
            raise ValueError("give either per_kwh or tiers")
        limits = [tier.up_to for tier in self.tiers]
        rising = sorted({limit for limit in limits if limit})
        if limits and limits != [*rising, None]:
            raise ValueError("each tier's up_to must be above the one before, and the last tier has none")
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
            raise ValueError("give the kW of at least one kind of equipment")
        return self


class Load(Model):
    """An appliance's input, and the hours for which it ran."""

    kw: Size
    hours: Size
