"""The only clock. Days are Japanese calendar days, whatever the host's zone."""

from collections.abc import Callable
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

JAPAN = ZoneInfo("Asia/Tokyo")
Clock = Callable[[], datetime]
MAX_IDLE_DAYS = 20  # longer than any holiday, and shorter than a slip of one month
MAX_IDLE_DAYS_BY_HOST = 100  # a program that brings its own clock may move it by months on purpose


def system_clock() -> datetime:
    return datetime.now(UTC)


def japanese_date(moment: datetime) -> date:
    if moment.tzinfo is None:
        raise ValueError("the clock must return a datetime with a time zone")
    return moment.astimezone(JAPAN).date()


def is_far_ahead(clock: Clock, today: date, last_active: date) -> bool:
    return (today - last_active).days > (MAX_IDLE_DAYS if clock is system_clock else MAX_IDLE_DAYS_BY_HOST)
