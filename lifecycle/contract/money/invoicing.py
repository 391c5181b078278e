"""Putting waiting charges on invoices, each of which opens a debt."""

from collections.abc import Sequence
from datetime import date

from lifecycle.basics.days import DAY, business_day_from
from lifecycle.basics.money import show_yen, tax_within
from lifecycle.contract.core import mail
from lifecycle.contract.core.effects import Details, Invoice, InvoiceLine, TaxTotal
from lifecycle.contract.core.facts import ExternalInvoice, OpenInvoice
from lifecycle.contract.core.journal import Invoiced
from lifecycle.contract.core.state import ENDED, SUPPLYING, UNDONE, Account, Debt, Waiting
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import ledger, payments


def due_date(step: Step, given: date | None = None) -> date:
    """An invoice has its whole due period from today, however late it is issued."""
    rule = step.terms.due_date
    due = given or step.today + step.figure(rule.days) * DAY
    return business_day_from(due) if rule.next_business_day else due


def issue(
    step: Step,
    items: Sequence[Waiting],
    *,
    lines: Sequence[InvoiceLine] = (),
    corrects: str | None = None,
    period: date | None = None,
    due: date | None = None,
) -> Invoice:
    """Invoice `items` today. A corrected invoice brings its own restated `lines`."""
    account = step.contract.account
    shown = {item.key: item.unshown for item in items}
    lines = lines or [InvoiceLine(i.key, i.charged_on, i.label, i.unshown, i.tax_percent) for i in items]
    act = Invoiced(step.today, str(account.invoices + 1), due_date(step, due), shown, period)
    step.act(act)
    credit_before = account.credit
    open_debt(step, act)

    by_rate: dict[int, int] = {}
    for line in lines:
        by_rate[line.tax_percent] = by_rate.get(line.tax_percent, 0) + line.yen
    outside_tax = by_rate.pop(0, 0)
    yen = sum(shown.values())
    invoice = Invoice(
        key=f"invoice-{act.number}",
        date=step.today,
        source=step.cite(step.terms.due_date),
        text=f"請求番号 {act.number}: {show_yen(yen)}、支払期日 {act.due}",
        number=act.number,
        due=act.due,
        yen=yen,
        lines=tuple(lines),
        taxes=tuple(
            TaxTotal(rate, total, tax_within(total, rate)) for rate, total in sorted(by_rate.items())
        ),
        outside_tax=outside_tax,
        credit_used=max(0, credit_before - account.credit),
        corrects=corrects,
    )
    step.effects.append(invoice)
    return invoice


def issue_and_send(
    step: Step, items: Sequence[Waiting], *, period: date | None = None, due: date | None = None
) -> None:
    invoice = issue(step, items, period=period, due=due)
    details = Details(invoices=(invoice.key,), balance=step.contract.account.balance)
    mail.send(step, "invoice", step.terms.invoicing, details)


def open_debt(step: Step, act: Invoiced) -> None:
    """What the invoice showed becomes a debt, as far as the ledger still bears it out."""
    account = step.contract.account
    account.invoices += 1
    debt = Debt(act.number, act.due, 0, {})
    taxed: dict[int, int] = {}
    surcharge = 0
    for key, shown in act.lines.items():
        item = _waiting(account, key, act.date)
        owed = max(min(item.unowed, max(shown, 0)), min(shown, 0))
        item.unshown -= shown
        item.unowed -= owed
        item.shown_on = item.shown_on or act.number
        if not (item.unshown or item.unowed):
            account.waiting.remove(item)
        if owed:
            debt.owed += owed
            debt.kinds[item.kind] = debt.kinds.get(item.kind, 0) + owed
            taxed[item.tax_percent] = taxed.get(item.tax_percent, 0) + owed - min(item.surcharge, owed)
            surcharge += min(item.surcharge, owed)
    debt.interest_owed = debt.kinds.get("late_interest", 0)
    net_only = step.terms.late_interest.net_of_tax_and_surcharge
    if net_only is True or (net_only and step.setting(net_only.setting)):
        principal = debt.owed - debt.interest_owed
        tax = sum(tax_within(total, rate) for rate, total in taxed.items())
        debt.net_share = (principal - surcharge - tax, principal)
    add_debt(account, debt)
    if account.credit and account.debts:
        payments.spend_credit(step)


def _waiting(account: Account, key: str, day: date) -> Waiting:
    for item in account.waiting:
        if item.key == key:
            return item
    # A replay no longer makes this charge, so all that is left of it is to correct the invoice.
    account.waiting.append(Waiting(key, day, "external", "", 0, 0))
    return account.waiting[-1]


def add_debt(account: Account, debt: Debt) -> None:
    """Any credit goes towards the new debt at once."""
    used = min(account.credit, debt.owed)
    account.credit -= used
    debt.owed -= used
    debt.interest_owed = max(0, debt.interest_owed - max(used, 0))
    if debt.owed:
        account.debts.append(debt)


def riders(account: Account) -> list[Waiting]:
    """The charges that go on the next bill's invoice, the bill itself first."""
    items = [item for item in account.waiting if not item.alone]
    return sorted(items, key=lambda item: item.kind not in ("electricity", "external"))


def alone(step: Step) -> list[Waiting]:
    """The charges that have no bill to wait for."""
    account = step.contract.account
    no_bill_to_come = account.finalised or step.contract.state in UNDONE
    return [item for item in account.waiting if item.alone or no_bill_to_come]


def external_invoice(step: Step, fact: ExternalInvoice) -> None:
    step.expect((*SUPPLYING, *ENDED), step.terms.invoicing)
    metering = step.contract.metering
    if metering.billing != "usage":
        metering.billing = "external"
        metering.open.clear()
    if fact.final:
        metering.last_billed = True
    key = f"external#{step.number}@{fact.date}"
    ledger.charge(
        step, "external", fact.yen, step.terms.invoicing, "他システムで算定", key=key
    ).due = fact.due


def invoice_externals(step: Step) -> None:
    account = step.contract.account
    while external := next((item for item in account.waiting if item.kind == "external"), None):
        others = [item for item in riders(account) if item.kind != "external"]
        issue_and_send(step, [external, *others], due=external.due)


def open_invoice(step: Step, fact: OpenInvoice) -> None:
    step.expect((*SUPPLYING, *ENDED), step.terms.invoicing)
    account = step.contract.account
    due = due_date(step, fact.due)
    text = f"引継ぎ時点の未収金（支払期日 {due}）"
    key = f"open_invoice#{step.number}"
    account.waiting.remove(ledger.charge(step, "external", fact.yen, step.terms.due_date, text, key=key))
    add_debt(account, Debt(f"B{step.number}", due, fact.yen, {"external": fact.yen}))
    # Issued before ours, so it is paid before them.
    account.debts.sort(key=lambda debt: (0, debt.due) if debt.invoice.startswith("B") else (1, date.min))
