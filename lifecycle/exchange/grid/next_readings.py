"""The day of each meter's next reading, which the grid operator gives with the month's usage."""

from collections.abc import Sequence
from datetime import date

from lifecycle.basics.days import DAY
from lifecycle.basics.errors import InputError
from lifecycle.basics.messages import Message, said_by
from lifecycle.contract.core.calendar import month_of_reading, reading_in
from lifecycle.contract.core.state import LIVE
from lifecycle.contract.core.step import Refusal, Step
from lifecycle.contract.events import BaseFact
from lifecycle.contract.events.changing.change_reading_day import ChangeReadingDay
from lifecycle.contract.events.charging.schedule_reading import ScheduleReading
from lifecycle.exchange.grid.grid_xml import NEXT_READING, NextReading
from lifecycle.exchange.grid.reading_periods import MAX_DRIFT
from lifecycle.exchange.job import ImportJob, key_of
from lifecycle.exchange.tables import cells
from lifecycle.office.entering import directory
from lifecycle.office.entering.recording import Recorder, Submission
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
    work: list[tuple[int, Submission]] = []
    for stored in directory.at_points(transaction, days):
        line, day = days[stored.contract.supply_point or ""]
        step = Step(stored.contract, transaction.rules(stored.pack), transaction.today)
        if fact := _fact_for(job, line, step, day):
            work.append(
                (line, Submission(stored.id, fact, key_of("next_reading", stored.id, day), by=job.by))
            )
    taken = directory.taken(transaction, [each.key or "" for _, each in work])
    work = [(line, each) for line, each in work if each.key not in taken]
    if work and job.ahead:
        raise NeedsTheLock  # a reading date can move the days that a later total is taken for
    recorder = Recorder(transaction)
    recorder.prepare([each for _, each in work])
    for line, submission in work:
        try:
            recorder.record(submission)
        except (InputError, Refusal) as error:
            job.note(line, Message("next_reading_refused", id=submission.contract, cause=said_by(error)))
    transaction.writer.flush()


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
