"""Short ways to ask for a bill."""

from datetime import date
from decimal import Decimal
from functools import cache
from math import prod
from pathlib import Path

import pytest

from lifecycle.basics.days import DAY, month_end, month_start
from lifecycle.billing.model import BillHeld, BillRequest, Capacity, ContractPrices, Metered, Period
from lifecycle.billing.rating import rate
from lifecycle.terms.loading import load_pack
from lifecycle.terms.market import Market, MarketInput
from lifecycle.terms.pack import Pack
from lifecycle.terms.rulebook import Rulebook, for_all_time, parse_settings

D = Decimal
day = date.fromisoformat
TEST_PACKS = Path(__file__).parent.parent / "packs"

# The prices that set December 2024's bills. The tests use them for every month.
FUEL = {"crude": "82043", "lng": "93635", "coal": "23209"}
MONTHS = [f"{month_start(date(2022, 1, 1), n):%Y-%m}" for n in range(72)]
MARKET = {"fuel": dict.fromkeys(MONTHS, FUEL), "jepx_average": dict.fromkeys(MONTHS, "12.5")}
SETTINGS = {
    "ecolog": {
        "fuel_coefficient": "0.5",
        "procurement_coefficient": "1.2",
        "refund_below": "8",
        "charge_above": "12",
        "capacity_per_kw": "136.37",
        "capacity_per_month": "125",
    },
    "energy_power": {"loss_rate": "0.07", "wheeling_unit": "7.45", "average_energy_unit": "18"},
    "eneos": {"kansai_ev_a_basic_time_price": "25", "shikoku_ev_a_basic_time_price": "37"},
}

pack = cache(load_pack)
_USUAL_FIGURES = MarketInput.model_validate(MARKET).figures()


def rulebook(name, *, settings=None, market=None, figures=None, bare=False, on_use=None):
    """With the usual figures and settings under those given, unless `bare`."""
    loaded = name if isinstance(name, Pack) else pack(name)
    entered = MarketInput.model_validate(market or {}).figures() | (figures or {})
    values = ({} if bare else SETTINGS.get(loaded.name, {})) | (settings or {})
    return Rulebook(
        loaded,
        for_all_time(parse_settings(loaded, values)),
        Market(entered if bare else _USUAL_FIGURES | entered),
        on_use,
    )


def calendar_month(month, *, start=None, end=None):
    first = day(f"{month}-01")
    last = month_end(first)
    return Period(day(start) if start else first, day(end) if end else last, first, last, first)


def reading_period(bill_month, *, start=None, end=None):
    """From the 10th of the month before to the 9th."""
    month = day(f"{bill_month}-01")
    first, last = month_start(month, -1).replace(day=10), month.replace(day=10) - DAY
    return Period(day(start) if start else first, day(end) if end else last, first, last, month)


def metered(start, end, *, kwh=None, bands=None, profile=None, max_kw=None, **more):
    return Metered(
        day(str(start)),
        day(str(end)),
        kwh=None if kwh is None else D(kwh),
        bands=bands and {band: D(each) for band, each in bands.items()},
        profile=profile and tuple(map(D, profile)),
        max_kw=None if max_kw is None else D(max_kw),
        **more,
    )


def own_prices(fixed, *tiers, included_kwh=0):
    """Tiers are (last kWh, price), or a bare price for the top one."""
    pairs = [(None, tier) if isinstance(tier, str) else tier for tier in tiers]
    return ContractPrices(D(fixed), tuple((up_to, D(yen)) for up_to, yen in pairs), included_kwh)


def request(rules, plan, kwh=None, *, period=None, area=None, usage=None, **fields):
    """For December 2024's bill, unless a period is given."""
    version = rules.pack.versions[0]
    by_month = version.invoicing.period == "calendar_month"
    period = period or (calendar_month if by_month else reading_period)("2024-12")
    forms = {key: fields.pop(key) for key in ("bands", "profile", "max_kw", "agreed") if key in fields}
    sizes = {key: D(fields.pop(key)) for key in ("kva", "kw") if key in fields}
    sizes |= {key: fields.pop(key) for key in ("amperes", "power_factor") if key in fields}
    return BillRequest(
        period,
        plan,
        area or (version.plans[plan].areas or version.service_area.areas)[0],
        (metered(period.start, period.end, kwh=kwh, **forms),) if usage is None else tuple(usage),
        Capacity(**sizes),
        **fields,
    )


def bill(rules, plan, kwh=None, **fields):
    rules = rules if isinstance(rules, Rulebook) else rulebook(rules)
    made = rate(request(rules, plan, kwh, **fields), rules)
    assert sum(line.amount for line in made.lines) == made.yen
    return made


def amounts(made, code):
    return [line.amount for line in made.lines if line.code == code]


def amount(made, code):
    (only,) = amounts(made, code)
    return only


def worked(arithmetic):
    """The exact value of a sum of products, such as "120*29.80 + 260*-6.33"."""
    return sum(prod(map(D, term.split("*"))) for term in arithmetic.split("+"))


def before_rounding(made):
    return sum(line.amount for line in made.lines if not line.code.startswith(("rounding", "surcharge")))


def held(rules, plan, kwh=None, **fields):
    with pytest.raises(BillHeld) as caught:
        bill(rules, plan, kwh, **fields)
    return caught.value


def revised(folder, name, effective, toml):
    """A shipped pack with one more version."""
    version = folder / name / effective
    version.mkdir(parents=True)
    (version / "prices.toml").write_text(f"effective = {effective}\n{toml}", encoding="utf-8")
    return load_pack(name, own_rules=folder)


def spot_days(market, month, prices):
    """Every day of a month with the same 48 prices."""
    days = range(1, month_end(day(f"{month}-01")).day + 1)
    return {f"jepx_day/{market}/{month}-{number:02}": " ".join(prices) for number in days}
