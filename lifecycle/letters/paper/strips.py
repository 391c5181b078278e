"""A letter is a stack of strips, each as wide as the page. These draw them, and share them out among pages.

Lengths are in points. `x` runs from the sheet's left edge, and `y` down from the top of the strip.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lifecycle.letters.paper.faces import EM, Face, Line

MM = 72 / 25.4
CAPITAL = 0.733  # the height of one, in ems. Text is measured from there to its baseline
BOX_INSET = 3.5 * MM
LEFT, MIDDLE, RIGHT = 0.0, 0.5, 1.0
# As the PDF operators that choose them.
BLACK, MUTED, HAIRLINE, WHITE = "0 g", ".275 g", ".686 g", "1 g"
ACCENT, PALE, TINT = ".09 .271 .431 rg", ".663 .741 .82 rg", ".929 .949 .969 rg"
RED = ".753 0 0 rg"


class Style(NamedTuple):
    face: Face
    size: float
    colour: str = BLACK
    leading: float = 0.7  # between lines, in ems

    @property
    def pitch(self) -> float:
        return (CAPITAL + self.leading) * self.size

    def lines(self, text: str, width: float) -> list[Line]:
        return self.face.lines(text, width * EM / self.size)

    def width_of(self, line: Line) -> float:
        return line.width * self.size / EM

    def height_of(self, lines: int) -> float:
        return lines and lines * self.pitch - self.leading * self.size

    def write(self, lines: Sequence[Line], x: float, y: float, align: float = LEFT) -> str:
        """`x` is the left end, the middle or the right end of each line."""
        face, size, colour, leading = self
        ink, y = "", y + CAPITAL * size
        for glyphs, width in lines:
            ink += f"1 0 0 1 {x - align * width * size / EM:.2f} {-y:.2f} Tm<{glyphs}>Tj "
            y += (CAPITAL + leading) * size
        return ink and f"BT/{face.weight} {size} Tf {colour} {ink}ET\n"


class Strip(NamedTuple):
    """One that is `sticky` stays on the page of the next. Those in a box have its colour as their `frame`."""

    height: float
    ink: str = ""
    sticky: bool = False
    frame: str = ""


def fill(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f"{colour} {x:.2f} {-y:.2f} {width:.2f} {-height:.2f} re f\n"


def lowered(ink: str, y: float) -> str:
    return ink and f"q 1 0 0 1 0 {-y:.2f} cm\n{ink}Q\n"


def stacked(strips: Sequence[Strip]) -> Strip:
    """As one, which no page's end can part."""
    inks, y = [], 0.0
    for strip in strips:
        inks.append(lowered(strip.ink, y))
        y += strip.height
    return Strip(y, "".join(inks))


def in_pages(strips: Sequence[Strip], room: float) -> list[list[Strip]]:
    """Strips that stick together part only if they are taller than a page. No page starts with a gap."""
    pages: list[list[Strip]] = [[]]
    left = room
    for group in _groups(strips):
        height = sum(each.height for each in group)
        for together in [group] if height <= room else ([each] for each in group):
            needed = sum(each.height for each in together)
            if needed > left and any(each.ink for each in together):
                goes_on = together[0].frame if pages[-1] and pages[-1][-1].frame else ""
                pages.append([Strip(BOX_INSET, frame=goes_on)] if goes_on else [])
                left = room - BOX_INSET * bool(goes_on)
            for strip in together:
                if pages[-1] or strip.ink or strip.frame:
                    pages[-1].append(strip)
                    left -= strip.height
    return pages


def _groups(strips: Sequence[Strip]) -> Iterator[Sequence[Strip]]:
    first = 0
    for end, strip in enumerate(strips, start=1):
        if not strip.sticky or end == len(strips):
            yield strips[first:end]
            first = end
