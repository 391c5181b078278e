"""What differs between two versions of the terms, rule by rule."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from pydantic import BaseModel

from lifecycle.terms.listing import rules_by_key, shown
from lifecycle.terms.pack import Version
from lifecycle.terms.rule import FromSetting, Rule, walk


class ChangedValue(NamedTuple):
    key: str
    old: str | None
    new: str | None


@dataclass(frozen=True)
class Difference:
    key: str
    change: Literal["added", "changed", "withdrawn"]
    source: str
    values: tuple[ChangedValue, ...]


def own_values(rule: Rule) -> dict[str, object]:
    """By dotted key, without the defaults, and without the rules inside this one."""
    return dict(_flattened(rule, ""))


def _flattened(table: BaseModel, prefix: str) -> Iterator[tuple[str, object]]:
    for name, field in type(table).model_fields.items():
        value = getattr(table, name)
        if value != field.get_default(call_default_factory=True):
            yield from _leaves(value, prefix + name)


def _leaves(value: object, key: str) -> Iterator[tuple[str, object]]:
    if any(isinstance(node, Rule) for _, node in walk(value)):
        return
    if isinstance(value, BaseModel) and not isinstance(value, FromSetting):
        yield from _flattened(value, f"{key}.")
    elif isinstance(value, dict):
        for name, each in value.items():
            yield from _leaves(each, f"{key}.{name}")
    else:
        yield key, value


def differences(old: Version, new: Version) -> list[Difference]:
    """Figures are compared as numbers, so 29.8 and 29.80 do not differ."""
    before, after, found = rules_by_key(old), rules_by_key(new), []
    for key, rule in (before | after).items():
        was, now = (own_values(rules[key]) if key in rules else {} for rules in (before, after))
        values = tuple(
            ChangedValue(name, *(shown(side[name]) if name in side else None for side in (was, now)))
            for name in was | now
            if was.get(name) != now.get(name)
        )
        if key not in before or key not in after:
            found.append(Difference(key, "added" if key in after else "withdrawn", rule.source, values))
        elif values:
            found.append(Difference(key, "changed", rule.source, values))
    return found
