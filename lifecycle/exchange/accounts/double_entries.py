"""The double-entry journal (仕訳帳). Each row debits one account and credits another by the same yen."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from heapq import merge
from typing import NamedTuple

from lifecycle.basics.days import month_end
from lifecycle.contract.core.effects import Effect, Invoice, tax_added
from lifecycle.contract.core.words import ENTRY_KINDS
from lifecycle.office.book import Transaction
from lifecycle.office.reports import listings
from lifecycle.office.reports.listings import Days
from lifecycle.store.ledger import PostedEntry
from lifecycle.store.months import TAKEN_OVER
from lifecycle.store.receipts import StoredReceipt

BANK = "普通預金"
RECEIVABLE = "売掛金"
SALES = "売上高"
OTHER_INCOME = "雑収入"
TAX = "仮受消費税"
SUSPENSE = "仮受金"
DEPOSITS = "預り保証金"
BAD_DEBTS = "貸倒損失"
BROUGHT_FORWARD = "開始残高"
# Debit and credit, for an entry of positive yen. A payment is negative, and so runs the other way.
_MOVEMENTS = {
    "payment": (RECEIVABLE, BANK),
    "refund": (RECEIVABLE, BANK),
    "write_off": (RECEIVABLE, BAD_DEBTS),
    "deposit": (BANK, DEPOSITS),
    "deposit_applied": (RECEIVABLE, DEPOSITS),
}


class DoubleEntry(NamedTuple):
    posted: date
    date: date
    contract: str
    debit: str
    credit: str
    yen: int
    tax_percent: int | None
    description: str


def journal(transaction: Transaction, days: Days) -> Iterator[Sequence[object]]:
    """By posting day."""
    yield DoubleEntry._fields
    receipts = ((each.entered, each) for each in listings.receipts(transaction))
    entries = ((each.posted, each) for each in listings.entries(transaction, days))
    yield from _merged(transaction, days, receipts, entries, listings.with_tax(transaction, days))


def of_month(transaction: Transaction, month: date) -> Iterator[DoubleEntry]:
    """By the day on which each is booked, which stands in `posted`."""
    days = Days(month, month_end(month))
    entries, taxed = listings.booked_entries(transaction, days), listings.booked_with_tax(transaction, days)
    return _merged(transaction, days, listings.booked_receipts(transaction), entries, taxed)


def _merged(
    transaction: Transaction,
    days: Days,
    receipts: Iterable[tuple[date, StoredReceipt]],
    entries: Iterable[tuple[date, PostedEntry]],
    taxed: Iterable[tuple[date, str, Effect]],
) -> Iterator[DoubleEntry]:
    suspense = sorted((e for e in _suspense(receipts) if days.first <= e.posted <= days.last), key=_day)
    assigned = listings.from_suspense(transaction)
    for each in merge(suspense, _entries(entries, assigned), _taxes(taxed), key=_day):
        if each.yen:
            yield each if each.yen > 0 else each._replace(debit=each.credit, credit=each.debit, yen=-each.yen)


def _suspense(receipts: Iterable[tuple[date, StoredReceipt]]) -> Iterator[DoubleEntry]:
    for posted, receipt in receipts:
        yield (
            came := DoubleEntry(posted, receipt.date, "", BANK, SUSPENSE, receipt.received, None, "不明入金")
        )
        if (day := receipt.closed) and not receipt.contract:
            about = "不明入金の取消し" if receipt.was_undone else "不明入金の返金"
            yield came._replace(posted=day, date=day, yen=-receipt.yen, description=about)


def _day(entry: DoubleEntry) -> date:
    return entry.posted


def _entries(
    entries: Iterable[tuple[date, PostedEntry]], assigned: Collection[tuple[str, int]]
) -> Iterator[DoubleEntry]:
    for posted, entry in entries:
        label, percent = ENTRY_KINDS[entry.kind], None
        if (entry.contract, entry.seq) in assigned:
            debit, credit = RECEIVABLE, SUSPENSE
        elif entry.kind in _MOVEMENTS:
            debit, credit = _MOVEMENTS[entry.kind]
        elif entry.key.startswith(TAKEN_OVER):  # another system booked the sale and its tax
            debit, credit, label = RECEIVABLE, BROUGHT_FORWARD, "引継ぎ時点の未収金"
        else:
            debit, credit = RECEIVABLE, SALES if entry.tax == "taxable" else OTHER_INCOME
            percent = entry.tax_percent
        label += "の取消し" if entry.reversal else ""
        yield DoubleEntry(posted, entry.date, entry.contract, debit, credit, entry.yen, percent, label)


def _taxes(taxed: Iterable[tuple[date, str, Effect]]) -> Iterator[DoubleEntry]:
    """Tax is rounded once per invoice and rate, so it leaves the sales only when the invoice is issued.

    What is given up takes its tax back: into the sales, or for a write-off, out of the loss.
    """
    for posted, contract, effect in taxed:
        is_bad_debt = effect.key.endswith(("/write_off", "/recovery"))
        about = (
            f"請求番号 {effect.number}"
            if isinstance(effect, Invoice)
            else effect.text.rpartition(": ")[0] or effect.text
        )
        for percent, tax in tax_added(effect).items():
            account = BAD_DEBTS if is_bad_debt else SALES
            yield DoubleEntry(posted, effect.date, contract, account, TAX, tax, percent, f"消費税（{about}）")
