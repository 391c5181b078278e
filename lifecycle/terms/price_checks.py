"""The checks that span the tables of a price list."""

from collections.abc import Iterator
from itertools import product

from lifecycle.basics.errors import KeyPath
from lifecycle.basics.grid import SPOT_AREAS
from lifecycle.terms.charges import Rates, Tariff
from lifecycle.terms.lines import LINE_NAMES, Amount
from lifecycle.terms.offers import Plan
from lifecycle.terms.rule import walk
from lifecycle.terms.tariffs import PriceList

Problems = Iterator[tuple[KeyPath, str]]


def price_problems(version: PriceList) -> Problems:
    """Each key that names something the version lacks, or that leaves a contract unpriced."""
    yield from _ownerless_discounts(version)
    yield from _unknown_lines(version)
    if not version.tariffs:
        return
    for table in ("proration", "rounding"):
        if getattr(version, table) is None:
            yield ("tariffs",), f"tariffs need a [{table}] table"
    for name, tariff in version.tariffs.items():
        plan = version.plans.get(tariff.plan or name)
        if plan is None:
            yield ("tariffs", name, "plan"), f"there is no [plans.{tariff.plan or name}]"
            continue
        if plan.priced_as:
            yield ("tariffs", name), f"its plan is `priced_as` {plan.priced_as}, so it would never be used"
        for key, cause in (*_dangling_names(version, tariff), *_misshapen_prices(version, tariff, plan)):
            yield ("tariffs", name, *key), cause
    for name, plan in version.plans.items():
        if cause := next(_unpriced_contracts(version, name, plan), ""):
            yield ("plans", name), cause


def _ownerless_discounts(version: PriceList) -> Problems:
    of_tariffs = {name for tariff in version.tariffs.values() for name in tariff.discounts}
    for name, rule in version.discounts.items():
        path, is_a_benefit = ("discounts", name), name in version.options or name in version.campaigns
        if name not in of_tariffs:
            if not is_a_benefit:
                yield path, f"there is no [options.{name}] or [campaigns.{name}], and no tariff names it"
        elif is_a_benefit:
            yield path, "a tariff names it, so it cannot also belong to an option or a campaign"
        elif rule.name is None:
            yield path, "a tariff's own discount needs a `name`"
        elif rule.bills or rule.later or rule.every > 1:
            yield path, "only an option or a campaign counts bills, for `bills`, `every` and `later`"


def _unknown_lines(version: PriceList) -> Problems:
    named: dict[KeyPath, tuple[str, ...]] = {
        ("tariffs", name, "monthly_minimum_after"): tariff.monthly_minimum_after
        for name, tariff in version.tariffs.items()
    }
    for table in ("charges", "discounts"):
        for path, node in walk(getattr(version, table), (table,)):
            if isinstance(node, Amount):
                named[*path, "of"] = node.of
    known = [*LINE_NAMES, *version.charges]
    for key, lines in named.items():
        for line in lines:
            if line not in known:
                yield key, f"no line is called {line}. There are: {', '.join(known)}"
    for name in version.charges.keys() & LINE_NAMES:
        yield ("charges", name), f"{name} is the code of another line, so give this one another name"


def _misplaced_charges(version: PriceList, tariff: Tariff) -> Problems:
    for key in ("charges", "discounts"):
        if len(set(getattr(tariff, key))) < len(getattr(tariff, key)):
            yield (key,), "a name stands twice"
    for index, name in enumerate(tariff.charges):
        not_yet = {*tariff.charges[index:], "discount"}
        for line in not_yet.intersection(version.charges[name].of if name in version.charges else ()):
            yield ("charges",), f"{name} is a percentage of {line}, which must be worked out before it"
    if tariff.monthly_minimum_after and tariff.monthly_minimum is None:
        yield ("monthly_minimum_after",), "there is no `monthly_minimum`"


