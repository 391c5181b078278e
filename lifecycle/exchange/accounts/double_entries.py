"""The double-entry journal (仕訳帳). Each row debits one account and credits another by the same yen."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from heapq import merge
from typing import NamedTuple

from lifecycle.contract.core.effects import Invoice, tax_added
from lifecycle.contract.core.words import ENTRY_KINDS
from lifecycle.office.book import Transaction
from lifecycle.office.reports import listings
from lifecycle.office.reports.listings import Days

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
    yield DoubleEntry._fields
    suspense, assigned = [], listings.from_suspense(transaction)
    for receipt in listings.receipts(transaction):
        came = DoubleEntry(receipt.entered, receipt.date, "", BANK, SUSPENSE, receipt.yen, None, "不明入金")
        suspense.append(came)
        if (day := receipt.closed) and not receipt.contract:
            suspense.append(
                came._replace(
                    posted=day,
                    date=day,
                    yen=-came.yen,
                    description=f"不明入金の{'取消し' if receipt.was_undone else '返金'}",
                )
            )
    suspense = sorted((each for each in suspense if days.first <= each.posted <= days.last), key=_day)
    for each in merge(suspense, _entries(transaction, days, assigned), _taxes(transaction, days), key=_day):
        if each.yen:
            yield each if each.yen > 0 else each._replace(debit=each.credit, credit=each.debit, yen=-each.yen)


def _day(entry: DoubleEntry) -> date:
    return entry.posted


def _entries(
    transaction: Transaction, days: Days, assigned: Collection[tuple[str, int]]
) -> Iterator[DoubleEntry]:
    for entry in listings.entries(transaction, days):
        label, percent = ENTRY_KINDS[entry.kind], None
        if (entry.contract, entry.seq) in assigned:
            debit, credit = RECEIVABLE, SUSPENSE
        elif entry.kind in _MOVEMENTS:
            debit, credit = _MOVEMENTS[entry.kind]
        elif entry.key.startswith("open_invoice#"):  # another system booked the sale and its tax
            debit, credit, label = RECEIVABLE, BROUGHT_FORWARD, "引継ぎ時点の未収金"
        else:
            debit, credit = RECEIVABLE, SALES if entry.tax == "taxable" else OTHER_INCOME
            percent = entry.tax_percent
        label += "の取消し" if entry.reversal else ""
        yield DoubleEntry(entry.posted, entry.date, entry.contract, debit, credit, entry.yen, percent, label)


def _taxes(transaction: Transaction, days: Days) -> Iterator[DoubleEntry]:
    """Tax is rounded once per invoice and rate, so it leaves the sales only when the invoice is issued.

    What is given up takes its tax back: into the sales, or for a write-off, out of the loss.
    """
    for posted, contract, effect in listings.with_tax(transaction, days):
        is_bad_debt = effect.key.endswith(("/write_off", "/recovery"))
        about = (
            f"請求番号 {effect.number}"
            if isinstance(effect, Invoice)
            else effect.text.rpartition(": ")[0] or effect.text
        )
        for percent, tax in tax_added(effect).items():
            account = BAD_DEBTS if is_bad_debt else SALES
            yield DoubleEntry(posted, effect.date, contract, account, TAX, tax, percent, f"消費税（{about}）")
