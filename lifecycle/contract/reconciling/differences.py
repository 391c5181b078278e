"""The one comparison of what is called for with what was done, for all that leaves the book."""

from collections.abc import Callable, Mapping
from operator import eq
from typing import Generic, NamedTuple, TypeVar

K = TypeVar("K")
T = TypeVar("T")


class Differences(NamedTuple, Generic[K, T]):
    """A thing that has changed is in both: the old to undo, and the new to do."""

    undo: dict[K, T]
    do: dict[K, T]


def differences(
    done: Mapping[K, T], called_for: Mapping[K, T], is_same: Callable[[T, T], bool] = eq
) -> Differences[K, T]:
    kept = {key for key, each in done.items() if key in called_for and is_same(each, called_for[key])}
    return Differences(
        {key: each for key, each in done.items() if key not in kept},
        {key: each for key, each in called_for.items() if key not in kept},
    )
