"""Idempotency keys."""

from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, delete, select

from lifecycle.store import tables as t
from lifecycle.store.bulk import among


class UsedKey(NamedTuple):
    """`digest` is a hash of what was sent under it, and `number` that of the fact which it became."""

    key: str
    digest: str
    contract: str
    number: int
    first_effect: int
    last_effect: int


def used(connection: Connection, keys: Collection[str]) -> dict[str, UsedKey]:
    query = select(*t.keys.c[UsedKey._fields]).where(among(connection, t.keys.c.key, keys))
    return {row.key: UsedKey(*row) for row in connection.execute(query)}


def keyed_by_text_through(connection: Connection) -> date:
    """An earlier release may have imported half-hours up to this day, under a key made of their text."""
    return connection.scalar(select(t.memory.c.keyed_by_text_through)) or date.min


def free(connection: Connection, keys: Collection[str]) -> None:
    connection.execute(delete(t.keys).where(among(connection, t.keys.c.key, keys)))
