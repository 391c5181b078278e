"""What the headings of a table mean: their words, their units, and headings that take two rows."""

import re
from collections.abc import Callable, Mapping, Sequence
from difflib import get_close_matches
from itertools import zip_longest
from typing import Any, NamedTuple
from unicodedata import normalize

from lifecycle.basics.messages import Message
from lifecycle.exchange.tables import cells, limits
from lifecycle.exchange.tables.cells import shown

_SCALED = "千円|万円|百万円|銭|mwh|wh"
_UNITS = f"{_SCALED}|円|yen|jpy|usd|ドル|[$%]|kwh|kw|w|kva|va|a|アンペア|税抜き?|税別"
_UNIT = rf"(?:単位:?)?((?:{_UNITS})(?:/(?:kwh|mwh|kw|kva|kl|l|t|kg|bbl|月|日))?)"
_UNIT_IN_BRACKETS = re.compile(rf"[(\[【]{_UNIT}[,、・]?(?:税込み?)?[)\]】]")
_UNIT_AT_THE_END = re.compile(rf"(.*?){_UNIT}")
_SCALE_IN_A_TITLE = re.compile(rf"(?:単位:?|[(\[【])({_SCALED})(?![a-z])")
_REMARK = re.compile(r"[(\[【](税込み?|必須|任意)[)\]】]")
_SYNONYMS = {"yen": "円", "jpy": "円", "アンペア": "a"}


class Column(NamedTuple):
    """How a column's cells are read, and its other headings, between spaces."""

    read: Callable[[str], Any]
    headings: str = ""
    units: str = ""  # those that its heading may state, between spaces
    like: str = ""  # a pattern for headings that are not listed. One that is listed goes first
    quantity: str = ""  # among the columns of one quantity, the unit decides which is meant
    repeats: bool = False  # several columns may mean it, and the heading listed first is read

    @classmethod
    def number(cls, units: str, headings: str = "", *, quantity: str = "") -> "Column":
        return cls(cells.number(units.split()[0]), headings, units, quantity=quantity)

    @classmethod
    def whole(cls, units: str, headings: str = "", *, quantity: str = "") -> "Column":
        return cls(cells.whole(units.split()[0]), headings, units, quantity=quantity)


Columns = Mapping[str, Column]


class _Meaning(NamedTuple):
    name: str
    unit: str
    rank: int


_UNLISTED = 1_000  # the rank of a heading that only fits a pattern


class Vocabulary:
    """The headings of one kind of file."""

    def __init__(self, columns: Columns) -> None:
        self.columns = columns
        self._listed = {
            _plain(heading): (name, rank)
            for name, column in columns.items()
            for rank, heading in enumerate((name, *column.headings.split()))
        }
        self._patterns = [(name, re.compile(each.like)) for name, each in columns.items() if each.like]

    def count(self, row: Sequence[str]) -> int:
        """How many of these cells are headings."""
        return sum(self._meaning(cell) is not None for cell in row[: limits.COLUMNS] if cell)

    def merged(self, upper: Sequence[str], lower: Sequence[str]) -> list[str]:
        """Two rows as one. A merged cell has its text at its top left, and is empty elsewhere."""
        headings, group = [], ""
        for above, below in zip_longest(map(str.strip, upper), map(str.strip, lower), fillvalue=""):
            group = above or group
            if not below:
                headings.append(above)
            elif re.fullmatch(_UNIT, _folded(below)):
                headings.append(f"{group}({below})")
            else:
                headings.append(group + below if self._meaning(group + below) else below)
        return headings

    def places(self, row: Sequence[str]) -> tuple[dict[str, int], list[str]]:
        """The place of each column that is read, and the headings of the rest. Raises ValueError."""
        found: dict[str, list[tuple[int, int]]] = {}
        for place, heading in enumerate(row):
            if meaning := self._meaning(heading):
                found.setdefault(self._in_unit(heading, meaning), []).append((meaning.rank, place))
            elif near := get_close_matches(_plain(heading), self._listed, n=1, cutoff=0.85):
                name = self._listed[near[0]][0]
                raise ValueError(Message("heading_nearly", heading=shown(heading), name=name))
        places = {name: self._best(name, ranked, row) for name, ranked in found.items()}
        ignored = [each.strip() for at, each in enumerate(row) if at not in places.values() and _plain(each)]
        return places, ignored

    def _best(self, name: str, ranked: list[tuple[int, int]], row: Sequence[str]) -> int:
        rivals = [each for each in ranked if each[0] != _UNLISTED] or ranked
        if len(rivals) > 1 and not self.columns[name].repeats:
            raise ValueError(Message("heading_twice", name=name, second=shown(row[rivals[1][1]])))
        return min(rivals)[1]

    def _meaning(self, heading: str) -> _Meaning | None:
        folded = _REMARK.sub("", _folded(heading))
        unit = stated[1] if (stated := _UNIT_IN_BRACKETS.search(folded)) else ""
        words = _plain(_UNIT_IN_BRACKETS.sub("", folded))
        if words in self._listed:
            return _Meaning(self._listed[words][0], unit, self._listed[words][1])
        if (parts := _UNIT_AT_THE_END.fullmatch(words)) and parts[1] in self._listed:
            name, rank = self._listed[parts[1]]
            if self.columns[name].units:
                return _Meaning(name, parts[2], rank)
        fitting = (name for name, pattern in self._patterns if pattern.fullmatch(words))
        return next((_Meaning(name, unit, _UNLISTED) for name in fitting), None)

    def _in_unit(self, heading: str, meaning: _Meaning) -> str:
        """The column that takes this heading's unit."""
        column, unit = self.columns[meaning.name], _SYNONYMS.get(meaning.unit, meaning.unit)
        if not unit or unit in column.units.split():
            return meaning.name
        if other := by_unit(self.columns, column.quantity).get(unit):
            return other
        wanted = (
            Message("read_in_unit", unit=column.units.split()[0]) if column.units else Message("has_no_unit")
        )
        raise ValueError(
            Message(
                "heading_has_other_unit", heading=shown(heading), unit=unit, name=meaning.name, wanted=wanted
            )
        )


def by_unit(columns: Columns, quantity: str) -> dict[str, str]:
    """The columns of one quantity, such as a contract's size, by their units."""
    return {each.units: name for name, each in columns.items() if quantity and each.quantity == quantity}


def scale_in(title: Sequence[str]) -> str | None:
    """A unit such as 千円, stated above the headings for all the figures below."""
    found = (_SCALE_IN_A_TITLE.search(_folded(cell)) for cell in title[: limits.COLUMNS])
    return next((each[1] for each in found if each), None)


def _folded(heading: str) -> str:
    return "".join(normalize("NFKC", heading[:100]).casefold().split())


def _plain(heading: str) -> str:
    return re.sub(r"[_\-.*~〜・()\[\]【】\ufeff]", "", _folded(heading))
