"""What a document on request says. It is chosen once, from the contract's history, and then journalled."""

import datetime
from collections.abc import Iterator
from datetime import date
from typing import Literal

from lifecycle.basics.fields import Model
from lifecycle.contract.core.effects import Entry, Invoice, Notice, in_force
from lifecycle.contract.core.step import Step

DocumentKind = Literal["receipt", "payment_certificate", "usage_history", "contract_copy", "copy"]


class Item(Model):
    """A payment with the number of its `fact`, or a bill with its first day and its kWh."""

    label: str
    date: datetime.date
    yen: int
    fact: int | None = None
    since: datetime.date | None = None
    kwh: int | None = None


class Contents(Model):
    """`original` is the key of the notice that a copy repeats."""

    kind: DocumentKind
    first: datetime.date | None = None
    last: datetime.date | None = None
    items: tuple[Item, ...] = ()
    original: str | None = None
    is_reissue: bool = False


def payments(step: Step, first: date, last: date, *, invoice: str | None = None) -> list[Item]:
    """The present holder's, or with `invoice` what each paid of that one. A refund is negative."""
    return sorted(_payments(step, first, last, invoice), key=lambda each: (each.date, each.fact))


def _payments(step: Step, first: date, last: date, invoice: str | None) -> Iterator[Item]:
    for entry in in_force(step.history().effects, Entry).values():
        if entry.kind not in ("payment", "refund") or not first <= entry.date <= last:
            continue
        fact = int(entry.key.partition("#")[2].partition("/")[0])
        paid = [each for each in entry.allocations if invoice in (None, each.invoice.partition("/")[0])]
        yen = sum(each.yen for each in paid) if invoice else -entry.yen
        numbers = "、".join(dict.fromkeys(each.invoice.partition("/")[0] for each in paid))
        label = "ご返金" if entry.kind == "refund" else entry.text + (numbers and f"（請求番号 {numbers}）")
        if yen and fact > step.contract.holder:
            yield Item(label=label, date=entry.date, yen=yen, fact=fact)


def bills(step: Step, first: date, last: date) -> list[Item]:
    """Those whose periods end on these days, and since the present holder came."""
    history = step.history()
    came = (entry.item.date for entry in history.journal if entry.number == step.contract.holder)
    first = max(first, next(came, first))
    found = (
        Item(label=entry.label, date=bill.end, yen=bill.yen, since=bill.start, kwh=bill.kwh)
        for entry in in_force(history.effects, Entry).values()
        if (bill := entry.bill) and first <= bill.end <= last
    )
    return sorted(found, key=lambda each: each.date)


def notices(step: Step) -> dict[str, Notice]:
    """Those made for the present holder, by key."""
    made = in_force(step.history().effects, Notice)
    return {key: each for key, each in made.items() if each.holder == step.contract.holder}


def notice_of_invoice(step: Step, number: str | None) -> str | None:
    """The key of the notice that carries that invoice, or the latest."""
    issued = in_force(step.history().effects, Invoice)
    carried = {
        issued[key].number: notice.key
        for notice in notices(step).values()
        for key in notice.details.invoices
        if key in issued
    }
    return carried.get(number or max(carried, key=int, default=""))
