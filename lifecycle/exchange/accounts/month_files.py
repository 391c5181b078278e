"""The files of a closed month: its journal for 弥生 and マネーフォワード, and the lists behind it."""

import csv
import io
from collections.abc import Callable, Iterator
from datetime import date
from typing import NamedTuple

from lifecycle.basics.days import month_end
from lifecycle.basics.errors import NotFoundError
from lifecycle.basics.messages import Message
from lifecycle.exchange.accounts import closing, double_entries
from lifecycle.exchange.accounts.closing import Slip
from lifecycle.exchange.accounts.lists import Table
from lifecycle.exchange.spooling import spooled
from lifecycle.exchange.tables import safe_csv
from lifecycle.office.book import Book, Transaction
from lifecycle.store import months

OUTSIDE_TAX = "対象外"
_SIDE_HEADINGS = ("勘定科目", "補助科目", "部門", "取引先", "税区分", "インボイス", "金額(円)", "税額")


def _tax_of(slip: Slip, account: str, tax_class: str) -> tuple[str, int]:
    if account == double_entries.SALES and slip.tax_percent:
        return tax_class.format(slip.tax_percent), slip.tax
    return OUTSIDE_TAX, 0


def _yayoi(transaction: Transaction, month: date) -> Table:
    for number, slip in enumerate(closing.journal(transaction, month), start=1):
        row: list[object] = [2000, number, "", f"{slip.day:%Y/%m/%d}"]
        for account in (slip.debit, slip.credit):
            tax_class, tax = _tax_of(slip, account, "課税売上込{}%")
            row += [account, "", "", tax_class, slip.yen, tax]
        yield *row, slip.description, "", "", 0, "", "", 0, 0, "no"


def _money_forward(transaction: Transaction, month: date) -> Table:
    sides = (side + heading for side in ("借方", "貸方") for heading in _SIDE_HEADINGS)
    yield "取引No", "取引日", *sides, "摘要", "仕訳メモ", "タグ", "MF仕訳タイプ", "決算整理仕訳"
    for number, slip in enumerate(closing.journal(transaction, month), start=1):
        row: list[object] = [number, f"{slip.day:%Y/%m/%d}"]
        for account in (slip.debit, slip.credit):
            tax_class, tax = _tax_of(slip, account, "課税売上 {}%")
            row += [account, "", "", "", tax_class, "", slip.yen, tax]
        yield *row, slip.description, "", "", "", ""


def _entries(transaction: Transaction, month: date) -> Table:
    yield "計上日", "発生日", "契約番号", "借方", "貸方", "金額", "税率", "摘要"
    yield from double_entries.of_month(transaction, month)


def _balances(transaction: Transaction, month: date) -> Table:
    yield "契約番号", "月末の売掛金残高"
    yield from months.balances_on(transaction.connection, month_end(month))


def _in_cp932(rows: Table) -> Iterator[bytes]:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    yield text.getvalue().encode("cp932")


class MonthFile(NamedTuple):
    title: str
    rows: Callable[[Transaction, date], Table]
    encode: Callable[[Table], Iterator[bytes]] = safe_csv.encode
    media_type: str = "text/csv; charset=utf-8"


MONTH_FILES = {
    "yayoi": MonthFile("弥生会計の仕訳", _yayoi, _in_cp932, "text/csv; charset=shift_jis"),
    "moneyforward": MonthFile("マネーフォワードの仕訳", _money_forward),
    "entries": MonthFile("契約別の仕訳明細", _entries),
    "balances": MonthFile("契約別の売掛金残高", _balances),
}


def export(book: Book, kind: str, month: date) -> Iterator[bytes]:
    """A request that cannot be met raises here, before the first piece."""
    if kind not in MONTH_FILES:
        raise NotFoundError(Message("no_export", kind=kind[:40], kinds=", ".join(MONTH_FILES)))
    with book.transaction(write=False) as transaction:
        closing.journal(transaction, month)
    return spooled(_pieces(book, MONTH_FILES[kind], month))


def _pieces(book: Book, file: MonthFile, month: date) -> Iterator[bytes]:
    with book.transaction(write=False) as transaction:
        yield from file.encode(file.rows(transaction, month))
