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
    by: str | None = None,
    understood: Callable[[Values], None] = lambda row: None,
    advance: Callable[[str, float], None] = lambda stage, share: None,
) -> ImportReport:
    """Store all of the file or none of it, unless `skip_bad`. What is wrong with it is in the report.

    `check` does the same work and rolls it back. `understood` is given each row as it was read, and
    `advance` the name of a stage and the share of it that is done.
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
                IMPORTS[kind](
                    ImportJob(transaction, source, report, scratch, understood, advance, by, restore)
                )
                if check or (report.errors and not skip_bad):
                    raise _RollBack
            report.stored = True
        except InputError as error:
            placed = (
                each._replace(file=each.file or str(path), line=each.line or 1) for each in error.problems
            )
            report.errors += map(Fault, placed)
    report.errors.sort(key=lambda fault: (fault.problem.file or "", fault.problem.line or 0))
    return report
