"""The accounts by month: the ledger's running totals, and the months that are closed."""

import datetime
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, func, insert, select, update
from sqlalchemy.dialects import postgresql, sqlite

from lifecycle.basics.days import month_end
from lifecycle.store import tables as t
from lifecycle.store.bulk import stream
from lifecycle.store.database import is_postgres

BROUGHT_FORWARD = "brought_forward"  # stands for the kind of an invoice that was taken over
TAKEN_OVER = "open_invoice#"  # how the key of such an invoice starts
Addition = tuple[str, date, str, int]  # to the totals, by a ledger row: its contract, month, kind and yen
_total, _closing, _row = t.totals.c, t.closings.c, t.ledger.c


class Closing(NamedTuple):
    """`last_receipt` is the last that had come into suspense. `journal` is None until it is written."""

    month: date
    closed: datetime.date
    closed_by: str | None
    last_receipt: int
    journal: str | None


def addition_of(entry: Mapping[str, Any]) -> Addition:
    kind = BROUGHT_FORWARD if entry["key"].startswith(TAKEN_OVER) else entry["kind"]
    return entry["contract"], entry["booked"].replace(day=1), kind, entry["yen"]


def closed_through(connection: Connection) -> date:
    month: date | None = connection.scalar(select(func.max(_closing.month)))
    return month_end(month) if month else date.min


def closings(connection: Connection) -> dict[date, Closing]:
    rows = connection.execute(select(*_closing[Closing._fields]).order_by(_closing.month))
    return {row.month: Closing(*row) for row in rows}


def close(connection: Connection, months: Sequence[date], *, day: date, by: str | None) -> None:
    last_receipt = connection.scalar(select(func.max(t.receipts.c.id))) or 0
    for month in months:
        closing = insert(t.closings).values(month=month, closed=day, closed_by=by, last_receipt=last_receipt)
        connection.execute(closing)


def keep_journal(connection: Connection, month: date, journal: str) -> None:
    unwritten = update(t.closings).where(_closing.month == month, _closing.journal.is_(None))
    connection.execute(unwritten.values(journal=journal))


def add_to_totals(connection: Connection, additions: Sequence[Addition]) -> None:
    """Each connection adds to rows of its own, so that no writer waits for another."""
    sums: Counter[tuple[date, str]] = Counter()
    for _, month, kind, yen in additions:
        sums[month, kind] += yen
    if sums:
        adding = _ADDING["postgresql" if is_postgres(connection) else "sqlite"]
        connection.execute(
            adding, [{"month": m, "kind": kind, "yen": yen} for (m, kind), yen in sums.items()]
        )


def take_from_totals(connection: Connection, which: ColumnElement[bool]) -> None:
    """For ledger rows that are about to be deleted."""
    rows = connection.execute(select(t.ledger).where(which)).all()
    add_to_totals(connection, [addition_of(row._asdict() | {"yen": -row.yen}) for row in rows])


_ADDING = {
    name: new.on_conflict_do_update(
        index_elements=["month", "kind", "writer"], set_={"yen": _total.yen + new.excluded.yen}
    )
    for name, new in (
        ("postgresql", postgresql.insert(t.totals).values(writer=func.pg_backend_pid())),
        ("sqlite", sqlite.insert(t.totals).values(writer=0)),
    )
}


def totals(connection: Connection) -> dict[date, Counter[str]]:
    """The yen of each month, by kind of entry."""
    found: dict[date, Counter[str]] = {}
    query = select(_total.month, _total.kind, func.sum(_total.yen)).group_by(_total.month, _total.kind)
    for month, kind, yen in connection.execute(query.order_by(_total.month)):
        found.setdefault(month, Counter())[kind] = int(yen)
    return found


def sum_of_balances(connection: Connection) -> int:
    return int(connection.scalar(select(func.sum(t.contracts.c.balance))) or 0)


def balances_on(connection: Connection, day: date) -> Iterator[tuple[str, int]]:
    """Each contract's balance by the entries booked through that day, where it is not zero."""
    yen = func.sum(_row.yen)
    query = select(_row.contract, yen).where(_row.booked <= day, _row.kind != "deposit")
    query = query.group_by(_row.contract).having(yen != 0).order_by(_row.contract)
    return ((contract, int(total)) for contract, total in stream(connection, query))


def first_receipt_day(connection: Connection) -> date | None:
    day: date | None = connection.scalar(select(func.min(t.receipts.c.date)))
    return day
