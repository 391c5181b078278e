"""The grid operator's monthly usage file (確定使用量), plain or zipped."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from lifecycle.basics.memo import Memo
from lifecycle.basics.messages import Message, said_by
from lifecycle.exchange.grid import half_hours
from lifecycle.exchange.grid.half_hours import Day
from lifecycle.exchange.job import ImportJob
from lifecycle.exchange.owners import Owner
from lifecycle.exchange.tables import cells, markup
from lifecycle.exchange.tables.sources import Source
from lifecycle.terms.timetables import SLOTS

MESSAGE, MONTH = "SBD-MSG", "JP06401"
METER, SUPPLY_POINT, AVAILABILITY, TOTAL = "JPMR00010", "JP06400", "JP06405", "JP06426"
NEXT_READING = "JP06446"
DAY, DATE = "JPMR00013", "JP06423"
HALF_HOUR, SLOT, KWH = "JPMR00014", "JP06219", "JP06424"
_READERS = {
    SUPPLY_POINT: cells.supply_point,
    AVAILABILITY: cells.code,
    TOTAL: cells.number(),
    NEXT_READING: cells.code,
    DATE: cells.day,
    SLOT: half_hours.slot,
    KWH: half_hours.figure,
}
MAX_DAYS = 366  # of one supply point


class Total(NamedTuple):
    """A supply point that has no half-hours. The file may list its `days`, with no figures."""

    line: int
    supply_point: str
    kwh: str
    days: list[date]
    month: str  # of the reading, as written
    next_reading: str  # as written, or empty


class NextReading(NamedTuple):
    line: int
    supply_point: str
    day: str  # as written


@dataclass
class _Meter:
    days: list[tuple[int, date, str]] = field(default_factory=list)
    figures: dict[int, str] = field(default_factory=dict)  # of the day being read
    empty_days: list[date] = field(default_factory=list)
    is_spoiled: bool = False


def files_in(source: Source) -> Iterator[Source]:
    if source.form() == "xml":
        yield source
        return
    if source.form() != "zip":
        raise source.fault(Message("not_grid_xml"))
    with source.archive() as archive:
        members = list(source.members(archive))
        if not members:
            raise source.fault(Message("zip_empty"))
        for member in members:
            if member.form() != "xml":
                raise member.fault(Message("zip_not_only_xml"))
        for member in members:
            with member.open() as file:  # here, where damage is put down to the zip
                while file.read(1 << 20):
                    pass
            yield member


def days(
    job: ImportJob, total: Callable[[Total], None], coming: Callable[[NextReading], None]
) -> Iterator[Day]:
    source, name = job.source, ""
    readers = {tag: Memo(read) for tag, read in _READERS.items()}
    values: dict[str, object] = {}
    meter, month = _Meter(), None
    with source.text() as text:
        for name, written, line in markup.elements(source, text, lambda: source.tell(text)):
            try:
                if name in readers and written:
                    if name in values:
                        raise ValueError(Message("tag_twice"))
                    values[name] = readers[name][written]
                elif name == HALF_HOUR:
                    _add_half_hour(meter, values.pop(SLOT, None), values.pop(KWH, None))
                elif name == DAY:
                    _add_day(meter, line, values.pop(DATE, None))
                elif name == METER:
                    whole, given, meter, values = meter, values, _Meter(), {}
                    yield from _days_of(job, whole, given | {MONTH: month or ""}, line, total)
                    if NEXT_READING in given and not whole.is_spoiled:
                        coming(NextReading(line, str(given[SUPPLY_POINT]), str(given[NEXT_READING])))
            except ValueError as error:
                job.reject(line, source.fault(said_by(error), line, name))
                meter.is_spoiled = name != METER
            month = written if name == MONTH else month
    if name != MESSAGE or month is None:
        raise source.fault(Message("not_monthly_usage", message=MESSAGE, month=MONTH))


def _add_half_hour(meter: _Meter, slot: object, kwh: object) -> None:
    if meter.is_spoiled or not isinstance(kwh, str):
        return
    if not isinstance(slot, int) or slot in meter.figures:
        raise ValueError(Message("slot_needed", slot=SLOT))
    meter.figures[slot] = kwh


def _add_day(meter: _Meter, line: int, day: object) -> None:
    figures, meter.figures = meter.figures, {}
    if meter.is_spoiled or not figures:  # a day outside the supply is listed with no figures
        if isinstance(day, date) and len(meter.empty_days) < MAX_DAYS:
            meter.empty_days.append(day)
        return
    if not isinstance(day, date):
        raise ValueError(Message("tag_needed", tag=DATE))
    if len(figures) < SLOTS:
        raise ValueError(half_hours.lacking(day, figures))
    if len(meter.days) == MAX_DAYS:
        raise ValueError(Message("too_many_days", most=MAX_DAYS))
    meter.days.append((line, day, " ".join(figures[slot] for slot in range(SLOTS))))


def _days_of(
    job: ImportJob, meter: _Meter, values: dict[str, object], line: int, total_alone: Callable[[Total], None]
) -> Iterator[Day]:
    point, total = values.get(SUPPLY_POINT), values.get(TOTAL)
    if meter.is_spoiled:
        return
    if not isinstance(point, str):
        raise ValueError(Message("tag_needed", tag=SUPPLY_POINT))
    if values.get(AVAILABILITY, "0") != "0":
        job.note(line, Message("no_usage_yet", point=point))
        return
    if not meter.days:
        if not isinstance(total, str):
            raise ValueError(Message("no_usage_at_point", point=point))
        month, next_reading = (str(values.get(tag, "")) for tag in (MONTH, NEXT_READING))
        total_alone(Total(line, point, total, meter.empty_days, month, next_reading))
        return
    added = sum(Decimal(kwh) for _, _, figures in meter.days for kwh in figures.split())
    if isinstance(total, str) and abs(added - Decimal(total)) > 1:
        job.note(line, Message("total_disagrees", point=point, added=added, total=total))
    yield from ((at, Owner(supply_point=point), day, figures) for at, day, figures in meter.days)
