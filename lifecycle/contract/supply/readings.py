"""Moving a contract's meter readings, together with the coming dates that hang on them."""

from collections.abc import Callable
from datetime import date

from msgspec.structs import replace

from lifecycle.basics.days import DAY, month_start
from lifecycle.contract.core.calendar import goes_by_readings, month_of_reading, nominal_day, reading_in
from lifecycle.contract.core.state import PendingChange
from lifecycle.contract.core.step import Step
from lifecycle.contract.supply import changes

_MONTH = 31 * DAY
Mover = Callable[[date], date]


def change_nominal_day(step: Step, reading_day: int, first_month: date | None) -> date:
    """Return the first reading on the new day. No month loses its reading, and none is read in the past."""
    contract, before = step.contract, _as_it_stands(step)
    trial = _as_it_stands(step)
    trial.contract.reading_day = reading_day
    trial.contract.former_reading_days, trial.contract.reading_dates = {}, {}
    month = max(month_start(step.day, -1), first_month or date.min)
    while min(reading_in(before, month), reading_in(trial, month)) <= step.day:
        month = month_start(month, 1)
    former = {until: day for until, day in contract.former_reading_days.items() if until < month}
    contract.former_reading_days = former | {month: nominal_day(before, month_start(month, -1))}
    contract.reading_dates = {each: day for each, day in contract.reading_dates.items() if each < month}
    contract.reading_day = reading_day
    _follow(step, before)
    return reading_in(step, month)


def fix_date(step: Step, day: date) -> None:
    """The reading nearest to `day` is taken on that day."""
    contract, before = step.contract, _as_it_stands(step)
    # Periods are counted from these days, so the readings around them matter for good.
    anchors = [contract.opened, contract.supply_start, *(held.start for held in contract.options)]
    oldest = min([step.day, *(each.period.start for each in contract.metering.open)]) - 2 * _MONTH
    contract.reading_dates = {
        month: known
        for month, known in contract.reading_dates.items()
        if known >= oldest or any(anchor and abs(known - anchor) <= _MONTH for anchor in anchors)
    } | {month_of_reading(step, day): day}
    _follow(step, before)


def _as_it_stands(step: Step) -> Step:
    return Step(step.contract.copy(), step.rules, step.day)


def _follow(step: Step, before: Step) -> None:
    """Whatever was to start on a reading day, or to end on its eve, still does."""
    contract, terms = step.contract, step.terms

    def start(day: date) -> date:
        if day <= step.day:
            return day
        month = month_of_reading(before, day)
        return reading_in(step, month) if day == reading_in(before, month) else day

    def end(day: date) -> date:
        return start(day + DAY) - DAY

    for held in contract.options:
        option = terms.options[held.name]
        if held.start and held.start != contract.supply_start and goes_by_readings(option.starts):
            held.start = start(held.start)
        if held.end and goes_by_readings(option.stops):
            held.end = end(held.end)
        if (was := held.term_end) and terms.invoicing.period == "reading":
            held.term_end = end(was)
            if was in contract.renewals_announced:
                contract.renewals_announced[contract.renewals_announced.index(was)] = held.term_end
    contract.metering.reductions = [
        replace(each, start=start(each.start), end=each.end and end(each.end))
        for each in contract.metering.reductions
    ]
    if (pending := contract.pending) and (moved := _moved(step, pending, start)) != pending:
        contract.pending = moved
        if moved.start != pending.start:
            changes.tell_the_grid(step, pending, called_off=True)
            changes.schedule(step, moved, terms.plan_change, "検針日の変更")


def _moved(step: Step, change: PendingChange, start: Mover) -> PendingChange:
    by_readings = not change.by_customer or goes_by_readings(step.terms.plan_change.starts)
    day = start(change.start) if by_readings and not change.on_agreed_day else change.start
    return replace(change, start=day, then=change.then and _moved(step, change.then, start))
