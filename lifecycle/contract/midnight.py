"""What the passing of days does by itself. Each change keeps its legal date, however late it is worked."""

from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from typing import NamedTuple

from lifecycle.basics.days import DAY
from lifecycle.contract.core.calendar import period_from
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.turn import Turn
from lifecycle.contract.money import bills, metering, relief
from lifecycle.contract.supply import changes, joining, leaving, options, tenure, termination


class Timer(NamedTuple):
    day: date
    fire: Callable[[], None]


def _timers(turn: Turn) -> Iterator[Timer]:
    """On one day they fire in this order, so supply that ends neither changes nor renews."""
    contract = turn.contract
    if contract.state == "scheduled" and contract.supply_start:
        yield Timer(contract.supply_start, partial(joining.start_supply, turn))
    elif contract.state in SUPPLYING:
        if contract.leaving:
            yield Timer(contract.leaving.last_day + DAY, partial(_leave, turn))
        if contract.termination and (last_day := termination.day_of_cut(turn, contract.termination)):
            yield Timer(last_day + DAY, partial(termination.cut_supply, turn, contract.termination))
        if contract.metering.period_start:
            period = period_from(turn, contract.metering.period_start)
            yield Timer(period.end + DAY, partial(metering.close_period, turn, period))
        if contract.pending:
            yield Timer(contract.pending.start, partial(changes.take_effect, turn, contract.pending))
        if contract.term:
            yield Timer(contract.term.end + DAY, partial(tenure.renew_term, turn, contract.term))
        for held in contract.options:
            if held.term_end and held.term_end < (held.end or date.max):
                renewal = held.term_end + DAY
                yield Timer(renewal, partial(tenure.begin_commitment, turn, held, renewal))
    for held in contract.options:
        if held.next_charge and held.is_charging:
            yield Timer(held.next_charge, partial(options.charge_month, turn, held))
    for reason, until in contract.holds.items():
        if until:
            yield Timer(until + DAY, partial(relief.lift_hold, turn, reason))


def _leave(turn: Turn) -> None:
    contract = turn.contract
    plan = turn.need(contract.leaving, "受付済みの解約はありません。")
    cause = leaving.cause_of(turn, plan)
    contract.termination = None
    rule = turn.terms.revision if plan.cause == "objection" else turn.terms.cancellation
    leaving.end_supply(turn, plan.last_day, cause, rule)


def next_timer(turn: Turn) -> Timer | None:
    return min(_timers(turn), key=lambda timer: timer.day, default=None)


def pass_time(turn: Turn, through: date) -> None:
    """Fire every timer up to the start of `through`."""
    while (timer := next_timer(turn)) and timer.day <= through:
        turn.move_to(timer.day)
        timer.fire()
        bills.settle(turn)
    turn.day = through
