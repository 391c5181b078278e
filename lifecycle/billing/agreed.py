"""The usual bases for agreeing on usage when a meter has failed. Each gives whole kWh and its working."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from lifecycle.basics.errors import InputError
from lifecycle.basics.money import Exact, round_half_up, show_exact
from lifecycle.billing.wording import number


def by_daily_average(kwh: Decimal, days: int, agreed_days: int) -> tuple[Decimal, str]:
    """From `kwh` soundly metered over `days`: an earlier period, or the first days of a new meter."""
    if kwh < 0 or days < 1 or agreed_days < 1:
        raise InputError("a daily average needs 0 kWh or more, and periods of at least one day")
    working = f"{number(Decimal(kwh))}kWh ÷ {days}日 × {agreed_days}日"
    return _rounded(Fraction(kwh) * agreed_days / days, working)


def by_load(loads: Sequence[tuple[Decimal, Decimal]]) -> tuple[Decimal, str]:
    """From each piece of equipment's input in kW and its hours of use."""
    if not loads or any(kw < 0 or hours < 0 for kw, hours in loads):
        raise InputError("usage by load needs at least one load, and no kW or hours below zero")
    working = " + ".join(f"{number(Decimal(kw))}kW × {number(Decimal(hours))}時間" for kw, hours in loads)
    return _rounded(sum(Fraction(kw) * Fraction(hours) for kw, hours in loads), working)


def by_meter_error(kwh: Decimal, error_percent: Decimal) -> tuple[Decimal, str]:
    """From what a faulty meter showed. The error of one that runs fast is positive."""
    if kwh < 0 or error_percent <= -100:
        raise InputError("a meter's error must be above -100%, and its reading 0 kWh or more")
    error = f"{'−' if error_percent < 0 else '+'} {number(abs(Decimal(error_percent)))}%"
    working = f"{number(Decimal(kwh))}kWh ÷ (100% {error})"
    return _rounded(Fraction(kwh) * 100 / (100 + Fraction(error_percent)), working)


def _rounded(kwh: Exact, working: str) -> tuple[Decimal, str]:
    whole = round_half_up(kwh)
    return Decimal(whole), f"{working} = {show_exact(kwh)}、四捨五入して {whole:,}kWh"
