"""The energy charge: each band's kWh, through its tiers, at the season's prices."""

from collections.abc import Sequence
from decimal import Decimal

from msgspec import Struct

from lifecycle.billing import wording
from lifecycle.billing.fixed import includes_kwh_in_full
from lifecycle.billing.model import ContractPrices
from lifecycle.billing.usage import ALL_HOURS
from lifecycle.billing.worksheet import Charge, Worksheet
from lifecycle.terms.charges import Rates


class _Rung(Struct, frozen=True):
    """A tier as it stands for this period, with the words that every bill in it shares."""

    above: int
    up_to: int | None
    price: Decimal
    label: str
    source: str
    working: str


def energy_charges(sheet: Worksheet) -> list[Charge]:
    tariff, period = sheet.tariff, sheet.period
    if tariff.basic or tariff.minimum:
        key = ("energy", id(tariff), period.start, period.end, sheet.whole_days)
        ladders = sheet.remember(key, lambda: {band: _tariff_ladder(sheet, band) for band in sheet.bands})
    else:
        ladders = {ALL_HOURS: _contract_ladder(sheet, sheet.request.prices) if sheet.request.prices else []}
    charges = []
    for band, used in sheet.bands.items():
        for rung in ladders[band]:
            kwh = (used if rung.up_to is None or used < rung.up_to else rung.up_to) - rung.above
            if kwh > 0:
                working = f"{kwh:,}kWh × {rung.working}"
                charges.append(Charge("energy", rung.label, rung.price * kwh, rung.source, working))
    return charges


def _tariff_ladder(sheet: Worksheet, band: str) -> list[_Rung]:
    tariff, timetable = sheet.tariff, sheet.timetable
    rates: Rates = tariff
    season = None
    for name, seasonal in tariff.in_season.items():
        has_price = band in seasonal.bands or seasonal.per_kwh is not None
        if has_price and sheet.rules.use(sheet.version.seasons[name]).covers(sheet.period.end):
            rates, season = seasonal, sheet.version.seasons[name]
            break
    rate = rates.bands[band] if rates.per_kwh is None else rates.per_kwh
    stated = [(tier.up_to, tier.yen) for tier in rate] if isinstance(rate, tuple) else [(None, rate)]
    return _ladder(
        sheet,
        [(up_to, sheet.figure(price)) for up_to, price in stated],
        covered=(tariff.minimum.kwh if tariff.minimum else 0, sheet.block_kwh),
        details=(timetable.bands[band].name if timetable else None, season.name if season else None),
        source=sheet.cite(tariff, timetable, season, sheet.proration),
    )


def _contract_ladder(sheet: Worksheet, prices: ContractPrices) -> list[_Rung]:
    included = prices.included_kwh
    return _ladder(
        sheet,
        [(up_to, price) for up_to, price in prices.tiers if up_to is None or up_to > included],
        covered=(included, included if includes_kwh_in_full(sheet, prices) else sheet.prorate_kwh(included)),
        details=(),
        source=sheet.cite(sheet.tariff),
    )


def _ladder(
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
