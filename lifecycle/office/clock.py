"""The only clock. Days are Japanese calendar days, whatever the host's zone."""

from collections.abc import Callable
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

JAPAN = ZoneInfo("Asia/Tokyo")
Clock = Callable[[], datetime]


def system_clock() -> datetime:
    return datetime.now(UTC)


def japanese_date(moment: datetime) -> date:
    if moment.tzinfo is None:
        raise ValueError("the clock must return a datetime with a time zone")
    return moment.astimezone(JAPAN).date()
