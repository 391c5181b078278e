"""A fact that changes the past: the contract is replayed, and what was done is reconciled with the replay."""

from datetime import date

from lifecycle.contract import entries, inheritance
from lifecycle.contract.core import collection_machine
from lifecycle.contract.core.effects import Entry, Invoice, Notice, in_force
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.journal import Inherited, JournalEntry
from lifecycle.contract.core.state import MEMOS, Contract
from lifecycle.contract.core.step import Step
from lifecycle.contract.events import group_of
from lifecycle.contract.events.charging.usage import Usage
from lifecycle.contract.events.correcting.void import Void
from lifecycle.contract.events.metered import Span
from lifecycle.contract.events.order import Order
from lifecycle.contract.events.paying.payment import Payment
from lifecycle.contract.reconciling.notices import Voided
from lifecycle.contract.reconciling.reconcile import reconcile
from lifecycle.contract.replay import Occasion, replay


def changes_the_past(contract: Contract, entry: JournalEntry) -> bool:
    fact = entry.item
    assert isinstance(fact, BaseFact)
    if contract.state == "new" or isinstance(fact, Order):
        return False
    if fact.needs_replay:
        return True
    if isinstance(fact, Span) and fact.start <= (contract.metering.billed_through or date.min):
        return True
    day = entries.place_of(entry, contract.opened)
    if day == contract.account.last_reminded and fact.goes_before_reminders(entry.entered):
        return True
    return day < contract.clock or (day < entry.entered and not fact.comes_late)


def can_share_a_replay(fact: BaseFact) -> bool:
    """Usage and money only report what happened, so neither decides what becomes of another."""
    return isinstance(fact, Usage | Payment) and not fact.answers_a_debit


def restate(step: Step, *entered: JournalEntry, rate_from: date | None = None) -> Step:
    """The step that goes on from the replay. `entered` are the new facts that have yet to be applied."""
    history, before = step.history(), step.contract
    acts = [each.item for each in step.journal]
    if before.inherited and not (
        inheritance.journalled(history) or any(isinstance(e, Inherited) for e in acts)
    ):
        step.act(inheritance.inherit(before.inherited, history, rules=step.rules, today=step.today))
    journal, past = [*history.journal, *step.journal], [*history.effects, *step.effects]

    waiting = [history.effects[place - 1] for place in sorted(history.unsent)] + step.effects
    standing = in_force(past, Notice)
    unsent = {e.key: e for e in waiting if isinstance(e, Notice) and standing.get(e.key) is e}
    issued = in_force(past, Invoice)
    invoices = [issued[key] for notice in unsent.values() for key in notice.details.invoices if key in issued]
    # One that the bank has been asked to collect has gone out, whatever became of its letter.
    debited = {e.invoice for each in journal if isinstance(each.item, Payment) for e in each.item.debited}
    debited |= {each.receivable for each in before.debits}
    invoices = [each for each in invoices if debited.isdisjoint((each.number, each.replaces))]

    voided, new = None, {entry.number: entry.number for entry in entered}
    for number, _, item in entered:
        if isinstance(item, Void):
            struck = new[number] = int(item.fact)
            voided = Voided(struck, group_of(journal[struck - 1].type) == "joining")
    bills = {each.bill.start: each.bill for each in in_force(past, Entry).values() if each.bill}
    by_number = {each.number: each for each in invoices}
    if rate_from is None or before.inherited:
        rate_from = date.min
    occasion = Occasion(
        set(new.values()),
        by_number,
        bills=bills,
        peaks=before.metering.peaks,
        rate_from=min(rate_from, before.rated_otherwise_from or date.max),
    )
    again = replay(journal, rules=step.rules, today=step.today, occasion=occasion)
    rated_otherwise_from = again.contract.rated_otherwise_from  # the one memo that a correction renews
    carry_memos(before, again)
    again.contract.rated_otherwise_from = rated_otherwise_from
    reconcile(again, before, past, unsent, voided)
    again.effects[:0] = step.effects
    again.journal[:0] = [
        _as_decided(each, again.decided.get(new[each.number])) if each.number in new else each
        for each in step.journal
    ]
    return again


def carry_memos(before: Contract, again: Step) -> None:
    for name in MEMOS:
        setattr(again.contract, name, getattr(before, name))
    collection_machine.fire_all(again, "request")


def _as_decided(entry: JournalEntry, decided: BaseFact | None) -> JournalEntry:
    if decided and isinstance(entry.item, Void):
        return entry._replace(item=entry.item.model_copy(update={"instead": decided}))
    return entry._replace(item=decided or entry.item)
