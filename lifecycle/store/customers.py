"""Customers' details, and searching by them. `Writer` stores them."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple
from unicodedata import normalize

from sqlalchemy import (
    Connection,
    func,
    or_,
    select,
)

from lifecycle.contract.core.customer import Customer
from lifecycle.store import tables as t

_customer = t.customers.c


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


def searchable(text: str) -> str:
    """Text as searches compare it, whatever its width, case, spaces and hyphens."""
    return "".join(normalize("NFKC", text).casefold().replace("-", "").split())


def search(
    connection: Connection, words: str, *, state: str | None, after: str, limit: int
) -> list[ContractSummary]:
    """By id or supply point, or by part of a name, kana, phone number or address."""
    c = t.contracts.c
    columns = (c.id, c.pack, c.state, c.plan, c.supply_point, c.balance, c.last_supply_day, _customer.details)
    query = select(*columns).outerjoin(t.customers, _customer.contract == c.id).where(c.id > after)
    if wanted := searchable(words.replace("\x00", "")):
        by_id = func.replace(func.lower(c.id), "-", "").startswith(wanted, autoescape=True)
        by_point = c.supply_point == wanted
        anywhere = or_(by_id, by_point, _customer.search.contains(wanted, autoescape=True))
        query = query.where(or_(by_point, c.id == wanted) if re.fullmatch("[0-9]{22}", wanted) else anywhere)
    if state:
        query = query.where(c.state == state)
    return [
        ContractSummary(
            **{name: value for name, value in row.items() if name != "details"},
            customer=Customer.model_validate_json(row["details"] or "{}"),
        )
        for row in connection.execute(query.order_by(c.id).limit(limit)).mappings()
    ]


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
