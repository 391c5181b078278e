"""Bringing contracts' next due day forward, so that the daily run looks at them again."""

from collections.abc import Mapping
from datetime import date

from sqlalchemy import ColumnElement, Connection, case, or_, select, update

from lifecycle.store import tables as t
from lifecycle.store.bulk import among

_contract = t.contracts.c


def mark_stale(connection: Connection, today: date, first_months: Mapping[str, date]) -> None:
    """Have the run replay these contracts, and rate each one's bills again from its month."""
    for month in set(first_months.values()):
        ids = [id for id, first in first_months.items() if first == month]
        is_the_earliest = ~_contract.stale | (_contract.stale_from > month)
        earliest = case((is_the_earliest, month), else_=_contract.stale_from)
        marking = update(t.contracts).values(stale=True, stale_from=earliest, next_due=today)
        connection.execute(marking.where(among(connection, _contract.id, ids)))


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
