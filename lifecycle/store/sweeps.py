"""Changes that reach back, for which the book has yet to be gone through."""

import json
from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import Connection, delete, insert, select, update

from lifecycle.store import tables as t

_sweep = t.sweeps.c


class Sweep(NamedTuple):
    """For a whole `pack`, or for the `figures` with those keys. It has reached the contract `after`."""

    id: int
    pack: str | None
    figures: list[str]
    after: str


def add(connection: Connection, *, pack: str | None = None, figures: Collection[str] = ()) -> None:
    connection.execute(insert(t.sweeps).values(pack=pack, figures=json.dumps(sorted(figures)), after=""))


def unfinished(connection: Connection, *, lock: bool = False) -> list[Sweep]:
    query = select(*_sweep[Sweep._fields]).order_by(_sweep.id)
    rows = connection.execute(query.with_for_update() if lock else query)
    return [Sweep(id, pack, json.loads(figures), after) for id, pack, figures, after in rows]


def advance(connection: Connection, id: int, *, after: str) -> None:
    connection.execute(update(t.sweeps).where(_sweep.id == id).values(after=after))


def remove(connection: Connection, id: int) -> None:
    connection.execute(delete(t.sweeps).where(_sweep.id == id))
