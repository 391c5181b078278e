"""Reading the whole book for export, a few rows at a time, in an order that depends on its contents alone."""

from collections.abc import Iterator
from datetime import date

from lifecycle.contract.core.effects import CHARGE_KINDS, Effect, Entry, GridRequest, in_force
from lifecycle.office.book import Transaction
from lifecycle.office.moving import shadow
from lifecycle.store import contracts, effects, ledger, months, outbox
from lifecycle.store import receipts as stored_receipts
from lifecycle.store.bulk import Days as Days
from lifecycle.store.contracts import Stored

BATCH_SIZE = 500


def charges(transaction: Transaction, posted: Days) -> Iterator[ledger.PostedEntry]:
    return ledger.by_contract(transaction.connection, posted, kinds=CHARGE_KINDS)


def notices(transaction: Transaction, dated: Days) -> Iterator[outbox.FiledNotice]:
    return outbox.dated(transaction.connection, dated)


def _batches(transaction: Transaction) -> Iterator[list[Stored]]:
    after = ""
    while batch := contracts.page(transaction.connection, after=after, limit=BATCH_SIZE):
        after = batch[-1].id
        yield batch


def every_contract(transaction: Transaction) -> Iterator[Stored]:
    return (stored for batch in _batches(transaction) for stored in batch)


def with_bills(transaction: Transaction) -> Iterator[tuple[Stored, list[Entry]]]:
    """Every contract, with the entries of the bills that stand, the earliest first."""
    for batch in _batches(transaction):
        past = effects.of_contracts(transaction.connection, [stored.id for stored in batch])
        for stored in batch:
            billed = (entry for entry in in_force(past[stored.id], Entry).values() if entry.bill)
            yield stored, sorted(billed, key=lambda entry: entry.key)


def with_a_balance(transaction: Transaction) -> Iterator[Stored]:
    return contracts.with_a_balance(transaction.connection)


def entries(transaction: Transaction, posted: Days) -> Iterator[ledger.PostedEntry]:
    return ledger.by_posting_day(transaction.connection, posted)


def with_tax(transaction: Transaction, posted: Days) -> Iterator[tuple[date, str, Effect]]:
    return effects.with_tax(transaction.connection, posted)


def booked_entries(transaction: Transaction, booked: Days) -> Iterator[tuple[date, ledger.PostedEntry]]:
    return ledger.by_booking_day(transaction.connection, booked)


def booked_with_tax(transaction: Transaction, booked: Days) -> Iterator[tuple[date, str, Effect]]:
    return effects.with_tax_booked(transaction.connection, booked)


def booked_receipts(transaction: Transaction) -> Iterator[tuple[date, stored_receipts.StoredReceipt]]:
    """Each on its own date, or on its day of entry if that date's month was closed by then."""
    closings = months.closings(transaction.connection).values()
    for each in receipts(transaction):
        is_late = any(c.month >= each.date.replace(day=1) and c.last_receipt < each.id for c in closings)
        yield each.entered if is_late else each.date, each


def from_suspense(transaction: Transaction) -> set[tuple[str, int]]:
    """The contract and `seq` of each ledger row whose money came from suspense or went back there."""
    return stored_receipts.ledger_rows(transaction.connection)


def receipts(transaction: Transaction) -> Iterator[stored_receipts.StoredReceipt]:
    """All that have ever been in suspense."""
    return stored_receipts.every(transaction.connection)


def grid_requests(transaction: Transaction, posted: Days) -> Iterator[tuple[date, Stored, GridRequest]]:
    shadow.require_live(transaction)
    return effects.grid_requests(transaction.connection, posted)
