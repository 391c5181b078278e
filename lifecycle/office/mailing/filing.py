"""Delivering to a folder on every core, for the letters whose going changes nothing but the outbox.

Any other letter, and any that fails here, is left to go by itself, where its trouble is recorded.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import groupby, takewhile
from pathlib import Path
from time import monotonic
from typing import NamedTuple

from lifecycle.contract.supply.dispatch import RESTATED_NOTICES
from lifecycle.letters.files import write_all
from lifecycle.letters.transports import Letter, files_of
from lifecycle.office.book import Book, Transaction
from lifecycle.office.mailing import guards
from lifecycle.office.mailing.dispatching import Dispatcher
from lifecycle.office.sharing import share
from lifecycle.store.changes import Changes
from lifecycle.store.outbox import Copies, OutboxLetter, Place

LETTERS_IN_A_LOT = 100  # they wait for the disk together
MOST_SECONDS = 0.8  # after which a transaction takes on no more lots, so that other writers get a turn


class _Filed(NamedTuple):
    places: set[Place]
    copies: Copies
    changes: Changes


def file_routine(
    book: Book, transaction: Transaction, rows: Sequence[OutboxLetter], folder: Path
) -> tuple[list[OutboxLetter], int]:
    """Try as many of the rows as time allows. Returns those tried that are left, and how many were tried."""
    left, tried = [], 0
    work = partial(_file, folder=folder.absolute())
    for lot, filed in share(book, work, _lots(rows), within=transaction):
        filed.copies.write(transaction.connection)
        filed.changes.write(transaction.connection)
        left += [row for row in lot if row.place not in filed.places]
        tried += len(lot)
    return left, tried


def _lots(rows: Sequence[OutboxLetter]) -> Iterator[list[OutboxLetter]]:
    """A contract's letters stay in one lot, since they must go in order."""
    lot, stop_at = list[OutboxLetter](), monotonic() + MOST_SECONDS
    for _, own in groupby(rows, key=lambda row: row.contract):
        if len(lot) >= LETTERS_IN_A_LOT:
            yield lot
            if monotonic() > stop_at:
                return
            lot = []
        lot += own
    yield lot


def _file(transaction: Transaction, lot: Sequence[OutboxLetter], *, folder: Path) -> _Filed:
    ahead = guards.worked_past_today(transaction, lot)
    by_contract = [
        list(takewhile(lambda row: row.kind not in RESTATED_NOTICES, own))
        for contract, own in groupby(lot, key=lambda row: row.contract)
        if contract not in ahead
    ]
    dispatcher = Dispatcher(transaction, [row for own in by_contract for row in own])
    written = [own for rows in by_contract if (own := list(_written(transaction, dispatcher, rows)))]
    # A contract's files fail together, so that none of its letters goes before an earlier one.
    files = [dict(file for _, letter in own for file in files_of(letter).items()) for own in written]
    causes = write_all(folder, files) if files else []
    gone = [each for own, cause in zip(written, causes, strict=True) if cause is None for each in own]
    for row, _ in gone:
        transaction.writer.close_task(row.contract, row.task_key)
    copies = dispatcher.copies(gone, status="sent")
    return _Filed({row.place for row, _ in gone}, copies, transaction.writer.take_changes())


def _written(
    transaction: Transaction, dispatcher: Dispatcher, rows: Sequence[OutboxLetter]
) -> Iterator[tuple[OutboxLetter, Letter]]:
    """One contract's, up to the first that is not routine."""
    with suppress(Exception):
        for row in rows:
            letter = dispatcher.routine_letter(row, transaction.today)
            if letter is None or guards.lacks_a_name(transaction, letter):
                return
            yield row, letter
