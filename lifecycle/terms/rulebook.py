"""Everything outside a contract that decides its results: the pack, its settings and the market."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, TypeVar

from pydantic import ValidationError

from lifecycle.basics.errors import InputError, Problem
from lifecycle.terms.market import Market
from lifecycle.terms.pack import Pack
from lifecycle.terms.practice import Practice
from lifecycle.terms.rule import Rule, SettingValue

R = TypeVar("R", bound=Rule)
# Each setting's values with the day from which each holds, oldest first.
DatedSettings = Mapping[str, Sequence[tuple[date, SettingValue]]]


@dataclass(frozen=True)
class Rulebook:
    pack: Pack
    settings: DatedSettings = field(default_factory=dict)
    market: Market = field(default_factory=Market)
    on_use: Callable[[Rule], None] | None = None  # how `lifecycle test --coverage` listens in
    practice: Practice = field(default_factory=Practice)
    # Results that follow from the fields above alone, such as a month's fuel unit.
    memo: dict[Any, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    def setting(self, name: str, day: date) -> SettingValue | None:
        """The value on a day, or None for a price that has no default and was never given."""
        if self.on_use:
            self.on_use(self.pack.on(day).settings[name])
        key = ("setting", name, day)
        if key not in self.memo:
            declared = self.pack.on(day).settings[name]
            given = [value for since, value in self.settings.get(name, ()) if since <= day]
            default = None if declared.default is None else declared.parse(declared.default)
            self.memo[key] = given[-1] if given else default
        value: SettingValue | None = self.memo[key]
        return value

    def use(self, rule: R) -> R:
        """Note that a rule decided something."""
        if self.on_use:
            self.on_use(rule)
        return rule

    def cite(self, rule: Rule, day: date) -> str:
        """Name a rule as the source of a result: its clause, the pack and the version."""
        key = ("edition", day)
        if key not in self.memo:
            self.memo[key] = f" ({self.pack.name}, {self.pack.on(day).effective})"
        edition: str = self.memo[key]
        return self.use(rule).source + edition


def parse_settings(pack: Pack, values: Mapping[str, object]) -> dict[str, SettingValue]:
    """Give each value the type that the pack declares for it."""
    declared = {name: setting for version in pack.versions for name, setting in version.settings.items()}
    parsed, problems = {}, []
    for name, value in values.items():
        if name not in declared:
            cause = f"{pack.name} has no such setting. It has: {', '.join(sorted(declared))}"
            problems.append(Problem(cause, field=f"settings.{name}"))
            continue
        try:
            parsed[name] = declared[name].parse(value)
        except ValidationError as error:
            problems.append(Problem(error.errors()[0]["msg"], field=f"settings.{name}"))
    if problems:
        raise InputError(*problems)
    return parsed


def for_all_time(values: Mapping[str, SettingValue]) -> DatedSettings:
    return {name: [(date.min, value)] for name, value in values.items()}
