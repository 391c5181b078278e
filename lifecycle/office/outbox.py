"""Storing an outcome, with each of its notices rendered into the outbox."""

from collections.abc import Sequence

from lifecycle.contract.effects import Effect, Notice
from lifecycle.contract.engine import Outcome
from lifecycle.contract.particulars import Customer
from lifecycle.letters.rendering import Text
from lifecycle.office.book import Sitting
from lifecycle.store import tables as t
from lifecycle.store.contracts import Stored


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


def store(
    sitting: Sitting,
    stored: Stored,
    outcome: Outcome,
    *,
    customer: Customer | None = None,
    by: str | None = None,
    note: str | None = None,
) -> None:
    """Everything is rendered before anything is written, so a template that fails leaves no trace."""
    letters, renderer = [], sitting.library.renderer
    for seq, effect in enumerate(outcome.effects, start=stored.effect_count + 1):
        if isinstance(effect, Notice):
            point = outcome.contract.supply_point
            text = render(
                sitting, stored, effect, related=outcome.effects, supply_point=point, customer=customer
            )
            letters.append(
                {
                    "contract": stored.id,
                    "seq": seq,
                    "kind": effect.kind,
                    "date": effect.date,
                    "channel": effect.channel if effect.channel in renderer.channels(effect.kind) else "post",
                    "status": "pending",
                    "subject": text.subject,
                    "body": text.body,
                    "attempts": 0,
                }
            )
    if customer:
        sitting.writer.customer(stored, customer)
    sitting.writer.outcome(stored, outcome, by=by, note=note)
    for letter in letters:
        sitting.writer.append(t.outbox, letter)
