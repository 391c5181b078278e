"""Bringing what was posted and sent into line with a replay. The ledger only grows."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from lifecycle.basics.money import show_yen
from lifecycle.contract.core import mail
from lifecycle.contract.core.effects import (
    CHARGE_KINDS,
    Details,
    Effect,
    Entry,
    Invoice,
    InvoiceLine,
    Notice,
    StateChange,
    Sum,
)
from lifecycle.contract.core.journal import BillWithdrawn
from lifecycle.contract.core.state import Contract, Waiting
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import invoicing

# Learning of a payment or another system's invoice adds these in the ordinary course. They correct nothing.
_ROUTINE = ("late_interest", "slip_fee", "external")


def in_force(effects: Iterable[Effect]) -> dict[str, Entry]:
    """The ledger's entries that no reversal has taken back, by key."""
    entries: dict[str, Entry] = {}
    for effect in effects:
        if isinstance(effect, Entry) and effect.reversal:
            entries.pop(effect.key, None)
        elif isinstance(effect, Entry):
            entries[effect.key] = effect
    return entries


def agree(one: Entry | None, other: Entry | None) -> bool:
    """Whether two entries post the same thing. A release may word an explanation differently."""
    return _substance(one) == _substance(other)


def _substance(entry: Entry | None) -> tuple[object, ...]:
    if entry is None:
        return ()
    billed = (entry.bill.end, entry.bill.kwh) if entry.bill else None
    return (entry.date, entry.kind, entry.yen, entry.tax_percent, billed)


def reconcile(step: Step, before: Contract, past: Sequence[Effect], *, voided: int | None = None) -> None:
    """Cut a replay's effects down to what is new, and add the reversals and documents that it calls for."""
    old, new = in_force(past), in_force(step.effects)
    reversals = [
        replace(entry, yen=-entry.yen, reversal=True, text=f"取消し: {entry.text}", bill=None)
        for key, entry in old.items()
        if not agree(entry, new.get(key))
    ]
    entries = [entry for key, entry in new.items() if not agree(entry, old.get(key))]
    misleading = _misleading_notices(past, step.effects, voided)
    known = {effect.key for effect in past} - misleading.keys()
    others = [effect for effect in step.effects if not isinstance(effect, Entry) and effect.key not in known]
    step.effects = [*reversals, *entries, *others]
    step.contract.tasks = before.tasks
    _note_the_state(step, before)

    for key, entry in old.items():
        if entry.bill and key not in new:
            step.act(BillWithdrawn(step.today, entry.bill.start))
    for entry in reversals:
        if entry.kind == "refund":
            text = f"返金 {show_yen(-entry.yen)} の記帳を取り消しました。送金済みなら差額の回収が必要です。"
            step.task("refund_reversed", f"{entry.key}/{len(past)}", None, text)
    invoices = _correct_invoices(step, past)
    charges = [entry for entry in (*reversals, *entries) if entry.kind in CHARGE_KINDS]
    unexpected = any(e.reversal or (e.kind not in _ROUTINE and e.date < step.today) for e in charges)
    if unexpected or invoices or misleading:
        days = sorted({notice.date for notice in misleading.values()})
        details = Details(
            sums=tuple(Sum(e.label + ("の取消し" if e.reversal else ""), e.date, e.yen) for e in charges),
            invoices=invoices,
            changes=tuple(f"{day} 付のお知らせは登録の誤りによるもので、取り消します。" for day in days),
            balance=step.contract.account.balance,
        )
        mail.send(step, "correction", None, details, subject=len(past))


def _misleading_notices(
    past: Sequence[Effect], now: Sequence[Effect], voided: int | None
) -> dict[str, Notice]:
    """What the customer was told because of a voided fact, unless its replacement says the same."""

    def of_that_fact(effects: Sequence[Effect]) -> dict[str, Notice]:
        return {e.key: e for e in effects if isinstance(e, Notice) and e.key.endswith(f"#{voided}")}

    true = {key: notice.details for key, notice in of_that_fact(now).items()}
    return {key: notice for key, notice in of_that_fact(past).items() if notice.details != true.get(key)}


def _note_the_state(step: Step, before: Contract) -> None:
    """Whoever follows the effects must end up at the right state, even if it was reached before."""
    state = step.contract.state
    told = [effect.state for effect in step.effects if isinstance(effect, StateChange)]
    if state != "new" and state != (told[-1] if told else before.state):
        key = f"state:{state}#{step.contract.journal_length}"
        step.effects.append(StateChange(key, step.today, step.cite(None), "記録の訂正による", state))


def _correct_invoices(step: Step, past: Sequence[Effect]) -> tuple[str, ...]:
    """Restate each invoice that showed an amount which no longer holds, and return the new ones' keys."""
    issued = [effect for effect in past if isinstance(effect, Invoice)]
    original = {invoice.number: invoice.corrects or invoice.number for invoice in issued}
    latest = {original[invoice.number]: invoice for invoice in issued}
    wrong: dict[str, list[Waiting]] = {}
    for item in step.contract.account.waiting:
        if item.shown_on:
            wrong.setdefault(original[item.shown_on], []).append(item)
    keys = []
    for number, items in wrong.items():
        differences = {item.key: item.unshown for item in items}
        lines = [_restated(line, differences.get(line.key)) for line in latest[number].lines]
        keys.append(invoicing.issue(step, items, lines=lines, corrects=number).key)
    return tuple(keys)


def _restated(line: InvoiceLine, difference: int | None) -> InvoiceLine:
    return replace(line, yen=line.yen + (difference or 0), previous_yen=line.yen if difference else None)
