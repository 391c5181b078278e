"""Timing contenders side by side, and holding the result against its target."""

from collections.abc import Callable
from statistics import median
from time import perf_counter
from typing import NamedTuple

TRIES = 5  # taken in turns, and the median counts


class Result(NamedTuple):
    what: str
    value: float
    detail: str
    at_least: float | None = None
    at_most: float | None = None

    def __str__(self) -> str:
        met = (self.at_least or 0) <= self.value <= (self.at_most or self.value)
        target = f">= {self.at_least}" if self.at_least else f"<= {self.at_most}" if self.at_most else ""
        verdict = ("met" if met else "MISSED") if target else ""
        return f"{self.what:44}{self.value:8.2f}  {target:8}{verdict:8}{self.detail}"


def timed(work: Callable[[], object]) -> float:
    started = perf_counter()
    work()
    return perf_counter() - started


def in_turns(*contenders: Callable[[], float], tries: int = TRIES) -> list[float]:
    rounds = [[contender() for contender in contenders] for _ in range(tries)]
    return [median(times) for times in zip(*rounds, strict=True)]
