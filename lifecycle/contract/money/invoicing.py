"""Putting waiting charges on invoices, each of which opens a receivable."""

from collections.abc import Mapping, Sequence
from datetime import date

from msgspec.structs import replace

from lifecycle.basics.days import DAY, business_day_from
from lifecycle.basics.money import show_yen, tax_within
from lifecycle.contract.core import collection_machine, mail
from lifecycle.contract.core.account import NOT_ASKED, Account, Charge, Instalment, Receivable, ReceivableLine
from lifecycle.contract.core.effects import (
    BILL_KINDS,
    Details,
    Invoice,
    InvoiceLine,
    Returned,
    Sentence,
    TaxTotal,
    tax_added,
    yen_by_rate,
)
from lifecycle.contract.core.journal import Invoiced
from lifecycle.contract.core.state import UNDONE
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import credit_notes, invoice_fees, payments, receivables


def due_date(
    step: Step, given: date | None = None, *, issued: date | None = None, charges: Sequence[Charge] = ()
) -> date:
    """Terms may count from the reading day of the bill among the `charges`, unless it is issued late."""
    rule, start = step.terms.due_date, issued or step.today
    if rule.counts_from == "reading_day" and not given:
        read = max((e.charged_on for e in charges if e.kind in BILL_KINDS), default=None)
        if read and 0 < (start - read).days <= step.figure(rule.late_after_days):
            start = read
    due = given or start + step.figure(rule.days) * DAY
    return business_day_from(due) if rule.next_business_day else due


def riders(account: Account) -> list[Charge]:
    """The charges that go on the next bill's invoice, the bill itself first."""
    charges = [each for each in account.waiting if not (each.alone or each.shown_on)]
    return sorted(charges, key=lambda each: each.kind not in BILL_KINDS)


def alone(step: Step) -> list[Charge]:
    """The charges that have no bill to wait for."""
    account = step.contract.account
    no_bill_to_come = account.finalised or step.contract.state in UNDONE
    return [each for each in account.waiting if each.alone or no_bill_to_come]


def difference(charge: Charge) -> int:
    """What a corrected invoice must add to a line. It never asks for what is not owed."""
    return min(charge.unshown, max(charge.unowed, 0))


def forget_what_needs_no_correction(account: Account, *, key: str | None = None) -> None:
    """A replay keeps a charge that an invoice showed wrongly, even a credit that leaves nothing to ask."""
    account.waiting = [
        each
        for each in account.waiting
        if difference(each) or not each.shown_on or key not in (None, each.key)
    ]


def draft(step: Step, lines: Mapping[str, int], due: date, *, issued: date | None = None) -> Invoiced:
    """An invoice under the next number, with the credit that it will use."""
    account = step.contract.account
    owed = sum([_owed(_waiting(account, key, step.day), yen) for key, yen in lines.items()])
    used = max(0, min(account.credit, owed))
    return Invoiced(issued or step.today, str(account.invoices + 1), due, dict(lines), credit_used=used)


def issue(
    step: Step, charges: Sequence[Charge], *, period: date | None = None, due: date | None = None
) -> None:
    """Invoice the charges today."""
    charges = [*charges, *invoice_fees.charge_for(step, str(step.contract.account.invoices + 1), charges)]
    act = draft(step, {each.key: each.unshown for each in charges}, due_date(step, due, charges=charges))
    enact(step, replace(act, period=period), lines_of(charges))


def enact(step: Step, act: Invoiced, lines: Sequence[InvoiceLine]) -> Invoice:
    step.act(act)
    invoice = document(step, act, lines)
    apply(step, act)
    return invoice


def issue_externals(step: Step) -> None:
    account = step.contract.account
    while external := next((each for each in account.waiting if each.kind == "external"), None):
        others = [each for each in riders(account) if each.kind != "external"]
        issue(step, [external, *others], due=external.due)


def lines_of(charges: Sequence[Charge]) -> list[InvoiceLine]:
    return [InvoiceLine(e.key, e.charged_on, e.label, e.unshown, e.tax_percent) for e in charges]


def restated(lines: Sequence[InvoiceLine], differences: Mapping[str, int]) -> list[InvoiceLine]:
    """The lines of a corrected invoice."""
    return [
        replace(line, yen=line.yen + differences[line.key], previous_yen=line.yen)
        if differences.get(line.key)
        else replace(line, previous_yen=None)
        for line in lines
    ]


def document(
    step: Step, act: Invoiced, lines: Sequence[InvoiceLine], *, replaces: str | None = None
) -> Invoice:
    """The invoice as the customer reads it."""
    by_rate = yen_by_rate(lines)
    outside_tax = by_rate.pop(0, 0)
    yen = sum(act.lines.values()) if act.corrects else sum([line.yen for line in lines])
    invoice = Invoice(
        key=f"invoice-{act.number}",
        date=act.date,
        source=step.cite(step.terms.due_date),
        text=f"請求番号 {act.number}: {show_yen(yen)}、支払期日 {act.due}",
        number=act.number,
        due=act.due,
        yen=yen,
        lines=tuple(lines),
        taxes=tuple([TaxTotal(rate, total, tax_within(total, rate)) for rate, total in by_rate.items()]),
        outside_tax=outside_tax,
        credit_used=act.credit_used,
        corrects=act.corrects,
        replaces=replaces,
    )
    step.effects.append(invoice)
    if act.corrects:
        credit_notes.tell_a_business(step, [_returned_by(invoice, act.corrects)], subject=act.number)
    return invoice


