"""Exact amounts, and the only ways in which they are rounded."""

from decimal import Decimal
from fractions import Fraction
from typing import Literal

# A prorated amount such as 14/31 of a charge has no exact decimal form.
Exact = int | Decimal | Fraction
TaxClass = Literal["taxable", "outside"]


def round_down(amount: Exact) -> int:
    """切り捨て: drop the fraction, towards zero."""
    return int(amount)


def round_half_up(amount: Exact) -> int:
    """四捨五入: a negative amount rounds like its absolute value."""
    numerator, denominator = amount.as_integer_ratio()
    whole = (2 * abs(numerator) + denominator) // (2 * denominator)
    return whole if numerator >= 0 else -whole


def sen_down(amount: Exact) -> Decimal:
    """Cut at 0.01 yen."""
    return Decimal(round_down(amount * 100)).scaleb(-2)


def sen_half_up(amount: Exact) -> Decimal:
    """Round half up to 0.01 yen."""
    return Decimal(round_half_up(amount * 100)).scaleb(-2)


def tax_within(yen: int, percent: int) -> int:
    """The consumption tax inside a tax-included amount, rounded down."""
    tax = abs(yen) * percent // (100 + percent)
    return tax if yen >= 0 else -tax


def show_yen(yen: int) -> str:
    return f"¥{yen:,}" if yen >= 0 else f"-¥{-yen:,}"


def show_exact(amount: Exact) -> str:
    """An amount to the sen, with an ellipsis where digits were left off."""
    shown = sen_down(amount)
    return f"{shown:,}" if shown == amount else f"{shown:,}…"


def show_percent(rate: Decimal) -> str:
    return f"{(rate * 100).normalize():f}%"
