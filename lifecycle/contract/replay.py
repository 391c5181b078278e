"""Working a contract again from its journal, with every fact in its true place."""

from collections.abc import Sequence
from datetime import date

from lifecycle.contract.core import facts
from lifecycle.contract.core.journal import BillWithdrawn, JournalEntry, SupplyCut
from lifecycle.contract.core.state import Contract
from lifecycle.contract.core.step import Hindsight, Refusal, Step
from lifecycle.contract.handlers import ORDERS, apply_entry
from lifecycle.contract.money import metering
from lifecycle.contract.timers import pass_time
from lifecycle.terms.rulebook import Rulebook


def standing(journal: Sequence[JournalEntry]) -> list[JournalEntry]:
    """The journal without what was voided or bounced. A replacement has the number of what it replaces."""
    entries = {entry.number: entry for entry in journal}
    for entry in journal:
        if isinstance(entry.item, facts.Void):
            number = int(entry.item.fact)
            entries.pop(number, None)
            if entry.item.instead:
                entries[number] = JournalEntry(number, entry.entered, entry.item.instead)
    for entry in list(entries.values()):
        if isinstance(entry.item, facts.ReversePayment):
            entries.pop(int(entry.item.payment or 0), None)
    return sorted(entries.values(), key=lambda entry: entry.number)


def place_of(entry: JournalEntry, opened: date) -> date:
    """The day at which an entry is applied."""
    item = entry.item
    if isinstance(item, ORDERS):
        return entry.entered
    if isinstance(item, facts.BaseFact):
        return max(item.effective_date, min(opened, item.date))
    return item.date


def replay(journal: Sequence[JournalEntry], *, rules: Rulebook, today: date, new: int | None = None) -> Step:
    """The contract as of `today`, with every effect of its life. Only fact number `new` can be refused."""
    entries = standing(journal)
    step = Step(Contract(journal_length=len(journal)), rules, today)
    step.hindsight = _hindsight(journal, entries)
    opened = entries[0].item.date if entries else today
    for entry in sorted(entries, key=lambda entry: place_of(entry, opened)):
        step.accepted = entry.number != new
        try:
            apply_entry(step, entry, place_of(entry, opened))
        except Refusal as refusal:
            if entry.number == new:
                raise
            if isinstance(entry.item, facts.BaseFact) and not isinstance(entry.item, facts.Usage):
                text = f"訂正の結果、記録 {entry.number}（{entry.type}）は効力を失いました。{refusal}"
                step.task("moot_fact", entry.number, None, text)
    pass_time(step, today)
    step.hindsight, step.accepted, step.entered = None, False, today
    return step


def _hindsight(journal: Sequence[JournalEntry], entries: Sequence[JournalEntry]) -> Hindsight:
    known = Hindsight(struck={entry.number for entry in journal} - {entry.number for entry in entries})
    for number, _, item in entries:
        match item:
            case facts.Usage() | facts.AgreeUsage():
                known.usage[number] = metering.metered(item)
            case facts.Disqualify():
                known.disqualified.append(item)
            case BillWithdrawn():
                known.bills_withdrawn[item.period] = number
            case SupplyCut():
                known.supply_cut[item.notice] = item.last_day
    return known
