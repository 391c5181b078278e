"""A customer's details: versions laid over one another, for as long as the facts that brought them stand.

Contracts with the same customer id share a name, an address and ways of contact. The bank account, the
place of use and the retailer before a switch belong to one contract.
"""

import json
from collections.abc import Sequence
from heapq import merge
from typing import Any

from lifecycle.contract.core.customer import OF_ONE_CONTRACT, Customer
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import Contract, Holder
from lifecycle.contract.events.about_customer import AboutCustomer
from lifecycle.contract.events.opening import Opening
from lifecycle.office.book import Transaction
from lifecycle.store import contracts, customer_versions, customers
from lifecycle.store.contracts import Stored
from lifecycle.store.customer_versions import CustomerVersion


def id_of(contract: str, holder: Holder) -> str:
    """Unless one was given, it is made of the contract's id and the number of the fact that brought them."""
    return holder.customer_id or f"{contract}.{holder.number or 1}"


def version_in(contract: str, number: int, fact: BaseFact) -> CustomerVersion | None:
    """The personal data that came with a fact, which its journal entry must not hold."""
    brought = fact.given("instead") or fact
    if not isinstance(brought, AboutCustomer) or not (brought.brings_details or isinstance(fact, Opening)):
        return None
    customer: Customer = getattr(brought, "customer", None) or Customer()
    place = customer.address if brought.place is None and isinstance(brought, Opening) else brought.place
    details = customer.model_dump_json(exclude_unset=True)
    return CustomerVersion(contract, number, "", brought.date, details, place or None, None)


def _placed(versions: Sequence[CustomerVersion], id: str, contract: Contract) -> list[CustomerVersion]:
    """The contract's own versions get their holder and their order, or are struck out."""
    chain = [(number, id_of(id, holder)) for holder in contract.holders for number in holder.versions]
    standing = {number: (position, customer) for position, (number, customer) in enumerate(chain)}
    placed = []
    for each in versions:
        position, customer = standing.get(each.number, (None, each.customer_id))
        placed.append(each._replace(position=position, customer_id=customer) if each.contract == id else each)
    return placed


def _details(versions: Sequence[CustomerVersion], contract: str, customer_id: str) -> Customer:
    chains: dict[str, list[tuple[int, CustomerVersion]]] = {}
    for entered, each in enumerate(versions):
        if each.customer_id == customer_id and each.position is not None:
            chains.setdefault(each.contract, []).append((entered, each))
    in_order = (sorted(chain, key=lambda pair: pair[1].position or 0) for chain in chains.values())
    fields: dict[str, Any] = {}
    for _, each in merge(*in_order, key=lambda pair: (pair[1].date, pair[0])):
        given = json.loads(each.details)
        fields |= (
            given
            if each.contract == contract
            else {k: v for k, v in given.items() if k not in OF_ONE_CONTRACT}
        )
    return Customer.model_validate(fields)


def _place(versions: Sequence[CustomerVersion], contract: str) -> str | None:
    own = [
        (e.position, e.place)
        for e in versions
        if e.contract == contract and e.position is not None and e.place
    ]
    return max(own)[1] if own else None


def _read(
    transaction: Transaction, id: str, contract: Contract, also: Sequence[str] = ()
) -> list[CustomerVersion]:
    transaction.writer.flush()
    ids = {*(id_of(id, holder) for holder in contract.holders), *also}
    return customer_versions.of(transaction.connection, contract=id, customers=ids)


def of_holder(
    transaction: Transaction, id: str, contract: Contract, holder: int, *, new: CustomerVersion | None = None
) -> Customer:
    """The latest details of someone who holds or held the contract, with a version that is not yet stored."""
    versions = _placed([*_read(transaction, id, contract), *filter(None, [new])], id, contract)
    found = next((each for each in contract.holders if each.number == holder), contract.holders[-1])
    return _details(versions, id, id_of(id, found))


def update(
    transaction: Transaction, stored: Stored, before: Contract, after: Contract, new: CustomerVersion | None
) -> None:
    """Bring the versions into line with the contract's holders, and then every contract that shares them."""
    if new is None and before.holders == after.holders:
        return
    id, writer, present = stored.id, transaction.writer, id_of(stored.id, after.holders[-1])
    is_stranger = not before.holders and after.holders[0].customer_id is None
    former = [id_of(id, holder) for holder in before.holders]
    if not is_stranger:  # the contracts that share the customer are written too
        writer.flush()
        sharers = customers.sharing(transaction.connection, {present, *former})
        if others := {each.contract for each in sharers} - {id}:
            contracts.lock_ids(transaction.connection, others)
    known = [] if is_stranger else _read(transaction, id, after, former)
    versions = _placed([*known, *filter(None, [new])], id, after)
    customer_versions.change(
        transaction.connection, [now for was, now in zip(known, versions, strict=False) if was != now]
    )
    if new:
        writer.customer_version(versions[-1])
    stored.details = writer.customer(id, present, _details(versions, id, present), _place(versions, id))
    stored.customer_id, stored.place = present, _place(versions, id)
    if any(each.contract != id for each in known):
        shared = customers.sharing(
            transaction.connection, {each.customer_id for each in versions} | {*former}
        )
        for other, customer_id, place in (each for each in shared if each.contract != id):
            writer.customer(other, customer_id, _details(versions, other, customer_id), place)


def erase(transaction: Transaction, stored: Stored) -> None:
    """What the customer's other contracts still need stays, until the last of them is erased too."""
    connection, id = transaction.connection, stored.id
    versions = _read(transaction, id, stored.contract)
    erased = {id, *customers.erased(connection, {each.contract for each in versions})}
    needed = {each.customer_id for each in versions if each.contract not in erased}
    needed |= {
        e.customer_id
        for e in customers.sharing(connection, {e.customer_id for e in versions})
        if e.contract != id
    }
    gone = [
        e for e in versions if e.contract in erased and (e.customer_id not in needed or e.position is None)
    ]
    customer_versions.remove(connection, gone)
    kept = [each for each in versions if each.contract == id and each not in gone]
    customer_versions.change(connection, [_without_what_is_the_contracts(each) for each in kept])
    transaction.writer.customer(id, None, Customer(), None)


def _without_what_is_the_contracts(version: CustomerVersion) -> CustomerVersion:
    shared = {
        name: value for name, value in json.loads(version.details).items() if name not in OF_ONE_CONTRACT
    }
    return version._replace(details=json.dumps(shared, ensure_ascii=False), place=None)
