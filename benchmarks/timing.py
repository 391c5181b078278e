"""Timing contenders side by side."""

from collections.abc import Callable
from statistics import median
from time import perf_counter
from typing import NamedTuple

TRIES = 5  # taken in turns, and the median counts


class Result(NamedTuple):
    what: str
    value: float
    detail: str

    def __str__(self) -> str:
        return f"{self.what:52}{self.value:8.2f}   {self.detail}"


def timed(work: Callable[[], object]) -> float:
    started = perf_counter()
    work()
    return perf_counter() - started


def in_turns(*contenders: Callable[[], float], tries: int = TRIES) -> list[float]:
    rounds = [[contender() for contender in contenders] for _ in range(tries)]
    return [median(times) for times in zip(*rounds, strict=True)]
