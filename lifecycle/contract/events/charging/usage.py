"""The meter is read."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from lifecycle.basics.days import days_in
from lifecycle.basics.fields import Name, Quantity
from lifecycle.basics.messages import Message
from lifecycle.billing.model import Metered
from lifecycle.contract.events.metered import Kwh, Span

_FIGURE = r"[0-9]{1,4}(?:\.[0-9]{1,6})?"
HalfHourDay = Annotated[
    str,
    Field(pattern=rf"^{_FIGURE}(?: {_FIGURE}){{47}}$"),
    BeforeValidator(lambda day: " ".join(map(str, day)) if isinstance(day, list | tuple) else day),
]


class Usage(Span):
    """Metered usage, both days included. A later event for the same days corrects it."""

    type: Literal["usage"] = "usage"
    kwh: Kwh | None = None
    bands: dict[Name, Kwh] | None = Field(default=None, min_length=1, max_length=10)
    profile: tuple[Kwh, ...] | None = Field(default=None, min_length=48, max_length=48)
    half_hours: tuple[HalfHourDay, ...] | None = None
    max_kw: Annotated[Quantity, Field(le=10**4)] | None = None

    title = "使用量"
    comes_late = True

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if sum(form is not None for form in (self.kwh, self.bands, self.profile, self.half_hours)) != 1:
            raise ValueError(Message("several_usages"))
        if self.half_hours is not None and len(self.half_hours) != days_in(self.start, self.end):
            raise ValueError(Message("half_hours_for_each_day"))
        return self

    def metered(self) -> Metered:
        return Metered(self.start, self.end, self.kwh, self.bands, self.profile, self.half_hours, self.max_kw)
