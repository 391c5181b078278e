"""Figures that are all written alike, such as 0.24 0.30 1.00, as meters' files have them.

Their digits stand in columns, and a column of thousands is worked at once, as one long integer. That is
seven times as quick as taking a figure at a time.
"""

from collections.abc import Sequence
from typing import NamedTuple

_DIGITS = b"0123456789"
_AS_ZEROS = bytes.maketrans(_DIGITS, b"0" * 10)
_AS_VALUES = bytes.maketrans(_DIGITS, bytes(range(10)))
_AS_MASKS = bytes.maketrans(_DIGITS, b"\x00" + b"\xff" * 9)
_MOST_PLACES = 3  # so that a count fits in two bytes


def shape_of(text: str) -> bytes:
    """The text with a zero for every digit."""
    return text.encode(errors="replace").translate(_AS_ZEROS)


class Aligned(NamedTuple):
    """Lines of figures with one digit before the point. Each figure takes `width` bytes, with its space."""

    text: bytes
    width: int

    @classmethod
    def of(cls, lines: Sequence[str]) -> "Aligned | None":
        text = "\n".join([*lines, ""])
        shape = shape_of(text).replace(b"\n", b" ")
        places = shape.find(b" ") - 2
        one = b"0." + b"0" * places + b" "
        is_aligned = 1 <= places <= _MOST_PLACES and shape == one * (len(shape) // len(one))
        return cls(text.encode(), len(one)) if is_aligned else None

    def counts(self) -> tuple[int, bytes]:
        """The decimal places that any figure needs, and each figure in those, as two little-endian bytes."""
        columns = [self.text[at :: self.width] for at in (0, *range(2, self.width - 1))]
        while len(columns) > 1 and not columns[-1].strip(b"0"):
            columns.pop()
        spaced, counts = bytearray(2 * len(columns[0])), 0
        for column in columns:
            spaced[::2] = column.translate(_AS_VALUES)
            counts = counts * 10 + int.from_bytes(spaced, "little")
        return len(columns) - 1, counts.to_bytes(len(spaced), "little")

    def without_needless_zeros(self) -> list[str]:
        text, needed = bytearray(self.text), 0
        for at in reversed(range(1, self.width - 1)):  # from the last place to the point
            column = self.text[at :: self.width]
            if at > 1:
                needed |= int.from_bytes(column.translate(_AS_MASKS))
            text[at :: self.width] = (int.from_bytes(column) & needed).to_bytes(len(column))
        return text.translate(None, delete=b"\x00").decode().split("\n")[:-1]
