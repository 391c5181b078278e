"""Tasks for operators. One about the whole book has an empty `contract`. `Writer` opens them."""

from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, and_, func, or_, select, update

from lifecycle.store import tables as t
from lifecycle.store.bulk import among

_task = t.tasks.c


class StoredTask(NamedTuple):
    id: int
    contract: str
    key: str
    code: str
    text: str
    source: str
    urgent: bool
    opened: date
    closed: date | None


_TASKS = select(*_task[StoredTask._fields])


def find(connection: Connection, id: int) -> StoredTask | None:
    row = connection.execute(_TASKS.where(_task.id == id)).first() if 0 < id < 2**63 else None
    return StoredTask(*row) if row else None


def still_open(
    connection: Connection,
    *,
    contract: str | None = None,
    code: str | None = None,
    after: int = 0,
    offset: int = 0,
    limit: int | None = None,
) -> list[StoredTask]:
    """The urgent first. Paging from the task `after` skips none when others are closed meanwhile."""
    query = _TASKS.where(_task.closed.is_(None)).order_by(_task.urgent.desc(), _task.id)
    query = query.where(_task.contract == contract) if contract else query
    query = query.where(_task.code == code) if code else query
    if after:
        among_urgent = connection.scalar(select(_task.urgent).where(_task.id == after))
        query = query.where((or_ if among_urgent else and_)(_task.id > after, ~_task.urgent))
    return [StoredTask(*row) for row in connection.execute(query.offset(offset).limit(limit))]


def count_open(connection: Connection) -> dict[str, int]:
    """By code."""
    query = select(_task.code, func.count()).where(_task.closed.is_(None)).group_by(_task.code)
    return {row[0]: row[1] for row in connection.execute(query.order_by(_task.code))}


def open_keys(connection: Connection, contract: str) -> set[str]:
    return set(
        connection.scalars(select(_task.key).where(_task.contract == contract, _task.closed.is_(None)))
    )


def open_among(connection: Connection, tasks: Collection[tuple[str, str]]) -> set[tuple[str, str]]:
    """Each is a contract and a key."""
    if not tasks:
        return set()
    # Asked for the open ones alone, SQLite would go through every open task of the book.
    query = select(_task.contract, _task.key, _task.closed).where(
        among(connection, _task.contract, {id for id, _ in tasks})
    )
    return {(id, key) for id, key, closed in connection.execute(query) if closed is None}.intersection(tasks)


def ever_opened(connection: Connection, keys: Collection[str], *, contracts: Collection[str]) -> set[str]:
    """The keys under which any of these contracts has had a task."""
    return set(
        connection.scalars(
            select(_task.key).where(among(connection, _task.contract, contracts), _task.key.in_(keys))
        )
    )


def close(connection: Connection, id: int, *, day: date, by: str | None) -> None:
    closing = update(t.tasks).where(_task.id == id, _task.closed.is_(None))
    connection.execute(closing.values(closed=day, closed_by=by))


def count_by_text(connection: Connection, code: str, *, among: int) -> list[tuple[str, int]]:
    """What the first so many open tasks of a code say, the commonest first."""
    some = select(_task.text).where(_task.closed.is_(None), _task.code == code).limit(among).subquery()
    query = select(some.c.text, func.count()).group_by(some.c.text).order_by(func.count().desc(), some.c.text)
    return [(text, count) for text, count in connection.execute(query)]


def last_id(connection: Connection) -> int:
    return connection.scalar(select(func.max(_task.id))) or 0
