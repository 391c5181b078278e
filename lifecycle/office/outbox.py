"""Rendering an outcome's notices for the outbox."""

from collections.abc import Sequence

from lifecycle.contract.core.effects import Effect, Notice
from lifecycle.contract.core.particulars import Customer
from lifecycle.contract.engine import Outcome
from lifecycle.letters.rendering import Text
from lifecycle.office.book import Sitting
from lifecycle.store.contracts import Stored, Values


def render(
    sitting: Sitting,
    stored: Stored,
    notice: Notice,
    *,
    related: Sequence[Effect] = (),
    supply_point: str | None,
    customer: Customer | None = None,
) -> Text:
    return sitting.library.renderer.render(
        notice=notice,
        related=related,
        contract_id=stored.id,
        supply_point=supply_point,
        customer=customer or stored.customer,
        issuer=sitting.library.deployment.issuer_for(stored.pack),
        rules=sitting.rules(stored.pack),
    )


def letters_of(
    sitting: Sitting, stored: Stored, outcome: Outcome, customer: Customer | None = None
) -> list[Values]:
    """The outbox rows for an outcome. Nothing is written yet, so a template that fails leaves no trace."""
    letters, point = [], outcome.contract.supply_point
    for seq, effect in enumerate(outcome.effects, start=stored.effect_count + 1):
        if isinstance(effect, Notice):
            text = render(
                sitting, stored, effect, related=outcome.effects, supply_point=point, customer=customer
            )
            allowed = sitting.library.renderer.channels(effect.kind)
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
