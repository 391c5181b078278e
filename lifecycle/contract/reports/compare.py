"""One customer's usage under every plan open to them.

Bills come from `rate`, and each change is really tried on a copy of the contract, so that neither can
differ from what would happen.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from msgspec.structs import replace

from lifecycle.basics.days import DAY, LAST_DAY, period_end
from lifecycle.billing.benchmark import Benchmark, benchmark
from lifecycle.billing.model import BillHeld, BillRequest
from lifecycle.billing.rating import rate
from lifecycle.contract import engine
from lifecycle.contract.core.effects import Effect, Entry, in_force
from lifecycle.contract.core.journal import History, Invoiced, Redrafted, standing
from lifecycle.contract.core.state import SUPPLYING, Contract
from lifecycle.contract.core.step import Refusal, Step
from lifecycle.contract.events.changing.change_plan import ChangePlan
from lifecycle.contract.events.changing.remove_option import RemoveOption
from lifecycle.contract.events.metered import Span
from lifecycle.contract.money import bills
from lifecycle.contract.replay import replay
from lifecycle.contract.reports.what_if import as_if
from lifecycle.contract.supply import changes, eligibility
from lifecycle.contract.timers import pass_time
from lifecycle.terms.pack import Pack
from lifecycle.terms.rulebook import Rulebook

HORIZON_MONTHS = 60  # how far ahead a free day is looked for


@dataclass(frozen=True)
class Change:
    """What comes of asking for a plan on a day."""

    asked: date
    starts: date | None = None
    fee: int | None = None
    refused: str | None = None


@dataclass(frozen=True)
class ComparedPlan:
    """`free` is the first request that costs nothing. The present plan has neither it nor `now`."""

    plan: str
    name: str
    is_present: bool
    bills: tuple[int, ...]
    yen: int | None
    unpriced: str | None
    requirement: str | None
    options_lost: tuple[str, ...]
    now: Change | None
    free: Change | None


@dataclass(frozen=True)
class Comparison:
    """`plans` has the cheapest first. `not_open` says why each other plan of the area cannot be had."""

    today: date
    periods: list[tuple[date, date]]
    plans: list[ComparedPlan]
    not_open: dict[str, str]
    regulated: Benchmark | None = None


def compare(
    contract: Contract,
    history: History,
    *,
    rules: Rulebook,
    today: date,
    periods: int = 12,
    regulated: Pack | None = None,
) -> Comparison:
    """Price the last `periods` billed at the prices that a change would bring, with each month's market."""
    step = _advanced(contract, rules, today)
    requests = _billed_requests(step, history, periods)
    prices = as_if(rules, rules.pack.on(changes.start_of_change(step, today)), contract)
    plans, not_open = [], {}
    for name, plan in step.terms.plans.items():
        is_present = name == step.contract.tariff.plan
        if not is_present and plan.areas and contract.area not in plan.areas:
            continue
        if not is_present and (why := _why_not_open(step, name)):
            not_open[name] = why
            continue
        amounts, unpriced = _priced(step, name, requests, prices)
        plans.append(
            ComparedPlan(
                plan=name,
                name=plan.name,
                is_present=is_present,
                bills=amounts,
                yen=None if unpriced else sum(amounts),
                unpriced=unpriced,
                requirement=None if is_present else plan.requirement,
                options_lost=() if is_present else _options_lost(step, name),
                now=None if is_present else _ask(step, name),
                free=None if is_present else _first_free(step, name),
            )
        )
    plans.sort(key=lambda each: (each.yen is None, each.yen or 0))
    size, method = step.contract.tariff.capacity, contract.payment_method
    beside = (
        benchmark(regulated, requests, own=rules, day=today, size=size, payment_method=method)
        if regulated
        else None
    )
    spans = [(each.period.start, each.period.end) for each in requests]
    return Comparison(today, spans, plans, not_open, beside)


def _advanced(contract: Contract, rules: Rulebook, day: date) -> Step:
    step = Step(contract.copy(), rules, day)
    pass_time(step, day)
    return step


