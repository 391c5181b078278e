"""One import in progress: what every kind of file does with a row once it has been read."""

import pickle
import re
import sqlite3
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from hashlib import blake2b
from itertools import chain
from typing import NamedTuple, TypeVar

import msgspec

from lifecycle.basics.batches import batches
from lifecycle.basics.errors import InputError, LifecycleError, Problem
from lifecycle.basics.messages import Message, said_by
from lifecycle.contract.core.step import Refusal
from lifecycle.contract.events import BaseFact
from lifecycle.exchange.tables import limits
from lifecycle.exchange.tables.cells import shown
from lifecycle.exchange.tables.headings import Columns
from lifecycle.exchange.tables.sheets import Sheet, Values, open_sheet
from lifecycle.exchange.tables.sources import Source
from lifecycle.office.book import Book, Transaction
from lifecycle.office.entering import directory
from lifecycle.office.entering.ahead import Ahead
from lifecycle.office.entering.recording import Recorder
from lifecycle.office.entering.rows import Result, record_rows
from lifecycle.office.entering.rows import Work as Work
from lifecycle.office.processes import collector_paused
from lifecycle.office.running.forecasting import Forecast
from lifecycle.store import imports
from lifecycle.store.holding import NeedsTheLock
from lifecycle.store.neighbours import Tie

BATCH_SIZE = 500
T = TypeVar("T")
_CANONICAL = msgspec.json.Encoder(order="deterministic")


class Fault(NamedTuple):
    """`code` is "unusable", or else why a row that was understood has been refused."""

    problem: Problem
    code: str = "unusable"


@dataclass
class ImportReport:
    """The counts are of rows, or for half-hours of runs of days. Unless `stored`, the book is as it was.

    `id` is the one by which it can be undone, if it brought anything. A check has a `forecast`.
    """

    new: int = 0
    repeated: int = 0
    in_suspense: int = 0
    failed_debits: int = 0
    stored: bool = False
    errors: list[Fault] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    id: int | None = None
    forecast: Forecast | None = None


