"""A month's figures: how the receivables moved, and what is still to bill or to collect."""

import datetime
from collections import Counter
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from lifecycle.basics.days import month_start, months_between
from lifecycle.contract.core.effects import CHARGE_KINDS
from lifecycle.contract.money import doubts
from lifecycle.office.book import Transaction
from lifecycle.store import dues, listing, months, tasks

Movement = Literal["brought_forward", "billed", "collected", "refunded", "written_off", "deposits_used"]
KINDS: dict[Movement, frozenset[str]] = {
    "brought_forward": frozenset({months.BROUGHT_FORWARD}),
    "billed": CHARGE_KINDS,
    "collected": frozenset({"payment"}),
    "refunded": frozenset({"refund"}),
    "written_off": frozenset({"write_off"}),
    "deposits_used": frozenset({"deposit_applied"}),
}
HELD_BILL_CODES = ("missing_usage", "usage_conflict", "missing_figure", *doubts.CODES)
AGES = ((1, 30), (31, 60), (61, 90), (91, None))


@dataclass(frozen=True)
class MonthFigures:
    """`movements` add to the receivables, so money in is negative. They lead from `opening` to `closing`."""

    month: date
    opening: int
    movements: dict[Movement, int]
    closing: int
    closed: datetime.date | None
    closed_by: str | None


class Arrears(NamedTuple):
    """`yen` is what has been overdue for so many days. `contracts` have their oldest arrears among it."""

    fewest_days: int
    most_days: int | None
    contracts: int
    yen: int


@dataclass(frozen=True)
class Outstanding:
    """As of today: the contracts to bill by the end of this month, the held bills, and the arrears by age."""

    to_bill: int
    held: int
    overdue: tuple[Arrears, ...]


def first_month(transaction: Transaction) -> date:
    connection = transaction.connection
    days = months.closings(connection) or (*months.totals(connection), months.first_receipt_day(connection))
    return month_start(min(filter(None, days), default=transaction.today))


def figures(transaction: Transaction) -> list[MonthFigures]:
    """Of every month from the book's first to the present one."""
    totals, closings = months.totals(transaction.connection), months.closings(transaction.connection)
    found, balance, first = [], 0, first_month(transaction)
    for month in (month_start(first, n) for n in range(months_between(first, transaction.today) + 1)):
        yen = totals.get(month, Counter())
        movements = {name: sum(yen[kind] for kind in kinds) for name, kinds in KINDS.items()}
        opening, balance = balance, balance + sum(movements.values())
        closing = closings.get(month)
        closed = (closing.closed, closing.closed_by) if closing and closing.journal else (None, None)
        found.append(MonthFigures(month, opening, movements, balance, *closed))
    return found


def outstanding(transaction: Transaction) -> Outstanding:
    connection, today = transaction.connection, transaction.today
    unpaid, open_tasks = dues.before(connection, today), tasks.count_open(connection)
    overdue = []
    for fewest, most in AGES:
        aged = [each for each in unpaid if fewest <= (days := (today - each.due).days) <= (most or days)]
        overdue.append(Arrears(fewest, most, sum(e.contracts for e in aged), sum(e.yen for e in aged)))
    held = sum(open_tasks.get(code, 0) for code in HELD_BILL_CODES)
    return Outstanding(listing.count_to_bill(connection, today), held, tuple(overdue))
