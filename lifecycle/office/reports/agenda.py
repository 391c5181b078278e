"""What staff have before them, a page at a time: tasks, applications, and supply about to start or end."""

import datetime
from collections import Counter
from dataclasses import dataclass
from typing import Literal

from lifecycle.contract.core.state import Contract
from lifecycle.office.book import Transaction
from lifecycle.office.reports import views
from lifecycle.store import contracts, customers, tasks

MAX_READ_FOR_CAUSES = 50_000
_MAX_CAUSES_OF_A_CODE = 20
_SHOWN_OF_A_CODE = 3
_BATCH_SIZE = 1000


@dataclass(frozen=True)
class ListedTask:
    """An open task, with the customer's name."""

    task: views.OpenTask
    name: str
    can_close: bool


@dataclass(frozen=True)
class Cause:
    """The open tasks of one code, with the `first` few. `lacking` counts them by the figure they need."""

    code: str
    count: int
    first: list[ListedTask]
    lacking: dict[str, int]


@dataclass(frozen=True)
class Deadline:
    """For an application, `date` is the day since which it has waited. `cause` is that of an end."""

    date: datetime.date
    what: Literal["application", "start", "leaving", "termination"]
    contract: str
    name: str
    balance: int
    cause: str | None = None


def listed_tasks(
    transaction: Transaction,
    *,
    contract: str | None = None,
    code: str | None = None,
    after: int = 0,
    limit: int,
) -> list[ListedTask]:
    """The urgent first, from the task `after`."""
    rows = tasks.still_open(transaction.connection, contract=contract, code=code, after=after, limit=limit)
    names = customers.names_of(transaction.connection, {row.contract for row in rows})
    return [
        ListedTask(views.open_task(row), names.get(row.contract, ""), not views.closes_by_itself(row.key))
        for row in rows
    ]


def causes(transaction: Transaction) -> list[Cause]:
    """The urgent first."""
    found = [
        Cause(
            code,
            count,
            listed_tasks(transaction, code=code, limit=_SHOWN_OF_A_CODE),
            _lacking(transaction) if code == "missing_figure" else {},
        )
        for code, count in tasks.count_open(transaction.connection).items()
    ]
    return sorted(found, key=lambda cause: not any(each.task.urgent for each in cause.first))


def _lacking(transaction: Transaction) -> dict[str, int]:
    """One held bill names every figure that it lacks."""
    counts: Counter[str] = Counter()
    for text, count in tasks.count_by_text(
        transaction.connection, "missing_figure", among=MAX_READ_FOR_CAUSES
    ):
        counts.update(dict.fromkeys(text.rpartition("ありません: ")[2].split("／"), count))
    return dict(counts.most_common(_MAX_CAUSES_OF_A_CODE))


def close_tasks(transaction: Transaction, code: str, *, through: int, by: str | None) -> int:
    """Those of a code up to the id `through`, but for any that closes by itself. Returns how many."""
    closed = after = 0
    while rows := tasks.still_open(transaction.connection, code=code, after=after, limit=_BATCH_SIZE):
        after = rows[-1].id
        for row in (row for row in rows if row.id <= through and not views.closes_by_itself(row.key)):
            tasks.close(transaction.connection, row.id, day=transaction.today, by=by)
            closed += 1
    return closed


def deadlines(
    transaction: Transaction, *, through: datetime.date, offset: int = 0, limit: int
) -> list[Deadline]:
    """Applications that wait for an answer, and then each start and end of supply, the soonest first."""
    found = contracts.with_deadlines(transaction.connection, through=through, offset=offset, limit=limit)
    return [_deadline(stored.id, stored.customer.name, stored.contract) for stored in found]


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
