"""Reading all of a pack's contracts, a batch at a time."""

from collections.abc import Collection

from sqlalchemy import Connection, select

from lifecycle.store import tables as t

BATCH_SIZE = 500


def ids_after(connection: Connection, after: str, *, pack: str, states: Collection[str] = ()) -> list[str]:
    c = t.contracts.c
    query = select(c.id).where(c.pack == pack, c.id > after).order_by(c.id).limit(BATCH_SIZE)
    return list(connection.scalars(query.where(c.state.in_(states)) if states else query))
