"""The errors that a caller is meant to catch."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from pydantic import ValidationError

KeyPath = Sequence[str | int]


class LifecycleError(Exception):
    """The base of every error that the product raises on purpose."""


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


class InputError(LifecycleError):
    """Input that cannot be used. Nothing was stored."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = [Problem(each) if isinstance(each, str) else each for each in problems]
        super().__init__("\n".join(map(str, self.problems)))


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
    """Step pydantic's report into problems, one per key. `locate` finds a key's file and line.

    Given the input as `within`, the names of union members that pydantic adds to a key are left out.
    """
    problems: dict[KeyPath, Problem] = {}
    for item in error.errors(include_url=False):
        key = item["loc"] if within is None else _as_written(item["loc"], within, item["type"] == "missing")
        cause = item["msg"].removeprefix("Value error, ")
        if item["type"] == "extra_forbidden":
            cause = "unknown key"
        elif item["type"] != "value_error" and isinstance(item["input"], str):
            cause += f" (got {item['input'][:40]!r})"
        problems.setdefault(key, Problem(cause, *locate(key), ".".join(map(str, key)) or None))
    return list(problems.values())


def _as_written(path: KeyPath, node: Any, last_is_missing: bool) -> KeyPath:
    written = []
    for part in path[:-1] if last_is_missing else path:
        keys = range(len(node)) if isinstance(node, list) else node if isinstance(node, dict) else ()
        if part in keys:
            node = node[part]
            written.append(part)
    return (*written, path[-1]) if last_is_missing else tuple(written)
