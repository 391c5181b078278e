"""A letter's marked text as an email shows it: plain text with no box drawing, and HTML."""

import re
from functools import cache
from pathlib import Path

from jinja2 import Environment, StrictUndefined, Template

from lifecycle.letters.markup import Block, letterhead_of, parse

_BOX_DRAWING = re.compile("[\u2500-\u257f]")


def plain_text(body: str) -> str:
    head = "\n".join(letterhead_of(body))
    return _BOX_DRAWING.sub("-", "\n\n".join(filter(None, [head, _text(parse(body))]))) + "\n"


def _text(blocks: list[Block]) -> str:
    text, is_under_heading = "", True
    for block in blocks:
        text += ("" if not text else "\n" if is_under_heading else "\n\n") + "\n".join(_lines(block))
        is_under_heading = block["type"] == "heading"
    return text


def _lines(block: Block) -> list[str]:
    items = block.get("items", [])
    match block["type"]:
        case "heading":
            return [f"【{block['text']}】"]
        case "box":
            return [f"【{block['title']}】", _text(block["blocks"])]
        case "fields":
            rows = ([f"{e['label']}：{e['value']}", *(f"・{b}" for b in e["bullets"])] for e in items)
            return [line for row in rows for line in row]
        case "rows":
            return [_row(each) for each in items]
        case "chart":
            return [f"{block['title']}：" + "、".join(f"{bar['label']} {bar['figure']}" for bar in items)]
    mark = {"bullets": "・", "notes": "※ "}.get(block["type"], "")
    return [mark + each for each in items]


def _row(row: Block) -> str:
    indent, note = "　" if row["style"] == "part" else "", row["note"] and f"（{row['note']}）"
    return f"{indent}{row['label']}：{row['amount']}{note}"


def html(subject: str, body: str) -> str:
    """It is one file, with no image, script or link, and all that it is given stays text."""
    return _layout().render(subject=subject, head=letterhead_of(body), blocks=parse(body))


@cache
def _layout() -> Template:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(Path(__file__).with_name("email.html").read_text(encoding="utf-8"))
