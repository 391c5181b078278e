"""The money that came in on certain days, across all contracts and suspense."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby
from typing import NamedTuple

from sqlalchemy import Connection, and_, select

from lifecycle.contract.core.journal import JournalEntry, standing
from lifecycle.contract.events.paying.payment import Payment
from lifecycle.store import tables as t
from lifecycle.store.bulk import stream
from lifecycle.store.receipts import UNDONE


class Received(NamedTuple):
    """What is not known is empty. The payer is known only while the money waits in suspense."""

    key: str
    date: date
    yen: int
    method: str
    contract: str
    payer: str = ""
    ref: str = ""
    invoice: str = ""


def received(connection: Connection, *, first: date, before: date) -> Iterator[Received]:
    """Each receipt once, unless it was voided. This reads through the journal, so ask seldom."""
    r, j, k = t.receipts.c, t.journal.c, t.keys.c
    assigned = set()
    in_suspense = select(t.receipts).where(r.date >= first, r.date < before, ~r.key.startswith(UNDONE))
    for row in connection.execute(in_suspense):
        assigned.add((row.contract, row.entry))
        if row.part_of is None:
            whose = row.contract if row.yen == row.received else None
            yield Received(row.key, row.date, row.received, row.method, whose or "", row.payer)
    relevant = and_(j.type.in_(["payment", "void"]), j.entered >= first)
    keyed = select(k.contract, k.number, k.key).where(
        relevant, j.contract == k.contract, j.number == k.number
    )
    keys = {(id, number): key for id, number, key in connection.execute(keyed)}
    query = select(j.contract, j.number, j.entered, j.type, j.body).where(relevant)
    for id, rows in groupby(stream(connection, query.order_by(j.contract, j.number)), key=lambda row: row[0]):
        entries = [
            JournalEntry.read(number=n, entered=day, type=type, body=body) for _, n, day, type, body in rows
        ]
        for entry in standing(entries):
            paid = entry.item
            if (
                isinstance(paid, Payment)
                and first <= paid.date < before
                and (id, f"payment#{entry.number}") not in assigned
            ):
                key = keys.get((id, entry.number), "")
                yield Received(
                    key, paid.date, paid.yen, paid.method, id, "", paid.ref or "", paid.invoice or ""
                )
