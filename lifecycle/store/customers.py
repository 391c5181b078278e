"""Customers' details, and contracts listed with them. `Writer` stores them."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, select

from lifecycle.contract.core.customer import Customer
from lifecycle.store import searching
from lifecycle.store import tables as t
from lifecycle.store.bulk import Query

_customer, _contract = t.customers.c, t.contracts.c
_SUMMARIES: Query = select(
    *_contract["id", "pack", "state", "plan", "supply_point", "balance", "last_supply_day"], _customer.details
).outerjoin(t.customers, _customer.contract == _contract.id)


@dataclass(frozen=True)
class ContractSummary:
    id: str
    pack: str
    state: str
    plan: str
    supply_point: str | None
    balance: int
    last_supply_day: date | None
    customer: Customer


def _summaries(connection: Connection, query: Query) -> list[ContractSummary]:
    """The rows of `_SUMMARIES`, once it has been narrowed."""
    return [
        ContractSummary(
            **{name: value for name, value in row.items() if name != "details"},
            customer=Customer.model_validate_json(row["details"] or "{}"),
        )
        for row in connection.execute(query).mappings()
    ]


def search(
    connection: Connection, words: str, *, state: str | None, after: str, limit: int
) -> list[ContractSummary]:
    """By id or supply point, or by any part of a name, kana, phone number or address."""
    query = _SUMMARIES.where(_contract.id > after).order_by(_contract.id).limit(limit)
    if searching.searchable(words):
        query = query.where(searching.matching(connection, words, anywhere=True))
    return _summaries(connection, query.where(_contract.state == state) if state else query)


def names_of(connection: Connection, contracts: Collection[str]) -> dict[str, str]:
    query = select(_customer.contract, _customer.details).where(_customer.contract.in_(contracts))
    return {row.contract: Customer.model_validate_json(row.details).name for row in connection.execute(query)}


class Held(NamedTuple):
    contract: str
    customer_id: str
    place: str | None


def sharing(connection: Connection, customer_ids: Collection[str]) -> list[Held]:
    """The contracts that these customers hold now."""
    query = select(*_customer[Held._fields]).where(_customer.customer_id.in_(customer_ids))
    return [Held(*row) for row in connection.execute(query.order_by(_customer.contract))]


def erased(connection: Connection, contracts: Collection[str]) -> list[str]:
    query = select(_customer.contract).where(
        _customer.contract.in_(contracts), _customer.customer_id.is_(None)
    )
    return list(connection.scalars(query))


def of_contracts(connection: Connection, ids: Collection[str]) -> list[ContractSummary]:
    return _summaries(connection, _SUMMARIES.where(_contract.id.in_(ids)).order_by(_contract.id))
