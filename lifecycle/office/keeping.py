"""Between the engine and the store: a contract's history on the way in, and its outcome on the way out."""

from collections.abc import Mapping
from functools import partial

from msgspec.structs import replace

from lifecycle.contract.core.effects import Notice, Withdrawal
from lifecycle.contract.core.journal import History
from lifecycle.contract.engine import Outcome
from lifecycle.office.book import Transaction
from lifecycle.office.entering import customers
from lifecycle.store import journal, outbox
from lifecycle.store.contracts import Stored
from lifecycle.store.outbox import OutboxLetter


def history_of(transaction: Transaction, stored: Stored, *, lock: bool = True) -> History:
    """With `lock`, the letters that still wait cannot go out while they may yet be withdrawn."""
    transaction.writer.flush()
    connection = transaction.connection
    stored_history = journal.history(connection, stored.id)
    history = History(
        stored_history.journal,
        stored_history.effects,
        outbox.unwritten(connection, stored.id, lock=lock),
        partial(transaction.rulebooks.as_inherited, connection, stored.pack),
    )
    return transaction.writer.completed(stored.id, history)


def worded(transaction: Transaction, outcome: Outcome) -> Outcome:
    """Whoever reads the effects gets a notice's sentences in the deployment's words."""
    for index, effect in enumerate(outcome.effects):
        if isinstance(effect, Notice) and effect.details.sentences:
            changes = transaction.cache.renderer.changes_of(effect.details)
            outcome.effects[index] = replace(effect, details=replace(effect.details, changes=changes))
    return outcome


def keep(
    transaction: Transaction,
    stored: Stored,
    outcome: Outcome,
    *,
    by: str | None = None,
    notes: Mapping[int, str | None] | None = None,
) -> None:
    """Store an outcome that has been `worded`, and put its notices in the outbox."""
    letters, first = [], stored.effect_count + 1
    # A notice that a replay makes may speak of any earlier invoice or bill.
    speaks_from = 1 if outcome.is_restated else first
    for seq, effect in enumerate(outcome.effects, start=first):
        if isinstance(effect, Notice):
            renderer = transaction.cache.renderer
            channel = effect.channel if effect.channel in renderer.channels(effect.kind) else "post"
            title = renderer.title(effect.kind)
            letters.append(
                OutboxLetter(
                    stored.id, seq, effect.kind, effect.date, channel, title, "", effect.key, speaks_from
                )
            )
        elif isinstance(effect, Withdrawal) and effect.of == "notice":
            transaction.writer.drop_letter(stored.id, effect.key, before=seq)
    if stored.stale or stored.parked:  # the run still owes it a replay, or another try
        outcome = outcome._replace(next_due=transaction.today)
    if outcome.contract.move and not stored.is_new:  # the new address comes with a day, and with no fact
        customers.update(transaction, stored, stored.contract, outcome.contract, None)
    transaction.writer.outcome(stored, outcome, letters, by=by, notes=notes or {})
