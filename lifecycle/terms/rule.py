"""What every rule has in common: a source, and figures that may be left to a setting."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import BaseModel, Field, StrictBool, TypeAdapter, model_validator

from lifecycle.basics.fields import Count, Model, Name, Number, YenOrZero

Words = Annotated[str, Field(min_length=1)]
SettingValue = bool | int | Decimal


class Rule(Model):
    """A table of a pack. `assumed` says what was chosen where the documents are silent."""

    clause: Words | None = None
    statute: Words | None = None
    assumed: Words | None = None

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        if not (self.clause or self.statute or self.assumed):
            raise ValueError("missing source: give `clause`, `statute` or `assumed`")
        return self

    @cached_property
    def source(self) -> str:
        cited = self.clause or self.statute
        if cited is None:
            return "約款に定めのない仮定"
        return f"{cited}・一部仮定" if self.assumed else cited


class FromSetting(Model):
    """Stands where a figure would: `yen = { setting = "dunning_fee" }`."""

    setting: Name


_SETTING_TYPES: dict[str, TypeAdapter[SettingValue]] = {
    "flag": TypeAdapter(bool),
    "days": TypeAdapter(Count),
    "months": TypeAdapter(Annotated[int, Field(ge=1, le=1200)]),
    "yen": TypeAdapter(YenOrZero),
    "number": TypeAdapter(Number),
}


class Setting(Rule):
    """A value that the retailer chooses. With no default, whatever needs it waits."""

    type: Literal["flag", "days", "months", "yen", "number"]
    default: StrictBool | Number | None = None
    per_contract: bool = False

    @model_validator(mode="after")
    def _default_fits_the_type(self) -> Self:
        if self.default is not None:
            self.parse(self.default)
        return self

    def parse(self, value: object) -> SettingValue:
        return _SETTING_TYPES[self.type].validate_python(value)


def walk(node: object, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], BaseModel]]:
    """Every table inside `node`, with the key that leads to it."""
    if isinstance(node, BaseModel):
        yield path, node
        children = [(name, getattr(node, name)) for name in type(node).model_fields]
    elif isinstance(node, dict):
        children = list(node.items())
    elif isinstance(node, tuple | list):
        children = [(str(index), child) for index, child in enumerate(node)]
    else:
        return
    for name, child in children:
        yield from walk(child, (*path, str(name)))
