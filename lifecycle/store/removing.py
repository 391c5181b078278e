"""Removing contracts that were opened by mistake, and of which nothing has left the office."""

from collections.abc import Collection, Mapping
from datetime import date

import msgspec
from sqlalchemy import Connection, delete, func, select

from lifecycle.contract.core.effects import Note
from lifecycle.store import months
from lifecycle.store import tables as t
from lifecycle.store.bulk import insert_many


def written_to(connection: Connection, ids: Collection[str]) -> set[str]:
    """Those with a notice that has been sent or printed."""
    letter = t.outbox.c
    query = select(letter.contract).where(letter.contract.in_(ids), letter.dispatched.is_not(None))
    return set(connection.scalars(query))


def booked_through(connection: Connection, ids: Collection[str], day: date) -> set[str]:
    row = t.ledger.c
    return set(connection.scalars(select(row.contract).where(row.contract.in_(ids), row.booked <= day)))


def remove(connection: Connection, notes: Mapping[str, Note], *, today: date) -> None:
    """Each contract's note stays in the feed. It is added first, or SQLite would use a cursor again."""
    effect = t.effects.c
    last = connection.scalar(select(func.max(effect.seq)).where(effect.contract == "")) or 0
    bodies = (msgspec.json.encode(note).decode() for note in notes.values())
    rows = [
        {"contract": "", "seq": seq, "posted": today, "type": "note", "body": body}
        for seq, body in enumerate(bodies, start=last + 1)
    ]
    insert_many(connection, t.effects, rows)
    months.take_from_totals(connection, t.ledger.c.contract.in_(notes))
    for table in t.METADATA.sorted_tables:
        if "contract" in table.c and table not in (t.receipts, t.import_items):
            connection.execute(delete(table).where(table.c.contract.in_(notes)))
    connection.execute(delete(t.contracts).where(t.contracts.c.id.in_(notes)))
