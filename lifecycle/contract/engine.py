"""The two things that can happen to a contract: a fact is recorded, or a day is run.

Both are pure. They leave the contract they are given as it is, and return a new one with its effects.
Quotes and scenarios have no path of their own, so they cannot differ from the real thing.
"""

from collections.abc import Callable, Iterator
from datetime import date
from functools import cache
from typing import NamedTuple

from lifecycle.basics.days import DAY
from lifecycle.basics.errors import InputError, Problem
from lifecycle.contract import corrections, intake, tasks
from lifecycle.contract.core import facts
from lifecycle.contract.core.customer import Channel
from lifecycle.contract.core.effects import Effect, Notice
from lifecycle.contract.core.journal import History, JournalEntry
from lifecycle.contract.core.state import Contract
from lifecycle.contract.core.step import Step
from lifecycle.contract.handlers import ORDERS, apply_entry
from lifecycle.contract.money import bills, invoicing
from lifecycle.contract.replay import place_of, replay
from lifecycle.contract.supply import dispatch, dunning, tenure, termination
from lifecycle.contract.timers import next_timer, pass_time
from lifecycle.terms.rulebook import Rulebook

# These usually come a day or two late. If nothing has happened since, they need no replay.
_EVERYDAY = (facts.Opening, facts.Payment, facts.Usage, facts.ExternalInvoice, facts.NoticeDispatched)


class Outcome(NamedTuple):
    contract: Contract
    effects: list[Effect]
    journal: list[JournalEntry]  # the entries to append
    next_due: date | None  # the next day on which a run has something to do

    def after(self, earlier: "Outcome") -> "Outcome":
        """Two steps as one."""
        return self._replace(effects=earlier.effects + self.effects, journal=earlier.journal + self.journal)


def record(
    contract: Contract, fact: facts.BaseFact, *, rules: Rulebook, today: date, history: Callable[[], History]
) -> Outcome:
    """Apply a fact entered `today`, or raise `Refusal`. `history` is called only if it must be read."""
    for each in (fact, getattr(fact, "instead", None)):
        if each and each.date > today:
            raise InputError(Problem(f"{each.date} is after today, {today}", field="date"))
    step = _begin(contract.copy(), rules, today)
    history = cache(history)
    entry = step.write(intake.complete(step, fact, history))
    if _changes_the_past(step.contract, entry):
        step = _restate(step, history(), entry)
    else:
        apply_entry(step, entry, place_of(entry, step.contract.opened))
        pass_time(step, today)
    return _finish_between_runs(step, contract)


def run(contract: Contract, *, rules: Rulebook, today: date, in_place: bool = False) -> Outcome:
    """The daily run, however many days it has missed. Running it again changes nothing.

    `in_place` saves the copy, for a caller with no more use for the contract as it was.
    """
    filed = tasks.filings(contract)
    step = _begin(contract if in_place else contract.copy(), rules, today)
    held = bills.issue_due(step)
    bills.issue_final_statement(step)
    tenure.announce_renewals(step)
    dunning.advance_dunning(step)
    if fees := invoicing.alone(step):
        invoicing.issue_and_send(step, fees)
    bills.settle(step)
    tasks.update_tasks(step, held)
    tasks.update_filings(step, filed)
    next_due = min(_days_ahead(step), default=None)
    return Outcome(step.contract, step.effects, step.journal, next_due and max(next_due, today + DAY))


def restate(contract: Contract, *, rules: Rulebook, today: date, history: History) -> Outcome:
    """Work the contract again after a figure or a rule of its past has been corrected."""
    step = _restate(_begin(contract.copy(), rules, today), history, None)
    return _finish_between_runs(step, contract)


def as_dispatched(
    contract: Contract, notice: Notice, *, rules: Rulebook, day: date, channel: Channel
) -> Notice | None:
    """A timed notice as it must read if it goes out on `day`, or None if it has been overtaken."""
    return dispatch.as_dispatched(Step(contract, rules, day), notice, channel)


def _begin(contract: Contract, rules: Rulebook, today: date) -> Step:
    if today < contract.clock:
        raise InputError(f"this contract has been worked up to {contract.clock}, so today cannot be {today}")
    step = Step(contract, rules, today)
    pass_time(step, today)
    return step


def _changes_the_past(contract: Contract, entry: JournalEntry) -> bool:
    fact = entry.item
    if contract.state == "new" or isinstance(fact, ORDERS):
        return False
    if isinstance(fact, facts.Void | facts.ReversePayment | facts.Disqualify):
        return True
    if isinstance(fact, facts.Span) and fact.start <= (contract.metering.billed_through or date.min):
        return True
    day = place_of(entry, contract.opened)
    return day < contract.clock or (day < entry.entered and not isinstance(fact, _EVERYDAY))


def _restate(step: Step, history: History, entry: JournalEntry | None) -> Step:
    voided = int(entry.item.fact) if entry and isinstance(entry.item, facts.Void) else None
    new = voided or (entry.number if entry else None)
    again = replay([*history.journal, *step.journal], rules=step.rules, today=step.today, new=new)
    corrections.reconcile(again, step.contract, [*history.effects, *step.effects], voided=voided)
    again.effects[:0] = step.effects
    again.journal[:0] = step.journal
    return again


def _finish_between_runs(step: Step, before: Contract) -> Outcome:
    """Do what cannot wait for the daily run, and see that the run comes if it has work."""
    invoicing.invoice_externals(step)
    termination.review(step)
    bills.settle(step)
    tasks.update_tasks(step, None)
    tasks.update_filings(step, tasks.filings(before))
    work_today = bills.due_periods(step) or invoicing.alone(step)
    next_due = step.today if work_today else min(_days_ahead(step), default=None)
    return Outcome(step.contract, step.effects, step.journal, next_due and max(next_due, step.today))


def _days_ahead(step: Step) -> Iterator[date]:
    if timer := next_timer(step):
        yield timer.day
    yield from bills.days_ahead(step)
    yield from dunning.days_ahead(step)
    yield from (renewal.notice_day for renewal in tenure.renewals_to_announce(step))
    if (day := tasks.payment_method_overdue_from(step)) and day > step.today:
        yield day
