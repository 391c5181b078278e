"""Bringing contracts' next due day forward, so that the daily run looks at them again."""

from collections.abc import Iterable
from datetime import date

from sqlalchemy import ColumnElement, Connection, or_, select, update

from lifecycle.store import tables as t
from lifecycle.store.bulk import update_many

_contract = t.contracts.c


def mark_stale(connection: Connection, today: date, ids: Iterable[str]) -> None:
    """Have the run replay these contracts."""
    update_many(
        connection, t.contracts, [{"id": id, "stale": True, "next_due": today} for id in ids], key="id"
    )


def wake_held_bills(connection: Connection, today: date) -> None:
    _wake(connection, today, _has_open_task("missing_figure"))


def wake_parked(connection: Connection, today: date) -> None:
    _wake(connection, today, _has_open_task("parked"))


def wake_pack(connection: Connection, day: date, *, pack: str) -> None:
    _wake(connection, day, (_contract.pack == pack) & (_contract.state != "closed"))


def _has_open_task(code: str) -> ColumnElement[bool]:
    task = t.tasks.c
    return _contract.id.in_(select(task.contract).where(task.closed.is_(None), task.code == code))


def _wake(connection: Connection, day: date, which: ColumnElement[bool]) -> None:
    later = or_(_contract.next_due.is_(None), _contract.next_due > day)
    connection.execute(update(t.contracts).where(which, later).values(next_due=day))