def _returned_by(correction: Invoice, original: str) -> Returned:
    changed = ((line, line.previous_yen) for line in correction.lines if line.previous_yen is not None)
    lines = tuple(replace(line, yen=before - line.yen, previous_yen=None) for line, before in changed)
    tax = tax_added(correction)
    taxes = (TaxTotal(rate, yen, -tax[rate]) for rate, yen in yen_by_rate(lines).items() if rate)
    return Returned(original, lines, tuple(taxes))


def apply(step: Step, act: Invoiced) -> None:
    account = step.contract.account
    account.invoices = max(account.invoices, int(act.number))
    if step.hindsight and act.number in step.hindsight.due_moved:
        act = replace(act, due=step.hindsight.due_moved[act.number])
    if not (act.corrects or act.asks):
        account.last_invoiced = sum(act.lines.values())
    if act.asks:
        _ask(step, act, *act.asks)
    else:
        _open_receivable(step, act)
    if not act.corrects:  # a corrected invoice goes with the notice of the correction
        details = Details(invoices=(f"invoice-{act.number}",), balance=account.balance)
        mail.send(step, "invoice", step.terms.invoicing, details)


def _owed(charge: Charge, asked: int) -> int:
    return max(min(charge.unowed, max(asked, 0)), min(asked, 0))


def _open_receivable(step: Step, act: Invoiced) -> None:
    """What the invoice showed is owed as far as the ledger bears it out, and no credit note took it back."""
    account, hindsight = step.contract.account, step.hindsight
    lines, due = [], act.due
    surcharge = 0
    for key, shown in act.lines.items():
        charge = _waiting(account, key, act.date)
        asked = hindsight.asked.get((act.number, key), shown) if hindsight else shown
        owed = _owed(charge, asked)
        if charge.due_was_corrected and not act.corrects:
            due = _due_as_corrected(step, act, charge)
        charge.unshown -= shown
        charge.unowed -= owed
        charge.shown_on = charge.shown_on or act.corrects or act.number
        if not (charge.unshown or charge.unowed):
            account.waiting.remove(charge)
        if owed:
            line = (charge.subject, charge.kind, charge.label, charge.charged_on)
            lines.append(ReceivableLine(*line, owed, max(owed, 0), charge.tax_percent))
            surcharge += 0 if act.corrects else min(charge.surcharge, owed)
    reissued_as = act.number if act.first_number else None
    receivable = Receivable(act.first_number or act.number, lines, [], "issued", reissued_as, act.corrects)
    used = receivables.add(step, receivable, due, surcharge=surcharge)
    # The invoice may have counted on credit that has since gone. It never asked for that part.
    if (unasked := min(receivable.unpaid, act.credit_used - used)) > 0:
        receivables.take_off_schedule(receivable, unasked)
        receivables.schedule(receivable, Instalment(NOT_ASKED, unasked))
        collection_machine.fire(step, "reschedule", receivable)
    payments.spend_credit(step)


def _due_as_corrected(step: Step, act: Invoiced, charge: Charge) -> date:
    """A due date that was mistyped moves later, and never earlier than the invoice printed it."""
    due = due_date(step, charge.due, issued=act.date, charges=[charge])
    if due > act.due:
        details = Details(
            sentences=(Sentence("due_date_corrected", act.number, due),),
            balance=step.contract.account.balance,
        )
        mail.send(step, "correction", None, details, subject=f"{act.number}@{due}")
    return max(due, act.due)


def _waiting(account: Account, key: str, day: date) -> Charge:
    for charge in account.waiting:
        if charge.key == key:
            return charge
    # A replay no longer makes this charge, so all that is left of it is to correct the invoice.
    account.waiting.append(Charge(key, day, "external", "", 0, 0))
    return account.waiting[-1]


def unasked(receivable: Receivable | None) -> int:
    return sum(part.unpaid for part in receivable.schedule if part.due == NOT_ASKED) if receivable else 0


def draft_asking(
    step: Step,
    receivable: Receivable,
    latest: Sequence[InvoiceLine],
    due: date,
    *,
    issued: date | None = None,
) -> tuple[Invoiced, list[InvoiceLine]]:
    """An invoice for what none has asked of a receivable. `latest` are the lines of its own, if any."""
    yen = unasked(receivable)
    act = replace(draft(step, {}, due, issued=issued), asks=(receivable.id, yen))
    if latest:
        return replace(act, credit_used=-yen, corrects=receivable.corrects or receivable.number), restated(
            latest, {}
        )
    (line,) = receivable.lines
    return act, [InvoiceLine(line.subject, line.charged_on, line.label, yen)]


def _ask(step: Step, act: Invoiced, id: str, yen: int) -> None:
    account = step.contract.account
    if receivable := account.receivable(id):
        parts = [part for part in receivable.schedule if part.due == NOT_ASKED]
        if parts == receivable.schedule:  # a debt is as old as the first invoice that asks for it
            account.receivables = sorted(account.receivables, key=lambda each: each is receivable)
        yen = receivables.take_off_schedule(receivable, yen, parts)
        receivables.schedule(receivable, Instalment(act.due, yen, act.number))
        collection_machine.fire(step, "reschedule", receivable)
