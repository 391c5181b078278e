"""Notes of calls with customers. They are personal data, and go when their contract is erased."""

import datetime
from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import Connection, insert, select

from lifecycle.store import tables as t
from lifecycle.store.bulk import delete_many

_call = t.calls.c


class Call(NamedTuple):
    contract: str
    at: datetime.datetime
    by: str | None
    text: str


def add(connection: Connection, customer_id: str, call: Call) -> None:
    connection.execute(insert(t.calls).values(customer_id=customer_id, **call._asdict()))


def of_customer(connection: Connection, customer_id: str, *, offset: int, limit: int) -> list[Call]:
    """The latest first."""
    query = select(*_call[Call._fields]).where(_call.customer_id == customer_id).order_by(_call.id.desc())
    return [
        Call(contract, at.replace(tzinfo=datetime.UTC), by, text)
        for contract, at, by, text in connection.execute(query.offset(offset).limit(limit))
    ]


def erase(connection: Connection, contracts: Collection[str]) -> None:
    delete_many(connection, t.calls, "contract", contracts)
