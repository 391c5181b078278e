"""An invoice that turns out wrong before it has gone is not corrected, but drafted again or dropped.

The new draft has a new number, since none is used twice, and takes the old one's place in the journal.
"""

from collections.abc import Sequence
from datetime import date

from msgspec.structs import replace

from lifecycle.contract.core.account import Charge
from lifecycle.contract.core.effects import Invoice, InvoiceLine, Withdrawal, tax_added
from lifecycle.contract.core.journal import Invoiced, Redrafted
from lifecycle.contract.core.state import ENDED, UNDONE
from lifecycle.contract.core.step import Step, guarded
from lifecycle.contract.money import invoicing

# For so long a draft keeps its due date even if it grows. After that it gets a whole period again.
DAYS_TO_GO_OUT = 10
Draft = tuple[Invoiced, Sequence[InvoiceLine]]


def as_it_should_go(step: Step, act: Invoiced) -> Invoiced | None:
    """The act that a replay applies in this one's place, if any."""
    hindsight = guarded(step.hindsight)
    unsent = hindsight.unsent.get(act.number)
    if unsent is None:
        return act
    drafted = (_asking if act.asks else _correction if act.corrects else _ordinary)(step, act, unsent)
    if drafted and _says(act) == _says(drafted[0]):
        return act
    text = f"請求番号 {act.number} は発送前に{'作り直し' if drafted else '取りやめ'}"
    step.effects.append(
        Withdrawal(unsent.key, step.today, step.cite(None), text, "invoice", tax_added(unsent))
    )
    hindsight.shown -= act.lines.keys()
    if drafted is None:
        step.write(Redrafted(step.today, step.number))
        return None
    instead = replace(drafted[0], period=act.period, first_number=act.first_number or act.number)
    instead = replace(instead, due=_due(step, instead, hindsight.corrected.get(step.number, act)))
    hindsight.shown |= instead.lines.keys()
    step.write(Redrafted(step.today, step.number, instead))
    invoicing.document(step, instead, drafted[1], replaces=act.number)
    return instead


def _due(step: Step, draft: Invoiced, first: object) -> date:
    """Judged against the first draft, so that a slip which came and went between the two leaves no trace."""
    assert isinstance(first, Invoiced)
    if _to_pay(draft) > _to_pay(first) and (step.today - draft.date).days > DAYS_TO_GO_OUT:
        return max(draft.due, invoicing.due_date(step))
    states_its_own = any(key.startswith("external#") for key in draft.lines)
    return draft.due if states_its_own else first.due


def _to_pay(act: Invoiced) -> int:
    return act.asks[1] if act.asks else sum(act.lines.values()) - act.credit_used


def _says(act: Invoiced) -> tuple[object, ...]:
    return act.due, act.asks, act.lines, act.credit_used


def _ordinary(step: Step, act: Invoiced, unsent: Invoice) -> Draft | None:
    contract, hindsight = step.contract, guarded(step.hindsight)
    own = {e.key: e for e in contract.account.waiting if e.key in act.lines and not e.shown_on}
    external = next((key for key in act.lines if key.startswith("external#")), None)
    bill = f"bill@{act.period}" if act.period else external
    charges: list[Charge] = [own[key] for key in act.lines if key in own]
    if bill is None:
        charges = [each for each in charges if each.alone or contract.state in (*ENDED, *UNDONE)]
    elif bill in own:
        riders = invoicing.riders(contract.account)
        charges += [each for each in riders if each.key not in hindsight.shown and each.kind != "external"]
    else:
        return None
    due = act.due
    if external and own[external].due_was_corrected:
        due = invoicing.due_date(step, own[external].due, issued=act.date, charges=[own[external]])
    lines = {each.key: each.unshown for each in charges}
    return (
        (invoicing.draft(step, lines, due, issued=act.date), invoicing.lines_of(charges)) if lines else None
    )


def _correction(step: Step, act: Invoiced, unsent: Invoice) -> Draft | None:
    wrong = (each for each in step.contract.account.waiting if each.shown_on == act.corrects)
    differences = {each.key: yen for each in wrong if (yen := invoicing.difference(each))}
    if not differences:
        return None
    before = [replace(e, yen=e.yen if e.previous_yen is None else e.previous_yen) for e in unsent.lines]
    drafted = invoicing.draft(step, differences, act.due, issued=act.date)
    return replace(drafted, corrects=act.corrects), invoicing.restated(before, differences)


def _asking(step: Step, act: Invoiced, unsent: Invoice) -> Draft | None:
    receivable = step.contract.account.receivable(guarded(act.asks)[0])
    if receivable is None or not invoicing.unasked(receivable):
        return None
    return invoicing.draft_asking(
        step, receivable, unsent.lines if act.corrects else (), act.due, issued=act.date
    )
