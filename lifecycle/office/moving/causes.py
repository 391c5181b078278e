"""Why the old system's bill may differ from ours. A cause is named only if it accounts for the yen."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from lifecycle.basics.days import DAY, days_in
from lifecycle.billing.model import Bill

Cause = Literal[
    "kwh", "fuel_unit", "proration", "rounding", "unexplained",
    "not_billed", "not_in_file", "unknown_contract",
]  # fmt: skip
ROUNDING_YEN = 3  # what rounding each line, instead of their sum, can come to
_USUAL_DAYS = range(26, 36)  # terms may prorate a whole period of any other length
# The parts of a bill that a file can state, each with the codes of our lines.
PARTS = {
    "basic": ("basic", "minimum", "monthly_minimum"),
    "energy": ("energy", "market"),
    "fuel": ("fuel",),
    "surcharge": ("surcharge",),
}
# A bill may show the island adjustment and the subsidy inside its fuel adjustment.
_SHOWN_AS_FUEL = (("fuel",), ("fuel", "island"), ("fuel", "subsidy"), ("fuel", "island", "subsidy"))


class OldBill(NamedTuple):
    line: int
    start: date
    end: date
    yen: int
    kwh: Decimal | None = None
    fuel_unit: Decimal | None = None
    parts: Mapping[str, Decimal] = {}


class Pair(NamedTuple):
    """Two bills for one period. `whole_days` are those of the whole period, of which ours may be a part."""

    theirs: OldBill
    ours: Bill
    whole_days: int

    @property
    def gap(self) -> int:
        return self.theirs.yen - self.ours.yen

    @property
    def has_same_kwh(self) -> bool:
        """Or none is stated. A fraction of a kWh is rounded before it is billed."""
        return self.theirs.kwh is None or abs(self.theirs.kwh - self.ours.kwh) < 1

    @property
    def their_fuel(self) -> Decimal | None:
        unit = self.theirs.fuel_unit
        return self.theirs.parts.get("fuel", None if unit is None else unit * self.ours.kwh)

    def sum_of(self, codes: tuple[str, ...]) -> Decimal:
        return sum((line.amount for line in self.ours.lines if line.code in codes), Decimal(0))


def cause_of(pair: Pair) -> tuple[Cause, str]:
    """As far as the two bills alone can tell, with the evidence."""
    if not pair.has_same_kwh:
        told = f"{pair.theirs.kwh}kWh against our {pair.ours.kwh}kWh"
        return ("kwh", told) if _kwh_fits(pair) else ("unexplained", f"{told}, which is not all of it")
    if (fuel := pair.their_fuel) is not None:
        for ours in map(pair.sum_of, _SHOWN_AS_FUEL):
            if abs(fuel - ours) > 1 and abs(pair.gap - (fuel - ours)) <= min(ROUNDING_YEN, abs(pair.gap) - 1):
                return "fuel_unit", f"fuel adjustment {fuel:,} against our {ours:,}"
    if abs(pair.gap) <= ROUNDING_YEN:
        return "rounding", f"within {ROUNDING_YEN} yen"
    if days := _proration_fits(pair):
        return "proration", days
    parts = (
        f"{name} {pair.theirs.parts[name]:,} against our {ours:,}" for name, ours in _unlike(pair).items()
    )
    return "unexplained", "; ".join(parts)


def unit_shifts(pair: Pair) -> list[int]:
    """The sen a kWh that would give the gap, where the file does not say what its fuel adjustment was."""
    kwh = pair.ours.kwh
    if not (kwh and pair.has_same_kwh and pair.their_fuel is None) or _unlike(pair):
        return []
    lowest, highest = 100 * (pair.gap - 1) // kwh + 1, -(-100 * (pair.gap + 1) // kwh)
    return [sen for sen in range(lowest, highest) if sen]


def _unlike(pair: Pair) -> dict[str, Decimal]:
    """Our amount for each stated part that differs by more than its rounding."""
    ours = {name: pair.sum_of(PARTS[name]) for name in pair.theirs.parts}
    return {name: yen for name, yen in ours.items() if abs(pair.theirs.parts[name] - yen) > 1}


def _kwh_fits(pair: Pair) -> bool:
    """More kWh cost more, and each at most twice what our bill charges on average."""
    theirs, ours = pair.theirs, pair.ours
    assert theirs.kwh is not None
    more = theirs.kwh - ours.kwh
    if more * pair.gap < 0:
        return False
    if not (ours.kwh and theirs.kwh):  # a month with no use has a price of its own
        return True
    return abs(pair.gap) <= abs(more) * 2 * abs(Decimal(ours.yen)) / ours.kwh + ROUNDING_YEN


def _proration_fits(pair: Pair) -> str | None:
    """Proration moves the fixed charge, by a month's at most, and through the tiers some of the energy."""
    theirs, ours = pair.theirs, pair.ours
    days = days_in(ours.start, ours.end)
    # Many systems print the closing reading day, which is the day after the period.
    has_same_days = theirs.start == ours.start and theirs.end in (ours.end, ours.end + DAY)
    if has_same_days and days == pair.whole_days and days in _USUAL_DAYS:
        return None
    unlike = _unlike(pair).keys()
    if unlike - {"basic", "energy"} or ({"basic", "energy"} <= theirs.parts.keys() and not unlike):
        return None
    month = pair.sum_of(PARTS["basic"]) * max(pair.whole_days, days) / days
    if abs(pair.gap) > month + pair.sum_of(PARTS["energy"]) / 3:
        return None
    if has_same_days:
        return f"{days} days of a period of {pair.whole_days}"
    return f"{theirs.start} to {theirs.end} against our {ours.start} to {ours.end}"
