"""Working out an import before it takes the write lock, so that other writers wait only for its writing.

The rows are collected in one reading transaction, and then worked by contract, on every core. What they come
to waits in a scratch database. One writing transaction stores it, and works again only those contracts
that somebody changed in between.
"""

import pickle
import sqlite3
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import NamedTuple

from lifecycle.office.book import Book, Transaction
from lifecycle.office.entering.recording import Recorder, concerns_others
from lifecycle.office.entering.rows import Result, Work, record_rows
from lifecycle.office.sharing import share
from lifecycle.store import holding, imports
from lifecycle.store.holding import Held, HoldingWriter, NeedsTheLock, Supply, reading_only


class Outdated(Exception):
    """The book has changed in a way that could change how the file is read."""


class Row(NamedTuple):
    file: str
    work: Work


class Done(NamedTuple):
    contract: str
    file: str
    line: int
    result: Result


class _Batch(NamedTuple):
    basis: object
    held: Held
    refused: set[str]  # the contracts with a row at fault, which are left to the writing transaction
    done: list[Done]


class Ahead:
    def __init__(self, transaction: Transaction, scratch: sqlite3.Connection, *, by: str | None) -> None:
        self._transaction, self._scratch, self._by = transaction, scratch, by
        self._basis = _basis_of(transaction)
        scratch.execute("CREATE TABLE ahead_rows (contract, row)")
        scratch.execute("CREATE INDEX ahead_rows_of ON ahead_rows (contract)")
        scratch.execute("CREATE TABLE ahead_batches (supplies, batch)")

    def add(self, file: str, batch: Sequence[Work]) -> None:
        if any(concerns_others(fact) for work in batch for fact in work.facts.values()):
            raise NeedsTheLock
        rows = ((work.contract, pickle.dumps(Row(file, work))) for work in batch)
        self._scratch.executemany("INSERT INTO ahead_rows VALUES (?, ?)", rows)

    def rows_of(self, contracts: Collection[str]) -> list[Row]:
        query = "SELECT row FROM ahead_rows WHERE contract = ? ORDER BY rowid"
        return [
            pickle.loads(row) for id in sorted(contracts) for (row,) in self._scratch.execute(query, [id])
        ]

    def work_out(self, book: Book, batch_size: int) -> None:
        work, transaction = partial(_work_out, by=self._by), self._transaction
        for rows, (supplies, batch) in share(book, work, self._batches(batch_size), within=transaction):
            # A helper sees the book a little later than it was when the rows were read.
            if supplies != holding.supplies(transaction.connection, {contract for contract, _ in rows}):
                raise Outdated
            self._scratch.execute("INSERT INTO ahead_batches VALUES (?, ?)", [pickle.dumps(supplies), batch])

    def _batches(self, size: int) -> Iterator[list[tuple[str, bytes]]]:
        """A batch has that many rows, and then the rest of its last contract's."""
        query, batch = (
            "SELECT contract, row FROM ahead_rows ORDER BY contract, rowid",
            list[tuple[str, bytes]](),
        )
        for _, rows in groupby(self._scratch.execute(query), key=lambda row: row[0]):
            batch += rows
            if len(batch) >= size:
                yield batch
                batch = []
        if batch:
            yield batch

    def write(self, transaction: Transaction) -> Iterator[list[Done]]:
        """The transaction must be the only import. After `Outdated`, the caller rolls it back."""
        if _basis_of(transaction) != self._basis:
            raise Outdated
        for supplies, batch in self._scratch.execute("SELECT * FROM ahead_batches ORDER BY rowid"):
            yield self._write(transaction, pickle.loads(supplies), pickle.loads(batch))

    def _write(self, transaction: Transaction, supplies: dict[str, Supply], batch: _Batch) -> list[Done]:
        connection = transaction.connection
        changed = batch.held.outdated(connection, lock="when free")
        if (
            batch.basis != self._basis
            or not holding.supplies(connection, changed).items() <= supplies.items()
        ):
            raise Outdated
        batch.held.changes.without(again := changed | batch.refused).write(connection)
        done = [each for each in batch.done if each.contract not in again]
        if again:
            done += _record(Recorder(transaction), self.rows_of(again), self._by)
            transaction.writer.flush()
        return done


def _work_out(
    transaction: Transaction, pickled: Sequence[tuple[str, bytes]], *, by: str | None
) -> tuple[dict[str, Supply], bytes]:
    """The contracts' supply as it was seen, and a `_Batch` in the form in which it is to wait."""
    connection, rows = transaction.connection, [pickle.loads(row) for _, row in pickled]
    writer = HoldingWriter(connection, transaction.today)
    with reading_only(connection):
        done = _record(Recorder(replace(transaction, writer=writer), locking=False), rows, by)
    if any(transaction.rulebooks.differences(connection, pack) for pack in writer.packs):
        raise NeedsTheLock
    ids = {contract for contract, _ in pickled}
    held, refused = (
        writer.held(holding.versions(connection, ids)),
        {e.contract for e in done if e.result.error},
    )
    taken = [each for each in done if each.contract not in refused]
    return holding.supplies(connection, ids), pickle.dumps(
        _Batch(_basis_of(transaction), held, refused, taken)
    )


def _record(recorder: Recorder, rows: Sequence[Row], by: str | None) -> list[Done]:
    results = record_rows(recorder, [row.work for row in rows], by=by)
    return [
        Done(work.contract, file, work.line, result)
        for (file, work), result in zip(rows, results, strict=True)
    ]


def _basis_of(transaction: Transaction) -> object:
    return transaction.basis, imports.next_id(transaction.connection)
