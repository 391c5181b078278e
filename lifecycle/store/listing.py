"""Pages of contracts and of ledger rows, each read in the order of an index."""

import datetime
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal, NamedTuple

from sqlalchemy import ColumnElement, Connection, func, select

from lifecycle.basics.days import DAY, days_in, month_end
from lifecycle.store import customers, searching
from lifecycle.store import tables as t
from lifecycle.store.bulk import Query
from lifecycle.store.months import BROUGHT_FORWARD, TAKEN_OVER

Order = Literal["id", "oldest", "largest"]
_BATCH_SIZE = 2000
_contract, _due, _row, _task = t.contracts.c, t.dues.c, t.ledger.c, t.tasks.c


@dataclass(frozen=True)
class Wanted:
    """`overdue` is the fewest and the most days for which a contract's oldest arrears have stood."""

    words: str = ""
    anywhere: bool = False
    state: str = ""
    to_bill_by: date | None = None
    task_codes: Collection[str] = ()
    overdue: tuple[int, int | None] | None = None
    order: Order = "id"


class BookedEntry(NamedTuple):
    contract: str
    booked: date
    date: datetime.date
    kind: str
    yen: int
    reversal: bool


def contracts(
    connection: Connection, wanted: Wanted, *, today: date, offset: int, limit: int
) -> list[customers.ContractSummary]:
    conditions = _conditions(connection, wanted)
    narrowed = select(_contract.id).where(*conditions)
    if searching.searchable(wanted.words):
        narrowed = narrowed.outerjoin(t.customers, t.customers.c.contract == _contract.id)
    if wanted.overdue or wanted.order != "id":
        ids = _in_arrears(connection, wanted, today, narrowed if conditions else None, offset + limit)[
            offset:
        ]
    else:
        ids = list(connection.scalars(narrowed.order_by(*_order(wanted)).offset(offset).limit(limit)))
    return sorted(customers.of_contracts(connection, ids), key=lambda each: ids.index(each.id))


def _conditions(connection: Connection, wanted: Wanted) -> list[ColumnElement[Any]]:
    found = []
    if searching.searchable(wanted.words):
        found.append(searching.matching(connection, wanted.words, anywhere=wanted.anywhere))
    if wanted.task_codes:
        held = select(_task.contract).where(_task.closed.is_(None), _task.code.in_(wanted.task_codes))
        found.append(_contract.id.in_(held))
    if wanted.to_bill_by:
        found.append(_contract.bill_month <= wanted.to_bill_by)
    if wanted.state:
        # The concatenation keeps SQLite off the index of states, where another condition tells more.
        is_alone = wanted == Wanted(state=wanted.state, anywhere=wanted.anywhere)
        found.append((_contract.state if is_alone else _contract.state.concat("")) == wanted.state)
    return found


def _order(wanted: Wanted) -> list[ColumnElement[Any]]:
    """That of the index which is read."""
    if wanted.words or wanted.task_codes or not (wanted.state or wanted.to_bill_by):
        return [_contract.id]
    return [_contract.bill_month if wanted.to_bill_by else _contract.last_supply_day, _contract.id]


def _in_arrears(
    connection: Connection, wanted: Wanted, today: date, narrowed: Query | None, count: int
) -> list[str]:
    """The first so many. They are sorted before any is looked up, since a contract's row is large."""
    fewest, most = wanted.overdue or (1, None)
    late = _due.due.between(date.min if most is None else today - most * DAY, today - fewest * DAY)
    # Here too a concatenation keeps SQLite off the wrong index.
    order = {"id": _due.contract.concat(""), "oldest": _due.due, "largest": _due.balance.desc()}[wanted.order]
    query = select(_due.contract).where(late, _due.balance.is_not(None)).order_by(order, _due.contract)
    if narrowed is None:
        return list(connection.scalars(query.limit(count)))
    if wanted.state:
        few = connection.scalars(
            select(_contract.id).where(_contract.state == wanted.state).limit(_BATCH_SIZE)
        ).all()
        query = query.where(_due.contract.in_(few)) if len(few) < _BATCH_SIZE else query
    found: list[str] = []
    with connection.scalars(query) as in_order:
        while len(found) < count and (batch := in_order.fetchmany(_BATCH_SIZE)):
            kept = set(connection.scalars(narrowed.where(_contract.id.in_(batch))))
            found += (id for id in batch if id in kept)
    return found[:count]


def count_to_bill(connection: Connection, by: date) -> int:
    return connection.scalar(select(func.count()).where(_contract.bill_month <= by)) or 0


def entries(
    connection: Connection, month: date, kinds: Collection[str], *, offset: int, limit: int
) -> list[BookedEntry]:
    """Naming each day lets the index skip the other kinds."""
    days = [month + n * DAY for n in range(days_in(month, month_end(month)))]
    query = select(*_row[BookedEntry._fields]).where(_row.booked.in_(days))
    taken_over = _row.key.startswith(TAKEN_OVER, autoescape=True)
    if BROUGHT_FORWARD in kinds:
        query = query.where(_row.kind == "external", taken_over)
    else:
        query = query.where(_row.kind.in_(sorted(kinds)), ~taken_over)
    query = query.order_by(_row.booked, _row.kind, _row.contract, _row.seq).offset(offset).limit(limit)
    return [BookedEntry(*row) for row in connection.execute(query)]


def last_id_between(connection: Connection, first: str, last: str) -> str | None:
    query = select(_contract.id).where(_contract.id.between(first, last)).order_by(_contract.id.desc())
    id: str | None = connection.scalar(query.limit(1))
    return id


def debit_days(connection: Connection, *, limit: int) -> list[tuple[date, bool]]:
    """The latest days of debit requests, each with whether the bank has answered for its first contract."""
    debit, found = t.debits.c, list[tuple[date, bool]]()
    while len(found) < limit:
        day = connection.scalar(
            select(func.max(debit.day)).where(debit.day < (found[-1][0] if found else date.max))
        )
        if day is None:
            break
        first = select(debit.result).where(debit.day == day).order_by(debit.contract).limit(1)
        found.append((day, connection.scalar(first) is not None))
    return found
