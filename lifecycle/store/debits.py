"""What the bank was asked to collect, and what it answered."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, delete, func, select

from lifecycle.contract.core.customer import BankAccount
from lifecycle.store import tables as t
from lifecycle.store.bulk import among, insert_many, stream, update_many

_debit = t.debits.c


class Debit(NamedTuple):
    """One invoice in the request of `day`, with the bank's result code once that has come."""

    contract: str
    day: date
    invoice: str
    yen: int
    new_code: str
    account: str | None  # as JSON
    result: str | None = None


class Instruction(NamedTuple):
    """One line of a request to the bank: all that one contract is asked for on a day."""

    customer_number: str
    account: BankAccount
    yen: int
    new_code: str


def add(connection: Connection, debits: Sequence[Debit]) -> None:
    insert_many(connection, t.debits, [each._asdict() for each in debits])


def of_contracts(connection: Connection, ids: Collection[str]) -> list[Debit]:
    """The latest first."""
    query = select(*_debit[Debit._fields]).where(among(connection, _debit.contract, ids))
    return list(map(Debit._make, connection.execute(query.order_by(_debit.day.desc(), _debit.invoice)).all()))


def results_on(connection: Connection, day: date) -> set[str | None]:
    """None stands for those not yet answered. The set is empty if nothing was requested."""
    return set(connection.scalars(select(_debit.result).where(_debit.day == day).distinct()))


def unanswered(connection: Connection, day: date) -> Iterator[Instruction]:
    columns = (_debit.contract, t.mandates.c.customer_number, _debit.account, _debit.new_code)
    query = (
        select(*columns, func.sum(_debit.yen))
        .join(t.mandates, t.mandates.c.contract == _debit.contract)
        .where(_debit.day == day, _debit.result.is_(None), _debit.account.is_not(None))
    )
    for _, number, account, code, yen in stream(
        connection, query.group_by(*columns).order_by(_debit.contract)
    ):
        yield Instruction(number, BankAccount.model_validate_json(account), int(yen), code)


def set_results(connection: Connection, results: Mapping[tuple[str, date], str]) -> None:
    """By contract and day. The account is personal data, and goes."""
    rows = [
        {"result": code, "account": None, "contract": id, "day": day} for (id, day), code in results.items()
    ]
    update_many(connection, t.debits, rows, key=("contract", "day"))


def days_asked(connection: Connection, ids: Collection[str]) -> set[tuple[str, date]]:
    query = select(_debit.contract, _debit.day).where(among(connection, _debit.contract, ids))
    return {(id, day) for id, day in connection.execute(query).all()}


def contracts_on(connection: Connection, day: date) -> list[str]:
    return list(connection.scalars(select(_debit.contract).where(_debit.day == day).distinct()))


def delete_day(connection: Connection, day: date) -> None:
    connection.execute(delete(t.debits).where(_debit.day == day))
