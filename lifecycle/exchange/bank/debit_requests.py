"""The Zengin file that asks the bank to collect."""

from collections.abc import Iterator
from datetime import date

from lifecycle.basics.days import business_day_from
from lifecycle.basics.errors import ConflictError, InputError
from lifecycle.basics.messages import Message
from lifecycle.contract.core.customer import BankAccount
from lifecycle.exchange.bank import zengin
from lifecycle.exchange.spooling import spooled
from lifecycle.office.banking import debits
from lifecycle.office.book import Book, Transaction
from lifecycle.office.moving import shadow
from lifecycle.office.setup.originator import Originator
from lifecycle.store.database import with_a_large_cache

MAX_DAYS_AHEAD = 90  # the file states no year
RECORDS_PER_GROUP = 999_999  # all that a trailer can count


def request_file(book: Book, *, day: date, due_by: date, retry: bool) -> Iterator[bytes]:
    """The request is committed before any of it is written, so no file holds a debit unknown to the book."""
    with book.transaction(write=True, alone=True) as transaction, with_a_large_cache(transaction.connection):
        shadow.require_live(transaction)
        originator = _originator(transaction)
        if not 0 <= (day - transaction.today).days <= MAX_DAYS_AHEAD:
            raise InputError(Message("debit_day_out_of_range", today=transaction.today, most=MAX_DAYS_AHEAD))
        if business_day_from(day) != day:
            raise InputError(Message("banks_shut", day=day, next=business_day_from(day)))
        debits.request(book, transaction, day=day, due_by=due_by, retry=retry, is_usable=_is_usable)
        has_any = next(debits.instructions(transaction, day), None) is not None
    if not has_any:
        raise ConflictError(Message("nothing_to_debit", day=day))
    return spooled(_records(book, originator, day))


def _originator(transaction: Transaction) -> Originator:
    originator = transaction.deployment.originator
    if originator is None and transaction.is_sandbox:
        account = BankAccount(bank="9999", branch="999", number="0", holder_kana="ミホンデンリヨク(カ")
        return Originator(code="0" * 10, account=account)
    if originator is None:
        raise InputError(Message("no_originator"))
    if not _is_usable(originator.account):
        raise InputError(Message("originator_not_kana"))
    return originator


def _is_usable(account: BankAccount) -> bool:
    return zengin.kana(account.holder_kana) is not None


def _account(account: BankAccount) -> dict[str, str]:
    type = zengin.ACCOUNT_TYPES[account.type]
    return {"bank": account.bank, "branch": account.branch, "account_type": type, "account": account.number}


def _records(book: Book, originator: Originator, day: date) -> Iterator[bytes]:
    header = zengin.HEADER.write(
        kind=zengin.DIRECT_DEBIT,
        originator=originator.code,
        name=zengin.kana(originator.account.holder_kana),
        day=f"{day:%m%d}",
        **_account(originator.account),
    )
    yield header
    count = total = 0
    with book.transaction(write=False) as transaction:
        for number, account, yen, new_code in debits.instructions(transaction, day):
            if count == RECORDS_PER_GROUP:
                yield zengin.TRAILER.write(count=count, yen=total) + header
                count = total = 0
            holder = zengin.kana(account.holder_kana) or ""
            yield zengin.DATA.write(
                **_account(account), holder=holder, yen=yen, new_code=new_code, customer_number=number
            )
            count, total = count + 1, total + yen
    yield zengin.TRAILER.write(count=count, yen=total) + zengin.END.write()
