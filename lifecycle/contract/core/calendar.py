"""A contract's reading days and billing periods."""

from datetime import date

from lifecycle.basics.days import DAY, day_of_month, month_end, month_start
from lifecycle.billing.model import Period
from lifecycle.contract.core.step import Step
from lifecycle.terms.offers import Timing


def reading_in(step: Step, month: date) -> date:
    """The grid operator's date for this meter, else the one in its calendar, else the nominal day."""
    contract = step.contract
    if month in contract.reading_dates:
        return contract.reading_dates[month]
    nominal = nominal_day(step, month)
    return step.rules.market.reading_date(contract.area, nominal, month) or day_of_month(month, nominal)


def nominal_day(step: Step, month: date) -> int:
    """While it is unknown the first stands in. No bill is made on that, and a replay puts it right."""
    for until, nominal in step.contract.former_reading_days.items():
        if month < until:
            return nominal
    return step.contract.reading_day or 1


def periods_are_unknown(step: Step) -> bool:
    return step.contract.reading_day is None and step.terms.invoicing.period == "reading"


def month_of_reading(step: Step, day: date) -> date:
    """The month whose reading is nearest to `day`."""
    months = (month_start(day, offset) for offset in (0, -1, 1))
    return min(months, key=lambda month: abs(reading_in(step, month) - day))


def goes_by_readings(timing: Timing | str) -> bool:
    return "reading" in timing


def _closing_month(step: Step, day: date) -> date:
    """The month of the first reading after `day`. A published date can stray into a neighbouring month."""
    month = month_start(day, -1)
    while reading_in(step, month) <= day:
        month = month_start(month, 1)
    return month


def reading_after(step: Step, day: date) -> date:
    return reading_in(step, _closing_month(step, day))


def april_reading_after(step: Step, day: date) -> date:
    this_year = reading_in(step, date(day.year, 4, 1))
    return this_year if this_year > day else reading_in(step, date(day.year + 1, 4, 1))


def period_from(step: Step, start: date) -> Period:
    """The rest of the billing period that holds `start`."""
    contract = step.contract
    memo = {} if contract.reading_dates or contract.former_reading_days else step.rules.memo
    key = ("period", contract.area, contract.reading_day, start)
    period: Period | None = memo.get(key)
    if period is None:
        by_calendar = step.rules.pack.on(start).invoicing.period == "calendar_month"
        month = month_start(start) if by_calendar else _closing_month(step, start)
        first = month if by_calendar else reading_in(step, month_start(month, -1))
        last = month_end(month) if by_calendar else reading_in(step, month) - DAY
        period = memo[key] = Period(start, last, first, last, month)
    return period


def end_of_periods(step: Step, first_day: date, count: int) -> date:
    """The last day of `count` billing periods, the first being the one that holds `first_day`."""
    month = month_start(period_from(step, first_day).month, count - 1)
    by_calendar = step.terms.invoicing.period == "calendar_month"
    return month_end(month) if by_calendar else reading_in(step, month) - DAY


def takes_effect(step: Step, timing: Timing, asked: date) -> date:
    """The day from which something asked for on `asked` applies."""
    match timing:
        case "same_day":
            return asked
        case "next_month":
            return month_start(asked, 1)
        case "current_reading_period":
            return reading_in(step, month_start(_closing_month(step, asked), -1))
        case "reading_day_on_or_after":
            return reading_after(step, asked - DAY)
        case "next_reading_day":
            return reading_after(step, asked)
        case "next_months_reading_day":
            return reading_in(step, month_start(asked, 1))
