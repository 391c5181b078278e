"""Direct debits: what the bank has been asked to collect, and what it answered."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from hashlib import blake2b
from typing import NamedTuple

from lifecycle.basics.batches import batches
from lifecycle.basics.errors import ConflictError, NotFoundError
from lifecycle.basics.fields import MAX_YEN
from lifecycle.basics.messages import Message
from lifecycle.contract import engine
from lifecycle.contract.core.account import Debit as AwaitedDebit
from lifecycle.contract.core.account import Share
from lifecycle.contract.core.customer import BankAccount
from lifecycle.contract.core.state import Contract
from lifecycle.contract.events.paying.payment import Debited, Payment
from lifecycle.office import keeping
from lifecycle.office.book import Book, Transaction
from lifecycle.office.sharing import share
from lifecycle.store import contracts, debits, mandates, tasks
from lifecycle.store.changes import Changes
from lifecycle.store.contracts import Stored
from lifecycle.store.debits import Debit
from lifecycle.store.mandates import Mandate

BATCH_SIZE = 500
# The 新規コード, which tells the bank when to look at its mandate.
AS_BEFORE, FIRST_DEBIT, NEW_ACCOUNT = "0", "1", "2"


class Answer(NamedTuple):
    """The bank's result for the request of `day`, with the account's digest if it collected."""

    contract: str
    day: date
    result: str
    account: str | None


@dataclass
class Request:
    """A contract's debit of one day: the yen of each invoice, and the bank's result once it has come."""

    day: date
    result: str | None
    invoices: dict[str, int] = field(default_factory=dict)


def mandate_of(contract: str, customer_number: str, account: BankAccount | None) -> Mandate:
    """Of a contract whose account the bank already knows by that number."""
    return Mandate(contract, customer_number, digest_of(account) if account else "")


def adopt_mandates(transaction: Transaction, known: Sequence[Mandate]) -> None:
    mandates.add(transaction.connection, known)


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
    book: Book,
    transaction: Transaction,
    *,
    day: date,
    due_by: date,
    retry: bool,
    is_usable: Callable[[BankAccount], bool],
) -> None:
    """Settle what is collected on `day`. Once that is done, asking again changes nothing.

    The transaction has the book alone and has changed nothing yet, so a helper sees what it sees.
    """
    connection = transaction.connection
    if debits.results_on(connection, day):
        return
    work = partial(_request, day=day, due_by=due_by, retry=retry, is_usable=is_usable)
    ranges = contracts.id_ranges(connection, BATCH_SIZE, owing=True)
    for _, (new_mandates, rows, changes) in share(book, work, ranges, within=transaction):
        mandates.add(connection, new_mandates)
        debits.add(connection, rows)
        changes.write(connection)


def _request(
    transaction: Transaction,
    ids: tuple[str, str],
    *,
    day: date,
    due_by: date,
    retry: bool,
    is_usable: Callable[[BankAccount], bool],
) -> tuple[list[Mandate], list[Debit], Changes]:
    batch, new_mandates, rows = contracts.in_range(transaction.connection, *ids, owing=True), [], []
    earlier = requests_of(transaction, [stored.id for stored in batch])
    known = mandates.accounts_of(transaction.connection, [stored.id for stored in batch])
    for stored in batch:
        if not (sums := _to_collect(stored.view, earlier[stored.id], due_by, retry)):
            continue
        account = stored.customer.bank_account
        if account and is_usable(account) and sum(each.yen for each in sums.values()) <= MAX_YEN:
            transaction.writer.close_task(stored.id, "no_mandate")
            if stored.id not in known:
                new_mandates.append(Mandate(stored.id, _own_number(stored.id), ""))
            rows += _ask(transaction, day, stored, sums, account, last=known.get(stored.id))
        else:
            rules = transaction.rules(stored.pack)
            outcome = engine.note_missing_mandate(stored.view, rules=rules, today=transaction.today)
            keeping.keep(transaction, stored, outcome._replace(next_due=transaction.today))
    return new_mandates, rows, transaction.writer.take_changes()


def _to_collect(
    contract: Contract, earlier: Sequence[Request], due_by: date, retry: bool
) -> dict[str, Share]:
    """The yen to ask for, by the key of each invoice or instalment. None that the bank has is asked again."""
    if contract.payment_method != "debit" or "dispute" in contract.holds:
        return {}
    answered = set() if retry else {invoice for each in earlier if each.result for invoice in each.invoices}
    dues = contract.account.dues()
    free = [each.part.unpaid for each in dues]
    # What the bank has covers its own receivable first. If that has shrunk, the rest will pay the others.
    surplus = 0
    for debit in contract.debits:
        surplus += _cover(
            free, [n for n, e in enumerate(dues) if e.receivable.id == debit.receivable], debit.yen
        )
    _cover(free, range(len(dues)), surplus)
    sums: dict[str, Share] = {}
    for due, yen in zip(dues, free, strict=True):
        if yen and due.part.due <= due_by and due.key not in answered:
            sums[due.key] = Share(due.receivable.id, yen + (sums[due.key].yen if due.key in sums else 0))
    return sums


def _cover(free: list[int], places: Iterable[int], yen: int) -> int:
    """Take yen off those places in turn, and return what is left over."""
    for place in places:
        taken = min(yen, free[place])
        free[place], yen = free[place] - taken, yen - taken
    return yen


def _ask(
    transaction: Transaction,
    day: date,
    stored: Stored,
    sums: dict[str, Share],
    account: BankAccount,
    *,
    last: str | None,
) -> list[Debit]:
    """`last` is the digest of the account that the bank last heard of."""
    code = FIRST_DEBIT if not last else AS_BEFORE if last == digest_of(account) else NEW_ACCOUNT
    contract = stored.view
    new = [
        AwaitedDebit(day, each.invoice or "", each.yen, contract.holder, contract.account.invoices)
        for each in sums.values()
    ]
    _note(transaction, stored, contract, [*contract.debits, *new])
    return [Debit(stored.id, day, key, e.yen, code, account.model_dump_json()) for key, e in sums.items()]


def _note(transaction: Transaction, stored: Stored, contract: Contract, awaited: list[AwaitedDebit]) -> None:
    outcome = engine.note_debits(
        contract, awaited, rules=transaction.rules(stored.pack), today=transaction.today
    )
    next_due = min(filter(None, (stored.next_due, outcome.next_due)), default=None)
    keeping.keep(transaction, stored, outcome._replace(next_due=next_due))


def _forget(transaction: Transaction, ids: Collection[str], day: date) -> None:
    """These contracts' requests of that day are at the bank no longer."""
    transaction.writer.flush()
    for stored in contracts.by_id(transaction.connection, ids, lock=True):
        contract = stored.contract
        if (left := [each for each in contract.debits if each.day != day]) != contract.debits:
            _note(transaction, stored, contract, left)
    transaction.writer.flush()


