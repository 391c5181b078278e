"""What an error says: a code and values, from which its English and its Japanese are made."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, Self


class Message(str):
    """The English of an entry in `messages.toml` or `file_messages.toml`, with its code and values.

    It is a `str`, so it goes wherever a message does: into an error, a `Problem`, or a validator's
    `ValueError`.
    """

    code: str
    values: Mapping[str, object]

    def __new__(cls, code: str, /, **values: object) -> Self:
        message = super().__new__(cls, catalogue()[code]["en"].format_map(values))
        message.code, message.values = code, values
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.code,), dict(self.values)


def in_japanese(text: str) -> str:
    """Text that has no code comes back as it is."""
    if not isinstance(text, Message):
        return text
    values = {
        name: in_japanese(each) if isinstance(each, str) else each for name, each in text.values.items()
    }
    return catalogue()[text.code]["ja"].format_map(values)


def said_by(error: Exception) -> str:
    """`str(error)`, but with its code if it has one."""
    return error.args[0] if error.args and isinstance(error.args[0], Message) else str(error)


@cache
def catalogue() -> dict[str, dict[str, str]]:
    import tomllib

    files = (Path(__file__).with_name(name) for name in ("messages.toml", "file_messages.toml"))
    return {code: said for file in files for code, said in tomllib.loads(file.read_text("utf-8")).items()}
