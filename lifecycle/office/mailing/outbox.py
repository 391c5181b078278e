"""Rendering an outcome's notices for the outbox."""

from collections.abc import Sequence

from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import Effect, Notice
from lifecycle.contract.engine import Outcome
from lifecycle.letters.rendering import Text
from lifecycle.office.book import Transaction
from lifecycle.store.contracts import Stored, Values


def render(
    transaction: Transaction,
    stored: Stored,
    notice: Notice,
    *,
    related: Sequence[Effect] = (),
    supply_point: str | None,
    customer: Customer | None = None,
) -> Text:
    return transaction.library.renderer.render(
        notice=notice,
        related=related,
        contract_id=stored.id,
        supply_point=supply_point,
        customer=customer or stored.customer,
        issuer=transaction.library.deployment.issuer_for(stored.pack),
        rules=transaction.rules(stored.pack),
    )


def letters_of(
    transaction: Transaction, stored: Stored, outcome: Outcome, customer: Customer | None = None
) -> list[Values]:
    """The outbox rows for an outcome. Nothing is written yet, so a template that fails leaves no trace."""
    letters, point = [], outcome.contract.supply_point
    for seq, effect in enumerate(outcome.effects, start=stored.effect_count + 1):
        if isinstance(effect, Notice):
            text = render(
                transaction, stored, effect, related=outcome.effects, supply_point=point, customer=customer
            )
            allowed = transaction.library.renderer.channels(effect.kind)
            letters.append(
                {
                    "contract": stored.id,
                    "seq": seq,
                    "kind": effect.kind,
                    "date": effect.date,
                    "channel": effect.channel if effect.channel in allowed else "post",
                    "status": "pending",
                    "subject": text.subject,
                    "body": text.body,
                    "attempts": 0,
                }
            )
    return letters
