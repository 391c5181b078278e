"""The energy charge: each band's kWh, through its tiers, at the season's prices."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction

from msgspec import Struct

from lifecycle.basics.money import round_half_up
from lifecycle.billing import wording
from lifecycle.billing.fixed import includes_kwh_in_full
from lifecycle.billing.model import ContractPrices
from lifecycle.billing.usage import each_day, kwh_on_days
from lifecycle.billing.worksheet import Charge, Worksheet
from lifecycle.terms.charges import Rates, tiers_of
from lifecycle.terms.timetables import Season


class _Rung(Struct, frozen=True):
    """A tier as it stands for this period, with the words that every bill in it shares."""

    above: int
    up_to: int | None
    price: Decimal
    label: str
    source: str
    working: str


class _Ladder(Struct, frozen=True):
    """A band's tiers, and the days of the period on which they apply."""

    days: list[date]
    rungs: list[_Rung]


def energy_charges(sheet: Worksheet) -> list[Charge]:
    tariff, prices = sheet.tariff, sheet.request.prices
    if not (tariff.basic or tariff.minimum):
        return _through(_contract_rungs(sheet, prices), sheet.kwh) if prices else []
    if tariff.per_kwh is None and not tariff.bands:  # the market alone prices its kWh
        return []
    key = ("energy", id(tariff), sheet.period.whole_start, sheet.period.start, sheet.days, sheet.whole_days)
    ladders = sheet.remember(key, lambda: {band: _ladders(sheet, band) for band in sheet.bands})
    charges = []
    for band, used in sheet.bands.items():
        if len(ladders[band]) == 1:
            charges += _through(ladders[band][0].rungs, used)
        elif used:
            charges += _across_seasons(sheet, band, ladders[band])
    return charges


def _through(
    rungs: Sequence[_Rung], used: int, share: Callable[[int], int] = int, note: str = ""
) -> list[Charge]:
    """The lines for `used` kWh. `share` gives how many of the first so many kWh these prices are for."""
    charges = []
    for rung in rungs:
        kwh = share(used if rung.up_to is None or used < rung.up_to else rung.up_to) - share(rung.above)
        if kwh > 0 and used > rung.above:
            working = f"{kwh:,}kWh × {rung.working}{note}"
            charges.append(Charge("energy", rung.label, rung.price * kwh, rung.source, working))
    return charges


def _across_seasons(sheet: Worksheet, band: str, ladders: list[_Ladder]) -> list[Charge]:
    """Each season has its kWh, rounded so that none is lost, and the same share of every tier."""
    period, used = sheet.period, sheet.bands[band]
    charges, left = [], used
    unshared: Callable[[int], int] = int
    for ladder in ladders:
        exact, is_metered = kwh_on_days(sheet.request.usage, period, sheet.timetable, band, ladder.days)
        kwh = left if ladder is ladders[-1] else min(round_half_up(exact), left)
        share, unshared = _parted(unshared, Fraction(kwh, left or 1))
        how = "30分値で区分" if is_metered else f"{len(ladder.days)}日/{sheet.days}日 であん分"
        charges += _through(ladder.rungs, used, share, f"（{used:,}kWhを{how}）")
        left -= kwh
    return charges


def _parted(whole: Callable[[int], int], part: Fraction) -> tuple[Callable[[int], int], Callable[[int], int]]:
    def taken(kwh: int) -> int:
        return round_half_up(whole(kwh) * part)

    return taken, lambda kwh: whole(kwh) - taken(kwh)


def _ladders(sheet: Worksheet, band: str) -> list[_Ladder]:
    """One for each season that prices some of the band's days, and last, one for the other days."""
    period = sheet.period
    left, ladders = each_day(period.start, period.end), []
    for name, rates in sheet.tariff.in_season.items():
        if left and (band in rates.bands or rates.per_kwh is not None):
            season = sheet.rules.use(sheet.version.seasons[name])
            days = [day for day in left if season.covers(day if season.by == "day_of_use" else period.end)]
            if days:
                ladders.append(_Ladder(days, _tariff_rungs(sheet, band, rates, season, season.name)))
                left = [day for day in left if day not in days]
    if left:
        ladders.append(
            _Ladder(left, _tariff_rungs(sheet, band, sheet.tariff, None, "その他季" if ladders else None))
        )
    return ladders


def _tariff_rungs(
    sheet: Worksheet, band: str, rates: Rates, season: Season | None, when: str | None
) -> list[_Rung]:
    tariff, timetable = sheet.tariff, sheet.timetable
    rate = rates.bands[band] if rates.per_kwh is None else rates.per_kwh
    stated = tiers_of(rate)
    return _rungs(
        sheet,
        [(up_to, sheet.figure(price)) for up_to, price in stated],
        covered=(tariff.minimum.kwh if tariff.minimum else 0, sheet.block_kwh),
        details=(timetable.bands[band].name if timetable else None, when),
        source=sheet.cite(tariff, timetable, season, sheet.proration),
    )


def _contract_rungs(sheet: Worksheet, prices: ContractPrices) -> list[_Rung]:
    included = prices.included_kwh
    return _rungs(
        sheet,
        [(up_to, price) for up_to, price in prices.tiers if up_to is None or up_to > included],
        covered=(included, included if includes_kwh_in_full(sheet, prices) else sheet.prorate_kwh(included)),
        details=(),
        source=sheet.cite(sheet.tariff),
    )


def _rungs(
    sheet: Worksheet,
    tiers: Sequence[tuple[int | None, Decimal]],
    *,
    covered: tuple[int, int],
    details: Sequence[str | None],
    source: str,
) -> list[_Rung]:
    """Tiers start above the kWh `covered` by the fixed charge: in a whole month, and in this period."""
    stated_above, above = covered
    rungs = []
    for stated_up_to, price in tiers:
        up_to = None if stated_up_to is None else above + sheet.prorate_kwh(stated_up_to - stated_above)
        working = wording.price(price)
        if (above, up_to) != (stated_above, stated_up_to):
            stated = wording.tier(stated_above, stated_up_to)
            working += f"（{stated}の区分を {sheet.days}日/{sheet.whole_days}日 で日割り）"
        label = wording.qualified("電力量料金", *details, wording.tier(above, up_to))
        rungs.append(_Rung(above, up_to, price, label, source, working))
        stated_above, above = stated_up_to or 0, up_to or 0
    return rungs
