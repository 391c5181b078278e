"""Every file that comes in, through one function and in one transaction."""

import sqlite3
from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial
from pathlib import Path

from lifecycle.basics.errors import InputError, NotFoundError
from lifecycle.basics.messages import Message
from lifecycle.exchange.bank import debit_results, payments
from lifecycle.exchange.grid import usage
from lifecycle.exchange.job import Fault, ImportJob, ImportReport
from lifecycle.exchange.retailer import contracts, events, figures
from lifecycle.exchange.tables.sheets import Values
from lifecycle.exchange.tables.sources import Source
from lifecycle.office.book import Book
from lifecycle.office.running import forecasting
from lifecycle.store import imports
from lifecycle.store.sql import Engine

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


class _RollBack(Exception):
    pass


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
    understood: Callable[[Values], None] = lambda row: None,
    advance: Callable[[str, float], None] = lambda stage, share: None,
) -> ImportReport:
    """Store all of the file or none of it, unless `skip_bad`. What is wrong with it is in the report.

    `check` does the same work and rolls it back. `force` takes figures that are hard to believe.
    `understood` is given each row as it was read, and `advance` the name of a stage and the
    share of it that is done.
    """
    if kind not in IMPORTS:
        raise NotFoundError(Message("no_import", kind=kind[:40], kinds=", ".join(IMPORTS)))
    if not isinstance(book.bind, Engine):
        raise InputError(Message("import_within"))
    report = ImportReport()
    with suppress(_RollBack), closing(sqlite3.connect("")) as scratch:
        try:
            source = Source.of(path, partial(advance, "reading"))
            # Alone, since it holds its contracts' rows until the end, and could deadlock with a run.
            with book.transaction(write=True, alone=True) as transaction:
                id = imports.next_id(transaction.connection)
                job = ImportJob(
                    transaction, source, report, scratch, understood, advance, by, restore, force, id
                )
                is_listed = _take(job, kind, path, check=check)
                if check or (report.errors and not skip_bad):
                    raise _RollBack
            report.stored, report.id = True, id if is_listed else None
        except InputError as error:
            placed = (
                each._replace(file=each.file or str(path), line=each.line or 1) for each in error.problems
            )
            report.errors += map(Fault, placed)
    report.errors.sort(key=lambda fault: (fault.problem.file or "", fault.problem.line or 0))
    return report


def _take(job: ImportJob, kind: str, path: Path, *, check: bool) -> bool:
    """Read the file, and list it with what it brought, for an undo. Says whether it brought anything."""
    transaction, report, connection = job.transaction, job.report, job.transaction.connection
    since = imports.newest(connection)
    awaited = imports.unanswered_debits(connection) if kind == "debits" else {}
    IMPORTS[kind](job)
    transaction.writer.flush()
    if check:
        has_figures = imports.newest(connection).figure > since.figure
        ids = None if has_figures else imports.contracts_of(connection, job.id)
        report.forecast = forecasting.after_changes(transaction, ids, since.effect)
    items = imports.made_since(connection, since)
    if awaited:
        left = imports.unanswered_debits(connection)
        items += [item for debit, item in awaited.items() if debit not in left]
    imports.add_items(connection, job.id, items)
    rows = report.new + report.in_suspense + report.failed_debits
    if is_listed := bool(rows or imports.contracts_of(connection, job.id)):
        name = path.name.encode(errors="replace").decode()
        listed = imports.Import(job.id, kind, name, transaction.today, job.by, rows, None, None)
        imports.add(connection, listed, since=since)
    return is_listed
