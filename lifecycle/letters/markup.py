"""The marks that give a plain-text notice its structure. Only a line's first character is ever a mark."""

import re
import unicodedata
from typing import Any

Block = dict[str, Any]

_END_OF_LETTERHEAD = "═"
_LETTERHEAD_LINES = 8  # a rule further down is decoration, and what stands above it must be printed
_BOX_OPENS, _BOX_CLOSES, _IN_RED = "┏", "┗", "！"
_HEADING, _FIELD, _BULLET, _NOTE = "■", "◇", "・", "※"
_ROWS = {"◆": "charge", "├": "part", "＝": "total"}
_MARKS = frozenset((_END_OF_LETTERHEAD, _BOX_OPENS, _BOX_CLOSES, _HEADING, _FIELD, _BULLET, _NOTE, *_ROWS))
# Controls and line separators part words. Invisible formatting, such as a right-to-left override, goes.
_REPLACEMENTS = {"Cc": " ", "Zl": " ", "Zp": " ", "Cf": "", "Cs": ""}


def one_line(text: str) -> str:
    if not text.replace("\u3000", " ").isprintable():
        text = "".join(_REPLACEMENTS.get(unicodedata.category(each), each) for each in text)
        text = re.sub(" +", " ", text)
    return text.strip()


def inert(text: str) -> str:
    """Someone else's text, made so that it can neither start a line nor be taken for a mark."""
    text = one_line(text)
    return f"\u3000{text}" if text[:1] in _MARKS else text


def parse(body: str) -> list[Block]:
    """The blocks of a notice below its letterhead, which a printed letter lays out for itself."""
    lines = body.split("\n")
    head = lines[:_LETTERHEAD_LINES]
    first = next((number + 1 for number, line in enumerate(head) if line[:1] == _END_OF_LETTERHEAD), 0)
    page: list[Block] = []
    blocks, previous = page, ""
    for line in lines[first:]:
        mark, rest = line[:1], line[1:].strip()
        if mark == _BOX_OPENS:
            title, blocks = rest.strip("━ "), []
            red = title.startswith(_IN_RED)
            page.append({"type": "box", "title": title.lstrip(f"{_IN_RED} "), "red": red, "blocks": blocks})
        elif mark == _BOX_CLOSES:
            blocks = page
        elif mark == _BULLET and previous == _FIELD:
            blocks[-1]["items"][-1]["bullets"].append(rest)
            continue
        elif mark == _FIELD:
            label, _, value = rest.partition("：")
            _add(blocks, "fields", {"label": label, "value": value.strip(), "bullets": []})
        elif mark in _ROWS:
            label, _, figures = rest.partition(" …… ")
            amount, _, note = figures.partition(" ｜ ")
            _add(blocks, "rows", {"style": _ROWS[mark], "label": label, "amount": amount, "note": note})
        elif mark == _HEADING:
            blocks.append({"type": "heading", "text": rest})
        elif mark in (_BULLET, _NOTE):
            _add(blocks, "bullets" if mark == _BULLET else "notes", rest)
        elif line.strip() and previous.strip():
            _add(blocks, "paragraph", line.strip())
        elif line.strip():
            blocks.append({"type": "paragraph", "items": [line.strip()]})
        previous = mark
    return page


def _add(blocks: list[Block], kind: str, item: object) -> None:
    """Lines of one kind that follow each other make one block."""
    if not blocks or blocks[-1]["type"] != kind:
        blocks.append({"type": kind, "items": []})
    blocks[-1]["items"].append(item)
