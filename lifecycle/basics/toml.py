"""Reading TOML exactly, and finding the line that a key stands on."""

import re
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from lifecycle.basics.errors import InputError, KeyPath, Problem
from lifecycle.basics.messages import Message

MAX_BYTES = 1_000_000
MAX_DEPTH = 16


def read_text(path: Path, *, max_bytes: int = MAX_BYTES) -> str:
    """A small hand-edited file, as Notepad or any other editor saves it."""
    try:
        with path.open("rb") as file:
            raw = file.read(max_bytes + 1)
    except OSError as error:
        raise InputError(
            Problem(Message("unreadable_file", cause=error.strerror or "cannot be read"), str(path))
        ) from None
    if len(raw) > max_bytes:
        raise InputError(Problem(Message("file_too_large", most=max_bytes), str(path)))
    encodings = ["utf-16"] if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else ["utf-8-sig", "cp932"]
    for encoding in encodings:
        try:
            return raw.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
        except UnicodeDecodeError:
            continue
    raise InputError(Problem(Message("not_text"), str(path)))


def read_toml(path: Path) -> dict[str, Any]:
    try:
        document = tomllib.loads(read_text(path), parse_float=Decimal)
    except RecursionError:
        raise _too_deep(path) from None
    except ValueError as error:
        line = re.search(r"at line (\d+)", str(error))
        raise InputError(
            Problem(Message("bad_toml", cause=str(error)), str(path), int(line[1]) if line else None)
        ) from None
    if _deeper_than(document, MAX_DEPTH):
        raise _too_deep(path)
    return document


def _too_deep(path: Path) -> InputError:
    return InputError(Problem(Message("too_deep", most=MAX_DEPTH), str(path)))


def _deeper_than(value: Any, levels: int) -> bool:
    children = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return any(levels == 0 or _deeper_than(child, levels - 1) for child in children)


def find_key(path: Path, key: KeyPath) -> tuple[int, int | None]:
    """How many parts of `key` the file spells out, and the line on which it does."""
    wanted = [part for part in key if isinstance(part, str)]
    table: list[str] = []
    best: tuple[int, int | None] = (0, None)
    for number, line in enumerate(read_text(path).split("\n"), start=1):
        if header := re.match(r'\s*\[+([\w."-]+)\]+\s*(#.*)?$', line):
            here = table = header[1].replace('"', "").split(".")
        elif assignment := re.match(r'\s*([\w."-]+)\s*=', line):
            here = table + assignment[1].replace('"', "").split(".")
        else:
            continue
        if here == wanted[: len(here)] and len(here) > best[0]:
            best = (len(here), number)
    return best
