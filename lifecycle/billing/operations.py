"""Doing a pack's operations to a figure, and putting them into words."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from lifecycle.basics.money import Exact, round_down, round_half_up
from lifecycle.billing import wording
from lifecycle.billing.worksheet import Worksheet
from lifecycle.terms.arithmetic import Operation, Price

_ROUNDINGS = {"down": "切り捨てる", "half_up": "四捨五入する", "up": "切り上げる"}
_PLACES = {Decimal(1): "円", Decimal("0.01"): "銭"}


class Ready(NamedTuple):
    """An operation with its figures looked up. Equal ones give equal results, so they can key a memo."""

    kind: str
    first: Fraction | None
    second: Fraction | None
    words: str

    def __call__(self, value: Fraction) -> Fraction:
        if self.kind == "thresholds":
            low, high = self.first, self.second
            if low is not None and value < low:
                return value - low
            return value - high if high is not None and value > high else Fraction(0)
        return _ARITHMETIC[self.kind](value, self.first or Fraction(0))


_ARITHMETIC: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    "at_most": min,
    "at_least": max,
    "plus": lambda value, figure: value + figure,
    "minus": lambda value, figure: value - figure,
    "times": lambda value, figure: value * figure,
    "loss": lambda value, rate: value / (1 - rate),
    "tax": lambda value, percent: value * (100 + percent) / 100,
    # A negative figure rounds like its absolute value.
    "down": lambda value, to: round_down(value / to) * to,
    "half_up": lambda value, to: round_half_up(value / to) * to,
    "up": lambda value, to: ceil(abs(value) / to) * (to if value > 0 else -to),
}


def made_ready(
    sheet: Worksheet, operations: Sequence[Operation], month: date | None = None
) -> tuple[Ready, ...]:
    """`month` is the one whose area figures count, if not the bill month."""
    return tuple(_ready(sheet, each, month) for each in operations)


def _ready(sheet: Worksheet, operation: Operation, month: date | None) -> Ready:
    def exact(stated: Price | None) -> Fraction | None:
        return None if stated is None else Fraction(sheet.figure(stated, month))

    kind = operation.kind
    words = in_words(operation, lambda stated, sign: f"{sign}{sheet.figure(stated, month):,f}")
    if operation.round:
        return Ready(operation.round, Fraction(operation.to), None, words)
    if kind == "tax":
        return Ready(kind, Fraction(sheet.tax_percent), None, f"消費税{sheet.tax_percent}%を加える")
    if kind == "thresholds":
        low, high = exact(operation.refund_below), exact(operation.charge_above)
        if low is not None and high is not None and low > high and not sheet.lacking:
            sheet.lacking.append("追加請求基準値 charge_above 以下の還元基準値 refund_below")
        return Ready(kind, low, high, words)
    figure = exact(getattr(operation, kind))
    if kind == "loss" and figure and figure >= 1:
        sheet.lacking.append(
            f"0以上1未満の損失率 loss（現在は {figure.numerator / Decimal(figure.denominator)}）"
        )
        figure = None
    return Ready(kind, figure, None, words)


def worked_out(value: Exact, operations: Sequence[Ready]) -> tuple[Exact, str]:
    """The result, and each operation with what it left."""
    working = ""
    for operation in operations:
        value = operation(Fraction(value))
        working += f"、{operation.words} → {wording.amount(value)}"
    return value, working


def in_words(operation: Operation, figure: Callable[[Price, str], str]) -> str:
    """`figure` writes a price or a setting, after the sign given."""
    kind = operation.kind
    if operation.round:
        place = _PLACES.get(operation.to) or f"{wording.number(operation.to)}円"
        return f"{place}未満を{_ROUNDINGS[operation.round]}"
    if kind == "tax":
        return "消費税を加える"
    if kind == "thresholds":
        sides = ((operation.charge_above, "{}を上回る分"), (operation.refund_below, "{}を下回る分（還元）"))
        return "または".join(text.format(figure(at, "¥")) for at, text in sides if at is not None) + "をとる"
    text, sign = {
        "at_most": ("{}を上限とする", "¥"),
        "at_least": ("{}を下限とする", "¥"),
        "plus": ("{}を加える", "¥"),
        "minus": ("{}を差し引く", "¥"),
        "times": ("{}を乗じる", ""),
        "loss": ("(1 − 損失率{})で割る", ""),
    }[kind]
    return text.format(figure(getattr(operation, kind), sign))
