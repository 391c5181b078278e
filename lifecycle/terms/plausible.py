"""Whether a market figure could be true: by its own range, and by the figures of the months around it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from lifecycle.basics.messages import Message

NEIGHBOURS = 4  # the nearest, on either side
_NEAR_DAYS = {4: 800, 7: 190, 10: 7}  # by the length of a key's year, month or day


class Bounds(NamedTuple):
    """Two figures are far if they differ by more than `step`, and one is over `ratio` times the other."""

    name: str
    least: int
    most: int
    step: int
    ratio: int = 0

    def holds(self, number: Decimal) -> bool:
        return self.least <= number <= self.most

    def are_far(self, one: Decimal, other: Decimal) -> bool:
        low, high = sorted((one, other))
        return high - low > self.step and (not self.ratio or high > self.ratio * low)


_SUBSIDY = (Bounds("per_kwh", 0, 10, 10),)
# For each of a figure's numbers. They leave room for the fuel prices of 2022 and the spot prices of 2021.
BOUNDS = {
    "fuel": (
        Bounds("crude", 15_000, 200_000, 0, 2),
        Bounds("lng", 20_000, 250_000, 0, 2),
        Bounds("coal", 6_000, 90_000, 0, 2),
    ),
    "fuel_unit": (Bounds("per_kwh", -20, 20, 5), Bounds("block", -400, 400, 100)),
    "island_unit": (Bounds("per_kwh", -2, 2, 1), Bounds("block", -40, 40, 20)),
    "jepx_average": (Bounds("average", 2, 80, 0, 3),),
    "jepx_day": (Bounds("average", 0, 300, 20, 4), Bounds("highest", 0, 300, 300)),
    "surcharge": (Bounds("per_kwh", 1, 10, 0, 3),),
    "subsidy": _SUBSIDY,
    "subsidy_by_use": _SUBSIDY,
    "area_figure": (Bounds("value", 0, 100_000, 1, 4),),
    "true_up": (Bounds("per_kw", -1_000, 1_000, 2_000), Bounds("per_month", -5_000, 5_000, 10_000)),
}


def doubts(keys: Collection[str], figures: Mapping[str, str]) -> dict[str, Message]:
    """Why any of those keys' figures is hard to believe, among all the `figures`."""
    series: dict[str, dict[date, list[Decimal]]] = defaultdict(dict)
    wanted = {key.rpartition("/")[0] for key in keys if key.partition("/")[0] in BOUNDS}
    for key, value in figures.items():
        name, _, when = key.rpartition("/")
        if name in wanted:
            series[name][_first_day(when)] = _numbers(key, value)
    found = {}
    for key in keys:
        if (name := key.rpartition("/")[0]) in wanted and (doubt := next(_doubts(key, series[name]), None)):
            found[key] = doubt
    return found


def _first_day(when: str) -> date:
    return date.fromisoformat(f"{when}-01-01"[:10])


def _numbers(key: str, value: str) -> list[Decimal]:
    numbers = [Decimal(each) for each in value.split()]
    if key.startswith("jepx_day/"):
        return [round(sum(numbers, Decimal(0)) / len(numbers), 2), max(numbers)]
    return numbers


def _doubts(key: str, series: Mapping[date, list[Decimal]]) -> Iterator[Message]:
    when = key.rpartition("/")[2]
    day, reach = _first_day(when), _NEAR_DAYS[len(when)]
    near = sorted(
        (abs((other - day).days), other) for other in series if 0 < abs((other - day).days) <= reach
    )
    for place, (bounds, number) in enumerate(zip(BOUNDS[key.partition("/")[0]], series[day], strict=False)):
        name, least, most, *_ = bounds
        if not bounds.holds(number):
            yield Message("figure_out_of_range", key=key, name=name, value=number, least=least, most=most)
        others = [
            each for _, other in near for each in series[other][place : place + 1] if bounds.holds(each)
        ]
        far = [each for each in others[:NEIGHBOURS] if bounds.are_far(number, each)]
        if 2 * len(far) > len(others[:NEIGHBOURS]):
            yield Message("figure_far_off", key=key, name=name, value=number, neighbour=far[0])
