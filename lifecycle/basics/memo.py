"""Remembering a function's results, for loops over millions of cells."""

from collections.abc import Callable
from typing import TypeVar

MEMO_SIZE = 100_000
K = TypeVar("K")
V = TypeVar("V")


class Memo(dict[K, V]):
    """A function's results, looked up at the speed of a dict."""

    def __init__(self, function: Callable[[K], V]) -> None:
        self._function = function

    def __missing__(self, key: K) -> V:
        if len(self) >= MEMO_SIZE:
            self.clear()
        value = self[key] = self._function(key)
        return value
