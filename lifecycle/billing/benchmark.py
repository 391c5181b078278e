"""A customer's bills under the regulated plan of their area, against which retailers price themselves."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from msgspec import structs

from lifecycle.billing.model import BillHeld, BillRequest, Capacity
from lifecycle.billing.rating import rate
from lifecycle.terms.offers import CapacityRule
from lifecycle.terms.pack import Pack
from lifecycle.terms.rulebook import Rulebook

REGULATED = "regulated"  # the pack, whose plans are named by area


@dataclass(frozen=True)
class Benchmark:
    plan: str
    name: str
    bills: tuple[int, ...] = ()
    yen: int | None = None
    unpriced: str | None = None


def benchmark(
    regulated: Pack,
    requests: Sequence[BillRequest],
    *,
    own: Rulebook,
    day: date,
    size: Capacity,
    payment_method: str | None,
) -> Benchmark | None:
    """Price the bills of `own` at the regulated prices of `day`, with the same market figures."""
    version = regulated.on(day)
    if not requests or own.pack.name == regulated.name or (area := requests[0].area) not in version.plans:
        return None
    plan = version.plans[area]
    if not _takes(version.capacities[plan.capacity], size):
        return Benchmark(
            area, plan.name, unpriced=f"契約容量（{str(size) or '未登録'}）の単価は収録していません。"
        )
    # The periods are the retailer's own, so its way of invoicing says which month's use each one is.
    only = version.model_copy(update={"invoicing": own.pack.on(day).invoicing})
    rules = Rulebook(replace(regulated, versions=(only,)), market=own.market)
    benefits = {
        name: 1
        for name, option in version.options.items()
        if payment_method in option.payment_methods and option.covers(applied=day, plan=area)
    }
    changes = {"plan": area, "capacity": size, "prices": None, "benefits": benefits, "deferred": ()}
    try:
        bills = tuple(rate(structs.replace(each, **changes), rules).yen for each in requests)
    except BillHeld as held:
        return Benchmark(area, plan.name, unpriced=str(held))
    return Benchmark(area, plan.name, bills, sum(bills))


def _takes(rule: CapacityRule, size: Capacity) -> bool:
    if size.amperes:
        return size.amperes in rule.amperes
    for offered, asked in ((rule.kva, size.kva), (rule.kw, size.kw)):
        if asked is not None:
            return offered is not None and offered.at_least <= asked < offered.below
    return not rule.required
