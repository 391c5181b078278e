"""What the passing of days does by itself. Each change keeps its legal date, however late it is worked."""

from collections.abc import Callable, Iterator
from datetime import date
from operator import attrgetter

from msgspec import Struct

from lifecycle.basics.days import DAY
from lifecycle.contract.core import collection_machine
from lifecycle.contract.core.calendar import period_from
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.step import Step, guarded
from lifecycle.contract.money import bills, metering
from lifecycle.contract.supply import changes, dunning, joining, leaving, options, tenure, termination

_DAY = attrgetter("day")


class Timer(Struct):
    """On its day, `fire` is called with the step and its `subjects`."""

    day: date
    fire: Callable[..., None]
    subjects: tuple[object, ...] = ()


def _timers(step: Step) -> Iterator[Timer]:
    """On one day they fire in this order, so supply that ends neither changes nor renews."""
    contract = step.contract
    if contract.state == "scheduled" and contract.supply_start:
        yield Timer(contract.supply_start, joining.start_supply)
    elif contract.state in SUPPLYING:
        if contract.leaving:
            yield Timer(contract.leaving.last_day + DAY, _leave)
        if contract.termination and (last_day := termination.day_of_cut(step, contract.termination)):
            yield Timer(last_day + DAY, termination.cut_supply, (contract.termination,))
        if contract.metering.period_start:
            period = period_from(step, contract.metering.period_start)
            yield Timer(period.end + DAY, metering.close_period, (period,))
        if contract.pending:
            yield Timer(contract.pending.start, changes.take_effect, (contract.pending,))
        if contract.term:
            yield Timer(contract.term.end + DAY, tenure.renew_term, (contract.term,))
        for held in contract.options:
            if held.term_end and held.term_end < (held.end or date.max):
                renewal = held.term_end + DAY
                yield Timer(renewal, tenure.begin_commitment, (held, renewal))
    for held in contract.options:
        if held.next_charge and held.is_charging:
            yield Timer(held.next_charge, options.charge_month, (held,))
    for reason, until in contract.holds.items():
        if until:
            yield Timer(until + DAY, dunning.lift_hold, (reason,))


def _leave(step: Step) -> None:
    contract = step.contract
    plan = guarded(contract.leaving)
    cause = leaving.cause_of(step, plan)
    contract.termination = None
    rule = step.terms.revision if plan.cause == "objection" else step.terms.cancellation
    leaving.end_supply(step, plan.last_day, cause, rule)


def next_timer(step: Step) -> Timer | None:
    return min(_timers(step), key=_DAY, default=None)


def pass_time(step: Step, through: date) -> None:
    """Fire every timer up to the start of `through`."""
    while (timer := next_timer(step)) and timer.day <= through:
        step.move_to(timer.day)
        timer.fire(step, *timer.subjects)
        bills.settle(step)
    step.day = through
    collection_machine.fire_all(step, "fall_due")
