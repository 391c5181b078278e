"""Delivering to a folder on every core. A letter with no draft, or whose file fails, goes by itself."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from pathlib import Path
from time import monotonic
from typing import NamedTuple

from lifecycle.letters.files import write_all
from lifecycle.letters.transports import files_of
from lifecycle.office.book import Book, Transaction
from lifecycle.office.mailing.drafting import draft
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
    dispatcher, drafts = draft(transaction, lot)
    drafted = ((row, drafts[row.place].letter) for row in lot if row.place in drafts)
    written = [list(own) for _, own in groupby(drafted, key=lambda each: each[0].contract)]
    # A contract's files fail together, so that none of its letters goes before an earlier one.
    files = [dict(file for _, letter in own for file in files_of(letter).items()) for own in written]
    causes = write_all(folder, files) if files else []
    gone = [each for own, cause in zip(written, causes, strict=True) if cause is None for each in own]
    for row, _ in gone:
        transaction.writer.close_task(row.contract, row.task_key)
    copies = dispatcher.copies(gone, status="sent")
    return _Filed({row.place for row, _ in gone}, copies, transaction.writer.take_changes())
