"""The index of a pack's documents: what becomes of each article, held against what the rules cite."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import NamedTuple, Self

from pydantic import Field, model_validator

from lifecycle.basics.errors import KeyPath, Problem
from lifecycle.basics.fields import Model
from lifecycle.terms.rule import Rule, Words

# Outside brackets, these part the places of one citation, and the two ends of a range.
_LIST = re.compile(r"[、・,](?![^(（]*[)）])")
_RANGE = re.compile(r"[〜～~](?![^(（]*[)）])")
_WITHIN_THE_LAST = re.compile(r"第\d+[項号]|[(（]")


class Article(Model):
    """`engine` is what runs for every pack with no rule of its own. `see` names articles that it repeats."""

    about: Words
    rules: tuple[Words, ...] = ()
    engine: Words | None = None
    staff: Words | None = None
    see: tuple[Words, ...] = ()
    no_software: bool = False

    @model_validator(mode="after")
    def _is_accounted_for(self) -> Self:
        if self.no_software == bool(self.rules or self.engine or self.staff or self.see):
            raise ValueError(
                "give some of `rules`, `engine`, `staff` and `see`, or else `no_software = true`"
            )
        return self


class Documents(Model):
    """The articles by document and number, each spelt as a `clause` cites it."""

    articles: dict[Words, dict[Words, Article]] = Field(default_factory=dict)


class Place(NamedTuple):
    document: str
    number: str

    def __str__(self) -> str:
        return f"{self.document} {self.number}"


@dataclass(frozen=True)
class ListedArticle:
    document: str
    number: str
    about: str
    rules: list[str]
    engine: str | None
    staff: str | None
    see: list[str]

    def __str__(self) -> str:
        parts = {
            "rules": ", ".join(self.rules),
            "engine": self.engine,
            "staff": self.staff,
            "see": ", ".join(self.see),
        }
        lines = [f"{name}: {text}" for name, text in parts.items() if text] or ["no matter for software"]
        return "\n    ".join([f"{self.document} {self.number}  {self.about}", *lines])


class Index:
    def __init__(self, documents: Documents, locate: Callable[[KeyPath], tuple[str, int | None]]) -> None:
        self._locate = locate
        self._articles = {
            Place(document, number): article
            for document, articles in documents.articles.items()
            for number, article in articles.items()
        }

    def listed(self, rules: Mapping[str, Rule]) -> list[ListedArticle]:
        return [
            ListedArticle(*place, e.about, _named(e.rules, rules), e.engine, e.staff, list(e.see))
            for place, e in self._articles.items()
        ]

    def problems(self, rules: Mapping[str, Rule]) -> list[Problem]:
        return [
            Problem(cause, *self._locate(key), ".".join(map(str, key))) for key, cause in self._faults(rules)
        ]

    def _faults(self, rules: Mapping[str, Rule]) -> Iterator[tuple[KeyPath, str]]:
        citing: dict[Place, list[str]] = {place: [] for place in self._articles}
        astray = set()
        for key, rule in rules.items():
            for cited, places in self._cited(rule.clause) if rule.clause else ():
                if not places:
                    astray.add(key)
                    yield (*key.split("."), "clause"), f"it cites {cited}, which the index of articles lacks"
                for place in places:
                    citing[place].append(key)
        for place, article in self._articles.items():
            here, named = ("articles", *place), _named(article.rules, rules)
            for pattern in (each for each in article.rules if not _named((each,), rules)):
                yield here, f"there is no rule {pattern}"
            for key in named:
                if rules[key].clause and key not in citing[place] and key not in astray:
                    yield here, f"it lists [{key}], whose clause is {rules[key].clause}"
            for key in dict.fromkeys(each for each in citing[place] if each not in named):
                yield here, f"[{key}] cites it, and is not among its `rules`"
            for cited, places in (each for clause in article.see for each in self._cited(clause)):
                if not places or place in places:
                    yield here, f"`see` must name another article of the index, and {cited} is none"

    def _cited(self, clause: str) -> Iterator[tuple[Place, list[Place]]]:
        """Each place that a clause names, with its articles. A document holds until another is named."""
        order = list(self._articles)
        documents = sorted({place.document for place in order}, key=len, reverse=True)
        document = order[0].document if order else ""
        for index, part in enumerate(map(str.strip, _LIST.split(clause))):
            if named := next((each for each in documents if part.startswith(each)), None):
                document, part = named, part.removeprefix(named).strip()
            elif index and _WITHIN_THE_LAST.match(part):
                continue
            first, *rest = (each.strip() for each in _RANGE.split(part))
            ends = [
                self._find(document, each)
                for each in (first, *rest)
                if each is first or not _WITHIN_THE_LAST.match(each)
            ]
            found = order[order.index(ends[0][0]) : order.index(ends[-1][-1]) + 1] if all(ends) else []
            yield Place(document, part), found

    def _find(self, document: str, cited: str) -> list[Place]:
        """The narrowest article that holds what is cited, or else all those that it holds."""
        places = [place for place in self._articles if place.document == document]
        if holding := [place for place in places if _is_within(cited, place.number)]:
            return [max(holding, key=lambda place: len(place.number))]
        return [place for place in places if cited and _is_within(place.number, cited)]


def _is_within(narrow: str, wide: str) -> bool:
    """2(5) is within 2, and 20 is not. Nor is 第5条の2 within 第5条."""
    return narrow.startswith(wide) and not re.match(r"の?\d", narrow.removeprefix(wide))


def _named(patterns: tuple[str, ...], rules: Mapping[str, Rule]) -> list[str]:
    return [key for key in rules if any(fnmatchcase(key, pattern) for pattern in patterns)]
