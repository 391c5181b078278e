"""What can happen to a contract: a fact is recorded, or a day is run.

Both are pure. They leave the contract they are given as it is, and return a new one with its effects.
Quotes and scenarios have no path of their own, so they cannot differ from the real thing.
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from lifecycle.basics.days import DAY
from lifecycle.basics.errors import InputError, Problem
from lifecycle.basics.memo import Memo
from lifecycle.basics.messages import Message
from lifecycle.contract import correcting, entries, tasks
from lifecycle.contract.core import collection_machine, supply_machine
from lifecycle.contract.core.account import Debit
from lifecycle.contract.core.customer import Channel
from lifecycle.contract.core.effects import Effect, Notice
from lifecycle.contract.core.journal import Act, CutOver, History, JournalEntry, SentLate
from lifecycle.contract.core.state import Contract
from lifecycle.contract.core.step import Step
from lifecycle.contract.events import FACT_TYPES, BaseFact
from lifecycle.contract.money import bills, invoicing
from lifecycle.contract.reconciling import filings
from lifecycle.contract.supply import dispatch, dunning, handover, new_figures, tenure, termination
from lifecycle.contract.timers import next_timer, pass_time
from lifecycle.terms.rulebook import Rulebook


class Outcome(NamedTuple):
    contract: Contract
    effects: list[Effect]
    journal: list[JournalEntry]  # the entries to append
    next_due: date | None  # the next day on which a run has something to do
    is_restated: bool = False  # a replay made it

    def after(self, earlier: "Outcome") -> "Outcome":
        """Two steps as one."""
        effects, journal = earlier.effects + self.effects, earlier.journal + self.journal
        return self._replace(
            effects=effects, journal=journal, is_restated=self.is_restated or earlier.is_restated
        )


def record(
    contract: Contract, fact: BaseFact, *, rules: Rulebook, today: date, history: Callable[[], History]
) -> Outcome:
    """Decide and apply a fact entered `today`, or raise `Refusal`. `history` is called only if needed."""
    step = _begin(contract.copy(), rules, today)
    step.history = _once(history)
    _check_dates(step, fact)
    fact = fact.as_entered(step.contract.journal_length + 1)
    if fact.answers_a_debit:
        _set_debits(step, [each for each in step.contract.debits if each.day != fact.date])
    if fact.decided_today:
        fact = fact.decide(step)
    entry = step.write(fact)
    if correcting.changes_the_past(step.contract, entry):
        return _finish_between_runs(correcting.restate(step, entry), contract)

    entries.go_to(step, entry, entries.place_of(entry, step.contract.opened))
    entries.admit(step, fact)
    if not fact.decided_today:
        fact = fact.decide(step)
        step.journal[step.journal.index(entry)] = entry._replace(item=fact)
    entries.apply(step, fact)
    pass_time(step, today)
    running = step.contract.termination
    if running and running.brought_debts_forward and termination.lapsed(step):
        step = correcting.restate(step)  # the debts go back to their own days
    return _finish_between_runs(step, contract)


def record_together(
    contract: Contract,
    facts: Sequence[BaseFact],
    *,
    rules: Rulebook,
    today: date,
    history: Callable[[], History],
) -> Outcome | None:
    """Record facts that `can_share_a_replay` in one, with one correction. None if none changes the past.

    If any of them is refused, they all are.
    """
    step = _begin(contract.copy(), rules, today)
    step.history = _once(history)
    entered, ahead, is_late = [], step.contract.copy(), False
    for fact in facts:
        _check_dates(step, fact)
        entry = step.write(fact.as_entered(step.contract.journal_length + 1))
        entered.append(entry)
        is_late = is_late or correcting.changes_the_past(ahead, entry)
        ahead.clock = max(ahead.clock, entries.place_of(entry, ahead.opened))
    return _finish_between_runs(correcting.restate(step, *entered), contract) if is_late else None


def run(contract: Contract, *, rules: Rulebook, today: date, in_place: bool = False) -> Outcome:
    """The daily run, however many days it has missed. Running it again changes nothing.

    `in_place` saves the copy, for a caller with no more use for the contract as it was.
    """
    filed = filings.of_supply(contract)
    step = _begin(contract if in_place else contract.copy(), rules, today)
    new_figures.announce(step)
    held = bills.issue_due(step)
    termination.review(step)  # a bill below zero may have settled its grounds
    bills.issue_final_statement(step)
    tenure.announce_renewals(step)
    dunning.advance_dunning(step)
    if fees := invoicing.alone(step):
        invoicing.issue(step, fees)
    bills.settle(step)
    tasks.update(step, held)
    filings.file(step, filed, filings.of_supply(step.contract))
    next_due = min(_days_ahead(step), default=None)
    return Outcome(step.contract, step.effects, step.journal, next_due and max(next_due, today + DAY))


def restate(
    contract: Contract,
    *,
    rules: Rulebook,
    today: date,
    history: History,
    acts: Sequence[Act] = (),
    rate_from: date | None = None,
) -> Outcome:
    """Work the contract again after a figure or a rule of its past was corrected, or after those acts.

    `rate_from` is the first bill month that can have changed, if that is known.
    """
    step = _begin(contract.copy(), rules, today)
    step.history = lambda: history
    for act in acts:
        step.act(act)
    return _finish_between_runs(correcting.restate(step, rate_from=rate_from), contract)


def send_late(
    contract: Contract,
    acts: Sequence[SentLate],
    *,
    rules: Rulebook,
    today: date,
    history: Callable[[], History],
) -> Outcome:
    """Journal that invoices go out late. A warning that rests on one of them is withdrawn."""
    step = _begin(contract.copy(), rules, today)
    step.history = history
    for act in acts:
        step.act(act)
        entries.apply(step, act)
    running = step.contract.termination
    if any(act.moves_due_date for act in acts) or (running and running.brought_debts_forward):
        step = correcting.restate(step)
    return _finish_between_runs(step, contract)


def cut_over(
    contract: Contract, billed_through: date | None, *, rules: Rulebook, today: date, history: History
) -> Outcome:
    """Start the account afresh as a shadow book goes live, or raise `Refusal`."""
    step = _begin(contract.copy(), rules, today)
    step.history = lambda: history
    handover.check(step, billed_through)
    if dropped := handover.to_do_again(step, history.journal, billed_through):
        for each in dropped:
            step.act(each)
        step = correcting.restate(step)
        step.history = lambda: history
    act = CutOver(today, billed_through)
    step.act(act)
    entries.apply(step, act)
    return _finish_between_runs(step, contract)


def note_debits(contract: Contract, debits: list[Debit], *, rules: Rulebook, today: date) -> Outcome:
    """Note what the bank has been asked for and has not answered."""
    step = Step(contract.copy(), rules, today)
    _set_debits(step, debits)
    if len(debits) > len(contract.debits):
        tasks.forget_missing_mandate(step)
    tasks.update(step, None)
    next_due = (
        today
        if len(debits) < len(contract.debits)
        else min(map(tasks.answer_overdue_from, debits), default=None)
    )
    return Outcome(step.contract, step.effects, [], next_due)


def note_missing_mandate(contract: Contract, *, rules: Rulebook, today: date) -> Outcome:
    """A debit could not be requested. The task stays until the details change or nothing is to debit."""
    step = Step(contract.copy(), rules, today)
    step.contract.tasks[dunning.NO_MANDATE] = ""
    tasks.update(step, None)
    return Outcome(step.contract, step.effects, [], None)


def as_dispatched(
    contract: Contract, notice: Notice, *, rules: Rulebook, day: date, channel: Channel
) -> Notice | None:
    """A notice as it must read if it goes out on `day`, or None if it has been overtaken."""
    return dispatch.as_dispatched(Step(contract, rules, day), notice, channel)


def events_taken(contract: Contract, *, rules: Rulebook, today: date) -> list[str]:
    """The types of event that the supply machine takes today. Their fields may still be refused."""
    step = _begin(contract.copy(), rules, max(today, contract.clock))
    return [name for name in FACT_TYPES if supply_machine.allows(step, name)]


def _begin(contract: Contract, rules: Rulebook, today: date) -> Step:
    if today < contract.clock:
        raise InputError(Message("worked_past_today", worked=contract.clock, today=today))
    step = Step(contract, rules, today)
    pass_time(step, today)
    return step


def _once(history: Callable[[], History]) -> Callable[[], History]:
    """`functools.cache` takes longer to set up than many a fact does to apply."""
    read: Memo[None, History] = Memo(lambda _: history())
    return lambda: read[None]


def _check_dates(step: Step, fact: BaseFact) -> None:
    pack, opened = step.rules.pack, step.contract.opened
    for each in filter(None, (fact, fact.given("instead"))):
        if each.date > step.today:
            raise InputError(Problem(Message("after_today", day=each.date, today=step.today), field="date"))
        if not pack.covers(each.date):
            earliest = pack.versions[0].effective if each.date < pack.versions[0].effective else None
            raise step.refusal("no_terms", f"{each.date} に適用される約款がありません。", None, earliest)
        if each.date < opened and not supply_machine.opens(each.type):
            raise step.refusal("wrong_state", supply_machine.NOT_OPENED, step.terms.formation)
        handover.check_date(step, each)


def _set_debits(step: Step, debits: list[Debit]) -> None:
    step.contract.debits = debits
    collection_machine.fire_all(step, "answer")
    collection_machine.fire_all(step, "request")


def _finish_between_runs(step: Step, before: Contract) -> Outcome:
    """Do what cannot wait for the daily run, and see that the run comes if it has work."""
    invoicing.issue_externals(step)
    termination.review(step)
    bills.settle(step)
    if step.contract.holders != before.holders:
        tasks.forget_missing_mandate(step)
    tasks.update(step, None)
    filed = filings.of_supply(before)
    if before.inherited and not before.application.size:  # an earlier release did not keep the size filed
        filed = [e._replace(size=step.contract.application.size) if e.action == "start" else e for e in filed]
    filings.file(step, filed, filings.of_supply(step.contract))
    work_today = bills.due_periods(step) or invoicing.alone(step)
    next_due = step.today if work_today else min(_days_ahead(step), default=None)
    next_due = next_due and max(next_due, step.today)
    return Outcome(step.contract, step.effects, step.journal, next_due, step.is_replay)


def _days_ahead(step: Step) -> Iterator[date]:
    if timer := next_timer(step):
        yield timer.day
    yield from bills.days_ahead(step)
    yield from dunning.days_ahead(step)
    yield from (act.date for act in new_figures.to_announce(step))
    yield from (renewal.notice_day for renewal in tenure.renewals_to_announce(step))
    yield from (
        day for debit in step.contract.debits if (day := tasks.answer_overdue_from(debit)) > step.today
    )
    if (overdue_from := tasks.payment_method_overdue_from(step)) and overdue_from > step.today:
        yield overdue_from
