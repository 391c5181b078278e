"""Pages of contracts and of ledger rows, each read in the order of an index."""

import datetime
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from sqlalchemy import Connection, func, select

from lifecycle.basics.days import DAY, days_in, month_end
from lifecycle.store import customers, searching
from lifecycle.store import tables as t
from lifecycle.store.bulk import Query
from lifecycle.store.months import BROUGHT_FORWARD, TAKEN_OVER

Order = Literal["id", "oldest", "largest"]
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
    ids = connection.scalars(_ids(connection, wanted, today).offset(offset).limit(limit)).all()
    found = customers.of_contracts(connection, ids)
    return sorted(found, key=lambda each: ids.index(each.id))


def _ids(connection: Connection, wanted: Wanted, today: date) -> Query:
    """The most telling condition picks the table that is read, and the rest are joined to it."""
    has_task = select(_task.contract).where(_task.closed.is_(None), _task.code.in_(wanted.task_codes))
    has_words = bool(searching.searchable(wanted.words))
    query: Query
    if wanted.overdue or wanted.order != "id":
        fewest, most = wanted.overdue or (1, None)
        late = _due.due.between(date.min if most is None else today - most * DAY, today - fewest * DAY)
        order = {"id": _due.contract.concat(""), "oldest": _due.due, "largest": _due.balance.desc()}
        query = select(_due.contract).where(late, _due.balance.is_not(None))
        query = query.order_by(order[wanted.order], _due.contract)
        if has_words or wanted.state or wanted.to_bill_by or wanted.task_codes:
            query = query.join(t.contracts, _contract.id == _due.contract)
    elif has_words or wanted.task_codes or not (wanted.state or wanted.to_bill_by):
        query = select(_contract.id).order_by(_contract.id)
    else:
        by = _contract.bill_month if wanted.to_bill_by else _contract.last_supply_day
        query = select(_contract.id).order_by(by, _contract.id)
    if has_words:
        query = query.outerjoin(t.customers, t.customers.c.contract == _contract.id)
        query = query.where(searching.matching(connection, wanted.words, anywhere=wanted.anywhere))
    if wanted.state:
        # The concatenation keeps SQLite off the index of states, where another condition tells more.
        is_alone = wanted == Wanted(state=wanted.state, anywhere=wanted.anywhere)
        query = query.where((_contract.state if is_alone else _contract.state.concat("")) == wanted.state)
    if wanted.to_bill_by:
        query = query.where(_contract.bill_month <= wanted.to_bill_by)
    return query.where(_contract.id.in_(has_task)) if wanted.task_codes else query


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
