"""Reading the whole book for export, a few rows at a time, in an order that depends on its contents alone."""

from collections.abc import Iterator
from datetime import date

from lifecycle.contract.core.effects import CHARGE_KINDS, GridRequest, Invoice
from lifecycle.office.book import Transaction
from lifecycle.store import contracts, effects, ledger, outbox
from lifecycle.store import receipts as stored_receipts
from lifecycle.store.bulk import Days as Days
from lifecycle.store.contracts import Stored


def charges(transaction: Transaction, posted: Days) -> Iterator[ledger.PostedEntry]:
    return ledger.by_contract(transaction.connection, posted, kinds=CHARGE_KINDS)


def notices(transaction: Transaction, dated: Days) -> Iterator[outbox.FiledNotice]:
    return outbox.dated(transaction.connection, dated)


def with_a_balance(transaction: Transaction) -> Iterator[Stored]:
    return contracts.with_a_balance(transaction.connection)


def entries(transaction: Transaction, posted: Days) -> Iterator[ledger.PostedEntry]:
    return ledger.by_posting_day(transaction.connection, posted)


def invoices(transaction: Transaction, posted: Days) -> Iterator[tuple[date, str, Invoice]]:
    """Each with its posting day and its contract."""
    return effects.invoices(transaction.connection, posted)


def replaced_by(transaction: Transaction, contract: str, correction: Invoice) -> Invoice:
    """The invoice as it last stood before this correction of it."""
    made = effects.of_contracts(transaction.connection, [contract])[contract]
    issued = [effect for effect in made if isinstance(effect, Invoice)]
    earlier = issued[: issued.index(correction)]
    return [each for each in earlier if correction.corrects in (each.number, each.corrects)][-1]


def receipts(transaction: Transaction) -> Iterator[stored_receipts.StoredReceipt]:
    """All that have ever been in suspense."""
    return stored_receipts.every(transaction.connection)


def grid_requests(transaction: Transaction, posted: Days) -> Iterator[tuple[date, Stored, GridRequest]]:
    return effects.grid_requests(transaction.connection, posted)
