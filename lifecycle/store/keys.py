"""Idempotency keys."""

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import Connection, delete, select

from lifecycle.store import tables as t


class UsedKey(NamedTuple):
    """`digest` is a hash of what was sent under it, and `number` that of the fact which it became."""

    key: str
    digest: str
    contract: str
    number: int
    first_effect: int
    last_effect: int


def used(connection: Connection, keys: Collection[str]) -> dict[str, UsedKey]:
    query = select(*t.keys.c[UsedKey._fields]).where(t.keys.c.key.in_(keys))
    return {row.key: UsedKey(*row) for row in connection.execute(query)}


def free(connection: Connection, keys: Collection[str]) -> None:
    connection.execute(delete(t.keys).where(t.keys.c.key.in_(keys)))
