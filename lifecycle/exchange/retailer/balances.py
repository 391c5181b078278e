"""The columns in which another system states what a contract owes it, or has overpaid."""

from collections.abc import Iterator
from datetime import date

from lifecycle.basics.errors import InputError, Problem
from lifecycle.basics.messages import Message
from lifecycle.exchange.job import need
from lifecycle.exchange.tables import cells
from lifecycle.exchange.tables.headings import Column
from lifecycle.exchange.tables.sheets import Values

MAX_OPEN_INVOICES = 12
_SUFFIXES = ("", *(f"_{n}" for n in range(2, MAX_OPEN_INVOICES + 1)))


def _columns() -> Iterator[tuple[str, Column]]:
    for number, suffix in enumerate(_SUFFIXES, start=1):
        marks = ("", "1") if number == 1 else (str(number),)
        yen, due, old = (
            " ".join(f"{heading}{mark}" for mark in marks for heading in headings.split())
            for headings in (
                "未収金額 未収金 open_yen",
                "未収金支払期日 支払期日 open_due",
                "未収金請求番号 旧請求番号 open_number",
            )
        )
        yield f"open_yen{suffix}", Column.whole("円", yen)
        yield f"open_due{suffix}", Column(cells.day, due)
        yield f"open_number{suffix}", Column(cells.identifier, old)
    yield "open_credit", Column.whole("円", "過入金 過入金額 前受金")


COLUMNS = dict(_columns())


def events_in(values: Values, day: date) -> Iterator[tuple[str, Values]]:
    """Each open invoice, and then the credit, with the column of its yen."""
    numbers = set()
    for suffix in _SUFFIXES:
        yen, due, number = (f"open_{part}{suffix}" for part in ("yen", "due", "number"))
        if values.get(yen) == 0 or not values.keys() & {yen, due, number}:
            continue
        need(values, yen, due)
        if values[yen] < 0:
            raise InputError(Problem(Message("open_yen_negative"), field=yen))
        event = {"type": "open_invoice", "date": day, "yen": values[yen], "due": values[due]}
        if number in values:
            if values[number] in numbers:
                raise InputError(Problem(Message("old_number_twice"), field=number))
            numbers.add(values[number])
            event["old_number"] = values[number]
        yield yen, event
    if credit := values.get("open_credit"):
        if credit < 0:
            raise InputError(Problem(Message("open_credit_negative"), field="open_credit"))
        yield "open_credit", {"type": "open_credit", "date": day, "yen": credit}
