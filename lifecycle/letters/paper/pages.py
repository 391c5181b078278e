"""The built-in page: A4, folded in three for a 長形3号 window envelope."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from lifecycle.letters.markup import hyphenated, one_line, parse
from lifecycle.letters.paper import archival
from lifecycle.letters.paper.blocks import RULE, SMALLEST, Column
from lifecycle.letters.paper.faces import EM, Face
from lifecycle.letters.paper.faults import MISSES_THE_WINDOW, CannotBeSet, UnprintableLetter
from lifecycle.letters.paper.strips import (
    ACCENT,
    HAIRLINE,
    MIDDLE,
    MM,
    MUTED,
    RIGHT,
    WHITE,
    Strip,
    Style,
    fill,
    in_pages,
    lowered,
    stacked,
)
from lifecycle.letters.transports import Letter

_WIDTH, _HEIGHT = 210 * MM, 297 * MM
_SIDE, _TOP, _BOTTOM = 18 * MM, 16 * MM, 18 * MM
_WINDOW_LEFT, _WINDOW_WIDTH, _WINDOW_HEIGHT = 22 * MM, 76 * MM, 34 * MM  # it starts at the top margin
_KEPT_CLEAR = 14 * MM  # below the window, however the sheet slides in its envelope
_FRAME = 1.2
_FOLDS = "".join(fill(5 * MM, third * _HEIGHT / 3, 3 * MM, RULE, HAIRLINE) for third in (1, 2))


def typeset(letters: Sequence[Letter], *, duplex: bool, is_filed: bool) -> bytes:
    column = Column(Face("Regular"), Face("Bold"), _SIDE, _WIDTH - 2 * _SIDE)
    sheets: list[str] = []
    for letter in letters:
        if duplex and len(sheets) % 2:
            sheets.append("")
        try:
            sheets += _sheets(column, letter, is_filed)
        except CannotBeSet as cause:
            raise UnprintableLetter(letter.id, str(cause)) from None
    from_the_top = [lowered(sheet, -_HEIGHT) for sheet in sheets]
    faces = [column.regular, column.bold]
    return archival.pdf_of(from_the_top, (_WIDTH, _HEIGHT), faces, made=letters[0].date)


def _sheets(column: Column, letter: Letter, is_filed: bool) -> Iterator[str]:
    sender = _sender(column, letter, is_filed)
    head = Strip(max(sender.height, _WINDOW_HEIGHT + _KEPT_CLEAR), _addressee(column, letter) + sender.ink)
    strips = [head, _subject(column, letter), Strip(5 * MM), *column.strips(parse(letter.body))]
    pages = in_pages(strips, _HEIGHT - _TOP - _BOTTOM)
    small, foot = Style(column.regular, SMALLEST, MUTED), _HEIGHT - 0.7 * _BOTTOM
    whose = one_line(f"{letter.issuer.name}　ご契約番号 {letter.contract_id}")
    for number, page in enumerate(pages, start=1):
        ink = _FOLDS + lowered(_frames(column, page) + stacked(page).ink, _TOP)
        ink += small.write(small.lines(whose, column.width - 15 * MM), _SIDE, foot)
        yield ink + small.write(small.lines(f"{number} / {len(pages)}", _WIDTH), _WIDTH - _SIDE, foot, RIGHT)


def _frames(column: Column, page: Sequence[Strip]) -> str:
    """A box that goes on over the page is closed on both."""
    ink, y = "", 0.0
    for colour, strips in groupby(page, key=lambda strip: strip.frame):
        height = sum(strip.height for strip in strips)
        if colour:
            ink += f"{colour.upper()} {_FRAME} w {_SIDE:.2f} {-y:.2f} {column.width:.2f} {-height:.2f} re S\n"
        y += height
    return ink


def _addressee(column: Column, letter: Letter) -> str:
    """In the largest type that fits the window."""
    code, name = letter.customer.postal_code, one_line(letter.customer.name)
    address = [code and f"〒{hyphenated(code)}", one_line(letter.customer.address)]
    name = f"{name}\u00a0様" if name else "ご契約者さま"
    for size in (10.5, 9.5, 8.5, SMALLEST):
        plain = Style(column.regular, size, leading=0.5)
        large = Style(column.bold, round(size * 1.2, 1), leading=0.5)
        above = [line for text in address for line in plain.lines(text, _WINDOW_WIDTH)]
        below, y = large.lines(name, _WINDOW_WIDTH), len(above) * plain.pitch + 0.4 * size
        widest = max(plain.face.widest_word(address[1]) * size, large.face.widest_word(name) * large.size)
        if widest / EM <= _WINDOW_WIDTH and y + large.height_of(len(below)) <= _WINDOW_HEIGHT:
            return plain.write(above, _WINDOW_LEFT, 0) + large.write(below, _WINDOW_LEFT, y)
    raise CannotBeSet(MISSES_THE_WINDOW)


def _sender(column: Column, letter: Letter, is_filed: bool) -> Strip:
    """The issuer's details may have changed since a filed letter went. Its text has those of its day."""
    issuer, day = letter.issuer, letter.date
    small, large = Style(column.regular, 8.5, leading=0.6), Style(column.bold, 12, ACCENT, leading=0.45)
    details = [
        issuer.address,
        f"電話 {issuer.phone}（{issuer.hours}）",
        f"登録番号 {issuer.invoice_registration}",
    ]

    def written(style: Style, texts: list[str]) -> Strip:
        lines = [line for text in texts for line in style.lines(one_line(text), 74 * MM)]
        return Strip(len(lines) * style.pitch, style.write(lines, _WIDTH - _SIDE, 0, RIGHT))

    dated = written(
        small, [f"発行日　{day.year}年{day.month}月{day.day}日", f"ご契約番号　{letter.contract_id}"]
    )
    named = [written(large, [issuer.name]), written(small, [] if is_filed else details)]
    return stacked([dated, Strip(3 * MM), *named, Strip(3 * MM)])


def _subject(column: Column, letter: Letter) -> Strip:
    style = Style(column.bold, 14, WHITE)
    lines = style.lines(one_line(letter.subject), column.width - 8 * MM)
    height = style.height_of(len(lines)) + 6 * MM
    band = fill(_SIDE, 0, column.width, height, ACCENT)
    return Strip(height, band + style.write(lines, _WIDTH / 2, 3 * MM, MIDDLE))
