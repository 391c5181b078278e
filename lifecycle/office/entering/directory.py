"""What an import asks of the book: whose row is this, and has it been taken before?"""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from sqlalchemy import func, or_, select

from lifecycle.contract.core import facts
from lifecycle.contract.core.journal import JournalEntry
from lifecycle.contract.core.state import UNDONE, Contract
from lifecycle.contract.replay import standing
from lifecycle.office.book import Transaction
from lifecycle.store import tables as t


class Holder(NamedTuple):
    """A contract, and its days of supply. Until those are fixed they are `date.max`."""

    id: str
    supply_point: str | None
    state: str
    balance: int
    first_day: date
    last_day: date


class Directory:
    """The contracts that a batch of rows names."""

    def __init__(
        self, transaction: Transaction, *, ids: Collection[str], points: Collection[str] = ()
    ) -> None:
        transaction.writer.flush()
        self.by_id: dict[str, Holder] = {}
        self.at_point: dict[str, list[Holder]] = defaultdict(list)
        c = t.contracts.c
        query = select(c.id, c.supply_point, c.state, c.balance, c.last_supply_day, c.snapshot)
        query = query.where(or_(c.id.in_(ids), c.supply_point.in_(points)))
        for id, point, state, balance, last_day, snapshot in transaction.connection.execute(query):
            first_day = Contract.from_json(snapshot).supply_start
            self.by_id[id] = holder = Holder(
                id, point, state, balance, first_day or date.max, last_day or date.max
            )
            if state not in UNDONE:
                self.at_point[point].append(holder)

    def supplying(self, point: str, first: date, last: date) -> list[Holder]:
        """Those that supplied the point on any of these days, the earliest first."""
        found = (each for each in self.at_point[point] if each.first_day <= last and first <= each.last_day)
        return sorted(found, key=lambda each: each.first_day)


def taken(transaction: Transaction, keys: Collection[str]) -> dict[str, int]:
    """The number of the fact that each of these keys became, or 0 if it went into suspense."""
    transaction.writer.flush()
    k, r = t.keys.c, t.receipts.c
    held = dict.fromkeys(transaction.connection.scalars(select(r.key).where(r.key.in_(keys))), 0)
    recorded = transaction.connection.execute(select(k.key, k.number).where(k.key.in_(keys)))
    return held | {row.key: row.number for row in recorded}


def journal_length(transaction: Transaction, id: str) -> int:
    j = t.journal.c
    return transaction.connection.scalar(select(func.max(j.number)).where(j.contract == id)) or 0


def usage_from(transaction: Transaction, numbers: dict[str, int]) -> dict[str, list[facts.Span]]:
    """Each contract's usage that still stands, from its fact of that number on.

    A contract with nothing after that fact is left out, which spares reading its figures.
    """
    j = t.journal.c
    relevant = j.type.in_(["usage", "agree_usage", "void"])
    listed = transaction.connection.execute(
        select(j.contract, j.number).where(relevant, j.contract.in_(numbers))
    )
    journals: dict[str, list[JournalEntry]] = {id: [] for id, number in listed if number > numbers[id]}
    query = select(j.contract, j.number, j.entered, j.type, j.body)
    query = query.where(relevant, j.contract.in_(journals), j.number >= min(numbers.values()))
    for id, number, entered, type, body in transaction.connection.execute(
        query.order_by(j.contract, j.number)
    ):
        if number >= numbers[id]:
            journals[id].append(JournalEntry.read(number=number, entered=entered, type=type, body=body))
    return {
        id: [entry.item for entry in standing(journal) if isinstance(entry.item, facts.Span)]
        for id, journal in journals.items()
    }
