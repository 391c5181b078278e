"""The bundled font: its glyphs for a text, and the places at which a line of Japanese may end."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.resources import files
from itertools import accumulate
from typing import NamedTuple

import uharfbuzz as hb

from lifecycle.basics.memo import Memo
from lifecycle.letters.paper.faults import LACKS_A_CHARACTER, CannotBeSet

EM = 1000  # the font's units
_NEVER_ENDS_A_LINE = "(\\[{（［｛〔〈《「『【〒¥￥‘“"
_NEVER_STARTS_ONE = ")\\]}）］｝〕〉》」』】’”、。，．・：；！？,.:;!?/%％〜～ー々…円"
_SMALL_KANA = "ぁぃぅぇぉっゃゅょゎァィゥェォッャュョヮヵヶﾞﾟ"
_MARKS = "\u0300-\u036f\u3099\u309a\ufe00-\ufe0f\U000e0100-\U000e01ef"  # accents, and variants of kanji
_A_MARK, _CHARACTER = re.compile(f"[{_MARKS}]"), re.compile(f".[{_MARKS}]*")
_HYPHEN = "(?<=[0-9A-Za-z])-|-(?![0-9])"  # and not a minus sign
# 禁則: what must stay on one line. A no-break space takes the next character along.
_WORD = re.compile(
    f"[{_NEVER_ENDS_A_LINE}]*(?:-?[!-',.0-Z_a-z]+|.)"
    f"(?:[{_NEVER_STARTS_ONE}{_SMALL_KANA}{_MARKS}]|{_HYPHEN}|\u00a0.)* *"
)
_AS_SPACES = str.maketrans("\t\u00a0", "  ")


class Line(NamedTuple):
    glyphs: str  # four hex digits for each, as a PDF shows them
    width: int


@cache
def _font(weight: str) -> hb.Font:
    file = files(f"noto_cjk_sans_jp_{weight.lower()}") / f"NotoSansCJKjp-{weight}.otf"
    return hb.Font(hb.Face(hb.Blob.from_file_path(str(file))))


class Face:
    """One weight, for one file. `used` has the text of each glyph that the file must carry."""

    def __init__(self, weight: str) -> None:
        self.weight, self.font = weight, _font(weight)
        self.used: dict[int, str] = {}
        self._glyphs = Memo(self._use)
        self._widths = Memo[str, int](lambda character: _shaped(weight, character)[0].width)
        self._words = Memo(self._spelled)
        self._lines = Memo[tuple[str, float], list[Line]](lambda asked: list(self._broken(*asked)))

    def lines(self, text: str, width: float) -> list[Line]:
        return self._lines[text, width]

    def widest_word(self, text: str) -> int:
        return max((self._words[word].width for word in _WORD.findall(text)), default=0)

    def subset(self) -> bytes:
        """The CFF program of the glyphs used. Each keeps its CID, which in this font is its number."""
        wanted = hb.SubsetInput()
        wanted.glyph_set.update(self.used.keys())
        wanted.flags = hb.SubsetFlags.NO_LAYOUT_CLOSURE | hb.SubsetFlags.NOTDEF_OUTLINE
        wanted.layout_feature_tag_set.clear()
        return bytes(hb.subset(self.font.face, wanted).reference_table("CFF ").data)

    def _broken(self, text: str, width: float) -> Iterator[Line]:
        if not text:
            return
        if (whole := self._spelled(text)).width <= width:
            yield whole
            return
        glyphs, widths = zip(*map(self._words.__getitem__, _WORD.findall(text)), strict=True)
        if max(widths) > width:  # such as a long web address, which has to be cut somewhere
            pieces = (
                [w] if self._words[w].width <= width else _CHARACTER.findall(w) for w in _WORD.findall(text)
            )
            glyphs, widths = zip(*(self._words[each] for piece in pieces for each in piece), strict=True)
        edges, first = [0, *accumulate(widths)], 0
        while first < len(glyphs):
            last = max(bisect_right(edges, edges[first] + width) - 1, first + 1)
            yield Line("".join(glyphs[first:last]), edges[last] - edges[first])
            first = last

    def _spelled(self, word: str) -> Line:
        characters = _CHARACTER.findall(word) if _A_MARK.search(word) else word
        glyphs = "".join(map(self._glyphs.__getitem__, characters))
        return Line(glyphs, sum(map(self._widths.__getitem__, characters)))

    def _use(self, character: str) -> str:
        line, texts = _shaped(self.weight, character)
        for glyph, text in texts:
            self.used.setdefault(glyph, text)
        return line.glyphs


@lru_cache(maxsize=2**14)
def _shaped(weight: str, character: str) -> tuple[Line, list[tuple[int, str]]]:
    """With the text for which each of its glyphs stands."""
    character, buffer, font = character.translate(_AS_SPACES), hb.Buffer(), _font(weight)
    buffer.add_str(character)
    buffer.direction, buffer.language = "ltr", "ja"
    buffer.flags = hb.BufferFlags.REMOVE_DEFAULT_IGNORABLES
    buffer.guess_segment_properties()
    hb.shape(font, buffer)
    glyphs = [each.codepoint for each in buffer.glyph_infos or ()]
    if not all(glyphs):
        raise CannotBeSet(LACKS_A_CHARACTER)
    line = Line("".join(f"{glyph:04x}" for glyph in glyphs), sum(map(font.get_glyph_h_advance, glyphs)))
    # With several glyphs, each has one code point.
    return line, [(e, character if len(glyphs) == 1 else character[n : n + 1]) for n, e in enumerate(glyphs)]
