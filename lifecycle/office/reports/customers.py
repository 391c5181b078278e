"""A customer with all their contracts, and the notes of calls with them."""

import datetime
from dataclasses import dataclass
from typing import NamedTuple

from lifecycle.basics.errors import ConflictError, InputError, NotFoundError
from lifecycle.basics.messages import Message
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import Entry, in_force
from lifecycle.office.book import Transaction
from lifecycle.office.reports import views
from lifecycle.store import calls, customers, effects
from lifecycle.store.customers import ContractSummary

MAX_NOTE_LENGTH = 2000


class Use(NamedTuple):
    """One bill, under the day after its period's last."""

    read_on: datetime.date
    kwh: int
    yen: int


@dataclass(frozen=True)
class HeldContract:
    summary: ContractSummary
    place: str
    use: list[Use]


@dataclass(frozen=True)
class CustomerView:
    """`contracts` is the page that was asked for, of `contract_count`."""

    id: str
    details: Customer
    contract_count: int
    contracts: list[HeldContract]


def customer(transaction: Transaction, id: str, *, offset: int, limit: int) -> CustomerView:
    connection = transaction.connection
    held = customers.sharing(connection, [id]) if id.isprintable() else []
    if not held[offset:]:
        raise NotFoundError(Message("no_such_customer", id=id[:70]))
    places = {each.contract: each.place for each in held[offset : offset + limit]}
    found, history = [], effects.of_contracts(connection, places)
    for each in customers.of_contracts(connection, places):
        bills = [entry.bill for entry in in_force(history[each.id], Entry).values() if entry.bill]
        use = sorted(Use(bill.end + datetime.timedelta(1), bill.kwh, bill.yen) for bill in bills)
        found.append(HeldContract(each, places[each.id] or each.customer.address, use))
    return CustomerView(id, found[0].summary.customer, len(held), found)


def note_call(transaction: Transaction, contract: str, text: str, *, by: str | None) -> None:
    customer_id, text = views.find(transaction, contract, lock=True).customer_id, text.strip()
    if customer_id is None:
        raise ConflictError(Message("customer_is_erased", id=contract))
    if not 0 < len(text) <= MAX_NOTE_LENGTH or "\x00" in text:
        raise InputError(Message("not_printable", most=MAX_NOTE_LENGTH))
    calls.add(transaction.connection, customer_id, calls.Call(contract, transaction.now, by, text))
