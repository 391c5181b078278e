"""Working out an import before it takes the write lock, so that other writers wait only for its writing.

The rows are collected in one reading transaction, and worked by contract on every core. A helper that is free
starts on them at once, in the hope that the file has no more for the same contracts. What they come to waits
in a scratch database. One writing transaction stores it, and works again only those contracts that somebody
changed in between.
"""

import pickle
import sqlite3
from collections import deque
from collections.abc import Collection, Iterator, Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import NamedTuple

from lifecycle.office.book import Book, Transaction
from lifecycle.office.entering.recording import Recorder, concerns_others
from lifecycle.office.entering.rows import Result, Work, record_rows
from lifecycle.office.sharing import offer, share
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


_Rows = list[tuple[str, bytes]]  # each a contract, and a pickled `Row`
_Worked = tuple[dict[str, Supply], bytes]  # the contracts' supply as it was seen, and a pickled `_Batch`


class Ahead:
    def __init__(
        self, book: Book, transaction: Transaction, scratch: sqlite3.Connection, *, by: str | None
    ) -> None:
        self._book, self._transaction, self._scratch, self._by = book, transaction, scratch, by
        self._basis, self._work = _basis_of(transaction), partial(_work_out, by=by)
        self._begun = deque[tuple[_Rows, Future[_Worked | None]]]()
        scratch.execute("CREATE TABLE ahead_rows (contract, is_begun, row)")
        scratch.execute("CREATE INDEX ahead_rows_of ON ahead_rows (contract, is_begun)")
        scratch.execute("CREATE TABLE ahead_batches (is_begun, supplies, batch)")

    def add(self, file: str, batch: Sequence[Work]) -> None:
        if any(concerns_others(fact) for work in batch for fact in work.facts.values()):
            raise NeedsTheLock
        rows = [(work.contract, pickle.dumps(Row(file, work))) for work in batch]
        seen = self._with_rows({contract for contract, _ in rows})
        first = [row for row in rows if row[0] not in seen]
        if coming := offer(self._book, self._work, first, within=self._transaction) if first else None:
            self._begun.append((first, coming))
        stored = ((contract, bool(coming) and contract not in seen, row) for contract, row in rows)
        self._scratch.executemany("INSERT INTO ahead_rows VALUES (?, ?, ?)", stored)
        while self._begun and self._begun[0][1].done():
            self._keep_begun()

    def _with_rows(self, contracts: Collection[str], which: str = "1") -> set[str]:
        marks = ", ".join("?" * len(contracts))
        query = f"SELECT contract FROM ahead_rows WHERE contract IN ({marks}) AND {which}"
        return {contract for (contract,) in self._scratch.execute(query, list(contracts))}

    def rows_of(self, contracts: Collection[str]) -> list[Row]:
        query = "SELECT row FROM ahead_rows WHERE contract = ? ORDER BY rowid"
        return [
            pickle.loads(row) for id in sorted(contracts) for (row,) in self._scratch.execute(query, [id])
        ]

    def work_out(self, batch_size: int) -> None:
        for rows, worked in share(self._book, self._work, self._rest(batch_size), within=self._transaction):
            self._keep(rows, worked, is_begun=False)
        while self._begun:
            self._keep_begun()

    def _rest(self, size: int) -> Iterator[_Rows]:
        """All the rows of each contract that has any not yet begun. No contract's are parted."""
        query = """
            SELECT contract, row FROM ahead_rows
            WHERE contract IN (SELECT contract FROM ahead_rows WHERE NOT is_begun) ORDER BY contract, rowid
        """
        batch: _Rows = []
        for _, rows in groupby(self._scratch.execute(query), key=lambda row: row[0]):
            batch += rows
            if len(batch) >= size:
                yield batch
                batch = []
        if batch:
            yield batch

    def _keep_begun(self) -> None:
        rows, coming = self._begun.popleft()
        self._keep(rows, coming.result() or self._work(self._transaction, rows), is_begun=True)

    def _keep(self, rows: _Rows, worked: _Worked, *, is_begun: bool) -> None:
        supplies, batch = worked
        # A helper sees the book a little later than it was when the rows were read.
        if supplies != holding.supplies(self._transaction.connection, {contract for contract, _ in rows}):
            raise Outdated
        self._scratch.execute(
            "INSERT INTO ahead_batches VALUES (?, ?, ?)", [is_begun, pickle.dumps(supplies), batch]
        )

    def write(self, transaction: Transaction) -> Iterator[list[Done]]:
        """The transaction must be the only import. After `Outdated`, the caller rolls it back."""
        if _basis_of(transaction) != self._basis:
            raise Outdated
        for is_begun, supplies, pickled in self._scratch.execute(
            "SELECT * FROM ahead_batches ORDER BY rowid"
        ):
            batch: _Batch = pickle.loads(pickled)
            contracts = batch.refused.union(each.contract for each in batch.done)
            overtaken = self._with_rows(contracts, "NOT is_begun") if is_begun else set()
            yield self._write(transaction, pickle.loads(supplies), batch, overtaken)

    def _write(
        self, transaction: Transaction, supplies: dict[str, Supply], batch: _Batch, overtaken: set[str]
    ) -> list[Done]:
        """The contracts that are `overtaken` had more rows, and another batch has them all."""
        connection = transaction.connection
        changed = batch.held.outdated(connection, lock="when free")
        is_supplied_alike = holding.supplies(connection, changed - overtaken).items() <= supplies.items()
        if batch.basis != self._basis or not is_supplied_alike:
            raise Outdated
        left_out = changed | batch.refused | overtaken
        batch.held.changes.without(left_out).write(connection)
        done = [each for each in batch.done if each.contract not in left_out]
        if again := left_out - overtaken:
            done += _record(Recorder(transaction), self.rows_of(again), self._by)
            transaction.writer.flush()
        return done


def _work_out(transaction: Transaction, pickled: _Rows, *, by: str | None) -> _Worked:
    connection, ids = transaction.connection, {contract for contract, _ in pickled}
    writer = HoldingWriter(connection, transaction.today)
    with reading_only(connection):
        recorder = Recorder(replace(transaction, writer=writer), locking=False)
        done = _record(recorder, [pickle.loads(row) for _, row in pickled], by)
    if any(transaction.rulebooks.differences(connection, pack) for pack in writer.packs):
        raise NeedsTheLock
    refused = {each.contract for each in done if each.result.error}
    taken = [each for each in done if each.contract not in refused]
    batch = _Batch(_basis_of(transaction), writer.held(holding.versions(connection, ids)), refused, taken)
    return holding.supplies(connection, ids), pickle.dumps(batch)


def _record(recorder: Recorder, rows: Sequence[Row], by: str | None) -> list[Done]:
    results = record_rows(recorder, [row.work for row in rows], by=by)
    return [
        Done(work.contract, file, work.line, result)
        for (file, work), result in zip(rows, results, strict=True)
    ]


def _basis_of(transaction: Transaction) -> object:
    return transaction.basis, imports.next_id(transaction.connection)
