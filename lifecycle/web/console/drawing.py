"""Laying out a contract's timeline. The template turns these shapes into SVG."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from unicodedata import east_asian_width

from lifecycle.api.contracts import Span
from lifecycle.api.results import FiledNotice
from lifecycle.basics.days import DAY, month_end, month_start, months_between

WIDTH, GUTTER, TOP, LANE = 1200, 92, 44, 28
_FONT = 12
_LANES = {
    "プラン": ("plan", "suspended"),
    "契約期間": ("term",),
    "最低利用期間": ("minimum_term",),
    "割引期間": ("commitment",),
    "解約手数料": ("fee", "free"),
    "割引の返還": ("clawback",),
}
_GRAVE = ("payment_reminder", "termination_warning", "suspension_warning", "suspension", "vacancy_inquiry")


@dataclass(frozen=True)
class Bar:
    span: Span
    x: int
    y: int
    width: int
    label: str  # empty if it would not fit


@dataclass(frozen=True)
class Dot:
    notice: FiledNotice
    x: int
    y: int
    tone: str


@dataclass(frozen=True)
class Drawing:
    """`ticks` have the x of a month's first day, and the year and month to write there."""

    width: int
    height: int
    lanes: list[tuple[str, int]]
    ticks: list[tuple[int, str, str]]
    bars: list[Bar]
    dots: list[Dot]
    today: int | None
    end: int | None


def draw(
    spans: Sequence[Span], notices: Sequence[FiledNotice], *, today: date, last_supply_day: date | None
) -> Drawing:
    days = [day for span in spans for day in (span.first, span.last)] + [each.date for each in notices]
    first, last = month_start(min(days, default=today)), month_end(max(days, default=today))
    last = max(last, month_end(first, 2))

    def x_of(day: date) -> int:
        return GUTTER + (WIDTH - GUTTER - 8) * (day - first).days // ((last - first).days + 1)

    lanes: list[tuple[str, int]] = []
    bars = []
    for name, kinds in _LANES.items():
        for span in (span for span in spans if span.kind in kinds):
            if name not in dict(lanes):
                lanes.append((name, TOP + LANE * len(lanes)))
            x = x_of(span.first)
            width = max(x_of(span.last + DAY) - x - 1, 3)
            label = span.label if _width_of(span.label) + 8 <= width else ""
            bars.append(Bar(span, x, lanes[-1][1], width, label))
    # Narrow bars go on top, so that a fee-free window of one day can still be seen.
    bars.sort(key=lambda bar: -bar.width)

    y = TOP + LANE * len(lanes)
    lanes += [("通知", y), ("請求書", y + LANE - 6)]
    dots, taken = [], -WIDTH
    for each in sorted(notices, key=lambda each: each.date):
        if each.kind == "invoice":
            dots.append(Dot(each, x_of(each.date), lanes[-1][1], "routine"))
        else:
            taken = max(x_of(each.date), taken + 6)  # or notices of one day would hide each other
            dots.append(Dot(each, taken, y, "grave" if each.kind in _GRAVE else "plain"))

    months = months_between(first, last) + 1
    step = next((step for step in (1, 3, 6) if months <= 30 * step), 12)
    starts = [month for n in range(months) if ((month := month_start(first, n)).month - 1) % step == 0]
    ticks = [
        (x_of(month), f"{month.year}年" if month.month == 1 or month == starts[0] else "", f"{month.month}月")
        for month in starts
    ]
    now = x_of(today) if first <= today <= last else None
    end = x_of(last_supply_day + DAY) if last_supply_day and first <= last_supply_day <= last else None
    return Drawing(WIDTH, lanes[-1][1] + LANE + 16, lanes, ticks, bars, dots, now, end)


def _width_of(text: str) -> int:
    return sum(_FONT if east_asian_width(each) in "WFA" else _FONT * 6 // 10 for each in text)
