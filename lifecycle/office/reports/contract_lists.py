"""Contracts a page at a time, with their arrears, and the number for a new one."""

import datetime
from dataclasses import dataclass
from itertools import count

from lifecycle.office.book import Transaction
from lifecycle.store import contracts, dues, listing
from lifecycle.store.customers import ContractSummary

_SERIAL_DIGITS = 6


@dataclass(frozen=True)
class ListedContract:
    """`overdue` is all that is past its due date, and `overdue_since` the earliest such date."""

    summary: ContractSummary
    overdue_since: datetime.date | None
    overdue: int


def listed(
    transaction: Transaction, wanted: listing.Wanted, *, offset: int, limit: int
) -> list[ListedContract]:
    connection, today = transaction.connection, transaction.today
    found = listing.contracts(connection, wanted, today=today, offset=offset, limit=limit)
    late = dues.overdue(connection, [each.id for each in found], today)
    return [ListedContract(each, *late.get(each.id, (None, 0))) for each in found]


def next_id(transaction: Transaction) -> str:
    """Such as C2410000001: the year and month, and a serial number."""
    connection, prefix = transaction.connection, f"C{transaction.today:%y%m}"
    last = listing.last_id_between(connection, prefix + "0" * _SERIAL_DIGITS, prefix + "9" * _SERIAL_DIGITS)
    serial = (last or "")[len(prefix) :][:_SERIAL_DIGITS]
    ids = (f"{prefix}{n:0{_SERIAL_DIGITS}}" for n in count(int(serial) + 1 if serial.isdecimal() else 1))
    return next(id for id in ids if not contracts.exists(connection, id=id))
