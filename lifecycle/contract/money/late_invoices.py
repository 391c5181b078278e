"""An invoice that goes out late. The customer must still have the time to pay it before supply can end."""

from datetime import date

from lifecycle.contract.core import collection_machine
from lifecycle.contract.core.effects import Invoice
from lifecycle.contract.core.journal import SentLate
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import invoicing
from lifecycle.contract.money.redrafting import DAYS_TO_GO_OUT


def act_for(step: Step, invoice: Invoice, day: date, *, gives_new_period: bool) -> SentLate | None:
    """What to journal if the invoice goes out on `day`, or None if that is in time."""
    delay = (day - invoice.date).days
    is_moved = gives_new_period and (delay > DAYS_TO_GO_OUT or invoice.due < invoice.date)
    is_late = is_moved or delay > DAYS_TO_GO_OUT or (delay > 0 and day > invoice.due)
    if invoice.yen <= invoice.credit_used or not is_late:
        return None
    due = invoicing.due_date(step, issued=day)
    return SentLate(step.today, invoice.number, due, is_moved) if due > invoice.due else None


def sent_late(step: Step, act: SentLate) -> None:
    """A due date that is moved holds from the start, which the replay of the invoice has seen to."""
    if act.moves_due_date:
        step.note(
            "invoice",
            step.terms.due_date,
            f"請求番号 {act.invoice} は発送が遅れたため、支払期日を {act.due} に変更",
        )
    for each in step.contract.account.dues():
        if each.answers_to(act.invoice):
            each.receivable.payable_by = act.due
            collection_machine.fire(step, "reschedule", each.receivable)
