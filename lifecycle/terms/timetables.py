"""Rule shapes for when electricity is used: time bands, days off and seasons."""

import re
from datetime import date
from functools import cached_property
from typing import Annotated, Literal, Self, get_args

from pydantic import AfterValidator, Field, model_validator

from lifecycle.basics.days import national_holidays
from lifecycle.basics.fields import Model, Name
from lifecycle.terms.rule import Rule, Words

SLOTS = 48  # half-hours in a day, numbered from 0 at midnight
_MASKS_KEPT = 200  # the contracts of a reading day share their period
Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)


def slots_in(hours: str) -> list[int]:
    """The half-hours of a span such as 08:00-22:00. One that ends before it starts runs past midnight."""
    times = re.fullmatch(r"([01][0-9]|2[0-3]):([03])0-([01][0-9]|2[0-3]|24(?=:00)):([03])0", hours)
    if not times:
        raise ValueError(f"{hours[:40]!r} is not a span of whole half-hours, such as 08:00-22:00")
    start, end = (int(hour) * 2 + (tens == "3") for hour, tens in (times.group(1, 2), times.group(3, 4)))
    return [slot % SLOTS for slot in range(start, end if end > start else end + SLOTS)]


def _hours(hours: str) -> str:
    slots_in(hours)
    return hours


def _day_of_year(text: str) -> str:
    try:
        if re.fullmatch(r"[0-9]{2}-[0-9]{2}", text) and date.fromisoformat(f"2000-{text}"):
            return text
    except ValueError:
        pass
    raise ValueError(f"{text[:40]!r} is not a day of the year written as MM-DD")


Hours = Annotated[str, AfterValidator(_hours)]
DayOfYear = Annotated[str, AfterValidator(_day_of_year)]


class Season(Rule):
    """Part of every year. A whole bill goes `by` its period's last day, or each kWh by its day of use."""

    name: Words
    first: DayOfYear
    last: DayOfYear
    by: Literal["last_day", "day_of_use"] = "last_day"

    def covers(self, day: date) -> bool:
        today = day.isoformat()[5:]
        if self.first <= self.last:
            return self.first <= today <= self.last
        return today >= self.first or today <= self.last


class DaysOff(Model):
    weekdays: tuple[Weekday, ...] = ()
    national_holidays: bool = False
    dates: tuple[DayOfYear, ...] = ()

    def covers(self, day: date) -> bool:
        return (
            WEEKDAYS[day.weekday()] in self.weekdays
            or day.isoformat()[5:] in self.dates
            or (self.national_holidays and day in national_holidays(day.year))
        )


class Band(Model):
    name: Words
    hours: tuple[Hours, ...] = ()
    on_days_off: tuple[Hours, ...] = ()


class Timetable(Rule):
    """Puts every half-hour of the year in exactly one band."""

    bands: dict[Name, Band] = Field(min_length=1)
    days_off: DaysOff | None = None

    @model_validator(mode="after")
    def _covers_each_half_hour_once(self) -> Self:
        if self.days_off is None and any(band.on_days_off for band in self.bands.values()):
            raise ValueError("`on_days_off` needs `days_off`")
        for key, slots in self._slots.items():
            taken = [slot for each in slots.values() for slot in each]
            for slot in range(SLOTS):
                if (count := taken.count(slot)) != 1:
                    fault = "is in no band" if count == 0 else "is in more than one band"
                    raise ValueError(f"in `{key}`, the half-hour from {slot // 2:02}:{slot % 2 * 3}0 {fault}")
        return self

    @cached_property
    def _slots(self) -> dict[str, dict[str, list[int]]]:
        return {
            key: {
                name: [slot for hours in getattr(band, key) for slot in slots_in(hours)]
                for name, band in self.bands.items()
            }
            for key in (("hours", "on_days_off") if self.days_off else ("hours",))
        }

    def slots_on(self, day: date) -> dict[str, list[int]]:
        """Each band's half-hours on that day."""
        return self._slots["on_days_off" if self.days_off and self.days_off.covers(day) else "hours"]

    @cached_property
    def _masks(self) -> dict[tuple[date, ...], dict[str, bytes]]:
        return {}

    def masks(self, days: tuple[date, ...]) -> dict[str, bytes]:
        """For each band, a byte for each half-hour of these days: 1 if it is in the band."""
        if (masks := self._masks.get(days)) is None:
            if len(self._masks) >= _MASKS_KEPT:
                self._masks.clear()
            slots = [self.slots_on(day) for day in days]
            masks = self._masks[days] = {
                band: bytes(slot in each[band] for each in slots for slot in range(SLOTS))
                for band in self.bands
            }
        return masks
