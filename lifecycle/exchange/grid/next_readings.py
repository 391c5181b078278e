"""The day of each meter's next reading, which the grid operator gives with the month's usage."""

from collections.abc import Collection, Sequence
from datetime import date

from lifecycle.basics.days import DAY
from lifecycle.basics.errors import LifecycleError
from lifecycle.basics.messages import Message, said_by
from lifecycle.contract.core.calendar import month_of_reading, reading_in
from lifecycle.contract.core.state import LIVE
from lifecycle.contract.core.step import Step
from lifecycle.contract.events import BaseFact
from lifecycle.contract.events.changing.change_reading_day import ChangeReadingDay
from lifecycle.contract.events.charging.schedule_reading import ScheduleReading
from lifecycle.exchange.grid.grid_xml import NEXT_READING, NextReading
from lifecycle.exchange.grid.reading_periods import MAX_DRIFT
from lifecycle.exchange.job import ImportJob, Work, key_of
from lifecycle.exchange.tables import cells
from lifecycle.office.entering import directory
from lifecycle.store.holding import NeedsTheLock

MAX_AHEAD = 62 * DAY


def take(job: ImportJob, readings: Sequence[NextReading]) -> None:
    """A date that cannot be used gets a note, and never keeps the usage out."""
    transaction, days = job.transaction, {}
    for each in readings:
        try:
            day = cells.day(each.day)
        except ValueError as error:
            job.note(
                each.line,
                Message(
                    "next_reading_unread", point=each.supply_point, tag=NEXT_READING, cause=said_by(error)
                ),
            )
        else:
            days[each.supply_point] = (each.line, day)
    work = []
    for stored in directory.at_points(transaction, days):
        line, day = days[stored.contract.supply_point or ""]
        require_calendar(job, [stored.id])
        step = Step(stored.contract, transaction.rules(stored.pack), transaction.today)
        if fact := _fact_for(job, line, step, day):
            facts = {key_of("next_reading", stored.id, day): fact}
            work.append(Work(line, stored.id, facts, if_refused=_left_out))
    taken = directory.taken(transaction, [key for each in work for key in each.facts])
    job.record([each for each in work if taken.keys().isdisjoint(each.facts)], taken=())


def require_calendar(job: ImportJob, contracts: Collection[str]) -> None:
    """Their reading dates are to be used, so the book must have any that an earlier file of the zip gave."""
    if any(isinstance(fact, ChangeReadingDay | ScheduleReading) for fact in job.unrecorded(contracts)):
        raise NeedsTheLock


def _left_out(contract: str, error: LifecycleError) -> str:
    return Message("next_reading_refused", id=contract, cause=said_by(error))


def _fact_for(job: ImportJob, line: int, step: Step, day: date) -> BaseFact | None:
    """None where the book has that day already, or has billed up to the reading."""
    contract, point = step.contract, step.contract.supply_point
    if contract.state not in LIVE or day < contract.opened:
        return None
    if day > step.today + MAX_AHEAD:
        job.note(line, Message("next_reading_far", point=point, day=day))
        return None
    if contract.reading_day is None:
        job.note(line, Message("reading_day_taken", point=point, number=day.day))
        return ChangeReadingDay(date=step.today, reading_day=day.day)
    expected = reading_in(step, month_of_reading(step, day))
    if day == expected or min(day, expected) - DAY <= (contract.metering.billed_through or date.min):
        return None
    if abs(day - expected).days > MAX_DRIFT:
        job.note(line, Message("next_reading_drifts", point=point, day=day, expected=expected))
    return ScheduleReading(date=step.today, reading=day)
