"""What is unpaid, by the day on which it falls due. `Writer` copies it out of the snapshots."""

from collections.abc import Collection
from datetime import date
from typing import Any, NamedTuple

from sqlalchemy import Connection, func, select

from lifecycle.contract.core.account import Account
from lifecycle.store import tables as t

_due = t.dues.c


class Unpaid(NamedTuple):
    """`contracts` counts those for which `due` is the earliest day with something unpaid."""

    due: date
    contracts: int
    yen: int


def rows_of(contract: str, account: Account) -> list[dict[str, Any]]:
    by_day: dict[date, int] = {}
    for receivable in account.receivables:
        for part in receivable.schedule:
            by_day[part.due] = by_day.get(part.due, 0) + part.unpaid
    unpaid = sorted(each for each in by_day.items() if each[1] > 0)
    return [
        {"contract": contract, "due": due, "yen": yen, "balance": None if n else account.balance}
        for n, (due, yen) in enumerate(unpaid)
    ]


def before(connection: Connection, day: date) -> list[Unpaid]:
    query = select(_due.due, func.count(_due.balance), func.sum(_due.yen)).where(_due.due < day)
    return [Unpaid(due, n, int(yen)) for due, n, yen in connection.execute(query.group_by(_due.due))]


def overdue(connection: Connection, contracts: Collection[str], today: date) -> dict[str, tuple[date, int]]:
    """For each that is in arrears, its earliest due date and all that is overdue."""
    query = select(_due.contract, func.min(_due.due), func.sum(_due.yen))
    query = query.where(_due.contract.in_(contracts), _due.due < today).group_by(_due.contract)
    return {id: (due, int(yen)) for id, due, yen in connection.execute(query)}
