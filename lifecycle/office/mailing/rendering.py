"""Writing a notice out for the customer whom it was made for."""

from collections.abc import Sequence

from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import Effect, Notice
from lifecycle.letters.rendering import Text
from lifecycle.office.book import Transaction
from lifecycle.office.entering import customers
from lifecycle.store import effects
from lifecycle.store.contracts import Stored
from lifecycle.store.outbox import OutboxLetter


def notice_of(transaction: Transaction, row: OutboxLetter) -> tuple[Notice, list[Effect]]:
    """The notice, and the effects of which it may speak."""
    *related, notice = effects.between(
        transaction.connection, row.contract, row.first_effect or row.seq, row.seq
    )
    assert isinstance(notice, Notice)
    return notice, related


def recipient(transaction: Transaction, stored: Stored, notice: Notice) -> Customer:
    contract = stored.contract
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
