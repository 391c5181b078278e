"""A table in a CSV file or a workbook: finding its headings, and giving its rows with their lines."""

import csv
import io
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Any, NamedTuple

from lifecycle.basics.errors import InputError, Problem
from lifecycle.basics.messages import Message, said_by
from lifecycle.exchange.tables import limits, workbooks
from lifecycle.exchange.tables.cells import code, shown
from lifecycle.exchange.tables.csv_text import CsvText
from lifecycle.exchange.tables.headings import Columns, Vocabulary, by_unit, scale_in
from lifecycle.exchange.tables.sources import Source
from lifecycle.exchange.tables.workbooks import Rows

_BLANKS = " \t\r\n\x00\x1a\u00a0\u200b\u3000\ufeff"
_TOTALS = ("合計", "総計", "小計", "total", "totals")
Values = dict[str, Any]


@dataclass
class Sheet:
    source: Source
    columns: Columns
    line: int  # of the headings
    places: dict[str, int]
    ignored: list[str]
    width: int
    rows: Rows
    may_have_totals: bool = False
    text: CsvText | None = None  # unless it is in a workbook

    def require(self, *needs: str | Collection[str]) -> None:
        """Each is a column, or several of which one will do."""
        for need in needs:
            names = [need] if isinstance(need, str) else need
            if not self.places.keys() & names:
                wanted = (" / ".join([name, *self.columns[name].headings.split()[:1]]) for name in names)
                raise self.source.fault(Message("column_missing", wanted=", or ".join(wanted)), self.line)

    def values(self, line: int, cells: Sequence[str]) -> Values:
        """The cells that are not empty, each as understood. None at all for an empty row."""
        first = next(filter(None, (cell.strip(_BLANKS) for cell in cells)), None)
        if first is None:
            return {}
        if first.casefold() in _TOTALS:
            if self.may_have_totals:
                return {}
            raise self.source.fault(Message("row_of_totals"), line)
        if len(cells) != self.width:
            hint = Message("quote_the_comma") if len(cells) > self.width else ""
            raise self.source.fault(
                Message("row_has_other_width", count=len(cells), width=self.width, hint=hint), line
            )
        values, problems = {}, []
        for name, place in self.places.items():
            if cell := cells[place].strip(_BLANKS):
                meant = self._meant(name, cell) if self.columns[name].quantity else name
                try:
                    if meant in values:
                        raise ValueError(Message("column_repeats", name=meant))
                    values[meant] = self.columns[meant].read(cell)
                except ValueError as error:
                    problems.append(Problem(said_by(error), self.source.name, line, name))
        if problems:
            raise InputError(*problems)
        if not values:
            raise self.source.fault(Message("only_unread_columns"), line)
        return values

    def _meant(self, name: str, cell: str) -> str:
        """One column of sizes may hold both 30A and 6kVA."""
        unit = code(cell).lower().lstrip("0123456789., ")
        return by_unit(self.columns, self.columns[name].quantity).get(unit, name)


@contextmanager
def open_sheet(source: Source, columns: Columns) -> Iterator[Sheet]:
    vocabulary = Vocabulary(columns)
    match source.form():
        case "text":
            with source.text() as text:
                yield _text_sheet(source, text, vocabulary)
        case "xlsx":
            with workbooks.visible_sheets(source) as sheets:
                yield _workbook_sheet(source, sheets, vocabulary)
        case form:
            raise source.fault(Message("not_a_table", form=form))


class _Headings(NamedTuple):
    known: int
    line: int  # the last that they take
    cells: list[str]
    scale: tuple[int, str] | None = None  # such as 千円, and the line above them that states it


def _headings(rows: Iterable[tuple[int, list[str]]], vocabulary: Vocabulary) -> _Headings:
    """The row with the most headings that we know, and a row next to it if they are merged over the two."""
    top = list(rows)
    if not top:
        return _Headings(0, 1, [])
    counts = [vocabulary.count(cells) for _, cells in top]
    at = counts.index(max(counts))
    best = _Headings(counts[at], *top[at])
    for upper in (at - 1, at):
        if 0 <= upper < len(top) - 1:
            line, lower = top[upper + 1]
            cells = vocabulary.merged(top[upper][1], lower)
            known = vocabulary.count(cells)
            # A row below that takes no heading's place holds units, or parts of columns that are not read.
            if known > best.known or (known == best.known and upper == at and "".join(lower).strip(_BLANKS)):
                best = _Headings(known, line, cells)
    scales = ((line, scale) for line, cells in top[:at] if (scale := scale_in(cells)))
    return best._replace(scale=next(scales, None))


def _text_sheet(source: Source, text: io.TextIOWrapper, vocabulary: Vocabulary) -> Sheet:
    start = text.read(limits.ROW_CHARACTERS)
    tries = {delimiter: _headings(_first_rows(start, delimiter), vocabulary) for delimiter in ",\t;"}
    delimiter = max(tries, key=lambda each: tries[each].known)
    headings = tries[delimiter]
    text.seek(0)
    for _ in range(headings.line - 1):
        text.readline(limits.ROW_CHARACTERS)
    rest = CsvText(source, text, delimiter, headings.line)
    if headings.known > 1:
        next(rest.rows())
    return replace(_sheet(source, vocabulary, headings, rest.rows()), text=rest)


def _first_rows(start: str, delimiter: str) -> Rows:
    reader = csv.reader(io.StringIO(start, newline=""), delimiter=delimiter, skipinitialspace=True)
    line = 1
    for cells in islice(reader, limits.TITLE_ROWS + 1):
        yield line, cells
        line = reader.line_num + 1


def _workbook_sheet(source: Source, sheets: Mapping[str, Rows], vocabulary: Vocabulary) -> Sheet:
    tops = {name: list(islice(rows, limits.TITLE_ROWS + 1)) for name, rows in sheets.items()}
    tries = {name: _headings(top, vocabulary) for name, top in tops.items()}
    if not tries:
        raise source.fault(Message("no_visible_sheet"))
    best = max(tries, key=lambda name: tries[name].known)
    headings = tries[best]
    alike = [name for name, each in tries.items() if each.known > max(1, headings.known // 2)]
    if len(alike) > 1:
        raise source.fault(Message("sheets_ambiguous", sheets=", ".join(map(shown, alike))))
    width = len(headings.cells)
    rows = (
        (line, (cells + [""] * width)[:width])
        for line, cells in chain(tops[best], sheets[best])
        if line > headings.line
    )
    return _sheet(source, vocabulary, headings, rows)


def _sheet(source: Source, vocabulary: Vocabulary, headings: _Headings, rows: Rows) -> Sheet:
    if headings.known < 2:
        expected = ", ".join(islice(vocabulary.columns, 6))
        raise source.fault(Message("no_headings", expected=expected))
    if len(headings.cells) > limits.COLUMNS:
        raise source.fault(Message("too_many_columns", most=limits.COLUMNS), headings.line)
    if headings.scale:
        line, unit = headings.scale
        raise source.fault(Message("figures_in_other_unit", unit=unit), line)
    try:
        places, ignored = vocabulary.places(headings.cells)
    except ValueError as error:
        raise source.fault(said_by(error), headings.line) from None
    return Sheet(source, vocabulary.columns, headings.line, places, ignored, len(headings.cells), rows)
