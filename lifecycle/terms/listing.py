"""A version of a pack as a flat list of its rules, for people to read."""

from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from lifecycle.basics.errors import Problem
from lifecycle.terms.articles import ListedArticle
from lifecycle.terms.pack import Pack, Version
from lifecycle.terms.rule import FromSetting, Rule, walk


@dataclass(frozen=True)
class ListedRule:
    key: str
    clause: str | None
    statute: str | None
    assumed: str | None
    values: dict[str, str]

    def __str__(self) -> str:
        cited = self.clause or (f"statute: {self.statute}" if self.statute else "")
        lines = [
            f"[{self.key}]  {cited}".rstrip(),
            *(f"{key} = {value}" for key, value in self.values.items()),
        ]
        return "\n    ".join([*lines, f"assumed: {self.assumed}"] if self.assumed else lines)


def rules_by_key(version: Version) -> dict[str, Rule]:
    return {".".join(path): rule for path, rule in walk(version) if isinstance(rule, Rule)}


def list_articles(pack: Pack, version: Version) -> list[ListedArticle]:
    """By the latest index that the version has or inherits. A pack with none has an empty list."""
    indexes = [index for since, index in pack.indexes.items() if since <= version.effective]
    return indexes[-1].listed(rules_by_key(version)) if indexes else []


def index_problems(pack: Pack) -> list[Problem]:
    """Where an index and the citations disagree, in each version that states an index of its own."""
    found = (
        each for since, index in pack.indexes.items() for each in index.problems(rules_by_key(pack.on(since)))
    )
    return list(dict.fromkeys(found))


def list_rules(version: Version) -> list[ListedRule]:
    return [
        ListedRule(key, rule.clause, rule.statute, rule.assumed, _own_values(rule))
        for key, rule in rules_by_key(version).items()
    ]


def _own_values(rule: Rule) -> dict[str, str]:
    """What the pack states, without the rules inside this one, which are listed by themselves."""
    stated = {name: getattr(rule, name) for name in type(rule).model_fields if name in rule.model_fields_set}
    return {
        name: shown(value)
        for name, value in stated.items()
        if name not in Rule.model_fields and not any(isinstance(node, Rule) for _, node in walk(value))
    }


def shown(value: Any) -> str:
    if isinstance(value, FromSetting):
        return f"the setting {value.setting}"
    if isinstance(value, BaseModel):
        value = {name: each for name, each in value if name in value.model_fields_set}
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {shown(each)}" for key, each in value.items()) + "}"
    if isinstance(value, tuple | list):
        return "[" + ", ".join(map(shown, value)) + "]"
    return str(value).lower() if isinstance(value, bool) else str(value)
