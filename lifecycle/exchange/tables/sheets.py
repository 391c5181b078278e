"""A table in a CSV file or a workbook: finding its headings, and giving its rows with their lines."""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import chain, islice
from typing import Any, NamedTuple
from unicodedata import normalize

from lifecycle.basics.errors import InputError, Problem
from lifecycle.exchange.tables import limits, workbooks
from lifecycle.exchange.tables.cells import shown
from lifecycle.exchange.tables.sources import Source
from lifecycle.exchange.tables.workbooks import Rows

BLOCK_CHARACTERS = 16_384
_UNIT = re.compile(r"[(\[](円|yen|jpy|kwh|円/kwh|円/kl|円/t|kva|kw|a|%|税込|必須|任意)[)\]]")
_BLANKS = " \t\r\n\x00\x1a\u00a0\u200b\u3000\ufeff"
_TOTALS = ("合計", "総計", "小計", "total", "totals")
Values = dict[str, Any]


class Column(NamedTuple):
    """How a column's cells are read, and its other headings, between spaces."""

    read: Callable[[str], Any]
    headings: str = ""


Columns = Mapping[str, Column]


@dataclass
class Sheet:
    source: Source
    columns: Columns
    line: int  # of the headings
    places: dict[str, int]
    ignored: list[str]
    width: int
    rows: Rows

    def require(self, *needs: str | Collection[str]) -> None:
        """Each is a column, or several of which one will do."""
        for need in needs:
            names = [need] if isinstance(need, str) else need
            if not self.places.keys() & names:
                wanted = (" / ".join([name, *self.columns[name].headings.split()[:1]]) for name in names)
                raise self.source.fault(f"a column is missing: {', or '.join(wanted)}", self.line)

    def values(self, line: int, cells: Sequence[str]) -> Values:
        """The cells that are not empty, each as understood. None at all for an empty row."""
        first = next(filter(None, (cell.strip(_BLANKS) for cell in cells)), None)
        if first is None:
            return {}
        if first.casefold() in _TOTALS:
            raise self.source.fault("a row of totals: delete it", line)
        if len(cells) != self.width:
            hint = ": put quotes round a cell that holds a comma" if len(cells) > self.width else ""
            raise self.source.fault(f"{len(cells)} cells, where the headings have {self.width}{hint}", line)
        values, problems = {}, []
        for name, place in self.places.items():
            if cell := cells[place].strip(_BLANKS):
                try:
                    values[name] = self.columns[name].read(cell)
                except ValueError as error:
                    problems.append(Problem(str(error), self.source.name, line, name))
        if problems:
            raise InputError(*problems)
        if not values:
            raise self.source.fault("only columns that are not read hold anything", line)
        return values


@contextmanager
def open_sheet(source: Source, columns: Columns) -> Iterator[Sheet]:
    known = {
        _plain(heading): name
        for name, column in columns.items()
        for heading in (name, *column.headings.split())
    }
    match source.form():
        case "text":
            with source.text() as text:
                yield _text_sheet(source, text, columns, known)
        case "xlsx":
            with workbooks.visible_sheets(source) as sheets:
                yield _workbook_sheet(source, sheets, columns, known)
        case form:
            raise source.fault(f"this kind is read from CSV or xlsx, and the file is {form}")


def _plain(heading: str) -> str:
    return re.sub(r"[\s_\-.*~〜・\ufeff]", "", _UNIT.sub("", normalize("NFKC", heading[:100]).casefold()))


class _Headings(NamedTuple):
    known: int
    line: int
    cells: list[str]


def _headings(rows: Iterable[tuple[int, list[str]]], known: Mapping[str, str]) -> _Headings:
    """The row with the most headings that we know. Whatever is above it is a title."""
    found = (
        _Headings(sum(_plain(cell) in known for cell in cells[: limits.COLUMNS]), line, cells)
        for line, cells in rows
    )
    return max(found, key=lambda each: each.known, default=_Headings(0, 1, []))


