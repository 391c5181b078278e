"""Two other ways to write the rows that a run wrote. Neither rates a bill or renders a notice."""

import sqlite3
from collections import defaultdict
from contextlib import closing
from pathlib import Path
from time import perf_counter
from typing import get_args

from sqlalchemy import select
from sqlmodel import Session
from transitions import Machine

from benchmarks.books import url_of
from lifecycle.contract.core.effects import State
from lifecycle.contract.core.guards import arrows
from lifecycle.contract.core.supply_machine import MACHINE
from lifecycle.office.running.daily import BATCH_SIZE
from lifecycle.store import tables as t
from lifecycle.store.database import open_engine

APPENDED = {
    t.journal: t.JournalRow,
    t.effects: t.EffectRow,
    t.ledger: t.LedgerRow,
    t.outbox: t.OutboxRow,
    t.dues: t.DueRow,
}


class Written:
    """What the run added to a book for its first `count` contracts, found by comparing before and after."""

    def __init__(self, before: Path, after: Path, count: int) -> None:
        old, new = self._read(before, count), self._read(after, count)
        self.contracts = new[t.contracts]
        self.rows = defaultdict(list)
        for table in APPENDED:
            had = {tuple(row.values()) for row in old[table]}
            for row in new[table]:
                if tuple(row.values()) not in had:
                    self.rows[row["contract"]].append((table, row))

    @staticmethod
    def _read(book: Path, count: int) -> dict:
        engine = open_engine(url_of(book))
        with engine.connect() as connection:
            first = (
                connection.execute(select(t.contracts).order_by(t.contracts.c.id).limit(count))
                .mappings()
                .all()
            )
            queries = {table: select(table).where(table.c.contract <= first[-1]["id"]) for table in APPENDED}
            found = {table: connection.execute(query).mappings().all() for table, query in queries.items()}
        engine.dispose()
        return {t.contracts: first, **found}


def plain(book: Path, written: Written) -> float:
    """Seconds for the plain use of our libraries: an ORM row, a `Machine` and a commit for each contract."""
    engine = open_engine(url_of(book))
    moves = [[name, source, to] for source, to, name, _ in arrows(MACHINE) if to]
    started = perf_counter()
    for values in written.contracts:
        with Session(engine) as session:
            row = session.get(t.ContractRow, values["id"])
            Machine(
                states=["new", *get_args(State)], transitions=moves, initial=row.state, auto_transitions=False
            )
            row.sqlmodel_update(dict(values))
            session.add_all(APPENDED[table](**fields) for table, fields in written.rows[values["id"]])
            session.commit()
    seconds = perf_counter() - started
    engine.dispose()
    return seconds


def floor(book: Path, written: Written) -> float:
    """Seconds for raw `executemany` of ready-made tuples, with a commit for each batch of the run's size."""

    def plainly(row) -> tuple:
        return tuple(value.isoformat() if hasattr(value, "isoformat") else value for value in row.values())

    changed = ", ".join(f"{column.name} = ?" for column in t.contracts.c[1:])
    batches = []
    for start in range(0, len(written.contracts), BATCH_SIZE):
        batch = defaultdict(list)
        for values in written.contracts[start : start + BATCH_SIZE]:
            batch[f"UPDATE {t.contracts.name} SET {changed} WHERE id = ?"].append(
                (*plainly(values)[1:], values["id"])
            )
            for table, row in written.rows[values["id"]]:
                batch[f"INSERT INTO {table.name} VALUES ({', '.join('?' * len(row))})"].append(plainly(row))
        batches.append(batch)
    with closing(sqlite3.connect(book)) as connection:
        connection.execute("PRAGMA synchronous = FULL")
        started = perf_counter()
        for batch in batches:
            with connection:
                for statement, rows in batch.items():
                    connection.executemany(statement, rows)
        return perf_counter() - started
