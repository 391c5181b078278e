"""Days of half-hourly kWh as whole numbers, in which form they are stored and summed."""

import struct
import zlib
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property, lru_cache, partial
from typing import Literal

from msgspec import Struct

from lifecycle.basics.memo import Memo
from lifecycle.billing.aligned import aligned_counts
from lifecycle.terms.timetables import SLOTS

MOST_PLACES = 6
Width = Literal["B", "H", "Q"]
_BYTES = bytes(range(256))
_PLACES_OF = Memo[str, int](lambda figure: len(figure.partition(".")[2].rstrip("0")))


class _MorePlaces(Exception):
    pass


def _count(places: int, figure: str) -> int:
    if _PLACES_OF[figure] > places:
        raise _MorePlaces
    whole, _, part = figure.partition(".")
    return int(whole + part.ljust(places, "0")[:places])


def _counted(days: Sequence[str]) -> tuple[int, Width, bytes]:
    """With the fewest places and the narrowest integers that will do."""
    if aligned := aligned_counts(days):
        places, data = aligned
        return (places, "H", data) if data[1::2].strip(b"\x00") else (places, "B", data[::2])
    figures = " ".join(days).split()
    places = max(map(_PLACES_OF.__getitem__, figures[:SLOTS]), default=0)  # and most likely of the rest
    try:
        counts = list(map(_COUNT_OF[places].__getitem__, figures))
    except _MorePlaces:
        places = max(map(_PLACES_OF.__getitem__, figures))
        counts = list(map(_COUNT_OF[places].__getitem__, figures))
    try:
        return places, "B", bytes(counts)
    except ValueError:
        width: Width = "H" if max(counts) < 2**16 else "Q"
        return places, width, struct.pack(f"<{len(counts)}{width}", *counts)


@lru_cache(maxsize=2**14)
def _kwh(places: int, count: int) -> Decimal:
    """With no needless zeros, and whatever the decimal context."""
    whole, part = divmod(count, 10**places)
    return Decimal(f"{whole}.{part:0{places}}".rstrip("0"))


def _figure(places: int, count: int) -> str:
    return f"{_kwh(places, count):f}"


_COUNT_OF = [Memo(partial(_count, places)) for places in range(MOST_PLACES + 1)]
_FIGURE_OF = [Memo(partial(_figure, places)) for places in range(MOST_PLACES + 1)]


class HalfHours(Struct, frozen=True, dict=True):
    """48 counts for each day, in units of a kWh's last decimal place: with 2 `places`, 0.25 kWh is 25.

    `data` is zlib over little-endian integers of `struct`'s format `width`. This form is stored.
    """

    places: int
    width: Width
    data: bytes

    @classmethod
    def from_text(cls, days: Sequence[str]) -> "HalfHours":
        """Each day is 48 plain decimal figures between spaces."""
        places, width, data = _counted(days)
        # Readings rarely repeat in sequence, so searching for repeats would only cost time.
        packer = zlib.compressobj(wbits=9, memLevel=6, strategy=zlib.Z_RLE)
        return cls(places, width, packer.compress(data) + packer.flush())

    def written_as(self, days: Sequence[str]) -> "HalfHours":
        """Give it its `text`, which is otherwise written out from the counts, with no needless zeros."""
        vars(self).update(text=tuple(days))
        return self

    @cached_property
    def counts(self) -> Sequence[int]:
        try:
            data = zlib.decompress(self.data)
        except zlib.error:
            raise ValueError("the half-hours are damaged, or have not been read from the journal") from None
        if self.width == "B":
            return data
        return struct.unpack(f"<{len(data) // struct.calcsize(self.width)}{self.width}", data)

    @cached_property
    def text(self) -> tuple[str, ...]:
        figure_of = _FIGURE_OF[self.places].__getitem__
        return tuple(" ".join(map(figure_of, self.day(day))) for day in range(self.days))

    @cached_property
    def largest(self) -> int:
        if isinstance(self.counts, bytes):  # ten times as quick as `max`
            absent = _BYTES.translate(None, delete=self.counts)
            return _BYTES.translate(None, delete=absent)[-1]
        return max(self.counts)

    @property
    def days(self) -> int:
        return len(self.text) if "text" in vars(self) else len(self.counts) // SLOTS

    def day(self, offset: int) -> Sequence[int]:
        return self.counts[offset * SLOTS : (offset + 1) * SLOTS]

    def kwh(self, count: int) -> Decimal:
        return _kwh(self.places, count)

    def __eq__(self, other: object) -> bool:
        """Another build of zlib may pack the same counts differently."""
        if not isinstance(other, HalfHours) or self.places != other.places:
            return False
        return self.data == other.data or (bool(self.data and other.data) and self.counts == other.counts)

    def __hash__(self) -> int:
        return hash(self.places)


IN_THE_JOURNAL = HalfHours(0, "B", b"")  # stands for them in a stored snapshot
