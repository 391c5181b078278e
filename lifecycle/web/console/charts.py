"""Laying out a small chart. Across it, places are percentages, so its text keeps its size on any screen."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

TOP, BOTTOM, HEIGHT = 18, 158, 194
_LEFT = 11  # percent, for the scale
Figure = int | Decimal


class Mark(NamedTuple):
    """A column of `width` from `x`, or a point at `middle`."""

    month: date
    value: Figure
    x: str
    middle: str
    width: str
    y: int


@dataclass(frozen=True)
class Chart:
    series: dict[str, list[Mark]]
    months: list[tuple[str, date]]
    scale: list[tuple[int, str]]
    zero: int
    left: str = f"{_LEFT}%"
    bottom: int = BOTTOM
    height: int = HEIGHT


def chart(
    months: Sequence[date], series: Mapping[str, Mapping[date, Figure]], *, side_by_side: bool
) -> Chart:
    values = [each[month] for each in series.values() for month in months if month in each]
    step = _step(max([0, *values]) - min([0, *values]))
    low, high = -_steps(-min([0, *values]), step) * step, max(_steps(max([0, *values]), step), 1) * step
    slot, abreast = Decimal(100 - _LEFT) / len(months), len(series) if side_by_side else 1
    width = slot * Decimal("0.7") / abreast

    def y_of(value: Figure) -> int:
        return int(BOTTOM - (BOTTOM - TOP) * (value - low) / (high - low))

    def mark(month: date, value: Figure, place: int) -> Mark:
        x = _LEFT + slot * (months.index(month) + Decimal("0.15")) + width * (place % abreast)
        return Mark(month, value, f"{x:.2f}%", f"{x + width / 2:.2f}%", f"{width:.2f}%", y_of(value))

    return Chart(
        series={
            name: [mark(month, figures[month], place) for month in months if month in figures]
            for place, (name, figures) in enumerate(series.items())
        },
        months=[(f"{_LEFT + slot * (n + Decimal('0.5')):.2f}%", month) for n, month in enumerate(months)],
        scale=[(y_of(low + n * step), _short(low + n * step)) for n in range(int((high - low) / step) + 1)],
        zero=y_of(0),
    )


def _step(span: Figure) -> Decimal:
    """A round number, of which up to four cover the span."""
    power = Decimal(10) ** (Decimal(span or 4) / 4).adjusted()
    return next(power * each for each in (1, 2, 5, 10) if power * each * 4 >= span)


def _steps(value: Figure, step: Decimal) -> int:
    return int(value // step) + bool(value % step)


def _short(value: Decimal) -> str:
    size, unit = next(((n, unit) for n, unit in ((10**8, "億"), (10**4, "万")) if abs(value) >= n), (1, ""))
    return f"{(value / size).normalize() + 0:,f}{unit}"
