"""Direct debits: what the bank has been asked to collect, and what it answered."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from hashlib import blake2b
from typing import NamedTuple

from sqlalchemy import bindparam, delete, func, insert, select, update

from lifecycle.basics.errors import ConflictError, NotFoundError
from lifecycle.basics.fields import MAX_YEN
from lifecycle.contract.core.customer import BankAccount, Customer
from lifecycle.contract.core.effects import Task
from lifecycle.contract.core.state import Debt
from lifecycle.office.book import Transaction
from lifecycle.office.reports.listings import stream
from lifecycle.store import contracts
from lifecycle.store import tables as t
from lifecycle.store.contracts import Stored

BATCH_SIZE = 500
# The 新規コード, which tells the bank when to look at its mandate.
AS_BEFORE, FIRST_DEBIT, NEW_ACCOUNT = "0", "1", "2"
_debit, _mandate = t.debits.c, t.mandates.c


class Instruction(NamedTuple):
    """One line of a request to the bank."""

    customer_number: str
    account: BankAccount
    yen: int
    new_code: str


class Answer(NamedTuple):
    """The bank's result for the request of `day`, with the account if it collected."""

    contract: str
    day: date
    result: str
    account: BankAccount | None


@dataclass
class Request:
    """A contract's debit of one day: the yen of each invoice, and the bank's result once it has come."""

    day: date
    result: str | None
    invoices: dict[str, int] = field(default_factory=dict)


def adopt_mandates(transaction: Transaction, mandates: Sequence[tuple[str, str, BankAccount | None]]) -> None:
    """Keep each contract's customer number, by which the bank already knows its account."""
    rows = [
        {"contract": contract, "customer_number": number, "account": _digest(account) if account else ""}
        for contract, number, account in mandates
    ]
    if rows:
        transaction.connection.execute(insert(t.mandates), rows)


def contracts_numbered(transaction: Transaction, numbers: Collection[str]) -> dict[str, str]:
    """The contract that has each customer number."""
    query = select(t.mandates).where(_mandate.customer_number.in_(numbers))
    return {row.customer_number: row.contract for row in transaction.connection.execute(query)}


def requests_of(transaction: Transaction, ids: Collection[str]) -> dict[str, list[Request]]:
    """The latest first."""
    found: dict[str, list[Request]] = defaultdict(list)
    query = select(t.debits).where(_debit.contract.in_(ids)).order_by(_debit.day.desc(), _debit.invoice)
    for row in transaction.connection.execute(query):
        requests = found[row.contract]
        if not requests or requests[-1].day != row.day:
            requests.append(Request(row.day, row.result))
        requests[-1].invoices[row.invoice] = row.yen
    return found


def request(
    transaction: Transaction,
    *,
    day: date,
    due_by: date,
    retry: bool,
    is_usable: Callable[[BankAccount], bool],
) -> None:
    """Settle what is collected on `day`. Once that is done, asking again changes nothing."""
    if transaction.connection.scalar(select(_debit.day).where(_debit.day == day).limit(1)):
        return
    c, after = t.contracts.c, ""
    owing = contracts.selection().where(c.balance > 0).order_by(c.id).limit(BATCH_SIZE)
    while batch := contracts.read(transaction.connection, owing.where(c.id > after)):
        after, earlier = batch[-1].id, requests_of(transaction, [stored.id for stored in batch])
        asked = []
        for stored in batch:
            if debts := _to_collect(stored, earlier[stored.id], due_by, retry):
                account = stored.customer.bank_account
                if account and is_usable(account) and sum(debt.owed for debt in debts) <= MAX_YEN:
                    asked.append((stored.id, account, debts))
                    transaction.writer.close_task(stored.id, "no_mandate")
                else:
                    text = "口座振替を依頼できません。振替口座、口座名義（カナ）と請求額を確認してください。"
                    transaction.writer.open_task(stored.id, Task("no_mandate", day, "", text, "no_mandate"))
        _ask(transaction, day, asked)
        transaction.writer.flush()


