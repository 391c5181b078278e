"""The rows of an xlsx workbook, with each cell as the text that a CSV would hold."""

import warnings
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from typing import Any

from lifecycle.basics.errors import LifecycleError
from lifecycle.basics.messages import Message
from lifecycle.exchange.tables import limits, markup
from lifecycle.exchange.tables.number_formats import displayed
from lifecycle.exchange.tables.sources import Source

Rows = Iterator[tuple[int, list[str]]]


@contextmanager
def visible_sheets(source: Source) -> Iterator[dict[str, Rows]]:
    import openpyxl  # slow to import, and most files are CSV

    _check_the_xml(source)
    with source.open() as file, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions, which we do not read
        with _explained(source):
            workbook = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
            sheets = [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
        yield {sheet.title: _rows(source, sheet) for sheet in sheets}


def _check_the_xml(source: Source) -> None:
    """Before openpyxl, which has no limits of its own."""
    with source.archive(limits.WORKBOOK_BYTES) as archive:
        for member in source.members(archive):
            if member.name.lower().endswith((".xml", ".rels")):
                with member.open() as file:
                    deque(markup.elements(member, file, lambda: None), maxlen=0)


@contextmanager
def _explained(source: Source) -> Iterator[None]:
    try:
        yield
    except LifecycleError:
        raise
    except Exception as error:  # openpyxl raises whatever the damage happens to lead to
        raise source.fault(Message("workbook_unreadable", error=str(error)[:100])) from None


def _rows(source: Source, sheet: Any) -> Rows:
    with _explained(source):
        stated = sheet.max_row or 0
        sheet.reset_dimensions()  # some programs state too few rows
        for line, cells in enumerate(sheet.iter_rows(max_col=None), start=1):
            if line > limits.SHEET_ROWS:
                raise source.fault(Message("too_many_rows", most=limits.SHEET_ROWS), line)
            if line % 1000 == 0 and line <= stated:
                source.advance(line / stated)
            if cells:
                yield line, [_shown(cell) for cell in cells[: limits.COLUMNS]]


def _shown(cell: Any) -> str:
    return (
        displayed(cell.value, cell.number_format) if type(cell.value) in (int, float) else _text(cell.value)
    )


def _text(value: object) -> str:
    match value:
        case None:
            return ""
        case datetime():
            # Excel holds a time as a fraction of a day, which falls just short of many a half-hour.
            return f"{value + timedelta(milliseconds=500):%Y-%m-%d %H:%M:%S}"
        case time():
            return _text(timedelta(hours=value.hour, minutes=value.minute, seconds=value.second))
        case timedelta():
            return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return str(value)
