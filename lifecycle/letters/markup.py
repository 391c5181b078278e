"""The marks that give a plain-text notice its structure. Only a line's first character is ever a mark."""

import re
import unicodedata
from typing import Any, NamedTuple

Block = dict[str, Any]

_END_OF_LETTERHEAD = "═"
_LETTERHEAD_LINES = 8  # a rule further down is decoration, and what stands above it must be printed
_BOX_OPENS, _BOX_CLOSES, _IN_RED = "┏", "┗", "！"
_HEADING, _FIELD, _BULLET, _NOTE = "■", "◇", "・", "※"
_CHART = "▥"
_ROWS = {"◆": "charge", "├": "part", "＝": "total"}
_MARKS = frozenset(
    (_END_OF_LETTERHEAD, _BOX_OPENS, _BOX_CLOSES, _HEADING, _FIELD, _BULLET, _NOTE, _CHART, *_ROWS)
)
# Controls and line separators part words. Invisible formatting, such as a right-to-left override, goes.
_REPLACEMENTS = {"Cc": " ", "Zl": " ", "Zp": " ", "Cf": "", "Cs": ""}
_LETTERHEAD = re.compile(
    r"(?:(?:〒(?P<postal_code>[0-9]{3}-[0-9]{4}) )?(?P<address>.+)\n)?(?:(?P<name>.+) 様|ご契約者さま)\n"
    r"[0-9]+年[0-9]+月[0-9]+日\u3000(?P<issuer>.+)"
)


def one_line(text: str) -> str:
    if not text.replace("\u3000", " ").isprintable():
        text = "".join(_REPLACEMENTS.get(unicodedata.category(each), each) for each in text)
        text = re.sub(" +", " ", text)
    return text.strip()


def hyphenated(postal_code: str) -> str:
    return postal_code and f"{postal_code[:3]}-{postal_code[-4:]}"


def inert(text: str) -> str:
    """Someone else's text, made so that it can neither start a line nor be taken for a mark."""
    text = one_line(text)
    return f"\u3000{text}" if text[:1] in _MARKS else text


class Addressee(NamedTuple):
    """Whom a filed letter went to, and from whom."""

    name: str
    postal_code: str
    address: str
    issuer: str


def _rule_of(lines: list[str]) -> int:
    return next((n for n, line in enumerate(lines[:_LETTERHEAD_LINES]) if line[:1] == _END_OF_LETTERHEAD), -1)


def letterhead_of(body: str) -> list[str]:
    lines = body.split("\n")
    return lines[: max(_rule_of(lines), 0)]


def below_letterhead(body: str) -> list[str]:
    lines = body.split("\n")
    return lines[_rule_of(lines) + 1 :]


def addressee_of(body: str) -> Addressee | None:
    """None if the letterhead is not in the shipped form."""
    found = _LETTERHEAD.match("\n".join(letterhead_of(body)))
    return Addressee(**{name: text.strip() for name, text in found.groupdict("").items()}) if found else None


def _chart(text: str) -> Block:
    title, *cells = text.split(" ｜ ")
    bars = [bar for cell in cells if (bar := re.fullmatch("(.+) ([0-9]{1,12})", cell))]
    top = max([1, *(int(bar[2]) for bar in bars)])
    items = [{"label": bar[1], "figure": bar[2], "percent": 100 * int(bar[2]) // top} for bar in bars]
    return {"type": "chart", "title": title, "items": items}


def parse(body: str) -> list[Block]:
    """The blocks of a notice below its letterhead, which a printed letter lays out for itself."""
    page: list[Block] = []
    blocks, previous = page, ""
    for line in below_letterhead(body):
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
        elif mark == _CHART:
            blocks.append(_chart(rest))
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
