"""Dated market figures: a flat map of texts, and the two ways in which they are entered.

Keys and values are stored, so their forms never change:

    fuel/2024-07                      crude, LNG and coal, by the first month of the window
    fuel_unit/PACK/FORMULA/2024-12    a published unit, and perhaps a block's amount (also island_unit/)
    jepx_day/MARKET/2024-11-01        48 half-hourly prices
    jepx_average/[MARKET/]2024-11     a month's average
    surcharge/2027                    by fiscal year
    subsidy_by_use/2027-07            by month of use
    subsidy/2025-02                   by bill month
    area_figure/PACK/NAME/AREA/2024-11  a setting's value for one area and month
    true_up/PACK/2025-03              per kW and per month, by bill month
    reading/AREA/10/2024-11           the real reading date for a nominal day
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from types import MappingProxyType
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from lifecycle.basics.days import FIRST_DAY, LAST_DAY, month_end, month_start
from lifecycle.basics.errors import InputError, Problem
from lifecycle.basics.fields import Day, Model, Month, Name, Number, Quantity
from lifecycle.basics.grid import AREA_NAMES, SPOT_AREAS, Area, SpotArea
from lifecycle.terms.timetables import SLOTS, slots_in

FUEL_LAG_MONTHS = 5  # the prices of January to March set June's bill
SURCHARGE_FIRST_MONTH = 5
MAX_PROBLEMS = 100
SpotMarket = Literal["system", SpotArea]
PackName = Annotated[str, Field(pattern=r"^[^/\x00]{1,100}$")]


class Market:
    def __init__(self, figures: Mapping[str, str] | None = None) -> None:
        self._figures = dict(figures or {})
        self._reading_dates = {
            key: date.fromisoformat(day) for key, day in self._figures.items() if key.startswith("reading/")
        }
        rounds = (key[-7:] for key in self._figures if key.startswith("subsidy_by_use/"))
        self.last_subsidy_month = max(
            (date.fromisoformat(f"{month}-01") for month in rounds), default=date.min
        )
        self.has_area_figures = any(key.startswith("area_figure/") for key in self._figures)

    @property
    def figures(self) -> Mapping[str, str]:
        return MappingProxyType(self._figures)

    def numbers(self, key: str) -> list[Decimal]:
        """The numbers of one figure, or none if it was never entered."""
        return [Decimal(each) for each in self._figures.get(key, "").split()]

    def reading_date(self, area: str, reading_day: int, month: date) -> date | None:
        """The day on which the grid operator really reads the meter that month, if its calendar says."""
        if not self._reading_dates:
            return None
        return self._reading_dates.get(f"reading/{area}/{reading_day}/{month.year}-{month.month:02}")


def alters_past_bills(key: str, *, was_known: bool, market: Market | None = None) -> date | None:
    """The first bill month in which storing this figure could change a bill already issued.

    A bill waits for its fuel and JEPX prices, so their first entry changes none. The exception is an
    average that takes over from other JEPX figures, which shows only if the `market` so far is given.
    """
    kind, when = key.partition("/")[0], key.rpartition("/")[2]
    if kind == "surcharge":
        return date(int(when), SURCHARGE_FIRST_MONTH, 1)
    month = date.fromisoformat(f"{when[:7]}-01")
    if kind == "fuel":
        return month_start(month, FUEL_LAG_MONTHS) if was_known else None
    if kind == "jepx_average" and market is not None:
        was_known = was_known or any(each.startswith("jepx_") and when in each for each in market.figures)
    return None if kind.startswith("jepx_") and not was_known else month


class FuelPrices(Model):
    crude: Quantity
    lng: Quantity
    coal: Quantity


class PublishedUnit(Model):
    """Before any subsidy. `block` is the amount for a minimum charge's kWh, where it has its own."""

    per_kwh: Number
    block: Number | None = None


class TrueUp(Model):
    """Before tax, like the capacity fee that it settles. A refund is negative."""

    per_kw: Number
    per_month: Number


def _bare_number_is(key: str) -> BeforeValidator:
    def wrap(value: Any) -> Any:
        return value if isinstance(value, dict | Model) else {key: value}

    return BeforeValidator(wrap)


