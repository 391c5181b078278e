"""Invoices that have gone out stay as they are. Where one is wrong, a corrected invoice follows it."""

from collections.abc import Sequence

from msgspec.structs import replace

from lifecycle.contract.core.effects import Effect, Invoice, in_force
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import invoicing


def correct(step: Step, past: Sequence[Effect]) -> None:
    """Restate each invoice that showed a wrong amount, and ask for what none has asked."""
    account = step.contract.account
    latest = {
        each.corrects or each.number: each for each in in_force([*past, *step.effects], Invoice).values()
    }
    wrong: dict[str, dict[str, int]] = {}
    for charge in account.waiting:
        if charge.shown_on:
            charge.unshown = invoicing.difference(charge)
            wrong.setdefault(charge.shown_on, {})[charge.key] = charge.unshown
    for number, differences in wrong.items():
        act = replace(invoicing.draft(step, differences, invoicing.due_date(step)), corrects=number)
        latest[number] = invoicing.enact(step, act, invoicing.restated(latest[number].lines, differences))
    for receivable in [each for each in account.receivables if invoicing.unasked(each)]:
        own = latest.get(receivable.corrects or receivable.number)
        drafted = invoicing.draft_asking(step, receivable, own.lines if own else (), invoicing.due_date(step))
        invoicing.enact(step, *drafted)
