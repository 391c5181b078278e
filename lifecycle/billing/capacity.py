"""Working out a contract's size and power factor from its equipment."""

from decimal import Decimal
from fractions import Fraction
from typing import Literal

from lifecycle.basics.errors import InputError
from lifecycle.basics.money import Exact, round_half_up

Wiring = Literal["single_100", "single_200", "three_phase"]
# A single-phase three-wire supply counts as 200 V.
_VOLTS: dict[Wiring, Decimal] = {
    "single_100": Decimal(100),
    "single_200": Decimal(200),
    "three_phase": 200 * Decimal("1.732"),
}
_SMALLEST = Decimal("0.5")


def from_breaker(amperes: int, wiring: Wiring) -> Decimal:
    """The kVA or kW that a main breaker's rating gives: a whole number, or 0.5 for the very smallest."""
    if amperes <= 0:
        raise InputError(f"a breaker's rating must be above 0 A, not {amperes}")
    size = amperes * _VOLTS[wiring] / 1000
    return _SMALLEST if size <= _SMALLEST else Decimal(round_half_up(size))


def weighted_power_factor(heaters: Exact, with_capacitor: Exact, without_capacitor: Exact) -> int:
    """In whole percent, from the total input of each kind of equipment."""
    inputs = {100: Fraction(heaters), 90: Fraction(with_capacitor), 80: Fraction(without_capacitor)}
    if min(inputs.values()) < 0 or not any(inputs.values()):
        raise InputError("a power factor needs some equipment, and no input below zero")
    weighted = sum(percent * size for percent, size in inputs.items())
    return round_half_up(Fraction(weighted, sum(inputs.values())))
