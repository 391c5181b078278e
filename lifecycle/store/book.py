"""The book itself: its one row, and what it remembers of its deployment and its last working day."""

from datetime import date
from secrets import randbelow
from typing import NamedTuple

from sqlalchemy import Connection, func, select, update

from lifecycle.store import tables as t
from lifecycle.store.database import lock_book


class BookState(NamedTuple):
    """`revision` changes whenever figures, settings or packs do."""

    identity: str
    revision: int
    sandbox_today: date | None
    deployment: str | None
    last_active: date | None
    shadow: bool | None


_memory = t.memory.c
_STATE = select(
    *t.book.c["identity", "revision", "sandbox_today"], *_memory["deployment", "last_active", "shadow"]
)
_STATE = _STATE.join_from(t.book, t.memory, _memory.id == t.book.c.id)


def read(connection: Connection) -> BookState:
    return BookState(*connection.execute(_STATE).one())


def lock(connection: Connection, *, alone: bool) -> BookState:
    """Writers share the lock, unless one needs the book `alone`."""
    lock_book(connection, alone=alone)
    return BookState(*connection.execute(_STATE.with_for_update(read=not alone, of=t.book)).one())


def set_sandbox_today(connection: Connection, today: date) -> None:
    connection.execute(update(t.book).values(sandbox_today=today))


def set_deployment(connection: Connection, deployment: str) -> None:
    _remember(connection, deployment=deployment)


def set_last_active(connection: Connection, day: date) -> None:
    _remember(connection, last_active=day)


def start_shadow(connection: Connection) -> None:
    connection.execute(update(t.memory).values(shadow=True))


def end_shadow(connection: Connection) -> None:
    newest = select(func.max(t.effects.c.id)).scalar_subquery()
    connection.execute(update(t.memory).values(shadow=False, last_shadow_effect=newest))


def _remember(connection: Connection, **values: object) -> None:
    """Writers must not queue for this row. If another has it, a later transaction makes the change."""
    free = select(_memory.id).with_for_update(skip_locked=True)
    connection.execute(update(t.memory).where(_memory.id.in_(free)).values(**values))


def new_revision(connection: Connection) -> None:
    # Random, not counted: a revision that was rolled back may be in a cache, and must never come again.
    connection.execute(update(t.book).values(revision=randbelow(2**31)))
