"""The errors that a caller is meant to catch."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from lifecycle.basics.messages import Message, catalogue, in_japanese

if TYPE_CHECKING:
    from pydantic import ValidationError
    from pydantic_core import ErrorDetails

KeyPath = Sequence[str | int]
_MAX_SUGGESTIONS = 20  # each takes time, and one input can hold many thousands of unknown keys


class LifecycleError(Exception):
    """The base of every error that the product raises on purpose. `str()` of one is its English."""

    @cached_property
    def code(self) -> str:
        """Its entry in `messages.toml`, or "" if it has none."""
        return _code_of(self.args[0]) if self.args else ""

    @property
    def japanese(self) -> str:
        return in_japanese(self.args[0]) if self.args and isinstance(self.args[0], Message) else str(self)


class Problem(NamedTuple):
    """One thing wrong with some input, and where it is."""

    cause: str
    file: str | None = None
    line: int | None = None
    field: str | None = None

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.file and self.line else self.file
        place = place or (f"line {self.line}" if self.line else None)
        return ": ".join(part for part in (place, self.field, self.cause) if part)

    @property
    def code(self) -> str:
        return _code_of(self.cause)

    @property
    def japanese(self) -> str:
        """A field's English name would mean nothing to staff, unless they are editing a file."""
        field = self.field if self.file or not self.code else None
        return str(self._replace(cause=in_japanese(self.cause), field=field))


def _code_of(text: object) -> str:
    return text.code if isinstance(text, Message) else ""


class InputError(LifecycleError):
    """Input that cannot be used. Nothing was stored."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = [Problem(each) if isinstance(each, str) else each for each in problems]
        super().__init__("\n".join(map(str, self.problems)))

    @cached_property
    def code(self) -> str:
        """That of its first problem."""
        return self.problems[0].code if self.problems else ""

    @property
    def japanese(self) -> str:
        return "\n".join(each.japanese for each in self.problems)


class NotFoundError(InputError):
    """No contract, notice, task or pack goes by that name."""


class ConflictError(LifecycleError):
    """The request is well formed, but clashes with what the book already holds."""


def problems_in(
    error: "ValidationError",
    locate: Callable[[KeyPath], tuple[str | None, int | None]] = lambda path: (None, None),
    *,
    within: object = None,
) -> list[Problem]:
    """Turn pydantic's report into problems, one per key. `locate` finds a key's file and line.

    Given the input as `within`, the names of union members that pydantic adds to a key are left out.
    """

    from lifecycle.basics.known_keys import nearest_key  # it needs pydantic, which is slow to import

    problems: dict[KeyPath, Problem] = {}
    for item in error.errors(include_url=False):
        key = item["loc"] if within is None else _as_written(item["loc"], within, item["type"] == "missing")
        if item["type"] != "extra_forbidden":
            cause = cause_in(item)
        elif len(problems) < _MAX_SUGGESTIONS and (nearest := nearest_key(error.title, item["loc"])):
            cause = Message("misspelt_key", nearest=nearest)
        else:
            cause = Message("unknown_key")
        problems.setdefault(key, Problem(cause, *locate(key), ".".join(map(str, key)) or None))
    return list(problems.values())


def cause_in(item: "ErrorDetails") -> str:
    """What a validator said, or else pydantic's own English under a code that has its Japanese."""
    said, values = item["msg"].removeprefix("Value error, "), item.get("ctx", {})
    if item["type"] == "value_error":
        return next(
            (each for each in getattr(values.get("error"), "args", ()) if isinstance(each, Message)), said
        )
    if isinstance(item["input"], str):
        said += f" (got {item['input'][:40]!r})"
    if catalogue().get(item["type"], {}).get("en") == "{said}":
        return Message(item["type"], said=said, **values)
    return Message("bad_value", said=said)


def _as_written(path: KeyPath, node: Any, last_is_missing: bool) -> KeyPath:
    written = []
    for part in path[:-1] if last_is_missing else path:
        keys = range(len(node)) if isinstance(node, list) else node if isinstance(node, dict) else ()
        if part in keys:
            node = node[part]
            written.append(part)
    return (*written, path[-1]) if last_is_missing else tuple(written)
