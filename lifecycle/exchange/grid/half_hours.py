"""Half-hourly usage in a table, as a row for each day or a row for each half-hour.

These files run to millions of rows. So a row is taken on a quick path, which looks its cells up among
those already read, and only a row that fails there goes the careful way, which says what is wrong.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from functools import lru_cache
from itertools import islice
from operator import itemgetter
from typing import Any

from lifecycle.basics.errors import InputError
from lifecycle.basics.memo import Memo
from lifecycle.basics.messages import Message
from lifecycle.billing.aligned import shape_of
from lifecycle.exchange.job import ImportJob, need
from lifecycle.exchange.owners import Owner
from lifecycle.exchange.tables import cells, limits
from lifecycle.exchange.tables.csv_text import CsvText
from lifecycle.exchange.tables.headings import Column
from lifecycle.exchange.tables.sheets import Sheet
from lifecycle.terms.timetables import SLOTS

TIMES = [f"{slot // 2:02}:{slot % 2 * 30:02}" for slot in range(SLOTS + 1)]  # from 00:00 to 24:00
_PLAIN = r"[0-9]{1,4}(?:\.[0-9]{1,6})?"
Day = tuple[int, Owner, date, str]  # its line, and last its 48 plain figures between spaces


def figure(cell: str) -> str:
    written = cells.number("kwh")(cell)
    if "," in cell or not re.fullmatch(_PLAIN, written):
        raise ValueError(Message("cell_not_half_hour_kwh", cell=cells.shown(cell)))
    return written


def slot(cell: str) -> int:
    """From 0. The cell has the half-hour's number from 1, or the time at which it starts."""
    written = cells.code(cell)
    if (
        re.fullmatch(r"[0-9]{1,2}(\.0)?", written)
        and 1 <= (number := int(written.partition(".")[0])) <= SLOTS
    ):
        return number - 1
    start = re.fullmatch(r"([01]?[0-9]|2[0-3]):([03])0(:00)?(\+09:?00| ?[-~〜] ?[0-9:]{4,5})?", written)
    if start is None:
        raise ValueError(Message("cell_not_a_slot", cell=cells.shown(cell)))
    return int(start[1]) * 2 + (start[2] == "3")


def moment(cell: str) -> tuple[date, int]:
    parts = re.fullmatch(r"(.{6,30}?)[ T]([0-9]{1,2}:.+)", cells.code(cell))
    if parts is None:
        raise ValueError(Message("cell_not_a_moment", cell=cells.shown(cell)))
    return cells.day(parts[1]), slot(parts[2])


def _headings(number: int) -> str:
    start = TIMES[number]
    short = start.removeprefix("0")
    if number == SLOTS:
        return "24:00:00"
    end, count = TIMES[number + 1], number + 1
    times = f"{short} {start}:00 {short}:00 {start}-{end} {short}-{end.removeprefix('0')}"
    return f"{times} {count} {count:02} コマ{count} {count}コマ"


COLUMNS = {
    "date": Column(cells.day, "日付 年月日 使用日 day"),
    "slot": Column(slot, "コマ 時刻コード 時刻 時間帯 time"),
    "datetime": Column(moment, "日時 timestamp"),
    **{time: Column(figure, _headings(number), "kwh") for number, time in enumerate(TIMES)},
}


def is_wide(sheet: Sheet) -> bool:
    return any(time in sheet.places for time in TIMES)


def is_long(sheet: Sheet) -> bool:
    return "slot" in sheet.places or "datetime" in sheet.places


def _owners(sheet: Sheet) -> tuple[Callable[[Sequence[str]], Any], Memo[Any, Owner]]:
    """How to pick the cells that name a row's owner, and the owner for each such pick."""
    names = [name for name in Owner._fields if name in sheet.places]

    def owner(picked: str | tuple[str, str]) -> Owner:
        written = zip(names, [picked] if isinstance(picked, str) else picked, strict=True)
        found = Owner.of({name: sheet.columns[name].read(cell) for name, cell in written if cell.strip()})
        if not any(found):
            raise ValueError("no owner")
        return found

    return itemgetter(*(sheet.places[name] for name in names)), Memo(owner)


def _carefully(
    job: ImportJob, sheet: Sheet, line: int, row: Sequence[str], needs: Sequence[str]
) -> dict[str, Any]:
    """The row's values. There are none if it is empty, or if it has been rejected."""
    try:
        if values := sheet.values(line, row):
            Owner.of(values).checked()
            need(values, *needs)
    except InputError as error:
        job.reject(line, error)
        return {}
    return values


