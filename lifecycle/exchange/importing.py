"""Every file that comes in, through one function and stored in one transaction."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial
from itertools import count
from pathlib import Path

from lifecycle.basics.errors import InputError, NotFoundError
from lifecycle.basics.messages import Message
from lifecycle.exchange.bank import debit_results, payments
from lifecycle.exchange.grid import usage
from lifecycle.exchange.job import Fault, ImportJob, ImportReport
from lifecycle.exchange.retailer import contracts, events, figures
from lifecycle.exchange.tables.sheets import Values
from lifecycle.exchange.tables.sources import Source
from lifecycle.office.book import Book, RollBack, Transaction
from lifecycle.office.entering.ahead import Outdated
from lifecycle.office.running.forecasting import NextRun, Tally, after_facts
from lifecycle.office.setup import sweeping
from lifecycle.office.sharing import can_share
from lifecycle.store import imports
from lifecycle.store.database import is_deadlock, lock_imports, with_a_large_cache
from lifecycle.store.holding import NeedsTheLock, reading_only
from lifecycle.store.imports import Newest
from lifecycle.store.sql import DatabaseError, Engine, IntegrityError

IMPORTS = {
    "contracts": contracts.take,
    "events": events.take,
    "payments": payments.take,
    "usage": usage.take,
    "debits": debit_results.take,
    "market": figures.take_market,
    "jepx": figures.take_jepx,
    "calendar": figures.take_calendar,
}
_FIGURES = ("market", "jepx", "calendar")
TRIES_AHEAD = 2
_LONG_BYTES = 500_000


def import_file(
    book: Book,
    kind: str,
    path: Path,
    *,
    check: bool = False,
    skip_bad: bool = False,
    restore: bool = False,
    force: bool = False,
    by: str | None = None,
    understood: Callable[[Values], None] | None = None,
    advance: Callable[[str, float], None] = lambda stage, share: None,
) -> ImportReport:
    """Store all of the file or none of it, unless `skip_bad`. What is wrong with it is in the report.

    `check` does the same work and stores none of it. `force` takes figures that are hard to believe.
    `understood` is given each row as it was read, and `advance` the name of a stage and the
    share of it that is done.
    """
    if kind not in IMPORTS:
        raise NotFoundError(Message("no_import", kind=kind[:40], kinds=", ".join(IMPORTS)))
    if not isinstance(book.bind, Engine):
        raise InputError(Message("import_within"))
    reading = _Reading(book, kind, path, check, skip_bad, restore, force, by, understood, advance)
    # Figures bear on every contract, and a check's forecast would count what others did meanwhile as its own.
    alone = check or kind in _FIGURES
    try:
        return reading.ahead_if_it_can(alone=alone)
    except DatabaseError as error:
        if alone or not (is_deadlock(error) or isinstance(error, IntegrityError)):
            raise
    return reading.ahead_if_it_can(alone=True)  # where it can cross no other writer


@dataclass
class _Reading:
    book: Book
    kind: str
    path: Path
    check: bool
    skip_bad: bool
    restore: bool
    force: bool
    by: str | None
    understood: Callable[[Values], None] | None
    advance: Callable[[str, float], None]
    rows_told: int = 0

    def ahead_if_it_can(self, *, alone: bool) -> ImportReport:
        for _ in range(0 if self.kind in _FIGURES else TRIES_AHEAD):
            try:
                return self._attempt(ahead=True, alone=alone)
            except Outdated:
                continue
            except NeedsTheLock:
                break
        return self._attempt(ahead=False, alone=alone)

    def _attempt(self, *, ahead: bool, alone: bool) -> ImportReport:
        report = ImportReport()
        with closing(sqlite3.connect("")) as scratch:
            try:
                source = Source.of(self.path, partial(self.advance, "reading"))
                begin = partial(self._job, source, report, scratch)
                self._store(self._work_ahead(begin) if ahead else None, begin, alone=alone)
            except InputError as error:
                placed = (e._replace(file=e.file or str(self.path), line=e.line or 1) for e in error.problems)
                report.errors += map(Fault, placed)
        report.errors.sort(key=lambda fault: (fault.problem.file or "", fault.problem.line or 0))
        report.notes.sort(key=lambda note: (note.file or "", note.line or 0))
        return report

    def _job(
        self, source: Source, report: ImportReport, scratch: sqlite3.Connection, transaction: Transaction
    ) -> ImportJob:
        id, understood = imports.next_id(transaction.connection), partial(self._tell_once, count(1))
        return ImportJob(
            self.book,
            transaction,
            source,
            report,
            scratch,
            understood,
            self.advance,
            self.by,
            self.restore,
            self.force,
            id,
            is_watched=self.understood is not None,
        )

    def _tell_once(self, numbers: Iterator[int], row: Values) -> None:
        """Another attempt reads the same rows again."""
        if self.understood and next(numbers) > self.rows_told:
            self.rows_told += 1
            self.understood(row)

    def _work_ahead(self, begin: Callable[[Transaction], ImportJob]) -> ImportJob:
        with self.book.transaction(write=False) as transaction, reading_only(transaction.connection):
            if transaction.is_clock_ahead or transaction.cache.choice.fault:
                raise NeedsTheLock  # which is refused, before any work is done
            job = begin(transaction)
            if can_share(self.book) and self.path.stat().st_size > _LONG_BYTES:
                self.book.crew.call_up()  # they start while the file is read
            job.work_ahead(IMPORTS[self.kind], check=self.check)
        return job

    def _store(
        self, worked: ImportJob | None, begin: Callable[[Transaction], ImportJob], *, alone: bool
    ) -> None:
        next_run = None
        with (
            suppress(RollBack),
            self.book.transaction(write=True, alone=alone) as transaction,
            with_a_large_cache(transaction.connection),
        ):
            lock_imports(transaction.connection)
            job, since = worked or begin(transaction), imports.newest(transaction.connection)
            tally, report = job.ahead.tally if job.ahead else Tally(), job.report
            if worked:
                worked.write_ahead(transaction)
            else:
                IMPORTS[self.kind](job)
            transaction.writer.flush()
            if self.check and imports.newest(transaction.connection).figure > since.figure:
                next_run = NextRun.seen_in(transaction)
            elif self.check:
                written = imports.contracts_of(transaction.connection, job.id)
                report.forecast = after_facts(transaction, written, since.effect, tally)
            if self.check or (report.errors and not self.skip_bad):
                raise RollBack
            report.id, report.stored = self._list(job, since), True
        if next_run:
            with self.book.transaction(write=False) as transaction:
                report.forecast = next_run.forecast(transaction)
        elif self.kind in _FIGURES and report.stored:
            sweeping.finish(self.book)

    def _list(self, job: ImportJob, since: Newest) -> int | None:
        """With what it brought, for an undo. It has no id if it brought nothing."""
        report, connection = job.report, job.transaction.connection
        imports.add_items(connection, job.id, imports.made_since(connection, since))
        rows = report.new + report.in_suspense + report.failed_debits
        if not (rows or imports.contracts_of(connection, job.id)):
            return None
        name, today = self.path.name.encode(errors="replace").decode(), job.transaction.today
        listed = imports.Import(job.id, self.kind, name, today, job.by, rows, None, None)
        imports.add(connection, listed, since=since)
        return job.id
