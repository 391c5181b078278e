"""What a contract's facts bring about outside it: the contract for a new home, and receipts from suspense."""

from collections.abc import Sequence
from datetime import date

from lifecycle.basics.errors import ConflictError
from lifecycle.basics.messages import Message
from lifecycle.basics.money import show_yen
from lifecycle.contract.core.effects import Task
from lifecycle.contract.core.journal import JournalEntry, standing
from lifecycle.contract.core.words import PAYMENT_METHODS
from lifecycle.contract.events.leaving.move_house import MoveHouse
from lifecycle.contract.events.paying.payment import Payment
from lifecycle.contract.reconciling.differences import Differences, differences
from lifecycle.office.book import Transaction
from lifecycle.store import journal as stored_journal
from lifecycle.store import receipts
from lifecycle.store.receipts import StoredReceipt


def homes(journal: Sequence[JournalEntry]) -> dict[str, MoveHouse]:
    """The moves that stand, by the id of the contract that each opens."""
    moves = (entry.item for entry in standing(journal) if isinstance(entry.item, MoveHouse))
    return {move.to.contract: move for move in moves if move.to}


def home_differences(
    before: Sequence[JournalEntry], added: Sequence[JournalEntry]
) -> Differences[str, MoveHouse]:
    return differences(homes(before), homes([*before, *added]), lambda a, b: (a.date, a.to) == (b.date, b.to))


def check_new_home(home: str, today: date, cause: str) -> Task:
    text = f"引越しの記録と転居先の契約 {home} が合いません（{cause}）。転居先の契約をご確認ください。"
    return Task(f"check_new_home:{home}", today, "", text, "check_new_home", urgent=True)


def receipts_to_reopen(
    transaction: Transaction, contract: str, journal: Sequence[JournalEntry], *, strict: bool = True
) -> list[StoredReceipt]:
    """Those whose payment was voided. One that bounced has gone back through the bank instead."""
    assigned = {each.entry or "": each for each in receipts.assigned_to(transaction.connection, contract)}
    unbounced = standing([entry for entry in journal if entry.type != "reverse_payment"]) if assigned else ()
    paid = {f"payment#{e.number}": e.item.yen for e in unbounced if isinstance(e.item, Payment)}
    wrong = differences({key: each.yen for key, each in assigned.items()}, paid).undo
    if strict and (changed := next((assigned[key] for key in wrong if key in paid), None)):
        raise ConflictError(Message("receipt_amount_fixed", id=changed.id, yen=changed.yen))
    return [assigned[key] for key in wrong if key not in paid]


def reopen(transaction: Transaction, receipt: StoredReceipt) -> None:
    """Put a receipt back in suspense, once the reversal of its payment has been kept."""
    transaction.writer.flush()
    connection, contract, key = transaction.connection, receipt.contract or "", receipt.entry or ""
    payments = stored_journal.signed(connection, contract, types=["payment"])
    payer = next((each.note for each in payments if f"payment#{each.entry.number}" == key), None)
    receipts.tie_to_ledger(connection, contract, key)
    receipts.reopen(connection, receipt.id, payer=payer or "")
    announce(transaction, receipt.id, receipt.date, receipt.yen, receipt.method)


def announce(transaction: Transaction, id: int, day: date, yen: int, method: str) -> None:
    text = (
        f"{day} の入金 {show_yen(yen)}（{PAYMENT_METHODS[method]}）は契約を"
        f"特定できないため、仮受金 {id} としています。契約に充当するか、返金してください。"
    )
    transaction.writer.open_task("", Task(f"suspense:{id}", transaction.today, "", text, "suspense"))
