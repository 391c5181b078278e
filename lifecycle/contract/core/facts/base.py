"""What every fact has, and the field types that several share."""

import datetime
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from lifecycle.basics.fields import (
    Day,
    Model,
    Quantity,
    Text,
)
from lifecycle.contract.core.sizes import Breaker, Equipment, Size

MAX_USAGE_DAYS = 366
Reference = Annotated[str, Field(pattern=r"^[\w./-]{1,64}$", coerce_numbers_to_str=True)]
Kwh = Annotated[Quantity, Field(le=10**7)]
Share = Annotated[Quantity, Field(le=1)]
ReadingDay = Annotated[int, Field(ge=1, le=31)]
_FIGURE = r"[0-9]{1,4}(?:\.[0-9]{1,6})?"
HalfHourDay = Annotated[
    str,
    Field(pattern=rf"^{_FIGURE}(?: {_FIGURE}){{47}}$"),
    BeforeValidator(lambda day: " ".join(map(str, day)) if isinstance(day, list | tuple) else day),
]


class BaseFact(Model):
    """`ref` is your own name for the fact. `note` is free text, kept with the personal data."""

    type: str
    date: Day
    ref: Reference | None = None
    note: Text | None = None

    @property
    def effective_date(self) -> datetime.date:
        """The day at which the fact takes its place in the contract's history."""
        return self.date


class Sized(BaseFact):
    amperes: int | None = Field(default=None, gt=0, le=1000)
    kva: Size | None = None
    kw: Size | None = None
    breaker: Breaker | None = None
    power_factor: Annotated[Quantity, Field(gt=1, le=100)] | None = None
    equipment: Equipment | None = None

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if sum(size is not None for size in (self.amperes, self.kva, self.kw, self.breaker)) > 1:
            raise ValueError("give only one of amperes, kva, kw and breaker")
        return self
