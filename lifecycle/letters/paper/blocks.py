"""How each block of a notice's marked text looks on paper."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from msgspec import msgpack

from lifecycle.letters.markup import Block
from lifecycle.letters.paper.faces import Face, Line
from lifecycle.letters.paper.strips import (
    ACCENT,
    BLACK,
    BOX_INSET,
    HAIRLINE,
    LEFT,
    MIDDLE,
    MM,
    MUTED,
    PALE,
    RED,
    RIGHT,
    TINT,
    Strip,
    Style,
    fill,
    lowered,
    stacked,
)

# The law asks for 8 pt or more throughout, and for key matters to be boxed at 12 pt.
SMALLEST, ORDINARY, BOXED = 8, 9.5, 12
RULE = 0.4
_TALLEST_WHOLE_BOX = 100 * MM  # a red one is kept whole at any height that a page can take
_LINES_IN_A_STRIP = 10  # a longer row of a table may go on over the page


class _Cell(NamedTuple):
    style: Style
    lines: Sequence[Line]
    x: float
    align: float = LEFT


@dataclass(frozen=True)
class Column:
    """The stretch of the page's width in which blocks are set. In a box it has that box's `frame`."""

    regular: Face
    bold: Face
    left: float
    width: float
    frame: str = ""
    made: dict[object, list[Strip]] = field(default_factory=dict)  # for one file, whose letters share much

    @property
    def text(self) -> Style:
        return Style(self.regular, BOXED if self.frame else ORDINARY, RED if self.frame == RED else BLACK)

    def strips(self, blocks: Sequence[Block]) -> Iterator[Strip]:
        kinds = [None, *(block["type"] for block in blocks), None]
        for place, block in enumerate(blocks):
            before, kind, after = kinds[place : place + 3]
            if (before, kind) == ("fields", "chart"):
                continue
            if before == "heading":
                yield Strip(2.2 * MM, sticky=True)
            elif before:
                yield Strip(4.5 * MM if kind == "heading" else 1.1 * self.text.size)
            if (kind, after) == ("fields", "chart"):
                yield self._side_by_side(block, blocks[place + 1])
            else:
                yield from self._once(block, self._block)

    def _once(self, block: Block, make: Callable[[Block], Iterator[Strip]], *how: object) -> list[Strip]:
        key = (self.left, self.width, self.frame, *how, msgpack.encode(block))
        if key not in self.made:
            self.made[key] = list(make(block))
        return self.made[key]

    def _block(self, block: Block) -> Iterator[Strip]:
        match block["type"]:
            case "heading":
                yield self._heading(block["text"])
            case "paragraph":
                yield from self._paragraphs(block["items"], self.text)
            case "bullets":
                yield from self._paragraphs(block["items"], self.text, "・", indent=1.1)
            case "notes":
                style = Style(self.regular, BOXED if self.frame else SMALLEST, MUTED)
                yield from self._paragraphs(block["items"], style, "※", indent=1.3)
            case "fields":
                yield from self._fields(block["items"], label_width=39 * MM)
            case "rows":
                yield from self._rows(block["items"])
            case "chart":
                yield self._chart(block)
            case "box":
                yield from self._box(block)

    def _heading(self, text: str) -> Strip:
        style = Style(self.bold, max(10.5, self.text.size), ACCENT)
        lines = style.lines(text, self.width - 2.5 * MM)
        height = style.height_of(len(lines)) + 1.2 * MM
        ink = fill(self.left - 1.5, 0, 3, height, ACCENT) + style.write(lines, self.left + 2.5 * MM, 0.6 * MM)
        return Strip(height, ink, sticky=True)

    def _paragraphs(self, texts: list[str], style: Style, mark: str = "", indent: float = 0) -> list[Strip]:
        """A strip for each line. The first and last lines of a text are not left alone on a page."""
        strips, indent = [], indent * style.size
        for text in texts:
            lines = style.lines(text, self.width - indent)
            for place, line in enumerate(lines):
                ink = "" if place else style.write(style.lines(mark, self.width), self.left, 0)
                ink += style.write([line], self.left + indent, 0)
                strips.append(Strip(style.pitch, ink, len(lines) > 1 and place in (0, len(lines) - 2)))
        return strips and [*strips[:-1], strips[-1]._replace(height=style.height_of(1))]

    def _fields(self, fields: list[Block], *, label_width: float) -> Iterator[Strip]:
        for each in fields:
            yield from self._once(each, partial(self._field, label_width), label_width)

    def _field(self, label_width: float, item: Block) -> Iterator[Strip]:
        label_width, inset, padding = (44 * MM, 0, 1.7) if self.frame else (label_width, 2 * MM, 1.35)
        plain = self.text
        stressed = plain._replace(face=self.bold) if self.frame else plain
        x, room = self.left + label_width + inset, self.width - label_width - 2 * inset
        label = _Cell(plain, plain.lines(item["label"], label_width - 2 * inset), self.left + inset)
        value = stressed.lines(item["value"], room)
        cells = [label, _Cell(stressed, value, x)]
        if item["bullets"]:
            marks, bullets = [Line("", 0)] * len(value), [Line("", 0)] * len(value)
            for lines in (plain.lines(text, room - 1.1 * plain.size) for text in item["bullets"]):
                marks += lines and plain.lines("・", room) + [Line("", 0)] * (len(lines) - 1)
                bullets += lines
            cells += [_Cell(plain, marks, x), _Cell(plain, bullets, x + 1.1 * plain.size)]
        return self._row(cells, padding=padding * MM, tinted=label_width, is_centred=False)

    def _rows(self, rows: list[Block]) -> Iterator[Strip]:
        """The columns are the label, the note and the amount."""
        inset, styles = 2 * MM, {kind: self._row_styles(kind) for kind in ("charge", "part", "total")}

        def widest(column: int, name: str, most: float) -> float:
            found = ((styles[row["style"]][column], row[name]) for row in rows)
            widths = (style.width_of(line) for style, text in found for line in style.lines(text, most))
            return max(widths, default=0) + 2 * inset + RULE

        labels = widest(0, "label", 69 * MM) + 3 * MM if self.frame else 69 * MM
        amounts = widest(2, "amount", 55 * MM)
        for row in rows:
            label, note, amount = styles[row["style"]]
            indent = inset + 3 * MM * (row["style"] == "part")
            room = self.width - labels - amounts - 2 * inset
            cells = [
                _Cell(label, label.lines(row["label"], labels - indent - inset), self.left + indent),
                _Cell(note, note.lines(row["note"], room), self.left + labels + inset),
                _Cell(amount, amount.lines(row["amount"], 55 * MM), self.left + self.width - inset, RIGHT),
            ]
            tinted = self.width if row["style"] == "total" else 0
            yield from self._row(cells, padding=1.25 * MM, tinted=tinted, is_centred=True)

    def _row_styles(self, kind: str) -> tuple[Style, Style, Style]:
        size = 8.5 if kind == "part" else self.text.size
        label = Style(self.bold if kind == "total" else self.regular, size, self.text.colour)
        note = self.text if self.frame else Style(self.regular, SMALLEST, MUTED, leading=0.45)
        figure = 18 if self.frame and kind == "total" else size
        return label, note, Style(label.face, figure, MUTED if kind == "part" else BLACK)

    def _row(self, cells: list[_Cell], *, padding: float, tinted: float, is_centred: bool) -> Iterator[Strip]:
        """`tinted` is the width that has a background. A table in a box has none, and no rules."""
        longest = max(1, *(len(cell.lines) for cell in cells))
        for first in range(0, longest, _LINES_IN_A_STRIP):
            shown = [cell.lines[first : first + _LINES_IN_A_STRIP] for cell in cells]
            heights = [cell.style.height_of(len(lines)) for cell, lines in zip(cells, shown, strict=True)]
            height, ink = max(heights) + 2 * padding, ""
            if not self.frame:
                ink += fill(self.left, 0, tinted, height, TINT) if tinted else ""
                for y, is_edge in ((0, not first), (height, first + _LINES_IN_A_STRIP >= longest)):
                    ink += fill(self.left, y - RULE / 2, self.width, RULE, HAIRLINE) if is_edge else ""
            for (style, _, x, align), lines, own in zip(cells, shown, heights, strict=True):
                ink += style.write(lines, x, (height - own) / 2 if is_centred else padding, align)
            yield Strip(height, ink)

    def _side_by_side(self, fields: Block, chart: Block) -> Strip:
        """So that a bill stays on one page."""
        left = replace(self, width=self.width - 73 * MM)
        table = stacked(list(left._fields(fields["items"], label_width=32 * MM)))
        bars = replace(self, left=self.left + self.width - 70 * MM, width=70 * MM)._chart(chart)
        height = max(table.height, bars.height)
        return Strip(height, table.ink + lowered(bars.ink, (height - bars.height) / 2))

    def _chart(self, chart: Block) -> Strip:
        """A bar's label is its month, with the year at the first and at each January."""
        style, bars, tallest = Style(self.regular, SMALLEST, MUTED), chart["items"], 16 * MM
        title, line = style.lines(chart["title"], self.width), style.height_of(1)
        pitch = min(13 * MM, self.width / max(len(bars), 13))
        base = style.height_of(len(title)) + 3.5 * MM + line + tallest
        # Where long figures would run together, only the last is given.
        is_crowded = any(len(bar["figure"]) * 1.6 * MM > pitch for bar in bars)
        ink = style.write(title, self.left, 0) + fill(self.left, base, pitch * len(bars), RULE, HAIRLINE)
        figures, months, years = [], [], []
        for place, bar in enumerate(bars):
            x, height = self.left + (place + 0.5) * pitch, tallest * bar["percent"] / 100
            is_last, (year, _, month) = bar is bars[-1], bar["label"].rpartition("年")
            ink += fill(x - pitch * 0.325, base - height, pitch * 0.65, height, ACCENT if is_last else PALE)
            figures.append((bar["figure"] if is_last or not is_crowded else "", x, base - height - MM - line))
            months.append((month.removesuffix("月"), x, base + 1.2 * MM))
            years.append((year, x, base + 2.4 * MM + line))
        for text, x, y in figures + months + years:
            ink += style.write(style.lines(text, self.width), x, y, MIDDLE)
        return Strip(base + 2.4 * MM + 2 * line, ink)

    def _box(self, box: Block) -> list[Strip]:
        inset, colour = BOX_INSET, RED if box["red"] else ACCENT  # the cooling-off notice must be in red
        inside = replace(self, left=self.left + inset, width=self.width - 2 * inset, frame=colour)
        title = inside._paragraphs([box["title"]], Style(self.bold, BOXED, colour))
        strips = [Strip(inset), *title, Strip(3 * MM), *inside.strips(box["blocks"]), Strip(inset)]
        is_whole = box["red"] or sum(each.height for each in strips) <= _TALLEST_WHOLE_BOX
        last = len(strips) - 1
        sticking = range(last) if is_whole else {*range(len(title) + 2), last - 1}
        return [
            Strip(height, ink, sticky or place in sticking, colour)
            for place, (height, ink, sticky, _) in enumerate(strips)
        ]
