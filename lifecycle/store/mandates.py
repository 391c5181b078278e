"""The numbers by which the bank knows contracts."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from sqlalchemy import Connection, select

from lifecycle.store import tables as t
from lifecycle.store.bulk import among, insert_many, update_many

_mandate = t.mandates.c


class Mandate(NamedTuple):
    """`account` is a hash of the account that the bank last heard of, or empty."""

    contract: str
    customer_number: str
    account: str


def add(connection: Connection, mandates: Sequence[Mandate]) -> None:
    insert_many(connection, t.mandates, [each._asdict() for each in mandates])


def contracts_numbered(connection: Connection, numbers: Collection[str]) -> dict[str, str]:
    query = select(_mandate.customer_number, _mandate.contract).where(
        among(connection, _mandate.customer_number, numbers)
    )
    return {row[0]: row[1] for row in connection.execute(query).all()}


def accounts_of(connection: Connection, contracts: Collection[str]) -> dict[str, str]:
    query = select(t.mandates).where(among(connection, _mandate.contract, contracts))
    return {row.contract: row.account for row in connection.execute(query)}


def set_accounts(connection: Connection, accounts: Mapping[str, str]) -> None:
    rows = [{"account": account, "contract": contract} for contract, account in accounts.items()]
    update_many(connection, t.mandates, rows, key="contract")
