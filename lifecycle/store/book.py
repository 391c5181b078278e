"""The one row about the book itself."""

from datetime import date
from secrets import randbelow
from typing import NamedTuple

from sqlalchemy import Connection, select, update

from lifecycle.store import tables as t
from lifecycle.store.database import lock_book


class BookState(NamedTuple):
    """`revision` changes whenever figures, settings or packs do."""

    identity: str
    revision: int
    sandbox_today: date | None


_STATE = select(*t.book.c[BookState._fields])


def read(connection: Connection) -> BookState:
    return BookState(*connection.execute(_STATE).one())


def lock(connection: Connection, *, alone: bool) -> BookState:
    """Writers share the lock, unless one needs the book `alone`."""
    lock_book(connection, alone=alone)
    return BookState(*connection.execute(_STATE.with_for_update(read=not alone)).one())


def set_sandbox_today(connection: Connection, today: date) -> None:
    connection.execute(update(t.book).values(sandbox_today=today))


def new_revision(connection: Connection) -> None:
    # Random, not counted: a revision that was rolled back may be in a cache, and must never come again.
    connection.execute(update(t.book).values(revision=randbelow(2**31)))
