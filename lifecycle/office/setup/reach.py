"""Which contracts and bills a figure can have reached. Where that is in doubt, they count as reached."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date
from functools import cache

from lifecycle.basics.days import month_start
from lifecycle.basics.errors import LifecycleError
from lifecycle.contract.money.bills import BILLS_KEPT
from lifecycle.contract.tasks import HELD_BILL
from lifecycle.office.book import Transaction
from lifecycle.store.outlines import Outline, Outlined
from lifecycle.terms.market import FUEL_LAG_MONTHS
from lifecycle.terms.pack import Pack

# The first and last bill that can use a month's figure, in months from it. A surcharge's month is January.
_BILLS_AFTER = {
    "fuel": (FUEL_LAG_MONTHS, FUEL_LAG_MONTHS),
    "fuel_unit": (0, 0),
    "island_unit": (0, 0),
    "true_up": (0, 0),
    "subsidy": (0, 0),
    "subsidy_by_use": (0, 2),
    "surcharge": (2, 17),
}
_STRAYING = 2  # months: a period runs into the next one, and a published reading date can stray into a third


def reached_by(transaction: Transaction, keys: Collection[str], among: Iterable[Outlined]) -> dict[str, date]:
    """The contracts that may have used any of these figures, each with the first bill month that can have."""
    calendars, prices = defaultdict[tuple[str, int], list[date]](list), set[tuple[str, ...]]()
    for key in keys:
        kind, *names, when = key.split("/")
        month = f"{when}-01"[:7] + "-01"
        if kind == "reading":
            calendars[names[0], int(names[1])].append(date.fromisoformat(month))
        else:
            prices.add((kind, month, *names))

    @cache
    def priced_from(pack: str, area: str, first: date, last: date) -> list[date]:
        return [start for start, end in spans(pack, area) if start <= last and first <= end]

    @cache
    def spans(pack: str, area: str) -> set[tuple[date, date]]:
        try:
            loaded = transaction.rules(pack).pack
        except LifecycleError:
            return {(date.min, date.max)}
        return {span for price in prices for span in _bill_months(loaded, area, *price)}

    def read_from(contract: Outline) -> list[date]:
        since = month_start(min(contract.opened, contract.supply_start or date.max), -_STRAYING)
        # One whose day has changed may have had others, which its snapshot does not list.
        days = range(1, 32) if contract.former_reading_days else [contract.reading_day or 1]
        months = (month for day in days for month in calendars.get((contract.area, day), ()))
        return [month_start(month, -_STRAYING) for month in months if month >= since]

    reached = {}
    for id, pack, contract in among:
        billed = _months_billed(contract)
        months = priced_from(pack, contract.area, *billed) if billed else []
        if months := months + (read_from(contract) if calendars else []):
            reached[id] = min(months)
    return reached


def _months_billed(contract: Outline) -> tuple[date, date] | None:
    """The first and last. A bill or a correction that is held counts too, since a figure may hold it."""
    meter = contract.metering
    is_held = meter.corrections_held or any(key.startswith(HELD_BILL) for key in contract.tasks)
    if contract.inherited or is_held or (meter.billed_through and not meter.billed):
        return date.min, date.max
    if not (months := [each.month for each in meter.billed]):
        return None
    return min(months) if len(months) < BILLS_KEPT else date.min, max(months)


def _bill_months(pack: Pack, area: str, kind: str, when: str, *names: str) -> Iterator[tuple[date, date]]:
    month = date.fromisoformat(when)
    if kind.startswith("jepx_"):
        for market, months_back in _spot_prices(pack):
            if not names or names[0] == (area if market == "area" else market):
                yield month_start(month, -1), month_start(month, months_back + _STRAYING)
    elif kind == "area_figure":
        if (names[0], names[2]) == (pack.name, area):
            yield month, date.max  # a rule may look back to any earlier month's
    elif not names or names[0] == pack.name:
        first, last = _BILLS_AFTER[kind]
        yield month_start(month, first), month_start(month, last)


def _spot_prices(pack: Pack) -> Iterator[tuple[str, int]]:
    """Each market that the pack follows, and how many months before a bill's it looks."""
    for version in pack.versions:
        yield from ((rule.market, rule.months_before) for rule in version.procurement.values())
        for charge in version.charges.values():
            if charge.market:
                span = charge.average
                yield charge.market, span.months_before + span.months - 1 if span else 0
