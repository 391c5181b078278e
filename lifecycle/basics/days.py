"""Calendar arithmetic as the Civil Code counts it (民法 140–143), and bank days."""

from calendar import monthrange
from datetime import date, timedelta
from functools import cache, lru_cache

DAY = timedelta(days=1)
FIRST_DAY = date(1990, 1, 1)
LAST_DAY = date(2099, 12, 31)


@lru_cache(maxsize=4096)
def month_start(day: date, months_on: int = 0) -> date:
    """The first of the month that is `months_on` after the month of `day`."""
    year, month = divmod(day.year * 12 + day.month - 1 + months_on, 12)
    return date(year, month + 1, 1)


def month_end(day: date, months_on: int = 0) -> date:
    return month_start(day, months_on + 1) - DAY


def day_of_month(month: date, number: int) -> date:
    """That day of the month, or the last day of a shorter month."""
    return month.replace(day=number if number <= 28 else min(number, monthrange(month.year, month.month)[1]))


def months_between(earlier: date, later: date) -> int:
    """How many month boundaries lie between two days."""
    return (later.year - earlier.year) * 12 + later.month - earlier.month


def period_end(first_day: date, months: int) -> date:
    """The last day of a period of months that counts `first_day` (民法 143).

    That is the day before the corresponding day, or the month's end if it has none.
    """
    corresponding = day_of_month(month_start(first_day, months), first_day.day)
    return corresponding - DAY if corresponding.day == first_day.day else corresponding


def days_in(first_day: date, last_day: date) -> int:
    """The length of a span, both ends included."""
    return (last_day - first_day).days + 1


@cache
def national_holidays(year: int) -> frozenset[date]:
    """The days off under 国民の祝日に関する法律."""
    from holidays.countries.japan import Japan  # slow to import, and many commands never ask

    return frozenset(Japan(years=year))


def is_business_day(day: date) -> bool:
    """Whether banks open: not a weekend, a national holiday or 31 December to 3 January."""
    year_end = (day.month, day.day) in ((12, 31), (1, 1), (1, 2), (1, 3))
    return day.weekday() < 5 and not year_end and day not in national_holidays(day.year)


def business_day_from(day: date) -> date:
    """`day` itself, or the next day on which banks open."""
    while not is_business_day(day):
        day += DAY
    return day


def add_business_days(day: date, count: int) -> date:
    for _ in range(count):
        day = business_day_from(day + DAY)
    return day
