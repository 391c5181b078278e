"""What an import asks of the book: whose row is this, and has it been taken before?"""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from lifecycle.contract.core.journal import standing
from lifecycle.contract.core.state import UNDONE, Contract
from lifecycle.contract.events.metered import Span
from lifecycle.office.book import Transaction
from lifecycle.store import contracts, journal, receipts
from lifecycle.store import keys as used_keys


class ListedContract(NamedTuple):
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
        self.by_id: dict[str, ListedContract] = {}
        self.at_point: dict[str, list[ListedContract]] = defaultdict(list)
        rows = contracts.listed(transaction.connection, ids=ids, points=points)
        for id, point, state, balance, last_day, snapshot in rows:
            first_day = Contract.from_json(snapshot).supply_start
            self.by_id[id] = listed = ListedContract(
                id, point, state, balance, first_day or date.max, last_day or date.max
            )
            if point and state not in UNDONE:
                self.at_point[point].append(listed)

    def supplying(self, point: str, first: date, last: date) -> list[ListedContract]:
        """Those that supplied the point on any of these days, the earliest first."""
        found = (each for each in self.at_point[point] if each.first_day <= last and first <= each.last_day)
        return sorted(found, key=lambda each: each.first_day)


def taken(transaction: Transaction, keys: Collection[str]) -> dict[str, int]:
    """The number of the fact that each of these keys became, or 0 if it went into suspense."""
    transaction.writer.flush()
    held = dict.fromkeys(receipts.used_keys(transaction.connection, keys), 0)
    return held | {key: used.number for key, used in used_keys.used(transaction.connection, keys).items()}


def keyed_by_text_through(transaction: Transaction) -> date:
    return used_keys.keyed_by_text_through(transaction.connection)


def journal_length(transaction: Transaction, id: str) -> int:
    return journal.last_numbers(transaction.connection, [id]).get(id, 0)


def usage_from(transaction: Transaction, numbers: dict[str, int]) -> dict[str, list[Span]]:
    """Each contract's usage that still stands, from its fact of that number on.

    A contract with nothing after that fact is left out, which spares reading its figures.
    """
    connection, types = transaction.connection, ("usage", "agree_usage", "void")
    last = journal.last_numbers(connection, numbers, types=types)
    ids = [id for id, number in last.items() if number > numbers[id]]
    found = journal.of_contracts(connection, ids, types=types, first=min(numbers.values()))
    since = {id: [entry for entry in found[id] if entry.number >= numbers[id]] for id in ids}
    return {
        id: [entry.item for entry in standing(entries) if isinstance(entry.item, Span)]
        for id, entries in since.items()
    }


def at_points(transaction: Transaction, points: Collection[str]) -> list[contracts.Stored]:
    transaction.writer.flush()
    return contracts.at_points(transaction.connection, points, lock=False)
