"""Working out an import before it takes the write lock, so that other writers wait only for its writing.

The rows are collected in one reading transaction, and worked by contract on every core. A helper that is free
starts on them at once, in the hope that the file has no more for the same contracts. What they come to waits
in a scratch database, and one writing transaction stores it. That works again only the contracts that are
*left*: those that somebody changed in between, those with a row at fault, and those tied to another.
"""

import pickle
import sqlite3
from collections import deque
from collections.abc import Collection, Iterable, Iterator, Sequence
from concurrent.futures import Future
from functools import partial
from itertools import groupby

from lifecycle.office.book import Book, Transaction
from lifecycle.office.entering import ties
from lifecycle.office.entering.held_rows import (
    Batch,
    PickledRows,
    Row,
    Worked,
    Written,
    basis_of,
    packs_seen,
    record,
    work_out,
)
from lifecycle.office.entering.recording import Recorder
from lifecycle.office.entering.rows import Work
from lifecycle.office.running.forecasting import Tally
from lifecycle.office.sharing import offer, share
from lifecycle.store import holding
from lifecycle.store.holding import NeedsTheLock
from lifecycle.store.neighbours import Tie
from lifecycle.store.sql import Connection


class Outdated(Exception):
    """The book has changed in a way that could change how the file is read."""


_TABLES = """
    CREATE TABLE ahead_rows (contract, is_begun, row);
    CREATE INDEX ahead_rows_of ON ahead_rows (contract, is_begun);
    CREATE TABLE ahead_batches (is_begun, batch);
    CREATE TABLE ahead_ties (kind, name, contract, PRIMARY KEY (kind, name, contract)) WITHOUT ROWID;
    CREATE TABLE ahead_left (contract PRIMARY KEY, is_tied) WITHOUT ROWID;
"""
_LEAVE_THE_TIED = """
    INSERT OR IGNORE INTO ahead_ties SELECT kind, name, name FROM ahead_ties
    WHERE kind = 'contract' AND name IN (SELECT contract FROM ahead_rows);
    INSERT INTO ahead_left SELECT DISTINCT contract, 1 FROM ahead_ties
    WHERE (kind, name) IN (SELECT kind, name FROM ahead_ties GROUP BY kind, name HAVING count(*) > 1);
"""


