"""The days to which a total belongs, when the grid operator gives a supply point no half-hours."""

from collections.abc import Iterator
from datetime import date

from lifecycle.basics.days import DAY, month_start
from lifecycle.basics.errors import InputError
from lifecycle.basics.messages import Message
from lifecycle.contract.core.calendar import reading_in
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.step import Step
from lifecycle.exchange import owners
from lifecycle.exchange.grid.grid_xml import MONTH, NEXT_READING, Total
from lifecycle.exchange.tables import cells
from lifecycle.office.book import Transaction
from lifecycle.office.entering import directory
from lifecycle.office.entering.directory import ListedContract
from lifecycle.office.reports import views

MAX_DRIFT = 7  # days between the next reading in the file and in the book


def days_of(transaction: Transaction, total: Total) -> tuple[date, date]:
    """Those that the file lists, or else the one period of our supply that was read in the file's month."""
    if total.days:
        return min(total.days), max(total.days)
    point, remedy = total.supply_point, Message("import_as_a_table")
    try:
        month = date.fromisoformat(f"{cells.month(total.month)}-01")
        next_reading = cells.day(total.next_reading) if total.next_reading else None
    except ValueError as error:
        raise InputError(
            Message("total_needs_dates", point=point, month=MONTH, next_reading=NEXT_READING, error=error)
        ) from None
    holders = owners.directory_of(transaction, [owners.Owner(supply_point=point)]).at_point[point]
    if any(
        each.contract.reading_day is None
        for each in directory.at_points(transaction, [point])
        if each.contract.state in SUPPLYING
    ):
        raise InputError(Message("total_needs_reading_day", point=point, remedy=remedy))
    found = [each for holder in holders for each in _periods_read(transaction, holder, month)]
    if len(found) != 1:
        count = Message("several_periods") if found else Message("no_period")
        raise InputError(Message("total_has_no_period", point=point, count=count, month=month, remedy=remedy))
    first, last, expected = found[0]
    if next_reading and abs(next_reading - expected).days > MAX_DRIFT:
        cause = Message("other_next_reading", stated=next_reading, expected=expected)
        raise InputError(Message("total_does_not_fit", point=point, cause=cause, remedy=remedy))
    return first, last


def _periods_read(
    transaction: Transaction, holder: ListedContract, month: date
) -> Iterator[tuple[date, date, date]]:
    """Each one's first and last day, and the reading after it. The end of supply has a reading of its own."""
    stored = views.find(transaction, holder.id)
    step = Step(stored.contract, transaction.rules(stored.pack), transaction.today)
    before, this, after = (reading_in(step, month_start(month, offset)) for offset in (-1, 0, 1))
    for start, reading in ((before, this), (this, after)):
        first, last = max(start, holder.first_day), min(reading - DAY, holder.last_day)
        is_cut_short = last + DAY < reading
        if first <= last and (month_start(last + DAY) == month if is_cut_short else reading == this):
            yield first, last, reading if is_cut_short else after
