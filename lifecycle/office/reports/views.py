"""Reading the book: a contract, and the tasks."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from lifecycle.basics.errors import ConflictError, NotFoundError
from lifecycle.basics.fields import CONTRACT_ID
from lifecycle.basics.messages import Message
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import Effect
from lifecycle.contract.core.journal import JournalEntry
from lifecycle.contract.core.state import Contract
from lifecycle.contract.reports.dates import Dates, key_dates
from lifecycle.contract.tasks import HELD_BILL
from lifecycle.office.book import Transaction
from lifecycle.store import contracts, journal
from lifecycle.store import tasks as stored_tasks
from lifecycle.store.contracts import Stored


@dataclass(frozen=True)
class ContractView:
    """A contract as of the last fact or run. `snapshot` and `journal` are not public API."""

    id: str
    pack: str
    state: str
    plan: str
    supply_point: str | None
    customer: Customer
    dates: Dates
    balance: int
    next_due: datetime.date | None
    customer_id: str | None
    place: str  # where the electricity is used
    effects: Sequence[Effect] = field(repr=False)
    snapshot: Contract = field(repr=False)
    journal: Sequence[JournalEntry] = field(repr=False)
    moved_from: str | None = None  # the contracts of the customer's last home and next
    moved_to: str | None = None


@dataclass(frozen=True)
class OpenTask:
    id: int
    contract: str | None
    code: str
    text: str
    source: str
    urgent: bool
    opened: datetime.date


def find(transaction: Transaction, id: str, *, lock: bool = False) -> Stored:
    found = contracts.by_id(transaction.connection, [id], lock=lock) if re.fullmatch(CONTRACT_ID, id) else []
    if not found:
        raise NotFoundError(Message("no_contract", id=id[:70]))
    return found[0]


def contract(transaction: Transaction, id: str) -> ContractView:
    stored = find(transaction, id)
    snapshot, history = stored.contract, journal.history(transaction.connection, id)
    return ContractView(
        id=id,
        pack=stored.pack,
        state=snapshot.state,
        plan=snapshot.tariff.plan,
        supply_point=snapshot.supply_point,
        customer=stored.customer,
        dates=key_dates(snapshot, transaction.rules(stored.pack)),
        balance=snapshot.account.balance,
        next_due=stored.next_due,
        customer_id=stored.customer_id,
        place=stored.place or stored.customer.address,
        effects=history.effects,
        snapshot=snapshot,
        journal=history.journal,
        moved_from=snapshot.application.moved_from,
        moved_to=snapshot.move.to if snapshot.move else None,
    )


def tasks(
    transaction: Transaction, *, contract: str | None, code: str | None, offset: int, limit: int | None
) -> list[OpenTask]:
    rows = stored_tasks.still_open(
        transaction.connection, contract=contract, code=code, offset=offset, limit=limit
    )
    return [open_task(row) for row in rows]


def open_task(row: stored_tasks.StoredTask) -> OpenTask:
    return OpenTask(row.id, row.contract or None, row.code, row.text, row.source, row.urgent, row.opened)


def close_task(transaction: Transaction, id: int, *, by: str | None) -> None:
    task = stored_tasks.find(transaction.connection, id)
    if task is None:
        raise NotFoundError(Message("no_task", id=id))
    if task.closed is None and closes_by_itself(task.key):
        raise ConflictError(Message("task_closes_itself", id=id))
    stored_tasks.close(transaction.connection, id, day=transaction.today, by=by)


def closes_by_itself(key: str) -> bool:
    """Held bills, parked contracts and unassigned money would be lost sight of if these were dismissed."""
    return key == "parked" or key.startswith((HELD_BILL, "pack_edited:", "mail_refused:", "suspense:"))
