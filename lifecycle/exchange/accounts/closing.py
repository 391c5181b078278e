"""Closing a month: from then on nothing is booked in it, and its journal is kept as it stood."""

from collections import Counter
from collections.abc import Callable, Iterable
from datetime import date
from typing import NamedTuple

import msgspec

from lifecycle.basics.days import month_end, month_start, months_between
from lifecycle.basics.errors import ConflictError
from lifecycle.basics.messages import Message
from lifecycle.exchange.accounts import double_entries
from lifecycle.exchange.accounts.double_entries import RECEIVABLE, SALES, TAX, DoubleEntry
from lifecycle.office.book import Book, Transaction
from lifecycle.office.moving import shadow
from lifecycle.office.reports import months as reports
from lifecycle.store import months


class Slip(NamedTuple):
    """Double entries added up (合計仕訳). Only sales have a `tax_percent`, and `tax` within `yen`."""

    day: date
    debit: str
    credit: str
    yen: int
    description: str
    tax_percent: int = 0
    tax: int = 0


def close(book: Book, month: date, *, by: str | None, on_day: Callable[[date], None]) -> list[date]:
    """Close every open month through this one, and return them.

    Writers wait only while the months are barred. If it is cut short, closing again finishes it.
    """
    with book.transaction(write=False) as transaction:
        shadow.require_live(transaction)  # the cut-over must be able to take its entries back
        if month_end(month) >= transaction.today:
            raise ConflictError(Message("month_not_over", month=month))
        totalled = sum(sum(each.movements.values()) for each in reports.figures(transaction))
        _must_tie(month, totalled, months.sum_of_balances(transaction.connection))
    with book.transaction(write=True, alone=True) as transaction:
        barred, first = months.closed_through(transaction.connection), reports.first_month(transaction)
        every = [month_start(first, n) for n in range(months_between(first, month) + 1)]
        months.close(transaction.connection, [m for m in every if m > barred], day=transaction.today, by=by)
        unwritten = [e for e in reports.figures(transaction) if e.month <= month and not e.closed]
    for figures in unwritten:
        with book.transaction(write=False) as transaction:
            entries = double_entries.of_month(transaction, figures.month)
            slips = _summed(entries, figures.month, on_day)
        moved = sum(each.yen * ((each.debit == RECEIVABLE) - (each.credit == RECEIVABLE)) for each in slips)
        _must_tie(figures.month, figures.opening + moved, figures.closing)
        with book.transaction(write=True) as transaction:
            months.keep_journal(transaction.connection, figures.month, msgspec.json.encode(slips).decode())
    return [each.month for each in unwritten]


def _must_tie(month: date, booked: int, receivables: int) -> None:
    if booked != receivables:
        raise ConflictError(
            Message("month_does_not_tie", month=month, booked=booked, receivables=receivables)
        )


def _summed(entries: Iterable[DoubleEntry], month: date, on_day: Callable[[date], None]) -> list[Slip]:
    """By day, so that money can be matched with the bank's statement.

    Sales are summed for the month instead, because their tax is fixed only on a later day, by the invoice.
    """
    others: Counter[tuple[date, str, str, str]] = Counter()
    sales: Counter[int] = Counter()
    taxes: Counter[int] = Counter()
    for each in entries:
        on_day(each.posted)
        accounts, percent = {each.debit, each.credit}, each.tax_percent or 0
        if accounts == {RECEIVABLE, SALES}:
            sales[percent] += each.yen if each.credit == SALES else -each.yen
        elif accounts == {SALES, TAX}:
            taxes[percent] += each.yen if each.credit == TAX else -each.yen
        else:
            others[each.posted, each.debit, each.credit, each.description.partition("（")[0]] += each.yen
    slips = [
        Slip(day, debit, credit, yen, about) for (day, debit, credit, about), yen in sorted(others.items())
    ]
    for percent in sorted({*sales, *taxes}):
        slips += _sales(month, percent, sales[percent], taxes[percent])
    return slips


def _sales(month: date, percent: int, yen: int, tax: int) -> list[Slip]:
    """Tax that does not fit inside the month's sales, such as that of last month's fees, has its own slip."""
    day, about = month_end(month), f"{month.year}年{month.month}月 電気料金等"
    within = tax if 0 <= tax < yen or yen < tax <= 0 else 0
    slips = [
        Slip(day, RECEIVABLE, SALES, yen, about, percent, abs(within)),
        Slip(day, SALES, TAX, tax - within, f"{about}の消費税"),
    ]
    return [
        e if e.yen > 0 else e._replace(debit=e.credit, credit=e.debit, yen=-e.yen) for e in slips if e.yen
    ]


def journal(transaction: Transaction, month: date) -> list[Slip]:
    closing = months.closings(transaction.connection).get(month)
    if closing is None or closing.journal is None:
        raise ConflictError(Message("month_is_open", month=month))
    return msgspec.json.decode(closing.journal, type=list[Slip])
