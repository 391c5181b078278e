"""Working a contract again from its journal, with every fact in its true place."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from lifecycle.billing.model import Bill
from lifecycle.contract import entries
from lifecycle.contract.core.effects import Effect, Invoice
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.journal import (
    BillWithdrawn,
    CorrectionHeld,
    Inherited,
    Invoiced,
    JournalEntry,
    Redrafted,
    Reminded,
    SentLate,
    SupplyCut,
    standing,
)
from lifecycle.contract.core.state import Contract
from lifecycle.contract.core.step import Hindsight, Refusal, Step
from lifecycle.contract.events.correcting.void import Void
from lifecycle.contract.events.metered import Span
from lifecycle.contract.events.order import Order
from lifecycle.contract.events.relief import Relief
from lifecycle.contract.money import invoicing
from lifecycle.contract.supply import termination
from lifecycle.contract.timers import pass_time
from lifecycle.terms.rulebook import Rulebook


@dataclass(frozen=True)
class Occasion:
    """What a replay is for, if it is to correct anything."""

    new: Collection[int] = ()  # the numbers of the facts that are being entered, which alone can be refused
    unsent: Mapping[str, Invoice] = field(default_factory=dict)  # invoices that have not gone, by number
    posted: Mapping[str, Effect] = field(default_factory=dict)  # what an earlier release made, by key
    bills: Mapping[date, Bill] = field(default_factory=dict)  # as they stand, by period start
    peaks: Mapping[date, Decimal] = field(default_factory=dict)  # as they stand, by bill month
    rate_from: date = date.min  # the bills of earlier months are known to be right


def replay(
    journal: Sequence[JournalEntry], *, rules: Rulebook, today: date, occasion: Occasion | None = None
) -> Step:
    """The contract as of `today`, with every effect of its life.

    Whether a termination came to nothing shows only at its end. The replay then starts again, knowing it.
    """
    ordered, fallen = _in_order(_with_corrections_named(standing(journal))), set[int]()
    while True:
        step = Step(Contract(journal_length=len(journal)), rules, today)
        step.hindsight = hindsight = _hindsight(journal, ordered, occasion or Occasion(), fallen)
        step.contract.account.invoices = _last_invoice_number(journal)
        for day, entry in ordered:
            _take(step, hindsight, entry, day, occasion or Occasion())
        pass_time(step, today)
        running = step.contract.termination
        if running and running.brought_debts_forward and termination.lapsed(step):
            hindsight.fallen.add(running.number)
        if hindsight.fallen == fallen:
            break
        fallen = hindsight.fallen
    for entry in step.journal:  # a redraft happens today, as the next replay will find
        step.contract.clock = max(step.contract.clock, entry.item.date)
    invoicing.forget_what_needs_no_correction(step.contract.account)
    step.is_replay, step.decided = True, hindsight.decided
    _ask_about_lost_details(step, journal, hindsight)
    step.hindsight, step.was_decided, step.entered = None, False, today
    return step


def _take(step: Step, hindsight: Hindsight, entry: JournalEntry, day: date, occasion: Occasion) -> None:
    item, is_new = entry.item, entry.number in occasion.new
    entries.go_to(step, entry, day)
    step.was_decided = not is_new
    hindsight.money_to_come.pop(entry.number, None)
    if isinstance(item, Order):
        return
    if isinstance(item, BaseFact):
        try:
            entries.admit(step, item)
        except Refusal as refusal:
            if is_new:
                raise
            hindsight.usage.pop(entry.number, None)
            if not isinstance(item, Span):
                text = f"訂正の結果、記録 {entry.number}（{item.title}）は効力を失いました。{refusal}"
                step.task("moot_fact", entry.number, None, text)
            return
        if is_new and not item.decided_today:
            item = hindsight.decided[entry.number] = item.decide(step)
        elif isinstance(item, Relief) and item.granted is None:
            kept = hindsight.relief_kept.get(entry.number)
            item = item.granting(item.as_posted(step, occasion.posted) if kept is None else kept)
            hindsight.decided[entry.number] = item
    entries.apply(step, item)


def _ask_about_lost_details(step: Step, journal: Sequence[JournalEntry], hindsight: Hindsight) -> None:
    """An earlier release wrote new details over the old, so voiding their fact cannot bring those back."""
    for entry in journal[: hindsight.inherited_entries]:
        if entry.number in hindsight.struck and entry.type in ("change_holder", "change_details"):
            text = (
                f"記録 {entry.number} は取消し済みですが、その前のお客さま情報が残っていません。"
                "名義・住所・振替口座をご確認ください。"
            )
            step.task("check_customer", entry.number, None, text, urgent=True)


def _in_order(standing: Sequence[JournalEntry]) -> list[tuple[date, JournalEntry]]:
    """By day, and within a day as they were entered, but for the facts that come before its reminders."""
    opened = standing[0].item.date if standing else date.min
    first_reminder: dict[date, int] = {}
    for entry in standing:
        if isinstance(entry.item, Reminded):
            first_reminder.setdefault(entry.item.date, entry.number)

    def order(placed: tuple[date, JournalEntry]) -> tuple[date, int, bool, int]:
        day, (number, entered, item) = placed
        reminder = first_reminder.get(day, number)
        goes_first = reminder < number and isinstance(item, BaseFact) and item.goes_before_reminders(entered)
        return day, reminder if goes_first else number, not goes_first, number

    return sorted(((entries.place_of(entry, opened), entry) for entry in standing), key=order)


def _with_corrections_named(standing: Sequence[JournalEntry]) -> list[JournalEntry]:
    """An earlier release did not journal which invoice a corrected one corrects. Its lines tell."""
    named, first_shown = [], dict[str, str]()
    for entry in standing:
        act = entry.item
        if isinstance(act, Invoiced) and not act.corrects:
            if act.lines and not act.period and act.lines.keys() <= first_shown.keys():
                entry = entry._replace(item=replace(act, corrects=first_shown[next(iter(act.lines))]))
            else:
                first_shown |= dict.fromkeys(act.lines, act.number)
        named.append(entry)
    return named


def _last_invoice_number(journal: Sequence[JournalEntry]) -> int:
    acts = (entry.item.instead if isinstance(entry.item, Redrafted) else entry.item for entry in journal)
    return max((int(act.number) for act in acts if isinstance(act, Invoiced)), default=0)


def _hindsight(
    journal: Sequence[JournalEntry],
    ordered: Sequence[tuple[date, JournalEntry]],
    occasion: Occasion,
    fallen: set[int],
) -> Hindsight:
    known = Hindsight(fallen=set(fallen))
    known.bills_issued, known.peaks_known = occasion.bills, occasion.peaks
    known.rate_from = occasion.rate_from
    known.struck = {entry.number for entry in journal} - {entry.number for _, entry in ordered}
    invoices = []
    for number, _, item in sorted((entry for _, entry in ordered), key=lambda entry: entry.number):
        match item:
            case Void():
                known.corrected[int(item.fact)] = journal[int(item.fact) - 1].item
            case Redrafted():
                known.corrected[item.act] = journal[item.act - 1].item
            case BaseFact():
                item.foresee(known, number)
            case Invoiced():
                invoices.append(item)
            case SentLate(moves_due_date=True):
                known.due_moved[item.invoice] = item.due
            case CorrectionHeld():
                known.corrections_held[item.stays.start] = item
            case BillWithdrawn():
                known.bills_withdrawn[item.period] = number
            case SupplyCut():
                known.supply_cut[item.notice] = item.last_day
            case Inherited():
                known.inherited_entries, known.relief_kept = item.entries, item.relief
                known.bills_kept = {each.bill.start: each for each in item.bills}
    _foresee_invoices(known, invoices, occasion.unsent)
    return known


def _foresee_invoices(known: Hindsight, invoices: Sequence[Invoiced], unsent: Mapping[str, Invoice]) -> None:
    """A credit note takes back for good what was last asked. Asking for it again makes a new receivable."""
    latest = {act.corrects or act.number: act.number for act in invoices if not act.asks}
    asking: dict[str, list[str]] = {}
    for act in invoices:
        known.shown |= act.lines.keys()
        if act.number in unsent and (act.asks or act.number in latest.values()):
            known.unsent[act.number] = unsent[act.number]
            continue
        for key, yen in act.lines.items():
            if yen > 0:
                known.asked[act.number, key] = yen
                asking.setdefault(key, []).append(act.number)
            for number in reversed(asking.get(key, ())) if act.corrects else ():
                taken = max(0, min(-yen, known.asked[number, key]))
                known.asked[number, key] -= taken
                yen += taken
