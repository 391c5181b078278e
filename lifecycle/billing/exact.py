"""Sums and shares that lose nothing. Amounts stay Decimal until a share of days makes them Fractions."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from lifecycle.basics.money import Exact, sen_down

ZERO = Decimal(0)


def total(amounts: Iterable[Exact]) -> Decimal | Fraction:
    decimals, fractions = ZERO, []
    for amount in amounts:
        if isinstance(amount, (Decimal, int)):
            decimals += amount
        else:
            fractions.append(amount)
    return sum(fractions, Fraction(decimals)) if fractions else decimals


def times(amount: Exact, factor: Exact) -> Decimal | Fraction:
    if isinstance(amount, Fraction) or isinstance(factor, Fraction):
        return Fraction(amount) * Fraction(factor)
    return Decimal(amount) * factor


def as_decimal(amount: Exact) -> Decimal:
    """How an amount stands on a bill. A fraction is cut at 0.01, though the total counts all of it."""
    return amount if isinstance(amount, Decimal) else sen_down(amount)
