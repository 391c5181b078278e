"""Direct debits: what the bank has been asked to collect, and what it answered."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from hashlib import blake2b
from typing import NamedTuple

from lifecycle.basics.errors import ConflictError, NotFoundError
from lifecycle.basics.fields import MAX_YEN
from lifecycle.basics.messages import Message
from lifecycle.contract.core.customer import BankAccount
from lifecycle.contract.core.effects import Task
from lifecycle.contract.core.state import Debt
from lifecycle.office.book import Transaction
from lifecycle.store import contracts, debits, mandates, tasks
from lifecycle.store.contracts import Stored
from lifecycle.store.debits import Debit
from lifecycle.store.mandates import Mandate

BATCH_SIZE = 500
# The 新規コード, which tells the bank when to look at its mandate.
AS_BEFORE, FIRST_DEBIT, NEW_ACCOUNT = "0", "1", "2"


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


def adopt_mandates(transaction: Transaction, known: Sequence[tuple[str, str, BankAccount | None]]) -> None:
    """Keep each contract's customer number, by which the bank already knows its account."""
    rows = [Mandate(id, number, _digest(account) if account else "") for id, number, account in known]
    mandates.add(transaction.connection, rows)


def contracts_numbered(transaction: Transaction, numbers: Collection[str]) -> dict[str, str]:
    """The contract that has each customer number."""
    return mandates.contracts_numbered(transaction.connection, numbers)


def requests_of(transaction: Transaction, ids: Collection[str]) -> dict[str, list[Request]]:
    """The latest first."""
    found: dict[str, list[Request]] = defaultdict(list)
    for row in debits.of_contracts(transaction.connection, ids):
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
    if debits.results_on(transaction.connection, day):
        return
    after = ""
    while batch := contracts.page(transaction.connection, after=after, limit=BATCH_SIZE, owing=True):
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
    known = mandates.accounts_of(connection, [id for id, _, _ in asked])
    adopt_mandates(transaction, [(id, _own_number(id), None) for id, _, _ in asked if id not in known])
    rows = []
    for id, account, debts in asked:
        code = (
            AS_BEFORE if known.get(id) == _digest(account) else NEW_ACCOUNT if known.get(id) else FIRST_DEBIT
        )
        rows += [Debit(id, day, debt.invoice, debt.owed, code) for debt in debts]
    debits.add(connection, rows)


def _own_number(contract: str) -> str:
    """Made from the id, so that a book restored from a backup still knows the numbers in a result."""
    return f"9{int.from_bytes(blake2b(contract.encode(), digest_size=16).digest()) % 10**19:019}"


def _digest(account: BankAccount) -> str:
    text = f"{account.bank} {account.branch} {account.type} {int(account.number)}"
    return blake2b(text.encode(), digest_size=8).hexdigest()


def instructions(transaction: Transaction, day: date) -> Iterator[Instruction]:
    for each in debits.unanswered(transaction.connection, day):
        if account := each.customer.bank_account:
            yield Instruction(each.customer_number, account, each.yen, each.new_code)


def record_results(transaction: Transaction, answers: Sequence[Answer]) -> None:
    debits.set_results(transaction.connection, {(each.contract, each.day): each.result for each in answers})
    proven = {each.contract: _digest(each.account) for each in answers if each.account}
    mandates.set_accounts(transaction.connection, proven)


def failures_told(transaction: Transaction, keys: Collection[str], ids: Collection[str]) -> set[str]:
    """The keys that have had a task. It is all the trace that a failed debit of another system's leaves."""
    return tasks.ever_opened(transaction.connection, keys, contracts=["", *ids])


def withdraw(transaction: Transaction, day: date) -> None:
    """Forget a request that the bank never got, so that its invoices can be asked for on another day."""
    results = debits.results_on(transaction.connection, day)
    if not results:
        raise NotFoundError(Message("no_debit_request", day=day))
    if results != {None}:
        raise ConflictError(Message("debit_answered", day=day))
    debits.delete_day(transaction.connection, day)
