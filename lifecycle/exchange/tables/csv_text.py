"""Reading on through a CSV file, within the limit on a row's length."""

import csv
import io
from collections.abc import Iterator
from itertools import chain

from lifecycle.basics.messages import Message
from lifecycle.exchange.tables import limits
from lifecycle.exchange.tables.sources import Source
from lifecycle.exchange.tables.workbooks import Rows

BLOCK_CHARACTERS = 16_384


class CsvText:
    """Each way of reading goes on from where the last one stopped."""

    def __init__(self, source: Source, text: io.TextIOWrapper, delimiter: str, line: int) -> None:
        self.delimiter = delimiter
        self._source, self._line = source, line
        self._lines: Iterator[str] = chain.from_iterable(self._blocks(text))

    def rows(self) -> Rows:
        reader = csv.reader(self._lines, delimiter=self.delimiter, skipinitialspace=True, strict=True)
        first_line = self._line
        try:
            for cells in reader:
                line, self._line = self._line, first_line + reader.line_num
                yield line, cells
        except csv.Error as error:
            raise self._source.fault(Message("quotation_mark_astray", error=error), self._line) from None

    def unquoted_lines(self) -> Iterator[tuple[int, str]]:
        """Up to the first with a quotation mark. Each is a row, which its reader may split as it needs."""
        for written in self._lines:
            if '"' in written:
                self._lines = chain([written], self._lines)
                return
            self._line += 1
            yield self._line - 1, written.rstrip("\r\n")

    def _blocks(self, text: io.TextIOWrapper) -> Iterator[io.StringIO]:
        """Limits and progress are seen to once a block, so that a row costs little more than `csv` takes."""
        watched, length = self._line, 0
        while block := text.read(BLOCK_CHARACTERS):
            rest = text.readline(limits.ROW_CHARACTERS)
            if len(rest) == limits.ROW_CHARACTERS:  # cut short, and so never to be read as a row
                yield io.StringIO(block[: max(block.rfind("\n"), block.rfind("\r")) + 1], newline="")
            else:
                yield io.StringIO(block + rest, newline="")
            watched, length = self._line, length + len(block) + len(rest) if self._line == watched else 0
            if max(length, len(rest)) >= limits.ROW_CHARACTERS:
                cause = Message("row_too_long", most=limits.ROW_CHARACTERS)
                raise self._source.fault(Message("row_too_long_or_open", cause=cause), self._line)
            self._source.tell(text)