def _text_sheet(source: Source, text: io.TextIOWrapper, columns: Columns, known: Mapping[str, str]) -> Sheet:
    start = text.read(limits.ROW_CHARACTERS)
    tries = {delimiter: _headings(_first_rows(start, delimiter), known) for delimiter in ",\t;"}
    delimiter = max(tries, key=lambda each: tries[each].known)
    headings = tries[delimiter]
    text.seek(0)
    for _ in range(headings.line - 1):
        text.readline(limits.ROW_CHARACTERS)
    rows = _csv_rows(source, text, delimiter, headings.line)
    if headings.known > 1:
        headings = headings._replace(cells=next(rows)[1])
    return _sheet(source, columns, known, headings, rows)


def _first_rows(start: str, delimiter: str) -> Rows:
    reader = csv.reader(io.StringIO(start, newline=""), delimiter=delimiter, skipinitialspace=True)
    line = 1
    for cells in islice(reader, limits.TITLE_ROWS + 1):
        yield line, cells
        line = reader.line_num + 1


def _csv_rows(source: Source, text: io.TextIOWrapper, delimiter: str, first_line: int) -> Rows:
    """Limits and progress are seen to once a block, so that a row costs little more than `csv` takes."""
    line = first_line

    def blocks() -> Iterator[io.StringIO]:
        watched, length = line, 0
        while block := text.read(BLOCK_CHARACTERS):
            rest = text.readline(limits.ROW_CHARACTERS)
            if len(rest) == limits.ROW_CHARACTERS:  # cut short, and so never to be read as a row
                yield io.StringIO(block[: max(block.rfind("\n"), block.rfind("\r")) + 1], newline="")
            else:
                yield io.StringIO(block + rest, newline="")
            watched, length = line, length + len(block) + len(rest) if line == watched else 0
            if max(length, len(rest)) >= limits.ROW_CHARACTERS:
                cause = f"a row is longer than the limit of {limits.ROW_CHARACTERS:,} characters"
                raise source.fault(f"{cause}, or a quotation mark is never closed", line)
            source.tell(text)

    reader = csv.reader(
        chain.from_iterable(blocks()), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    try:
        for cells in reader:
            yield line, cells
            line = first_line + reader.line_num
    except csv.Error as error:
        raise source.fault(f"a quotation mark is out of place or never closed ({error})", line) from None


def _workbook_sheet(
    source: Source, sheets: Mapping[str, Rows], columns: Columns, known: Mapping[str, str]
) -> Sheet:
    tops = {name: list(islice(rows, limits.TITLE_ROWS + 1)) for name, rows in sheets.items()}
    tries = {name: _headings(top, known) for name, top in tops.items()}
    if not tries:
        raise source.fault("the workbook has no visible sheet")
    best = max(tries, key=lambda name: tries[name].known)
    headings = tries[best]
    alike = [name for name, each in tries.items() if each.known > max(1, headings.known // 2)]
    if len(alike) > 1:
        raise source.fault(
            f"the sheets {' and '.join(map(shown, alike))} both fit: save each as its own file"
        )
    width = len(headings.cells)
    rows = (
        (line, (cells + [""] * width)[:width])
        for line, cells in chain(tops[best], sheets[best])
        if line > headings.line
    )
    return _sheet(source, columns, known, headings, rows)


def _sheet(
    source: Source, columns: Columns, known: Mapping[str, str], headings: _Headings, rows: Rows
) -> Sheet:
    if headings.known < 2:
        expected = ", ".join(islice(columns, 6))
        raise source.fault(f"no row of headings was found near the top. Expected are such as: {expected}")
    if len(headings.cells) > limits.COLUMNS:
        raise source.fault(f"more than the limit of {limits.COLUMNS} columns", headings.line)
    places: dict[str, int] = {}
    ignored = []
    for place, heading in enumerate(headings.cells):
        name = known.get(plain := _plain(heading))
        if name in places:
            raise source.fault(f"two columns mean {name}: the second is {shown(heading)}", headings.line)
        if name:
            places[name] = place
        elif near := get_close_matches(plain, known, n=1, cutoff=0.85):
            cause = (
                f"the heading {shown(heading)} is nearly {known[near[0]]}: correct it, or name it otherwise"
            )
            raise source.fault(cause, headings.line)
        elif plain:
            ignored.append(heading.strip())
    return Sheet(source, columns, headings.line, places, ignored, len(headings.cells), rows)
