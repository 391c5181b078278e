"""Putting days of half-hours into runs of consecutive days, whatever order the file had them in."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import msgspec

from lifecycle.basics.batches import batches
from lifecycle.basics.days import DAY, days_in, month_end
from lifecycle.billing.half_hours import HalfHours
from lifecycle.exchange.grid.half_hours import Day
from lifecycle.exchange.owners import Owner
from lifecycle.office.processes import Crew

LONGEST_PERIOD = 40  # days. A longer run holds several bills
_SHORTEST_PERIOD = 25
_RUNS_AT_ONCE = 100
_DECODER = msgspec.msgpack.Decoder(HalfHours)


@dataclass
class Run:
    file: str
    line: int
    owner: Owner
    first: date
    figures: list[str] | HalfHours  # a text for each day, unless they have been packed

    @property
    def half_hours(self) -> HalfHours:
        """Each figure was checked as it was read."""
        return HalfHours.from_text(self.figures) if isinstance(self.figures, list) else self.figures

    @property
    def days(self) -> list[str]:
        if isinstance(self.figures, HalfHours):
            self.figures = list(self.figures.text)
        return self.figures

    @property
    def length(self) -> int:
        return len(self.figures) if isinstance(self.figures, list) else self.figures.days

    @property
    def last(self) -> date:
        return self.first + (self.length - 1) * DAY

    def between(self, first: date, last: date) -> "Run":
        if first <= self.first and self.last <= last:
            return self
        first = max(first, self.first)
        days = self.days[(first - self.first).days : days_in(self.first, last)]
        return Run(self.file, self.line, self.owner, first, days)

    def in_periods(self) -> Iterator["Run"]:
        """A long run is cut at the ends of months, so that each month keeps its own peak demand."""
        if self.length <= LONGEST_PERIOD:
            yield self
            return
        first = self.first
        while first <= self.last:
            yield self.between(first, month_end(first))
            first = month_end(first) + DAY


class Spool:
    """Holds the file's days on disk."""

    def __init__(self, scratch: sqlite3.Connection, crew: Crew) -> None:
        self._scratch, self._crew = scratch, crew
        scratch.execute("CREATE TABLE runs (contract, point, first, file, line, figures)")
        scratch.execute("CREATE INDEX runs_in_order ON runs (contract, point, first)")

    def add(self, file: str, days: Iterable[Day]) -> None:
        """A helper packs the long runs while the file is read. The short ones are mostly yet to be joined."""
        rows = (
            (*run.owner, run.first.toordinal(), file, run.line, "\n".join(run.days))
            for run in _as_they_come(file, days)
        )
        for batch, packed in self._crew.map(_packed, batches(rows, _RUNS_AT_ONCE)):
            stored = ((*row[:-1], each or row[-1]) for row, each in zip(batch, packed, strict=True))
            self._scratch.executemany("INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?)", stored)

    def runs(self, *, clash: Callable[[Run, date], None], advance: Callable[[float], None]) -> Iterator[Run]:
        """By owner and day. A day that comes twice with different figures is a `clash`."""
        (count,) = self._scratch.execute("SELECT max(rowid) FROM runs").fetchone()
        rows = self._scratch.execute("SELECT * FROM runs ORDER BY contract, point, first")
        run, is_sound = None, True
        for done, (contract, point, first, file, line, stored) in enumerate(rows):
            figures = stored.split("\n") if isinstance(stored, str) else _DECODER.decode(stored)
            piece = Run(file, line, Owner(contract, point), date.fromordinal(first), figures)
            if run and run.owner == piece.owner and (offset := (piece.first - run.first).days) <= run.length:
                for index, (one, other) in enumerate(zip(run.days[offset:], piece.days, strict=False)):
                    if one != other and HalfHours.from_text([one]) != HalfHours.from_text([other]):
                        clash(piece, piece.first + index * DAY)
                        is_sound = False
                run.days.extend(piece.days[run.length - offset :])
                continue
            if run and is_sound:
                yield from run.in_periods()
            run, is_sound = piece, True
            advance(done / count)
        if run and is_sound:
            yield from run.in_periods()


def _packed(rows: Sequence[tuple[Any, ...]]) -> list[bytes]:
    runs = (row[-1].split("\n") for row in rows)
    return [
        msgspec.msgpack.encode(HalfHours.from_text(days))
        if _SHORTEST_PERIOD <= len(days) <= LONGEST_PERIOD
        else b""
        for days in runs
    ]


def _as_they_come(file: str, days: Iterable[Day]) -> Iterator[Run]:
    run, expected = None, date.min
    for line, owner, day, figures in days:
        if run and day == expected and owner == run.owner:
            run.days.append(figures)
        else:
            if run:
                yield run
            run = Run(file, line, owner, day, [figures])
        expected = day + DAY
    if run:
        yield run
