"""What the daily run makes of one contract."""

from lifecycle.contract import engine
from lifecycle.office import keeping
from lifecycle.office.book import Transaction
from lifecycle.store.contracts import Stored


def days_outcome(transaction: Transaction, stored: Stored, *, lock: bool) -> engine.Outcome:
    """After a replay, if one is owed. Without `lock` the caller has seen that its pack is unedited."""
    rules = transaction.rules_to_apply(stored.pack) if lock else transaction.rules(stored.pack)
    today = transaction.today
    if stored.stale:
        history = keeping.history_of(transaction, stored, lock=lock)
        restated = engine.restate(
            stored.contract, rules=rules, today=today, history=history, rate_from=stored.stale_from
        )
        outcome = engine.run(restated.contract, rules=rules, today=today).after(restated)
    else:
        outcome = engine.run(stored.contract, rules=rules, today=today, in_place=True)
    return keeping.worded(transaction, outcome)
