"""The Jinja environment in which templates run, and the filters that they may use."""

from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any

from jinja2 import StrictUndefined, Undefined, UndefinedError
from jinja2.runtime import LoopContext
from jinja2.sandbox import ImmutableSandboxedEnvironment

from lifecycle.basics.money import show_percent

_HARMLESS: dict[type, tuple[str, ...]] = {LoopContext: ("first", "last"), date: ("year", "month", "day")}


class Absent(Undefined):
    """Stands for None. A template may test it, but cannot print it, even by `join` or `~`."""

    __slots__ = ()
    __str__ = __format__ = Undefined._fail_with_undefined_error

    @property
    def _undefined_message(self) -> str:
        return f"{self._undefined_name!r} has no value in this notice: test it with `if` before printing it"


class Sandbox(ImmutableSandboxedEnvironment):
    def __init__(self) -> None:
        super().__init__(
            undefined=StrictUndefined,
            finalize=_never_none,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
        )
        self.globals.clear()
        self.filters.update(yen=_yen, sen=_sen, day=_day, percent=show_percent)
        self.tests["none"] = lambda value: value is None or isinstance(value, Absent)

    def getattr(self, obj: Any, attribute: str) -> Any:
        """A table shows its keys and nothing else. That is safe, and many times faster than the checks."""
        if type(obj) is not dict:
            is_harmless = attribute in _HARMLESS.get(type(obj), ())
            return getattr(obj, attribute) if is_harmless else super().getattr(obj, attribute)
        try:
            value = obj[attribute]
        except KeyError:
            return self.undefined(f"there is no {attribute!r} here. There are: {', '.join(map(str, obj))}")
        return Absent(name=attribute) if value is None else value

    def getitem(self, obj: Any, argument: Any) -> Any:
        return self.getattr(obj, argument) if type(obj) is dict else super().getitem(obj, argument)


def _never_none(value: object) -> object:
    if value is None:
        raise UndefinedError("none cannot be printed")
    return value


def _yen(amount: int | Decimal) -> str:
    return f"{amount:,}円"


@lru_cache(maxsize=4096)
def _sen(amount: Decimal) -> str:
    """To two places, so that a column lines up. Nothing is ever rounded away."""
    return f"{amount:,.2f}円" if amount == round(amount, 2) else _yen(amount)


@lru_cache(maxsize=4096)
def _day(day: date) -> str:
    return f"{day.year}年{day.month}月{day.day}日"