def _billed_requests(step: Step, history: History, count: int) -> list[BillRequest]:
    """A replay without its invoices leaves every period open, with the discounts that applied in it."""
    journal = [entry for entry in history.journal if not isinstance(entry.item, Invoiced | Redrafted)]
    unbilled = replay(journal, rules=step.rules, today=step.today)
    usage = [entry.item.metered() for entry in standing(journal) if isinstance(entry.item, Span)]
    billed = {entry.bill.start for entry in in_force(history.effects, Entry).values() if entry.bill}
    periods = [each for each in unbilled.contract.metering.open if each.period.start in billed]
    # Each bill stands by itself: nothing is spread over later ones or carried forward.
    return [
        replace(bills.request_for(unbilled, each, usage), spread={}, final=True) for each in periods[-count:]
    ]


def _request_to_change(step: Step, plan: str) -> ChangePlan:
    """The size is spelled out, or a plan that needs none would take a home of any size."""
    size = step.contract.tariff.capacity
    return ChangePlan(date=step.today, plan=plan, amperes=size.amperes, kva=size.kva, kw=size.kw)


def _why_not_open(step: Step, plan: str) -> str | None:
    """What stands in the way whatever the day."""
    try:
        eligibility.check_open(step, step.terms.plans[plan])
        eligibility.check_tariff(step, changes.tariff_asked(step, _request_to_change(step, plan), plan))
        for name in _options_lost(step, plan):
            if step.terms.options[name].stops == "never":
                eligibility.check_option(step, name, plan)
    except Refusal as refusal:
        return refusal.message
    return None


def _goes_with(step: Step, benefit: str, plan: str) -> bool:
    option = step.terms.options.get(benefit)
    return option is None or not option.plans or plan in option.plans


def _options_lost(step: Step, plan: str) -> tuple[str, ...]:
    held = (each.name for each in step.contract.options if each.end is None)
    return tuple(name for name in held if not _goes_with(step, name, plan))


def _priced(
    step: Step, plan: str, requests: Sequence[BillRequest], rules: Rulebook
) -> tuple[tuple[int, ...], str | None]:
    if not requests:
        return (), "使用量から算定した請求がまだありません。"
    tariff, amounts = step.contract.tariff, []
    for request in requests:
        benefits = {name: n for name, n in request.benefits.items() if _goes_with(step, name, plan)}
        changed = replace(
            request, plan=plan, capacity=tariff.capacity, prices=tariff.prices, benefits=benefits
        )
        try:
            amounts.append(rate(changed, rules).yen)
        except BillHeld as held:
            return (), str(held)
    return tuple(amounts), None


def _ask(step: Step, plan: str) -> Change:
    """Drop the options that the plan does not take, ask for it, and let the day of the change come."""
    contract, today, effects = step.contract, step.today, list[Effect]()
    removals = [RemoveOption(date=today, option=name) for name in _options_lost(step, plan)]
    try:
        for fact in (*removals, _request_to_change(step, plan)):
            outcome = engine.record(contract, fact, rules=step.rules, today=today, history=History)
            contract, effects = outcome.contract, effects + outcome.effects
    except Refusal as refusal:
        return Change(today, refused=refusal.message)
    start = changes.start_of_change(step, today)
    effects += _advanced(contract, step.rules, max(start, today)).effects
    fees = (each.yen for each in effects if isinstance(each, Entry) and each.kind == "cancellation_fee")
    return Change(today, start, sum(fees))


def _first_free(step: Step, plan: str) -> Change | None:
    return next((change for later in _turning_days(step) if (change := _ask(later, plan)).fee == 0), None)


def _turning_days(step: Step) -> Iterator[Step]:
    """Today, and each later day on which a request may come out otherwise than on the day before."""
    later, seen = _advanced(step.contract, step.rules, step.today), None
    last_day = min(period_end(step.today, HORIZON_MONTHS), LAST_DAY)
    while later.today <= last_day and later.contract.state in ("scheduled", *SUPPLYING):
        start = changes.start_of_change(later, later.today)
        circumstances = (start, later.contract.state, later.contract.pending, later.terms.effective)
        if circumstances != seen:
            yield later
        seen = circumstances
        later.today += DAY
        pass_time(later, later.today)
