"""How prices, quantities and days are written on a bill."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from lifecycle.basics.grid import AREA_NAMES
from lifecycle.basics.money import Exact, show_exact


def price(yen: Decimal) -> str:
    """With the digits that the terms give it."""
    return f"¥{yen:,f}" if yen >= 0 else f"-¥{-yen:,f}"


def amount(yen: Exact) -> str:
    return f"¥{show_exact(yen)}" if yen >= 0 else f"-¥{show_exact(-yen)}"


def number(quantity: Decimal) -> str:
    return f"{quantity.normalize():,f}"


def kwh(exact: Exact) -> str:
    return f"{show_exact(exact)}kWh"


def month(day: date) -> str:
    return f"{day.year}年{day.month}月"


def days(first: date, last: date) -> str:
    return str(first) if first == last else f"{first}〜{last}"


def runs(dates: list[date]) -> str:
    """Days in order, with each unbroken run as one span."""
    spans: list[list[date]] = []
    for day in dates:
        if spans and (day - spans[-1][1]).days == 1:
            spans[-1][1] = day
        else:
            spans.append([day, day])
    return "、".join(days(first, last) for first, last in spans)


def tier(above: int, up_to: int | None) -> str:
    if up_to is None:
        return f"{above:,}kWh超過分" if above else ""
    return f"{above:,}kWh超過{up_to:,}kWhまで" if above else f"最初の{up_to:,}kWhまで"


def qualified(label: str, *details: str | None) -> str:
    shown = "・".join(filter(None, details))
    return f"{label}（{shown}）" if shown else label


def listed(names: Iterable[str]) -> str:
    unique = list(dict.fromkeys(names))
    return ("と" if len(unique) == 2 else "・").join(unique)


def spot_market(market: str) -> str:
    return "システムプライス" if market == "system" else f"{AREA_NAMES[market]}エリアプライス"


def hours(span: str) -> str:
    return "終日" if span == "00:00-24:00" else span.replace("-", "〜")
