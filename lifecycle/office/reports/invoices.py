"""A contract's invoices as they stand, and each one's PDF."""

import datetime
from dataclasses import dataclass
from typing import Literal

from lifecycle.basics import references
from lifecycle.basics.errors import NotFoundError
from lifecycle.basics.messages import Message
from lifecycle.contract.core.account import NOT_ASKED, Account, CollectionState
from lifecycle.contract.core.effects import Invoice, Notice, in_force
from lifecycle.office.book import Transaction
from lifecycle.office.mailing import rendering
from lifecycle.office.reports import views
from lifecycle.store import effects, payers

InvoiceStatus = CollectionState | Literal["credited"]


@dataclass(frozen=True)
class InvoiceView:
    """`due` follows any extension. One that `corrects` another has the difference as its `yen`."""

    reference: str
    number: str
    date: datetime.date
    due: datetime.date
    yen: int
    outstanding: int
    status: InvoiceStatus
    corrects: str | None = None


def of_contract(transaction: Transaction, id: str) -> list[InvoiceView]:
    """The oldest first. A draft that was withdrawn is left out."""
    account = views.find(transaction, id).contract.account
    issued = in_force(effects.of_contracts(transaction.connection, [id])[id], Invoice).values()
    return [_view(id, each, account) for each in sorted(issued, key=lambda each: int(each.number))]


def _view(id: str, invoice: Invoice, account: Account) -> InvoiceView:
    dues = [e for e in account.dues() if e.invoice == invoice.number and e.part.due != NOT_ASKED]
    lost = any(each.number == invoice.number and each.written_off for each in account.receivables)
    settled: InvoiceStatus = "written_off" if lost else "credited" if invoice.yen < 0 else "paid"
    return InvoiceView(
        reference=references.reference_of(id, invoice.number),
        number=invoice.number,
        date=invoice.date,
        due=dues[0].part.due if dues else invoice.due,
        yen=invoice.yen,
        outstanding=sum(each.part.unpaid for each in dues),
        status=dues[0].receivable.state if dues else settled,
        corrects=invoice.corrects,
    )


def resolve(transaction: Transaction, reference: str) -> tuple[str, str]:
    """The contract and the number of the invoice."""
    typed = references.as_typed(reference[:100]).strip()
    stem, number, _ = typed.rsplit("-", 2) if typed.count("-") > 1 and typed.isprintable() else ("", "", "")
    for _, id in payers.by_code(transaction.connection, [stem.replace("-", "")]):
        if references.reference_of(id, number) == typed:
            return id, number
    raise NotFoundError(Message("no_invoice", reference=reference[:40]))


def pdf(transaction: Transaction, reference: str) -> bytes:
    """As it went out, or as it would go if it still waits."""
    id, number = resolve(transaction, reference)
    key = f"invoice-{number}"
    made = effects.of_contracts(transaction.connection, [id])[id]
    if key not in in_force(made, Invoice):
        raise NotFoundError(Message("no_invoice", reference=reference))
    places = [n for n, e in enumerate(made, start=1) if isinstance(e, Notice) and key in e.details.invoices]
    stored = views.find(transaction, id)
    if (row := rendering.filed_among(transaction, id, places)) is None:
        raise NotFoundError(Message("no_invoice_copy", reference=reference))
    return rendering.pdf_of(transaction, stored, row)
