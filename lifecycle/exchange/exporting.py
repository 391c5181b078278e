"""The files that go out, and one function that writes any of those that only read the book."""

from collections.abc import Callable, Iterator
from datetime import date
from itertools import chain
from typing import NamedTuple

from lifecycle.basics.errors import InputError, NotFoundError
from lifecycle.basics.messages import Message
from lifecycle.exchange.accounts import double_entries, lists
from lifecycle.exchange.accounts.japanese import translated
from lifecycle.exchange.retailer import registers
from lifecycle.exchange.spooling import spooled
from lifecycle.exchange.tables import safe_csv
from lifecycle.office.book import Book, Transaction
from lifecycle.office.reports.listings import Days

Lister = Callable[[Transaction, Days], lists.Table]


class Export(NamedTuple):
    title: str
    rows: Lister | None  # None for the debit request, which `bank.debit_requests` makes
    suffix: str = ".csv"
    media_type: str = "text/csv; charset=utf-8"


EXPORTS = {
    "charges": Export("料金明細", lists.charges),
    "notices": Export("通知一覧", lists.notices),
    "receivables": Export("未収金年齢表", lists.receivables),
    "journal": Export("仕訳帳", double_entries.journal),
    "contracts": Export("契約一覧", registers.contracts),
    "bills": Export("電気料金の内訳", registers.bills),
    "grid": Export("送配電事業者への申請", lists.grid_requests),
    "debits": Export("口座振替依頼（全銀形式）", None, ".txt", "text/plain; charset=shift_jis"),
}


def export(
    book: Book, kind: str, *, first: date | None = None, last: date | None = None, japanese: bool = False
) -> Iterator[bytes]:
    """The file, in pieces. A request that cannot be met raises here, before the first piece."""
    if kind not in EXPORTS:
        raise NotFoundError(Message("no_export", kind=kind[:40], kinds=", ".join(EXPORTS)))
    rows, days = EXPORTS[kind].rows, Days(first or date.min, last or date.max)
    if rows is None:
        raise InputError(Message("debit_day_needed"))
    if days.first > days.last:
        raise InputError(Message("days_reversed", first=first, last=last))
    if kind == "receivables" and days != Days():
        raise InputError(Message("receivables_undated"))
    if kind == "contracts" and days != Days():
        raise InputError(Message("contracts_undated"))
    pieces = _csv(book, rows, days, japanese)
    return chain([next(pieces)], pieces)


def _csv(book: Book, rows: Lister, days: Days, japanese: bool) -> Iterator[bytes]:
    def pieces() -> Iterator[bytes]:
        with book.transaction(write=False) as transaction:
            table = rows(transaction, days)
            yield from safe_csv.encode(translated(table) if japanese else table)

    return spooled(pieces())
