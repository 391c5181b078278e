"""The meter is read."""

from typing import Annotated, Any, Literal, Self

import msgspec
from pydantic import (
    BeforeValidator,
    Field,
    GetPydanticSchema,
    SerializationInfo,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    model_validator,
)
from pydantic_core import core_schema

from lifecycle.basics.days import days_in
from lifecycle.basics.fields import Name, Quantity
from lifecycle.basics.messages import Message
from lifecycle.billing.half_hours import HalfHours
from lifecycle.billing.model import Metered
from lifecycle.contract.core.fact import IN_STORE
from lifecycle.contract.events.metered import Kwh, Span

_FIGURE = r"[0-9]{1,4}(?:\.[0-9]{1,6})?"
HalfHourDay = Annotated[
    str,
    Field(pattern=rf"^{_FIGURE}(?: {_FIGURE}){{47}}$"),
    BeforeValidator(lambda day: " ".join(map(str, day)) if isinstance(day, list | tuple) else day),
]


def _read(value: Any, as_days: ValidatorFunctionWrapHandler, info: ValidationInfo) -> HalfHours:
    if isinstance(value, HalfHours):
        return value
    if info.context is IN_STORE and isinstance(value, dict):
        return msgspec.convert(value, HalfHours)
    days = as_days(value)
    return HalfHours.from_text(days).written_as(days)  # since an idempotency key rests on the text as given


def _written(value: HalfHours, info: SerializationInfo) -> Any:
    return msgspec.to_builtins(value) if info.context is IN_STORE else value.text


# Callers give and see a text for each day. The journal has the packed form.
_AS_DAYS = GetPydanticSchema(
    lambda _, schema_of: core_schema.with_info_wrap_validator_function(
        _read,
        schema_of(tuple[HalfHourDay, ...]),
        serialization=core_schema.plain_serializer_function_ser_schema(_written, info_arg=True),
    )
)


class Usage(Span):
    """Metered usage, both days included. A later event for the same days corrects it."""

    type: Literal["usage"] = "usage"
    kwh: Kwh | None = None
    bands: dict[Name, Kwh] | None = Field(default=None, min_length=1, max_length=10)
    profile: tuple[Kwh, ...] | None = Field(default=None, min_length=48, max_length=48)
    half_hours: Annotated[HalfHours, _AS_DAYS] | None = None
    max_kw: Annotated[Quantity, Field(le=10**4)] | None = None

    title = "使用量"
    comes_late = True

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if sum(form is not None for form in (self.kwh, self.bands, self.profile, self.half_hours)) != 1:
            raise ValueError(Message("several_usages"))
        if self.half_hours is not None and self.half_hours.days != days_in(self.start, self.end):
            raise ValueError(Message("half_hours_for_each_day"))
        return self

    def metered(self) -> Metered:
        return Metered(
            self.start,
            self.end,
            self.kwh,
            self.bands,
            self.profile,
            max_kw=self.max_kw,
            packed=self.half_hours,
        )
