"""The values that templates can print, by name. Each is worked out only for a template that uses it."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from lifecycle.basics.grid import AREA_NAMES
from lifecycle.basics.references import reference_of
from lifecycle.contract.core import words
from lifecycle.contract.core.effects import Entry, Invoice, InvoiceLine, TaxTotal
from lifecycle.letters import billing, disclosure
from lifecycle.letters.issuer import Issuer
from lifecycle.letters.markup import addressee_of, below_letterhead, hyphenated, inert
from lifecycle.letters.sources import Sources, Table, prose

WORDS = {
    "areas": AREA_NAMES,
    "charges": words.ENTRY_KINDS,
    "end_causes": words.END_CAUSES,
    "payment_methods": words.PAYMENT_METHODS,
    "suspension_causes": words.SUSPENSION_CAUSES,
}


@lru_cache(maxsize=16)
def _issuer(issuer: Issuer) -> Table:
    return {name: value and inert(value) for name, value in issuer}


def _customer(sources: Sources) -> Table:
    customer = sources.customer
    return {
        "name": inert(customer.name),
        "postal_code": hyphenated(customer.postal_code),
        "address": inert(customer.address),
    }


@lru_cache(maxsize=256)
def _clause(source: str) -> str | None:
    """A citation without what is meant for staff. One with no number in it names no clause."""
    clause = source.rsplit(" (", 1)[0].removesuffix("・一部仮定")
    return inert(clause) if any(map(str.isdigit, clause)) else None


def _sums(sources: Sources) -> list[Table]:
    sums = sources.notice.details.sums
    return [
        {"label": prose(e.label), "date": e.date, "yen": e.yen, "since": e.since, "kwh": e.kwh} for e in sums
    ]


def _invoices(sources: Sources) -> list[Table]:
    entries = {e.key: e for e in sources.related if type(e) is Entry and not e.reversal}
    return [
        {
            "number": invoice.number,
            "reference": inert(reference_of(sources.contract_id, invoice.number)),
            "reading": _reading(sources, invoice, entries),
            "corrects": invoice.corrects,
            "date": invoice.date,
            "due": invoice.due,
            "lines": [_line(line, entries.get(line.key)) for line in invoice.lines],
            "taxes": _taxes(invoice.taxes),
            "outside_tax": invoice.outside_tax,
            "total": sum([line.yen for line in invoice.lines]),
            "yen": invoice.yen,
            "credit_used": invoice.credit_used,
            "to_pay": invoice.yen - invoice.credit_used,
        }
        for invoice in sources.invoices()
    ]


def _reading(sources: Sources, invoice: Invoice, entries: dict[str, Entry]) -> Table | None:
    bills = (entries[line.key].bill for line in invoice.lines if line.key in entries)
    return next((billing.reading(sources, invoice, bill) for bill in bills if bill), None)


def _original(sources: Sources) -> Table | None:
    if (original := sources.original) is None:
        return None
    addressee = addressee_of(original.body)
    return {
        "date": original.date,
        "subject": inert(original.subject),
        "addressee": addressee and addressee.name,
        "text": "\n".join(below_letterhead(original.body)).strip("\n"),
    }


def _returns(sources: Sources) -> list[Table]:
    return [
        {
            "invoice": each.invoice,
            "lines": [_line(line, None) for line in each.lines],
            "taxes": _taxes(each.taxes),
        }
        for each in sources.notice.details.returns
    ]


def _taxes(totals: Sequence[TaxTotal]) -> list[Table]:
    return [{"percent": each.percent, "yen": each.yen, "tax": each.tax} for each in totals]


def _line(line: InvoiceLine, entry: Entry | None) -> Table:
    bill = entry and entry.bill
    # After a waiver, the bill's parts no longer add up to the line.
    parts = bill.lines if bill and bill.yen == line.yen else ()
    return {
        "label": prose(line.label),
        "date": line.date,
        "yen": line.yen,
        "tax_percent": line.tax_percent,
        "previous_yen": line.previous_yen,
        "usage": bill and {"start": bill.start, "end": bill.end, "kwh": bill.kwh},
        "parts": [(prose(part.label), part.amount, prose(part.working)) for part in parts],
    }


VALUES: dict[str, Callable[[Sources], object]] = {
    "issuer": lambda sources: _issuer(sources.issuer),
    "customer": _customer,
    "contract_id": lambda sources: inert(sources.contract_id),
    "supply_point": lambda sources: sources.supply_point and inert(sources.supply_point),
    "date": lambda sources: sources.notice.date,
    "clause": lambda sources: _clause(sources.notice.source),
    "words": lambda sources: WORDS,
    "cause": lambda sources: sources.notice.details.cause,
    "subject": lambda sources: sources.notice.details.subject and inert(sources.notice.details.subject),
    "day": lambda sources: sources.notice.details.day,
    "deadline": lambda sources: sources.notice.details.deadline,
    "until": lambda sources: sources.notice.details.until,
    "balance": lambda sources: sources.notice.details.balance,
    "changes": lambda sources: [prose(change) for change in sources.notice.details.changes],
    "sums": _sums,
    "total": lambda sources: sum(each.yen for each in sources.notice.details.sums),
    "invoices": _invoices,
    "returns": _returns,
    "premises": billing.premises,
    "paying": billing.paying,
    "original": _original,
    "terms": disclosure.terms,
    "contract": disclosure.contract,
    "plan": disclosure.plan,
    "prices": disclosure.prices,
    "options": disclosure.options,
    "campaigns": disclosure.campaigns,
}
