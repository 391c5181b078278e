"""Rendering an outcome's notices for the outbox."""

from collections.abc import Sequence

from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import Effect, Notice
from lifecycle.contract.engine import Outcome
from lifecycle.letters.rendering import Text
from lifecycle.office.book import Transaction
from lifecycle.store.contracts import Stored
from lifecycle.store.outbox import OutboxLetter


def render(
    transaction: Transaction,
    stored: Stored,
    notice: Notice,
    *,
    related: Sequence[Effect] = (),
    supply_point: str | None,
    customer: Customer | None = None,
) -> Text:
    return transaction.cache.renderer.render(
        notice=notice,
        related=related,
        contract_id=stored.id,
        supply_point=supply_point,
        customer=customer or stored.customer,
        issuer=transaction.deployment.issuer_for(stored.pack),
        rules=transaction.rules(stored.pack),
    )


def letters_of(
    transaction: Transaction, stored: Stored, outcome: Outcome, customer: Customer | None = None
) -> list[OutboxLetter]:
    """The outbox rows for an outcome. Nothing is written yet, so a template that fails leaves no trace."""
    letters, point = [], outcome.contract.supply_point
    for seq, effect in enumerate(outcome.effects, start=stored.effect_count + 1):
        if isinstance(effect, Notice):
            text = render(
                transaction, stored, effect, related=outcome.effects, supply_point=point, customer=customer
            )
            allowed = transaction.cache.renderer.channels(effect.kind)
            channel = effect.channel if effect.channel in allowed else "post"
            letters.append(
                OutboxLetter(stored.id, seq, effect.kind, effect.date, channel, text.subject, text.body)
            )
    return letters