def _to_collect(stored: Stored, earlier: Sequence[Request], due_by: date, retry: bool) -> list[Debt]:
    contract = stored.contract
    if contract.payment_method != "debit":
        return []
    awaited = {invoice for each in earlier if each.result is None for invoice in each.invoices}
    answered = set() if retry else {invoice for each in earlier for invoice in each.invoices}
    return [
        debt
        for debt in contract.account.debts
        if debt.due <= due_by
        and debt.invoice not in awaited | answered
        # An invoice that was split into instalments while the bank had it.
        and not any(debt.invoice.startswith(f"{invoice}/") for invoice in awaited)
    ]


def _ask(transaction: Transaction, day: date, asked: Sequence[tuple[str, BankAccount, list[Debt]]]) -> None:
    if not asked:
        return
    connection = transaction.connection
    query = select(t.mandates).where(_mandate.contract.in_([id for id, _, _ in asked]))
    known = {row.contract: row.account for row in connection.execute(query)}
    adopt_mandates(transaction, [(id, _own_number(id), None) for id, _, _ in asked if id not in known])
    rows = []
    for id, account, debts in asked:
        code = (
            AS_BEFORE if known.get(id) == _digest(account) else NEW_ACCOUNT if known.get(id) else FIRST_DEBIT
        )
        rows += [
            {"contract": id, "day": day, "invoice": debt.invoice, "yen": debt.owed, "new_code": code}
            for debt in debts
        ]
    connection.execute(insert(t.debits), rows)


def _own_number(contract: str) -> str:
    """Made from the id, so that a book restored from a backup still knows the numbers in a result."""
    return f"9{int.from_bytes(blake2b(contract.encode(), digest_size=16).digest()) % 10**19:019}"


def _digest(account: BankAccount) -> str:
    text = f"{account.bank} {account.branch} {account.type} {int(account.number)}"
    return blake2b(text.encode(), digest_size=8).hexdigest()


def instructions(transaction: Transaction, day: date) -> Iterator[Instruction]:
    columns = (_debit.contract, _mandate.customer_number, t.customers.c.details, _debit.new_code)
    query = (
        select(*columns, func.sum(_debit.yen))
        .join(t.mandates, _mandate.contract == _debit.contract)
        .join(t.customers, t.customers.c.contract == _debit.contract)
        .where(_debit.day == day, _debit.result.is_(None))
    )
    for _, number, details, code, yen in stream(
        transaction, query.group_by(*columns).order_by(_debit.contract)
    ):
        if account := Customer.model_validate_json(details).bank_account:
            yield Instruction(number, account, int(yen), code)


def record_results(transaction: Transaction, answers: Sequence[Answer]) -> None:
    if answers:
        marking = update(t.debits).where(_debit.contract == bindparam("of"), _debit.day == bindparam("on"))
        rows = [{"of": each.contract, "on": each.day, "result": each.result} for each in answers]
        transaction.connection.execute(marking, rows)
    if proven := [
        {"of": each.contract, "account": _digest(each.account)} for each in answers if each.account
    ]:
        transaction.connection.execute(update(t.mandates).where(_mandate.contract == bindparam("of")), proven)


def failures_told(transaction: Transaction, keys: Collection[str], ids: Collection[str]) -> set[str]:
    """The keys that have had a task. It is all the trace that a failed debit of another system's leaves."""
    task = t.tasks.c
    query = select(task.key).where(task.contract.in_(["", *ids]), task.key.in_(keys))
    return set(transaction.connection.scalars(query))


def withdraw(transaction: Transaction, day: date) -> None:
    """Forget a request that the bank never got, so that its invoices can be asked for on another day."""
    results = set(transaction.connection.scalars(select(_debit.result).where(_debit.day == day).distinct()))
    if not results:
        raise NotFoundError(f"no debit was requested for {day}")
    if results != {None}:
        raise ConflictError(f"the bank has already answered the request for {day}")
    transaction.connection.execute(delete(t.debits).where(_debit.day == day))
