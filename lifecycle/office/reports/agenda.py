"""What staff have before them, a page at a time: tasks, applications, and supply about to start or end."""

import datetime
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import and_, case, or_, select

from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.state import SUPPLYING, Contract
from lifecycle.office.book import Transaction
from lifecycle.office.reports import views
from lifecycle.store import tables as t


@dataclass(frozen=True)
class Chore:
    """An open task, with the customer's name."""

    task: views.OpenTask
    name: str
    can_close: bool


@dataclass(frozen=True)
class Deadline:
    """For an application, `date` is the day since which it has waited. `cause` is that of an end."""

    date: datetime.date
    what: Literal["application", "start", "leaving", "termination"]
    contract: str
    name: str
    balance: int
    cause: str | None = None


def chores(
    transaction: Transaction,
    *,
    contract: str | None = None,
    code: str | None = None,
    after: int = 0,
    limit: int,
) -> list[Chore]:
    """The urgent first. Paging by the last task seen skips none when others are closed meanwhile."""
    c, connection = t.tasks.c, transaction.connection
    query = select(t.tasks).where(c.closed.is_(None))
    query = query.where(c.contract == contract) if contract else query
    query = query.where(c.code == code) if code else query
    if after:
        among_urgent = connection.scalar(select(c.urgent).where(c.id == after))
        query = query.where((or_ if among_urgent else and_)(c.id > after, ~c.urgent))
    rows = connection.execute(query.order_by(c.urgent.desc(), c.id).limit(limit)).all()
    names = names_of(transaction, {row.contract for row in rows})
    return [
        Chore(
            views.OpenTask(
                row.id, row.contract or None, row.code, row.text, row.source, row.urgent, row.opened
            ),
            names.get(row.contract, ""),
            not views.closes_by_itself(row.key),
        )
        for row in rows
    ]


def deadlines(
    transaction: Transaction, *, through: datetime.date, offset: int = 0, limit: int
) -> list[Deadline]:
    """Applications that wait for an answer, and then each start and end of supply, the soonest first."""
    c = t.contracts.c
    # Nothing falls due before supply starts, so a scheduled contract's next due day is its start.
    starting = and_(c.state == "scheduled", c.next_due <= through)
    ending = and_(c.state.in_(SUPPLYING), c.last_supply_day <= through)
    day = case((starting, c.next_due), (ending, c.last_supply_day))
    query = select(c.id, c.snapshot).where(or_(c.state == "applied", starting, ending))
    query = query.order_by(day.nulls_first(), c.id).offset(offset).limit(limit)
    rows = transaction.connection.execute(query).all()
    names = names_of(transaction, {row.id for row in rows})
    return [_deadline(row.id, names.get(row.id, ""), Contract.from_json(row.snapshot)) for row in rows]


def _deadline(id: str, name: str, contract: Contract) -> Deadline:
    whose = (id, name, contract.account.balance)
    leaving, termination = contract.leaving, contract.termination
    if contract.state == "scheduled" and contract.supply_start:
        return Deadline(contract.supply_start, "start", *whose)
    if leaving and leaving.last_day == contract.last_supply_day:
        return Deadline(leaving.last_day, "leaving", *whose, leaving.cause)
    if termination and termination.last_day:
        return Deadline(termination.last_day, "termination", *whose, termination.cause)
    return Deadline(contract.application.applied, "application", *whose)


def names_of(transaction: Transaction, contracts: set[str]) -> dict[str, str]:
    c = t.customers.c
    rows = transaction.connection.execute(select(c.contract, c.details).where(c.contract.in_(contracts)))
    return {row.contract: Customer.model_validate_json(row.details).name for row in rows}