def _one_a_month(days: tuple[date, ...]) -> tuple[date, ...]:
    if len({month_start(day) for day in days}) < len(days):
        raise ValueError("a meter is read once a month, and two of these dates share a month")
    return days


def _by_half_hour(value: Any) -> Any:
    """A day's prices may be written by spans of hours: {"00:00-06:00": 8, "06:00-24:00": 14}."""
    if not isinstance(value, dict):
        return value
    prices = [(slot, price) for hours, price in value.items() for slot in slots_in(str(hours))]
    if len(prices) != SLOTS or len(dict(prices)) != SLOTS:
        raise ValueError("the spans must hold each half-hour of the day once")
    return [price for _, price in sorted(prices, key=lambda each: each[0])]


def _each_day_of_a_month(value: Any) -> Any:
    """A month stands for each of its days that is not given by itself."""
    if not isinstance(value, dict):
        return value
    months = [key for key in value if re.fullmatch(r"[12][0-9]{3}-(0[1-9]|1[0-2])", str(key))]
    days = {
        f"{month}-{number + 1:02}": value[month]
        for month in months
        for number in range(month_end(date.fromisoformat(f"{month}-01")).day)
    }
    return days | {key: prices for key, prices in value.items() if key not in months}


_DayOfPrices = Annotated[
    tuple[Quantity, ...], Field(min_length=SLOTS, max_length=SLOTS), BeforeValidator(_by_half_hour)
]
_SpotDays = Annotated[dict[Day, _DayOfPrices], BeforeValidator(_each_day_of_a_month)]
_Units = dict[PackName, dict[Name, dict[Month, Annotated[PublishedUnit, _bare_number_is("per_kwh")]]]]
_Averages = Annotated[dict[Literal["any", SpotMarket], Quantity], _bare_number_is("any")]
_FiscalYear = Annotated[int, Field(ge=FIRST_DAY.year, le=LAST_DAY.year)]
_Calendar = dict[Annotated[int, Field(ge=1, le=31)], Annotated[tuple[Day, ...], AfterValidator(_one_a_month)]]


class MarketInput(Model):
    """Figures as people write them, in a scenario's `market` or in a file of their own."""

    fuel: dict[Month, FuelPrices] = {}
    fuel_units: _Units = {}
    island_units: _Units = {}
    jepx_average: dict[Month, _Averages] = {}
    jepx: dict[SpotMarket, _SpotDays] = {}
    surcharge: dict[_FiscalYear, Quantity] = {}
    subsidy_by_use: dict[Month, Quantity] = {}
    subsidy: dict[Month, Quantity] = {}
    area_figures: dict[PackName, dict[Area, dict[Month, dict[Name, Quantity]]]] = {}
    true_ups: dict[PackName, dict[Month, TrueUp]] = {}
    reading_dates: dict[Area, _Calendar] = {}

    def figures(self) -> dict[str, str]:
        figures = {
            key: " ".join(f"{number.normalize():f}" for number in numbers if number is not None)
            for key, numbers in self._numbers()
        }
        for area, calendar in self.reading_dates.items():
            for nominal, days in calendar.items():
                figures |= {f"reading/{area}/{nominal}/{day:%Y-%m}": day.isoformat() for day in days}
        return figures

    def _numbers(self) -> Iterator[tuple[str, Sequence[Decimal | None]]]:
        for month, prices in self.fuel.items():
            yield f"fuel/{month:%Y-%m}", (prices.crude, prices.lng, prices.coal)
        for kind, packs in (("fuel_unit", self.fuel_units), ("island_unit", self.island_units)):
            for pack, formulas in packs.items():
                for formula, units in formulas.items():
                    for month, unit in units.items():
                        yield f"{kind}/{pack}/{formula}/{month:%Y-%m}", (unit.per_kwh, unit.block)
        for month, averages in self.jepx_average.items():
            for market, average in averages.items():
                yield f"jepx_average/{'' if market == 'any' else market + '/'}{month:%Y-%m}", (average,)
        for year, per_kwh in self.surcharge.items():
            yield f"surcharge/{year}", (per_kwh,)
        for spot_market, days in self.jepx.items():
            yield from ((f"jepx_day/{spot_market}/{day}", half_hours) for day, half_hours in days.items())
        for kind, rounds in (("subsidy_by_use", self.subsidy_by_use), ("subsidy", self.subsidy)):
            yield from ((f"{kind}/{month:%Y-%m}", (per_kwh,)) for month, per_kwh in rounds.items())
        for pack, areas in self.area_figures.items():
            for area, months in areas.items():
                for month, values in months.items():
                    for name, value in values.items():
                        yield f"area_figure/{pack}/{name}/{area}/{month:%Y-%m}", (value,)
        for pack, true_ups in self.true_ups.items():
            for month, true_up in true_ups.items():
                yield f"true_up/{pack}/{month:%Y-%m}", (true_up.per_kw, true_up.per_month)