def wide_days(job: ImportJob, sheet: Sheet) -> Iterator[Day]:
    by_end = TIMES[-1] in sheet.places and TIMES[0] not in sheet.places
    times = TIMES[1:] if by_end else TIMES[:-1]
    sheet.require("date", *times)
    if TIMES[-1] in sheet.places and not by_end:
        raise sheet.source.fault(Message("too_many_slots"), sheet.line)
    (owner_of, owners), days, figure_of = _owners(sheet), Memo(cells.day), Memo(figure).__getitem__
    places, at_date, width = [sheet.places[time] for time in times], sheet.places["date"], sheet.width
    figures = itemgetter(*places)

    def by_cell(rows: Iterable[tuple[int, list[str]]]) -> Iterator[Day]:
        for line, row in rows:
            try:
                if len(row) != width:
                    raise ValueError
                used = " ".join(map(figure_of, figures(row)))
                day = (line, owners[owner_of(row)], days[row[at_date]], used)
            except ValueError:
                if not (values := _carefully(job, sheet, line, row, ["date", *times])):
                    continue
                day = (line, Owner.of(values), values["date"], " ".join(values[time] for time in times))
            yield day

    def by_line(text: CsvText) -> Iterator[Day]:
        """The usual case: a row ends in its figures, which are so plain that they need not be parted."""
        delimiter = text.delimiter
        are_plain = lru_cache(maxsize=256)(re.compile(delimiter.join([_PLAIN] * SLOTS).encode()).fullmatch)
        for line, written in text.unquoted_lines():
            row = written.split(delimiter, places[0])
            try:
                if not are_plain(shape_of(row[-1])):
                    raise ValueError
                day = (line, owners[owner_of(row)], days[row[at_date]], row[-1].replace(delimiter, " "))
            except ValueError:
                yield from by_cell([(line, written.split(delimiter))])
            else:
                yield day

    if sheet.text and places == list(range(width - SLOTS, width)):
        yield from by_line(sheet.text)
    yield from by_cell(sheet.rows)


def long_days(job: ImportJob, sheet: Sheet) -> Iterator[Day]:
    """The rows may come in any order. A day is given as soon as it is whole."""
    is_stamped = "datetime" in sheet.places
    needs = ["datetime", "kwh"] if is_stamped else ["date", "slot", "kwh"]
    sheet.require(*needs)
    sheet.columns = {**sheet.columns, "kwh": Column(figure)}
    at_day, at_slot, at_kwh = (sheet.places[name] for name in (needs[0], needs[-2], "kwh"))
    days = Memo[str, date]((lambda cell: moment(cell)[0]) if is_stamped else cells.day)
    slots = Memo[str, int]((lambda cell: moment(cell)[1]) if is_stamped else slot)
    (owner_of, owners), figures, width = _owners(sheet), Memo(figure), sheet.width
    in_order, gathering = list(range(SLOTS)), Gathering(job)
    owner_places = [sheet.places[name] for name in Owner._fields if name in sheet.places]

    def at_once(rows: Sequence[tuple[int, list[str]]]) -> Day:
        """The usual case: these rows are one day, in order."""
        lines, table = zip(*rows, strict=True)
        by_column = list(zip(*table, strict=True))
        if len(by_column) != width or list(map(slots.__getitem__, by_column[at_slot])) != in_order:
            raise ValueError
        dates = tuple(map(days.__getitem__, by_column[at_day])) if is_stamped else by_column[at_day]
        if any(same.count(same[0]) != SLOTS for same in (dates, *map(by_column.__getitem__, owner_places))):
            raise ValueError
        used = " ".join(map(figures.__getitem__, by_column[at_kwh]))
        return (lines[0], owners[owner_of(table[0])], days[table[0][at_day]], used)

    def one_by_one(rows: Sequence[tuple[int, list[str]]]) -> Iterator[Day]:
        for line, row in rows:
            try:
                if len(row) != width:
                    raise ValueError
                owner, day = owners[owner_of(row)], days[row[at_day]]
                number, kwh = slots[row[at_slot]], figures[row[at_kwh]]
            except ValueError:
                if not (values := _carefully(job, sheet, line, row, needs)):
                    continue
                day, number = values["datetime"] if is_stamped else (values["date"], values["slot"])
                owner, kwh = Owner.of(values), values["kwh"]
            if whole := gathering.add(line, owner, day, number, kwh):
                yield whole

    # Taking just what the last day lacks gets back in step after an empty row.
    while rows := list(islice(sheet.rows, gathering.lacking)):
        try:
            whole = at_once(rows)
        except ValueError:
            yield from one_by_one(rows)
        else:
            gathering.lacking = SLOTS
            yield whole
    gathering.reject_the_rest()


class Gathering:
    """The days that have some of their half-hours so far."""

    def __init__(self, job: ImportJob) -> None:
        self.lacking = SLOTS  # of the day last added to
        self._job = job
        self._days: dict[tuple[Owner, date], tuple[int, dict[int, str]]] = {}
        self._spoiled: set[tuple[Owner, date]] = set()

    def add(self, line: int, owner: Owner, day: date, number: int, kwh: str) -> Day | None:
        """Returns the day, if that makes it whole."""
        key = (owner, day)
        if key not in self._days:
            if len(self._days) >= limits.UNFINISHED_DAYS:
                cause = Message("too_many_unfinished", most=limits.UNFINISHED_DAYS)
                raise self._job.source.fault(Message("sort_the_file", cause=cause), line)
            self._days[key] = (line, {})
        first_line, found = self._days[key]
        if number in found:
            self._spoiled.add(key)
            self._job.reject(line, InputError(Message("slot_twice", day=day, time=TIMES[number])))
        found[number] = kwh
        self.lacking = SLOTS - len(found) or SLOTS
        if len(found) < SLOTS:
            return None
        del self._days[key]
        figures = " ".join(map(found.__getitem__, range(SLOTS)))
        return None if key in self._spoiled else (first_line, owner, day, figures)

    def reject_the_rest(self) -> None:
        for (_, day), (line, found) in self._days.items():
            self._job.reject(line, InputError(lacking(day, found)))


def lacking(day: date, found: dict[int, str]) -> Message:
    missing = [TIMES[number] for number in range(SLOTS) if number not in found]
    return Message("slots_missing", day=day, count=len(missing), slots=SLOTS, first=missing[0])
