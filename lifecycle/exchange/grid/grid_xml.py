"""The grid operator's monthly usage file (確定使用量), plain or zipped."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from lifecycle.exchange.grid import half_hours
from lifecycle.exchange.grid.half_hours import Day, Memo
from lifecycle.exchange.job import ImportJob
from lifecycle.exchange.owners import Owner
from lifecycle.exchange.tables import cells, markup
from lifecycle.exchange.tables.sources import Source
from lifecycle.terms.timetables import SLOTS

MESSAGE, MONTH = "SBD-MSG", "JP06401"
METER, SUPPLY_POINT, AVAILABILITY, TOTAL = "JPMR00010", "JP06400", "JP06405", "JP06426"
DAY, DATE = "JPMR00013", "JP06423"
HALF_HOUR, SLOT, KWH = "JPMR00014", "JP06219", "JP06424"
_READERS = {
    SUPPLY_POINT: cells.supply_point,
    AVAILABILITY: cells.code,
    TOTAL: cells.number(),
    DATE: cells.day,
    SLOT: half_hours.slot,
    KWH: half_hours.figure,
}
MAX_DAYS = 366  # of one supply point


@dataclass
class _Meter:
    days: list[tuple[int, date, str]] = field(default_factory=list)
    figures: dict[int, str] = field(default_factory=dict)  # of the day being read
    is_spoiled: bool = False


def files_in(source: Source) -> Iterator[Source]:
    if source.form() == "xml":
        yield source
        return
    if source.form() != "zip":
        raise source.fault("not the grid operator's XML, plain or zipped")
    with source.archive() as archive:
        members = list(source.members(archive))
        if not members:
            raise source.fault("the zip is empty")
        for member in members:
            if member.form() != "xml":
                raise member.fault("a zip may hold only the grid operator's XML: unzip anything else first")
        for member in members:
            with member.open() as file:  # here, where damage is put down to the zip
                while file.read(1 << 20):
                    pass
            yield member


def days(job: ImportJob) -> Iterator[Day]:
    source, name = job.source, ""
    readers = {tag: Memo(read) for tag, read in _READERS.items()}
    values: dict[str, object] = {}
    meter, has_month = _Meter(), False
    with source.text() as text:
        for name, written, line in markup.elements(source, text, lambda: source.tell(text)):
            try:
                if name in readers and written:
                    if name in values:
                        raise ValueError("is given twice")
                    values[name] = readers[name][written]
                elif name == HALF_HOUR:
                    _add_half_hour(meter, values.pop(SLOT, None), values.pop(KWH, None))
                elif name == DAY:
                    _add_day(meter, line, values.pop(DATE, None))
                elif name == METER:
                    whole, given, meter, values = meter, values, _Meter(), {}
                    yield from _days_of(job, whole, given, line)
            except ValueError as error:
                job.reject(line, source.fault(str(error), line, name))
                meter.is_spoiled = name != METER
            has_month = has_month or name == MONTH
    if name != MESSAGE or not has_month:
        raise source.fault(f"not the grid operator's monthly usage, which is an {MESSAGE} with a {MONTH}")


def _add_half_hour(meter: _Meter, slot: object, kwh: object) -> None:
    if meter.is_spoiled or not isinstance(kwh, str):
        return
    if not isinstance(slot, int) or slot in meter.figures:
        raise ValueError(f"needs a {SLOT} of its own")
    meter.figures[slot] = kwh


def _add_day(meter: _Meter, line: int, day: object) -> None:
    figures, meter.figures = meter.figures, {}
    if meter.is_spoiled or not figures:  # a day outside the supply is listed with no figures
        return
    if not isinstance(day, date):
        raise ValueError(f"needs a {DATE}")
    if len(figures) < SLOTS:
        raise ValueError(str(half_hours.lacking(day, figures)))
    if len(meter.days) == MAX_DAYS:
        raise ValueError(f"one supply point has more than the limit of {MAX_DAYS} days")
    meter.days.append((line, day, " ".join(figures[slot] for slot in range(SLOTS))))


def _days_of(job: ImportJob, meter: _Meter, values: dict[str, object], line: int) -> Iterator[Day]:
    point, total = values.get(SUPPLY_POINT), values.get(TOTAL)
    if meter.is_spoiled:
        return
    if not isinstance(point, str):
        raise ValueError(f"needs a {SUPPLY_POINT}")
    if values.get(AVAILABILITY, "0") != "0":
        job.note(line, f"the grid operator has no usage for {point} yet")
        return
    if not meter.days:
        raise ValueError(f"{point} has no half-hours, and so no days to which a total could belong")
    added = sum(Decimal(kwh) for _, _, figures in meter.days for kwh in figures.split())
    if isinstance(total, str) and abs(added - Decimal(total)) > 1:
        job.note(line, f"{point}: the half-hours, which are taken, come to {added} kWh and not to {total}")
    yield from (Day(at, Owner(supply_point=point), day, figures) for at, day, figures in meter.days)