def payment_for(request: Request, earlier: Sequence[Request]) -> Payment:
    """One payment, however many invoices it collects."""
    tried = {invoice for each in earlier if each.day < request.day for invoice in each.invoices}
    debited = tuple(
        Debited(invoice=key, yen=yen, first=key not in tried) for key, yen in request.invoices.items()
    )
    return Payment(date=request.day, yen=sum(request.invoices.values()), debited=debited)


def _own_number(contract: str) -> str:
    """Made from the id, so that a book restored from a backup still knows the numbers in a result."""
    return f"9{int.from_bytes(blake2b(contract.encode(), digest_size=16).digest()) % 10**19:019}"


def digest_of(account: BankAccount) -> str:
    return digest_of_parts(account.bank, account.branch, account.type, account.number)


def digest_of_parts(bank: str, branch: str, type: str, number: str) -> str:
    return blake2b(f"{bank} {branch} {type} {int(number)}".encode(), digest_size=8).hexdigest()


def instructions(transaction: Transaction, day: date) -> Iterator[debits.Instruction]:
    return debits.unanswered(transaction.connection, day)


def record_results(transaction: Transaction, answers: Sequence[Answer]) -> bool:
    """False if one of the requests has been withdrawn since it was read."""
    connection, results = transaction.connection, {(e.contract, e.day): e.result for e in answers}
    mandates.set_accounts(connection, {each.contract: each.account for each in answers if each.account})
    debits.set_results(connection, results)
    return results.keys() <= debits.days_asked(connection, {each.contract for each in answers})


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
    for ids in batches(debits.contracts_on(transaction.connection, day), BATCH_SIZE):
        _forget(transaction, ids, day)
    debits.delete_day(transaction.connection, day)
