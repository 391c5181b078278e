"""A workbook's number as its cell shows it. No digit is ever rounded away."""

import re
from decimal import Decimal
from functools import lru_cache

_CONDITION = re.compile(r"\[<(=?)([0-9]{1,15})\]")
# A colour or a locale, padding, quoted text, an escaped character, or any other character.
_TOKEN = re.compile(r'\[[^\]]*\]|[_*].|"([^"]*)"|\\(.)|(.)')


def displayed(value: float, number_format: str) -> str:
    """With the zeros and marks that make it a code (000123, 012-3456), a month (2024.10) or a percentage."""
    plain = f"{value:.15g}" if isinstance(value, float) else str(value)  # the digits that Excel itself keeps
    if number_format == "General" or not re.fullmatch(r"[0-9.]+", plain):
        return plain
    marks, tokens = _parsed(_section(value, number_format))
    if "%" in marks:
        return f"{(Decimal(plain) * 100).normalize():f}%"
    if "." in plain:
        whole, decimals = plain.split(".")
        return f"{whole}.{decimals.ljust(marks.partition('.')[2].count('0'), '0')}"
    if not re.fullmatch(r"[-() ]*[0#][-0#() ]*", marks):  # an amount, and not a code
        return plain
    digits, shown = list(plain), []
    first = tokens.index(None)
    places = [mark for mark in marks if mark in "0#"]
    for at, literal in reversed(list(enumerate(tokens))):
        if literal is None:
            padding = places.pop().strip("#")
            shown.append(("".join(digits) if at == first else "".join(digits[-1:])) or padding)
            del digits[-1:]
        else:
            shown.append(literal)
    return "".join(reversed(shown)).strip()


def _section(value: float, number_format: str) -> str:
    """A format has sections between semicolons. Those for postal codes choose theirs by size."""
    for section in number_format.split(";"):
        bound = _CONDITION.search(section)
        if not bound or value < int(bound[2]) + len(bound[1]):
            return section
    return ""


@lru_cache(maxsize=256)
def _parsed(section: str) -> tuple[str, tuple[str | None, ...]]:
    """The characters outside quotes, and what is shown in order, with None for the place of a digit."""
    found = _TOKEN.findall(section)
    tokens = (None if mark in ("0", "#") else quoted + escaped + mark for quoted, escaped, mark in found)
    return "".join(mark for _, _, mark in found), tuple(tokens)
