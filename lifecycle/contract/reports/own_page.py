"""What a customer asks about their own contract: what they used, and what leaving would cost."""

import datetime
from dataclasses import dataclass
from decimal import Decimal

from lifecycle.basics.days import DAY, days_in
from lifecycle.basics.errors import InputError, Problem
from lifecycle.basics.messages import Message
from lifecycle.billing.usage import each_day
from lifecycle.contract import engine
from lifecycle.contract.core.calendar import period_from
from lifecycle.contract.core.effects import Caution, Entry, Note, in_force
from lifecycle.contract.core.journal import History, standing
from lifecycle.contract.core.state import Contract
from lifecycle.contract.core.step import Step
from lifecycle.contract.events import parse_fact
from lifecycle.contract.events.metered import MAX_USAGE_DAYS, Span
from lifecycle.contract.timers import pass_time
from lifecycle.terms.rulebook import Rulebook

_OF_LEAVING = ("cancellation_fee", "discount_clawback", "works")


@dataclass(frozen=True)
class MonthOfUse:
    """One billed period. `month` is the first day of the month that the bill is named after."""

    month: datetime.date
    start: datetime.date
    end: datetime.date
    kwh: int
    yen: int


@dataclass(frozen=True)
class DayOfUse:
    """`half_hours` has 48 kWh, from midnight."""

    date: datetime.date
    kwh: Decimal
    half_hours: tuple[Decimal, ...]


@dataclass(frozen=True)
class LeavingCost:
    """The `fees` add up to `yen`, without the last bill. `notes` say what is waived or may follow."""

    last_day: datetime.date | None
    yen: int
    fees: list[Entry]
    notes: list[Note | Caution]


def months_of_use(contract: Contract, history: History, rules: Rulebook) -> list[MonthOfUse]:
    """The oldest first, as corrected."""
    step, found = Step(contract, rules, contract.clock), []
    for entry in in_force(history.effects, Entry).values():
        if bill := entry.bill:
            month = period_from(step, bill.start).month
            found.append(MonthOfUse(month, bill.start, bill.end, bill.kwh, bill.yen))
    return sorted(found, key=lambda each: each.start)


def days_of_use(history: History, first: datetime.date, last: datetime.date) -> list[DayOfUse]:
    """Each day goes by the latest record that has it, and is left out if that record is only a total."""
    if not 1 <= days_in(first, last) <= MAX_USAGE_DAYS:
        raise InputError(Problem(Message("bad_period", most=MAX_USAGE_DAYS), field="last"))
    days: dict[datetime.date, tuple[Decimal, ...] | None] = {}
    for entry in standing(history.journal):
        if isinstance(span := entry.item, Span) and span.start <= last and first <= span.end:
            record = span.metered()
            texts = record.packed.text if record.packed else None
            for day in each_day(max(first, span.start), min(last, span.end)):
                figures = texts and texts[(day - span.start).days].split()
                days[day] = tuple(map(Decimal, figures)) if figures else record.profile
    return [DayOfUse(day, sum(kwh, Decimal(0)), kwh) for day, kwh in sorted(days.items()) if kwh]


def leaving_cost(
    contract: Contract,
    history: History,
    last_day: datetime.date,
    reason: str | None,
    *,
    rules: Rulebook,
    today: datetime.date,
) -> LeavingCost:
    """Notice is really given today on a copy of the contract, and the day after its last is let come."""
    notice = parse_fact({"type": "cancel", "date": today, "end": last_day, "reason": reason})
    outcome = engine.record(contract, notice, rules=rules, today=today, history=lambda: history)
    step, end = Step(outcome.contract, rules, today), outcome.contract.last_supply_day
    pass_time(step, max(today, end + DAY if end else today))
    # A change of plan on the way may have its own fee, which is no cost of leaving.
    at_the_end = [each for each in (*outcome.effects, *step.effects) if end and each.date > end]
    fees = [each for each in at_the_end if isinstance(each, Entry) and each.kind in _OF_LEAVING]
    notes: list[Note | Caution] = [each for each in outcome.effects if isinstance(each, Caution)]
    notes += (each for each in at_the_end if isinstance(each, Note) and each.topic in _OF_LEAVING)
    return LeavingCost(end, sum(each.yen for each in fees), fees, notes)
