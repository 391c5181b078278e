"""Figures that are all written alike, such as 0.24 0.30 1.00, as meters' files have them.

Their digits stand in columns, and a column of thousands is worked at once, as one long integer. That is
two or three times as quick as taking a figure at a time.
"""

from collections.abc import Sequence

_DIGITS = b"0123456789"
_AS_ZEROS = bytes.maketrans(_DIGITS, b"0" * 10)
_AS_VALUES = bytes.maketrans(_DIGITS, bytes(range(10)))
_MOST_PLACES = 3  # so that a count fits in two bytes


def shape_of(text: str) -> bytes:
    """The text with a zero for every digit."""
    return text.encode(errors="replace").translate(_AS_ZEROS)


def aligned_counts(lines: Sequence[str]) -> tuple[int, bytes] | None:
    """The decimal places that any figure needs, and each figure in those, as two little-endian bytes.

    None unless all have one digit before the point, and the same number after it.
    """
    text = " ".join([*lines, ""])
    shape = shape_of(text)
    places = shape.find(b" ") - 2
    one = b"0." + b"0" * places + b" "
    if not 1 <= places <= _MOST_PLACES or shape != one * (len(shape) // len(one)):
        return None
    digits = text.encode().translate(_AS_VALUES)
    columns = [digits[at :: len(one)] for at in (0, *range(2, 2 + places))]
    while len(columns) > 1 and not columns[-1].strip(b"\x00"):
        columns.pop()
    spaced, counts = bytearray(2 * len(columns[0])), 0
    for column in columns:
        spaced[::2] = column
        counts = counts * 10 + int.from_bytes(spaced, "little")
    return len(columns) - 1, counts.to_bytes(len(spaced), "little")