_DAY_HEADING, _SLOT_HEADING = "受渡日", "時刻コード"
_PRICE_HEADINGS = {"システムプライス": "system"} | {
    f"エリアプライス{AREA_NAMES[area]}": area for area in SPOT_AREAS
}


def jepx_figures(rows: Iterable[Sequence[str]], *, file: str) -> dict[str, str]:
    """The figures in the rows of JEPX's spot summary, header first.

    A day that lacks a half-hour is left out, so the bills that need its month wait for it.
    """
    numbered = ((line, row) for line, row in enumerate(rows, start=1) if any(map(str.strip, row)))
    line, header = next(numbered, (1, ()))
    headings = [_plain(cell).partition("(")[0].strip() for cell in header]
    if not ({_DAY_HEADING, _SLOT_HEADING} <= set(headings) and _PRICE_HEADINGS.keys() & headings):
        cause = f"not JEPX's spot summary: the header needs {_DAY_HEADING}, {_SLOT_HEADING} and a price"
        raise InputError(Problem(cause, file, line))

    days: dict[str, dict[int, str]] = {}
    problems: list[Problem] = []
    for line, row in numbered:
        if len(row) < len(headings) or any(map(str.strip, row[len(headings) :])):
            problems.append(Problem(f"{len(row)} cells, where the header has {len(headings)}", file, line))
        else:
            cells = dict(zip(headings, map(_plain, row), strict=False))
            problems += (Problem(cause, file, line, field) for field, cause in _add_row(cells, days))
        if len(problems) >= MAX_PROBLEMS:
            break
    if problems or not days:
        raise InputError(*problems or [Problem("there are no prices in it", file)])
    return {
        key: " ".join(prices[slot] for slot in sorted(prices))
        for key, prices in days.items()
        if len(prices) == SLOTS
    }


def _add_row(cells: Mapping[str, str], days: dict[str, dict[int, str]]) -> list[tuple[str, str]]:
    """Put one half-hour's prices into `days`. Gives the heading and cause of each fault."""
    day, code = _delivery_day(cells[_DAY_HEADING]), cells[_SLOT_HEADING]
    if day is None:
        return [(_DAY_HEADING, f"{cells[_DAY_HEADING][:40]!r} is not a day written as YYYY/MM/DD")]
    if not re.fullmatch(r"[0-9]{1,2}", code) or not 1 <= int(code) <= SLOTS:
        return [(_SLOT_HEADING, f"{code[:40]!r} is not a half-hour from 1 to {SLOTS}")]
    faults = []
    for heading, market in _PRICE_HEADINGS.items():
        if not (text := cells.get(heading)):  # blank while an area's trading is suspended
            continue
        if not re.fullmatch(r"[0-9]{1,6}(\.[0-9]{1,6})?", text):
            faults.append((heading, f"{text[:40]!r} is not a price"))
            continue
        price = f"{Decimal(text).normalize():f}"
        if days.setdefault(f"jepx_day/{market}/{day}", {}).setdefault(int(code), price) != price:
            faults.append((heading, f"an earlier line has another price for half-hour {code} of {day}"))
    return faults


def _delivery_day(text: str) -> date | None:
    parts = re.fullmatch(r"([0-9]{4})[/-]([0-9]{1,2})[/-]([0-9]{1,2})( 00:00:00)?", text)
    try:
        day = date(int(parts[1]), int(parts[2]), int(parts[3])) if parts else None
    except ValueError:
        return None
    return day if day and FIRST_DAY <= day <= LAST_DAY else None


def _plain(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).strip().removeprefix("\ufeff")
