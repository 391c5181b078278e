"""Writing CSV that Japanese Excel opens as it was meant: UTF-8 with a mark, and no cell a formula."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

CHUNK_CHARACTERS = 65_536
# Japanese Excel also starts a formula at the full-width signs.
_FORMULA = re.compile(r"[\s\x00-\x1f\ufeff]*[=+\-@＝＋－−＠]|[\t\r\n]")


def encode(rows: Iterable[Sequence[object]]) -> Iterator[bytes]:
    """Only text is defused, so negative yen stay numbers."""
    buffer = io.StringIO()
    buffer.write("\ufeff")
    writer = csv.writer(buffer)
    for row in rows:
        writer.writerow(
            [f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in row]
        )
        if buffer.tell() > CHUNK_CHARACTERS:
            yield buffer.getvalue().encode()
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode()


def hyphenated(supply_point: str | None) -> str:
    """As a meter slip prints it. Excel would keep only 15 digits of the plain number."""
    return "-".join(re.findall("^..|....", supply_point or ""))
