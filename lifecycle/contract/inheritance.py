"""Contracts that an earlier release worked: what stays as it was, and what this release would change."""

from datetime import date
from typing import NamedTuple

from msgspec.structs import replace

from lifecycle.contract.core import words
from lifecycle.contract.core.account import NOT_ASKED
from lifecycle.contract.core.effects import CreditNote, Entry, Notice, Task, in_force, tax_added
from lifecycle.contract.core.journal import History, Inherited, JournalEntry, KeptBill
from lifecycle.contract.core.state import Contract, Inheritance
from lifecycle.contract.events.relief import Relief
from lifecycle.contract.reconciling.ledger import entry_differences
from lifecycle.contract.replay import Occasion, replay
from lifecycle.terms.rulebook import Rulebook


def journalled(history: History) -> Inherited | None:
    return next((e.item for e in reversed(history.journal) if isinstance(e.item, Inherited)), None)


def inherit(old: Inheritance, history: History, *, rules: Rulebook, today: date) -> Inherited:
    """Fix each old grant at what the ledger shows, and keep every bill that would now be rated otherwise."""
    journal, effects = history.journal[: old.entries], history.effects[: old.effects]
    posted = in_force(effects, Entry)
    then = history.rules_when_inherited() if history.rules_when_inherited else rules
    occasion = Occasion(posted={**posted, **in_force(effects, Notice)})
    again = replay(journal, rules=then, today=max(e.entered for e in journal), occasion=occasion)
    rated = {key: entry.yen for key, entry in in_force(again.effects, Entry).items()}
    bills = (
        KeptBill(e.bill, rated.get(key)) for key, e in posted.items() if e.bill and rated.get(key) != e.yen
    )
    relief = {number: tuple(e.shares) for number, e in again.decided.items() if isinstance(e, Relief)}
    return Inherited(today, old.entries, relief, tuple(bills))


class Difference(NamedTuple):
    """Something that this release would have otherwise. `yen` is what that adds to the balance."""

    date: date
    what: str
    before: int = 0
    after: int = 0
    yen: int = 0


def differences(before: Contract, history: History, kept: Inherited, *, rules: Rulebook) -> list[Difference]:
    """As of the last day on which the contract was worked."""
    journal, day = (
        [
            *history.journal,
            JournalEntry(len(history.journal) + 1, before.clock, replace(kept, date=before.clock)),
        ],
        before.clock,
    )
    again = replay(journal, rules=rules, today=day)
    after, found = again.contract, []
    wrong, right = entry_differences(history.effects, again.effects)
    for key, entry in (wrong | right).items():
        was, now = (each[key].yen if key in each else 0 for each in (wrong, right))
        found.append(
            Difference(entry.date, entry.label, was, now, 0 if entry.kind == "deposit" else now - was)
        )
    booked = in_force(history.effects, CreditNote)
    for key, note in in_force(again.effects, CreditNote).items():
        if key not in booked and (tax := sum(tax_added(note).values())):
            what = f"仮受消費税（請求番号 {note.returned.invoice} の{words.CREDIT_CAUSES[note.cause]}）"
            found.append(Difference(note.date, what, 0, tax))
    if before.account.balance == after.account.balance:
        due_then, due_now = _due_by_day(before), _due_by_day(after)
        for due in (each for each in due_then | due_now if due_then.get(each) != due_now.get(each)):
            what = "改めて請求する未払額" if due == NOT_ASKED else "この日が支払期日の未払額"
            found.append(
                Difference(day if due == NOT_ASKED else due, what, due_then.get(due, 0), due_now.get(due, 0))
            )
    if _standing(before) != _standing(after):
        found.append(Difference(day, f"状態: {_standing(before)} → {_standing(after)}"))
    told = {effect.key for effect in history.effects}
    checks = (
        e for e in in_force(again.effects, Task).values() if e.code == "check_customer" and e.key not in told
    )
    return sorted([*found, *(Difference(day, each.text) for each in checks)])


def _due_by_day(contract: Contract) -> dict[date, int]:
    yen: dict[date, int] = {}
    for each in contract.account.dues():
        yen[each.part.due] = yen.get(each.part.due, 0) + each.part.unpaid
    return yen


def _standing(contract: Contract) -> str:
    return words.STATES[contract.state] + (f"（最終日 {day}）" if (day := contract.last_supply_day) else "")
