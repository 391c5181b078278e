"""Reading all of a pack's contracts, a batch at a time."""

from collections import defaultdict
from collections.abc import Collection

from sqlalchemy import Connection, select

from lifecycle.contract.core.journal import JournalEntry
from lifecycle.store import tables as t

BATCH_SIZE = 500


def ids_after(connection: Connection, after: str, *, pack: str, states: Collection[str] = ()) -> list[str]:
    c = t.contracts.c
    query = select(c.id).where(c.pack == pack, c.id > after).order_by(c.id).limit(BATCH_SIZE)
    return list(connection.scalars(query.where(c.state.in_(states)) if states else query))


def journals(
    connection: Connection, ids: Collection[str], *, types: Collection[str] = ()
) -> dict[str, list[JournalEntry]]:
    j = t.journal.c
    query = select(j.contract, j.number, j.entered, j.type, j.body).where(j.contract.in_(ids))
    query = query.where(j.type.in_(types)) if types else query
    found = defaultdict(list)
    for id, number, entered, type, body in connection.execute(query.order_by(j.contract, j.number)):
        found[id].append(JournalEntry.read(number=number, entered=entered, type=type, body=body))
    return found
