"""Writing a notice out for the customer whom it was made for."""

import dataclasses
from collections.abc import Sequence
from typing import get_args

from lifecycle.basics.errors import InputError, LifecycleError
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import Effect, Notice
from lifecycle.contract.money.documents import DocumentKind
from lifecycle.letters.markup import addressee_of
from lifecycle.letters.pdf import UnprintableLetter, pdf_available, print_one
from lifecycle.letters.rendering import Text
from lifecycle.letters.sources import Original
from lifecycle.letters.transports import Attachment, Letter
from lifecycle.office.book import Transaction
from lifecycle.office.entering import customers
from lifecycle.store import effects, outbox
from lifecycle.store.contracts import Stored
from lifecycle.store.outbox import OutboxLetter


def notice_of(
    transaction: Transaction, row: OutboxLetter, bodies: Sequence[str] = ()
) -> tuple[Notice, list[Effect]]:
    """The notice, and the effects of which it may speak. Their `bodies` may have been read already."""
    connection = transaction.connection
    *related, notice = [effects.decode(connection, body) for body in bodies] or effects.between(
        connection, row.contract, row.first_effect or row.seq, row.seq
    )
    assert isinstance(notice, Notice)
    return notice, related


def recipient(transaction: Transaction, stored: Stored, notice: Notice) -> Customer:
    contract = stored.view
    if notice.holder == contract.holder:
        return stored.customer
    return customers.of_holder(transaction, stored.id, contract, notice.holder)


def render(
    transaction: Transaction,
    stored: Stored,
    notice: Notice,
    *,
    related: Sequence[Effect],
    supply_point: str | None,
    customer: Customer,
) -> Text:
    return transaction.cache.renderer.render(
        notice=notice,
        related=related,
        contract_id=stored.id,
        supply_point=supply_point,
        customer=customer,
        issuer=transaction.deployment.issuer_for(stored.pack),
        rules=transaction.rules(stored.pack),
        snapshot=None if stored.is_new else stored.view,
        place=stored.place or "",
        original=_original(transaction, stored, notice.details.subject) if notice.kind == "copy" else None,
    )


def text_of(transaction: Transaction, stored: Stored, row: OutboxLetter) -> Text:
    """As it went out, or as it would go if it still waits."""
    if row.body or row.status != "pending":
        return Text(row.subject, row.body)
    notice, related = notice_of(transaction, row)
    customer = recipient(transaction, stored, notice)
    return render(
        transaction, stored, notice, related=related, supply_point=stored.supply_point, customer=customer
    )


def impersonal_text(transaction: Transaction, stored: Stored, row: OutboxLetter) -> str:
    """The letter as it would read for no one. It is empty if it quotes another, or needs a customer."""
    if row.kind == "copy":
        return ""
    notice, related = notice_of(transaction, row)
    nobody = dataclasses.replace(stored, id="0", details=None, customer_id=None, place=None)
    try:
        return render(
            transaction, nobody, notice, related=related, supply_point="0" * 22, customer=Customer()
        ).body
    except (LifecycleError, ValueError, LookupError):
        return ""


def filed_among(transaction: Transaction, contract: str, places: Sequence[int]) -> OutboxLetter | None:
    """The last of these letters that has a text, or will have one."""
    rows = (outbox.find(transaction.connection, contract, seq) for seq in reversed(places))
    return next((e for e in rows if e and e.status != "dropped" and (e.body or e.status == "pending")), None)


def _original(transaction: Transaction, stored: Stored, key: str | None) -> Original:
    made = effects.of_contracts(transaction.connection, [stored.id])[stored.id]
    places = [seq for seq, each in enumerate(made, start=1) if isinstance(each, Notice) and each.key == key]
    if (row := filed_among(transaction, stored.id, places)) is None:
        raise InputError(f"notice {key} was dropped or erased, so it cannot be sent again")
    return Original(row.dispatched or row.date, *text_of(transaction, stored, row))


def with_pdf(transaction: Transaction, letter: Letter) -> Letter:
    """A document on request has its PDF attached, if one can be made. Its text says the same."""
    if letter.kind not in get_args(DocumentKind) or not pdf_available():
        return letter
    try:
        pdf = print_one(letter, own_templates=transaction.deployment.own("templates"))
    except UnprintableLetter:
        return letter
    return dataclasses.replace(letter, attachments=(Attachment(f"{letter.kind}.pdf", pdf),))


def pdf_of(transaction: Transaction, stored: Stored, row: OutboxLetter) -> bytes:
    """One that has gone is set from its filed text, with the name, address and issuer that it had."""
    text, issuer = text_of(transaction, stored, row), transaction.deployment.issuer_for(stored.pack)
    if went := addressee_of(text.body):
        customer = Customer.model_construct(
            name=went.name, postal_code=went.postal_code, address=went.address
        )
        issuer = issuer.model_copy(update={"name": went.issuer})
    else:
        customer = recipient(transaction, stored, notice_of(transaction, row)[0])
    letter = Letter(
        id=f"{row.contract}.{row.seq}",
        contract_id=row.contract,
        kind=row.kind,
        channel=row.channel,
        date=row.dispatched or transaction.today,
        subject=text.subject,
        body=text.body,
        customer=customer,
        issuer=issuer,
    )
    # With the same issuer in its text, the whole letterhead is still the one that it had.
    stated = (issuer.address, issuer.phone, issuer.hours, issuer.invoice_registration)
    is_filed = not all(each in text.body for each in stated)
    return print_one(letter, own_templates=transaction.deployment.own("templates"), is_filed=is_filed)
