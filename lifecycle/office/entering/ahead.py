"""Working out an import before it takes the write lock, so that other writers wait only for its writing.

The rows are collected, and then worked a contract at a time, all in one reading transaction. What they come
to waits in a scratch database. One writing transaction stores it, and works again only those contracts
that somebody changed in between.
"""

import pickle
import sqlite3
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from lifecycle.office.book import Transaction
from lifecycle.office.entering.recording import Recorder, concerns_others
from lifecycle.office.entering.rows import Result, Work, record_rows
from lifecycle.office.processes import collector_paused
from lifecycle.store import holding, imports, months
from lifecycle.store.holding import HeldRows, HoldingWriter, NeedsTheLock, ReleasingWriter, Version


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
    versions: dict[str, Version]
    replayed: set[str]
    refused: set[str]  # the contracts with a row at fault, which are left to the writing transaction
    rows: HeldRows
    done: list[Done]


class Ahead:
    def __init__(self, transaction: Transaction, scratch: sqlite3.Connection, *, by: str | None) -> None:
        self._transaction, self._scratch, self._by = transaction, scratch, by
        self._state = _state_of(transaction)
        scratch.execute("CREATE TABLE ahead_rows (contract, row)")
        scratch.execute("CREATE INDEX ahead_rows_of ON ahead_rows (contract)")
        scratch.execute("CREATE TABLE ahead_batches (batch)")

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

    def work_out(self, batch_size: int) -> None:
        """A batch has that many rows, and then the rest of its last contract's."""
        query, batch = "SELECT contract, row FROM ahead_rows ORDER BY contract, rowid", list[Row]()
        for _, rows in groupby(self._scratch.execute(query), key=lambda row: row[0]):
            batch += (pickle.loads(row) for _, row in rows)
            if len(batch) >= batch_size:
                self._work_out(batch)
                batch = []
        if batch:
            self._work_out(batch)

    @collector_paused()
    def _work_out(self, rows: Sequence[Row]) -> None:
        connection = self._transaction.connection
        writer = HoldingWriter(connection, self._transaction.today)
        done = self._record(Recorder(replace(self._transaction, writer=writer), locking=False), rows)
        held, refused = writer.held(), {each.contract for each in done if each.result.error}
        for pack in {stored.pack for stored, _ in held.contracts.values()}:
            if self._transaction.rulebooks.differences(connection, pack):
                raise NeedsTheLock
        versions = holding.versions(connection, {row.work.contract for row in rows})
        batch = _Batch(
            versions, writer.replayed, refused, held, [e for e in done if e.contract not in refused]
        )
        self._scratch.execute("INSERT INTO ahead_batches VALUES (?)", [pickle.dumps(batch)])

    def _record(self, recorder: Recorder, rows: Sequence[Row]) -> list[Done]:
        results = record_rows(recorder, [row.work for row in rows], by=self._by)
        return [
            Done(work.contract, file, work.line, result)
            for (file, work), result in zip(rows, results, strict=True)
        ]

    def write(self, transaction: Transaction) -> Iterator[list[Done]]:
        """The transaction must have the book alone. After `Outdated`, the caller rolls it back."""
        if _state_of(transaction) != self._state:
            raise Outdated
        for (batch,) in self._scratch.execute("SELECT batch FROM ahead_batches ORDER BY rowid"):
            yield self._write(transaction, batch)

    @collector_paused()
    def _write(self, transaction: Transaction, pickled: bytes) -> list[Done]:
        batch: _Batch = pickle.loads(pickled)
        now, again = holding.versions(transaction.connection, batch.versions), set(batch.refused)
        for id, was in batch.versions.items():
            if id not in now or now[id].supply != was.supply:
                raise Outdated
            # Whether a letter has gone matters only to a replay, which may replace one that has not.
            if now[id].digest != was.digest or (id in batch.replayed and now[id] != was):
                again.add(id)
        ReleasingWriter(transaction.connection, transaction.today).write(batch.rows, without=again)
        done = [each for each in batch.done if each.contract not in again]
        if again:
            done += self._record(Recorder(transaction), self.rows_of(again))
            transaction.writer.flush()
        return done


def _state_of(transaction: Transaction) -> tuple[object, ...]:
    connection, revision = transaction.connection, transaction.rulebooks.revision
    return transaction.today, revision, months.closed_through(connection), imports.next_id(connection)
