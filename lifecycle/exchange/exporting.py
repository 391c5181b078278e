"""Every file that goes out, through one function."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import NamedTuple

from lifecycle.basics.errors import InputError, NotFoundError
from lifecycle.exchange.accounts import double_entries, lists
from lifecycle.exchange.bank.debit_requests import request_file
from lifecycle.exchange.tables import safe_csv
from lifecycle.office.book import Book, Transaction
from lifecycle.office.reports.listings import Days

Lister = Callable[[Transaction, Days], lists.Table]


class Export(NamedTuple):
    title: str
    rows: Lister | None  # None for the one that is not CSV
    suffix: str = ".csv"
    media_type: str = "text/csv; charset=utf-8"


EXPORTS = {
    "charges": Export("料金明細", lists.charges),
    "notices": Export("通知一覧", lists.notices),
    "receivables": Export("未収金年齢表", lists.receivables),
    "journal": Export("仕訳帳", double_entries.journal),
    "grid": Export("送配電事業者への申請", lists.grid_requests),
    "debits": Export("口座振替依頼（全銀形式）", None, ".txt", "text/plain; charset=shift_jis"),
}


def export(
    book: Book,
    kind: str,
    *,
    first: date | None = None,
    last: date | None = None,
    debit_day: date | None = None,
    retry: bool = False,
) -> Iterator[bytes]:
    """The file, in pieces. A request that cannot be met raises here, before the first piece.

    `debits` alone writes to the book: it asks for what is due by `last`, or else by `debit_day`.
    """
    if kind not in EXPORTS:
        raise NotFoundError(f"{kind[:40]!r} is not a kind of export. The kinds are: {', '.join(EXPORTS)}")
    rows, days = EXPORTS[kind].rows, Days(first or date.min, last or date.max)
    if rows is None:
        if debit_day is None or first:
            raise InputError("a debit request needs its debit day (--day), and takes no first day")
        return request_file(book, day=debit_day, due_by=last or debit_day, retry=retry)
    if debit_day or retry:
        raise InputError("only a debit request has a debit day, or is retried")
    if days.first > days.last:
        raise InputError(f"the first day, {first}, is after the last, {last}")
    if kind == "receivables" and days != Days():
        raise InputError("receivables are as of today, and take no dates")
    return _csv(book, rows, days)


def _csv(book: Book, rows: Lister, days: Days) -> Iterator[bytes]:
    with book.transaction(write=False) as transaction:
        yield from safe_csv.encode(rows(transaction, days))
