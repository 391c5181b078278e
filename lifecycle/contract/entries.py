"""Taking one journal entry at its place in time: a fact through the supply machine, or an act as it was."""

from collections.abc import Callable
from datetime import date
from typing import Any

from lifecycle.contract.core import journal, supply_machine
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.journal import JournalEntry
from lifecycle.contract.core.step import Step
from lifecycle.contract.events.order import Order
from lifecycle.contract.money import bills, late_invoices
from lifecycle.contract.supply import dunning, handover, new_figures, tenure, termination
from lifecycle.contract.timers import pass_time

# The other acts change how earlier entries are replayed, and do nothing in their own place.
_ACTS: dict[type, Callable[[Step, Any], None]] = {
    journal.Invoiced: bills.invoiced,
    journal.SentLate: late_invoices.sent_late,
    journal.CutOver: handover.cut_over,
    journal.Finalised: bills.finalised,
    journal.Reminded: dunning.reminded,
    journal.RenewalAnnounced: tenure.renewal_announced,
    journal.FiguresAnnounced: new_figures.announced,
    journal.NoticeGiven: termination.notice_given,
    journal.NoticeWithdrawn: termination.notice_withdrawn,
}


def place_of(entry: JournalEntry, opened: date) -> date:
    """The day at which an entry is applied. If the opening has been moved past it, it follows the opening."""
    item = entry.item
    if isinstance(item, Order):
        return entry.entered
    return max(item.effective_date if isinstance(item, BaseFact) else item.date, opened)


def go_to(step: Step, entry: JournalEntry, day: date) -> None:
    pass_time(step, day)
    step.move_to(day)
    step.number, step.entered = entry.number, entry.entered


def admit(step: Step, fact: BaseFact) -> None:
    """Raise `Refusal` if the contract has nothing for the fact to act on."""
    if not supply_machine.allows(step, fact.type):
        supply_machine.check(step, fact.type, fact.basis(step), fact.earliest(step))
    fact.check_subject(step)


def apply(step: Step, item: BaseFact | journal.Act) -> None:
    """Apply a fact that has been decided, or an act, with whatever falls due because of it."""
    day = step.day
    if isinstance(item, BaseFact):
        if supply_machine.trigger(step, item.type):
            supply_machine.announce(step, item.basis(step), item.state_text(step))
        item.apply(step)
    elif repeat := _ACTS.get(type(item)):
        repeat(step, item)
    termination.restore_due_dates(step)
    bills.settle(step)
    pass_time(step, day)