@dataclass
class ImportJob:
    book: Book
    transaction: Transaction
    source: Source
    report: ImportReport
    scratch: sqlite3.Connection  # for what would otherwise grow in memory with the file
    understood: Callable[[Values], None]
    advance: Callable[[str, float], None]
    by: str | None
    restore: bool
    force: bool
    id: int
    is_watched: bool  # whether `understood` leads anywhere
    ahead: Ahead | None = None  # while the file is read without the write lock

    def __post_init__(self) -> None:
        self.scratch.execute("CREATE TABLE seen (digest TEXT PRIMARY KEY, times INTEGER) WITHOUT ROWID")
        self.scratch.execute("CREATE TABLE later (call)")

    def reject(self, line: int, error: LifecycleError) -> None:
        if isinstance(error, InputError):
            placed = (each._replace(file=self.source.name, line=each.line or line) for each in error.problems)
            self.report.errors += map(Fault, placed)
        else:
            code = error.code if isinstance(error, Refusal) else "conflict"
            self.report.errors.append(Fault(Problem(said_by(error), self.source.name, line), code))
        if len(self.report.errors) >= limits.ERRORS:
            raise self.source.fault(Message("too_many_errors", most=limits.ERRORS), line)

    def note(self, line: int, text: str) -> None:
        if len(self.report.notes) < limits.ERRORS:
            self.report.notes.append(Problem(text, self.source.name, line))

    @contextmanager
    def sheet(self, columns: Columns) -> Iterator[Sheet]:
        with open_sheet(self.source, columns) as sheet:
            if sheet.ignored:
                self.note(
                    sheet.line, Message("columns_not_read", columns=", ".join(map(shown, sheet.ignored)))
                )
            yield sheet

    def rows(self, sheet: Sheet, make: Callable[[int, Values], T]) -> Iterator[T]:
        """What `make` makes of each row. One that cannot be read, or for which it raises, is rejected."""
        for line, cells in sheet.rows:
            try:
                if not (values := sheet.values(line, cells)):
                    continue
                made = make(line, values)
            except InputError as error:
                self.reject(line, error)
            else:
                yield made

    def batches(self, rows: Iterable[T]) -> Iterator[list[T]]:
        return batches(rows, BATCH_SIZE)

    def times_seen(self, *identity: object) -> int:
        """How often this has come up in the file so far, counting now."""
        digest = key_of(*identity)
        earlier = self.scratch.execute("SELECT times FROM seen WHERE digest = ?", [digest]).fetchone()
        times: int = earlier[0] + 1 if earlier else 1
        self.scratch.execute("REPLACE INTO seen VALUES (?, ?)", [digest, times])
        return times

    def taken(self, keys: Mapping[str, Sequence[str]]) -> set[str]:
        """Those of the keys that the book has, as they are or as one of the other keys given for each."""
        stored = directory.taken(self.transaction, [*keys, *chain.from_iterable(keys.values())])
        return {key for key, others in keys.items() if key in stored or stored.keys() & others}

    def counted_key(self, *identity: object) -> str:
        """A key that also tells the second of two equal rows in this file from the first."""
        return key_of(*identity, self.times_seen(*identity))

    @collector_paused()
    def record(self, batch: Sequence[Work], *, taken: Collection[str]) -> None:
        """Record the facts whose keys are not yet `taken`. While working `ahead` it only collects them."""
        fresh = [
            work._replace(facts={key: fact for key, fact in work.facts.items() if key not in taken})
            for work in batch
        ]
        if self.ahead:
            self.ahead.add(self.source.name, [work for work in fresh if work.facts])
            self.report.repeated += sum(not work.facts for work in fresh)
            return
        results = record_rows(Recorder(self.transaction), fresh, by=self.by)
        self.transaction.writer.flush()
        imports.add_items(self.transaction.connection, self.id, [e for each in results for e in each.items])
        for work, result in zip(batch, results, strict=True):
            self._count(work.line, result)

    def once_recorded(self, write: Callable[..., None], *arguments: object) -> None:
        """Call `write` with the job and the arguments when the rows so far are in the book."""
        if self.ahead:
            self.scratch.execute("INSERT INTO later VALUES (?)", [pickle.dumps((write, arguments))])
        else:
            write(self, *arguments)

    @property
    def rejected_lines(self) -> set[int | None]:
        return {fault.problem.line for fault in self.report.errors}

    def unrecorded(self, contracts: Collection[str]) -> list[BaseFact]:
        """The facts of earlier batches for these contracts that the book does not show yet."""
        rows = self.ahead.rows_of(contracts) if self.ahead else []
        return [fact for row in rows for fact in row.work.facts.values()]

    def require_recorded(self, tie: Tie, *, but_by: Collection[str] = ()) -> None:
        """A row is to be looked up by this, and so cannot be read ahead if an earlier one bears on it."""
        if self.ahead and self.ahead.tied_to(tie).difference(but_by):
            raise NeedsTheLock

    def work_ahead(self, take: Callable[["ImportJob"], None], *, check: bool) -> None:
        """Have `take` read the file, and work out what its rows come to. Nothing is written."""
        self.ahead = Ahead(
            self.book, self.transaction, self.scratch, by=self.by, check=check, size=BATCH_SIZE
        )
        take(self)
        self.ahead.work_out()

    @collector_paused()
    def write_ahead(self, transaction: Transaction) -> None:
        """Store what was worked out, and go on in that transaction."""
        assert self.ahead is not None
        ahead, self.ahead, self.transaction = self.ahead, None, transaction
        for items, new, others in ahead.write(transaction):
            imports.add_items(transaction.connection, self.id, items)
            self.report.new += len(new)
            for _, file, line, result in others:
                if file != self.source.name:
                    self.source = replace(self.source, name=file)
                self._count(line, result)
        for (call,) in self.scratch.execute("SELECT call FROM later ORDER BY rowid"):
            write, arguments = pickle.loads(call)
            write(self, *arguments)

    def _count(self, line: int, result: Result) -> None:
        for text in result.cautions:
            self.note(line, text)
        if result.error:
            self.reject(line, result.error)
        elif result.items:
            self.report.new += 1
        elif not result.is_incidental:
            self.report.repeated += 1


def key_of(*identity: object) -> str:
    """An idempotency key from a row as understood. Keys are stored, so no kind's identity may ever change."""
    return f"file:{blake2b(_CANONICAL.encode(identity), digest_size=16).hexdigest()}"


def without_zeros(values: Values, *names: str) -> list[Values]:
    """The row as it also reads if a spreadsheet has dropped the leading zeros of any of these columns."""
    rows = [values]
    for name in names:
        if re.fullmatch("0+[1-9][0-9]*", values.get(name, "")):
            rows += [row | {name: values[name].lstrip("0")} for row in rows]
    return rows[1:]


def need(values: Values, *names: str) -> None:
    if missing := [name for name in names if name not in values]:
        raise InputError(*(Problem(Message("cell_empty"), field=name) for name in missing))