def _dangling_names(version: PriceList, tariff: Tariff) -> Problems:
    references = [
        ("option", tariff.option, "options"),
        ("timetable", tariff.timetable, "timetables"),
        ("fuel", tariff.fuel, "fuel"),
        ("island", tariff.island, "island"),
        ("procurement", tariff.procurement, "procurement"),
        ("capacity_fee", tariff.capacity_fee, "capacity_fees"),
        *(("in_season", season, "seasons") for season in tariff.in_season),
        *((table, name, table) for table in ("charges", "discounts") for name in getattr(tariff, table)),
    ]
    for key, name, table in references:
        if name is not None and name not in getattr(version, table):
            yield (key,), f"there is no [{table}.{name}]"
    for table in ("demand", "power_factor"):
        if tariff.basic and getattr(tariff.basic, f"by_{table}") and getattr(version, table) is None:
            yield ("basic", f"by_{table}"), f"there is no [{table}]"


def _misshapen_prices(version: PriceList, tariff: Tariff, plan: Plan) -> Problems:
    yield from _misplaced_charges(version, tariff)
    if plan.contract_prices:
        for key in ("basic", "minimum", "per_kwh", "bands", "timetable", "in_season"):
            if key in tariff.model_fields_set:
                yield (key,), "the plan has `contract_prices`, so this would never be used"
        return
    if tariff.basic is None and tariff.minimum is None:
        yield (), "give `basic`, `minimum` or both"
    if tariff.minimum and tariff.timetable:
        yield ("minimum",), "a minimum charge's kWh cannot be shared among time bands"
    timetable = version.timetables.get(tariff.timetable or "")
    at_market = any(version.charges[name].market for name in tariff.charges if name in version.charges)
    if tariff.timetable is None and tariff.per_kwh is None and (tariff.in_season or not at_market):
        yield (), "give `per_kwh`, or `timetable` and `bands`"
    for band in timetable.bands if timetable else ():
        if band not in tariff.bands:
            yield ("bands",), f"the band `{band}` has no price"
    tables: dict[KeyPath, Rates] = {("in_season", name): each for name, each in tariff.in_season.items()}
    for path, rates in {(): tariff, **tables}.items():
        if tariff.timetable and rates.per_kwh is not None:
            yield (*path, "per_kwh"), "a tariff with a `timetable` has its prices in `bands`"
        for band in rates.bands:
            if tariff.timetable is None or (timetable and band not in timetable.bands):
                yield (*path, "bands", band), "the tariff's `timetable` has no such band"
        first_limit = rates.per_kwh[0].up_to if isinstance(rates.per_kwh, tuple) else None
        if tariff.minimum and first_limit and first_limit <= tariff.minimum.kwh:
            yield (*path, "per_kwh"), "the first tier must end above the minimum charge's `kwh`"


def _unpriced_contracts(version: PriceList, name: str, plan: Plan) -> Iterator[str]:
    """Try each area, size and option that the plan takes: exactly one tariff must price it."""
    tariffs, capacity = version.tariffs_of(name), version.capacities.get(plan.capacity)
    if not tariffs:
        yield f"there is no [tariffs.{name}], and no other tariff names this plan"
    if capacity is None:
        return
    sizes: list[tuple[str | None, int | None]] = [("amperes", each) for each in capacity.amperes]
    sizes += [(unit, None) for unit in ("kva", "kw") if getattr(capacity, unit)]
    sizes += [] if capacity.required else [(None, None)]
    choices = [(), *((each.option,) for each in tariffs.values() if each.option)]
    for area, (unit, amperes), options in product(plan.areas or version.service_area.areas, sizes, choices):
        size = f"of {amperes} A" if amperes else f"in {unit}" if unit else "with no size"
        chosen = version.tariff_for(plan=name, area=area, amperes=amperes, options=options)
        if chosen is None or (chosen.basic and not chosen.basic.can_price(unit=unit, amperes=amperes)):
            yield f"no tariff prices a contract {size} in {area}"
            continue
        markets = [version.charges[each].market for each in chosen.charges if each in version.charges]
        if "area" in markets and area not in SPOT_AREAS:
            yield f"JEPX has no price for {area}, which its tariff would need"
        rivals = [
            key
            for key, each in tariffs.items()
            if each.narrowness == chosen.narrowness and each.fits(area=area, amperes=amperes, options=options)
        ]
        if len(rivals) > 1:
            yield f"the tariffs {' and '.join(rivals)} all fit a contract {size} in {area}"