class Ahead:
    """For a `check` it writes only the contracts that are left, and has a `tally` of the others."""

    def __init__(
        self,
        book: Book,
        transaction: Transaction,
        scratch: sqlite3.Connection,
        *,
        by: str | None,
        check: bool,
        size: int,
    ) -> None:
        self.tally = Tally()
        self._book, self._transaction, self._scratch = book, transaction, scratch
        self._by, self._check, self._size = by, check, size
        self._basis, self._work = basis_of(transaction), partial(work_out, by=by, check=check)
        self._begun = deque[tuple[PickledRows, Future[Worked | None]]]()
        self._packs: dict[str, object] = {}  # as the writing transaction sees them
        scratch.executescript(_TABLES)

    def add(self, file: str, batch: Sequence[Work]) -> None:
        self._tie((contract, tie) for contract, named in ties.named_in(batch).items() for tie in named)
        rows = [(work.contract, pickle.dumps(Row(file, work))) for work in batch]
        seen = self._among({contract for contract, _ in rows}, "ahead_rows WHERE 1")
        first = [row for row in rows if row[0] not in seen]
        if coming := offer(self._book, self._work, first, within=self._transaction) if first else None:
            self._begun.append((first, coming))
        stored = ((contract, bool(coming) and contract not in seen, row) for contract, row in rows)
        self._scratch.executemany("INSERT INTO ahead_rows VALUES (?, ?, ?)", stored)
        while self._begun and self._begun[0][1].done():
            self._keep_begun()

    def _tie(self, found: Iterable[tuple[str, Tie]]) -> None:
        rows = ((*tie, contract) for contract, tie in found)
        self._scratch.executemany("INSERT OR IGNORE INTO ahead_ties VALUES (?, ?, ?)", rows)

    def _among(self, contracts: Collection[str], rows: str) -> set[str]:
        query = f"SELECT contract FROM {rows} AND contract IN ({', '.join('?' * len(contracts))})"
        return {contract for (contract,) in self._scratch.execute(query, list(contracts))}

    def tied_to(self, tie: Tie) -> set[str]:
        query = "SELECT contract FROM ahead_ties WHERE kind = ? AND name = ?"
        return {contract for (contract,) in self._scratch.execute(query, tie)}

    def rows_of(self, contracts: Collection[str]) -> list[Row]:
        query = "SELECT row FROM ahead_rows WHERE contract = ? ORDER BY rowid"
        return [
            pickle.loads(row) for id in sorted(contracts) for (row,) in self._scratch.execute(query, [id])
        ]

    def work_out(self) -> None:
        rest = self._in_batches("""
            SELECT contract, contract, row FROM ahead_rows
            WHERE contract IN (SELECT contract FROM ahead_rows WHERE NOT is_begun) ORDER BY contract, rowid
        """)
        for rows, worked in share(self._book, self._work, rest, within=self._transaction):
            self._keep(rows, worked, is_begun=False)
        while self._begun:
            self._keep_begun()
        self._scratch.executescript(_LEAVE_THE_TIED)

    def _in_batches(self, query: str) -> Iterator[PickledRows]:
        """Rows with the same first column are not parted."""
        batch: PickledRows = []
        for _, rows in groupby(self._scratch.execute(query), key=lambda row: row[0]):
            batch += (row[1:] for row in rows)
            if len(batch) >= self._size:
                yield batch
                batch = []
        if batch:
            yield batch

    def _keep_begun(self) -> None:
        rows, coming = self._begun.popleft()
        self._keep(rows, coming.result() or self._work(self._transaction, rows), is_begun=True)

    def _keep(self, rows: PickledRows, worked: Worked, *, is_begun: bool) -> None:
        # A helper sees the book a little later than it was when the rows were read.
        if worked.supplies != holding.supplies(self._transaction.connection, {id for id, _ in rows}):
            raise Outdated
        self._tie(worked.ties)
        self._scratch.execute("INSERT INTO ahead_batches VALUES (?, ?)", [is_begun, worked.batch])

    def write(self, transaction: Transaction) -> Iterator[Written]:
        """The transaction must be the only import. After an exception, the caller rolls it back."""
        if basis_of(transaction) != self._basis:
            raise Outdated
        for is_begun, pickled in self._scratch.execute("SELECT * FROM ahead_batches ORDER BY rowid"):
            yield self._write(transaction, pickle.loads(pickled), is_begun=is_begun)
        # The tied go in the order of the file, and each of the others has its rows together.
        for rows in self._in_batches("""
            SELECT CASE WHEN is_tied THEN ahead_rows.rowid ELSE contract END AS place, contract, row
            FROM ahead_left CROSS JOIN ahead_rows USING (contract) ORDER BY place, ahead_rows.rowid
        """):
            done = record(Recorder(transaction), [pickle.loads(row) for _, row in rows], self._by)
            transaction.writer.flush()
            yield Written.of(done)

    def _write(self, transaction: Transaction, batch: Batch, *, is_begun: bool) -> Written:
        self._require_same_rules(transaction, batch)
        # Another batch has all the rows of a contract that had more.
        overtaken = self._among(batch.contracts, "ahead_rows WHERE NOT is_begun") if is_begun else set()
        changed = set() if self._check else _changed(transaction.connection, batch, overtaken)
        left = (changed | batch.left) - overtaken
        self._scratch.executemany("INSERT OR IGNORE INTO ahead_left VALUES (?, 0)", zip(left))
        left_out = overtaken | self._among(batch.contracts, "ahead_left WHERE 1")
        written = batch.written.without(left_out)
        if self._check:
            for contract in batch.forecasts.keys() - left_out:
                self.tally.update(batch.forecasts[contract])
            return written._replace(items=[])
        batch.held.changes.without(left_out).write(transaction.connection)
        return written

    def _require_same_rules(self, transaction: Transaction, batch: Batch) -> None:
        if batch.basis != self._basis:
            raise Outdated
        for pack in batch.packs.keys() - self._packs.keys():
            self._packs |= packs_seen(transaction, [pack])
            transaction.rules_to_apply(pack)  # which the book may be doing for the first time
        if any(self._packs[pack] != seen for pack, seen in batch.packs.items()):
            raise NeedsTheLock


def _changed(connection: Connection, batch: Batch, but: set[str]) -> set[str]:
    """The contracts that somebody has changed, or changed the surroundings of. All are locked from now on."""
    changed = batch.held.outdated(connection, lock="when free") - but
    if changed and not holding.supplies(connection, changed).items() <= batch.supplies.items():
        raise Outdated
    return changed | batch.surroundings.outdated(connection)
