"""Working the contracts of an earlier release by this one's rules: what would differ, and posting it."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass

from msgspec.structs import replace

from lifecycle.basics.errors import LifecycleError
from lifecycle.contract import engine, inheritance
from lifecycle.contract.core.effects import Entry, in_force
from lifecycle.contract.core.journal import History, Inherited
from lifecycle.contract.core.state import UNDONE
from lifecycle.contract.core.step import guarded
from lifecycle.office import keeping
from lifecycle.office.book import Book, Transaction
from lifecycle.office.entering import follow_ups
from lifecycle.store import contracts
from lifecycle.store.contracts import Stored

BATCH_SIZE = 200


@dataclass(frozen=True)
class Difference:
    """`yen` is what it adds to the contract's balance. One that moves a date or only the tax adds none."""

    contract: str
    date: datetime.date
    what: str
    before: int
    after: int
    yen: int


@dataclass(frozen=True)
class UpgradeReport:
    """`contracts` counts those that an earlier release worked. `failures` could not be replayed, and wait."""

    contracts: int
    differences: tuple[Difference, ...]
    yen: int
    applied: bool
    failures: tuple[str, ...] = ()


def upgrade(book: Book, *, apply: bool = False, since: datetime.date | None = None) -> UpgradeReport:
    count, found, failures, after = 0, list[Difference](), list[str](), ""
    while True:
        with book.transaction(write=apply) as transaction:
            batch = contracts.inherited(transaction.connection, after=after, limit=BATCH_SIZE, lock=apply)
            if not batch:
                return UpgradeReport(
                    count, tuple(found), sum(each.yen for each in found), apply, tuple(failures)
                )
            for stored in batch:
                try:
                    history = keeping.history_of(transaction, stored, lock=apply)
                    kept = what_stays(transaction, stored, history, since)
                    differing = list(differences(transaction, stored, history, kept))
                    if apply:
                        _apply(transaction, stored, history, kept)
                except (LifecycleError, ValueError, LookupError, TypeError) as error:
                    failures.append(f"contract {stored.id}: {str(error)[:200]}")
                else:
                    found += differing
        count, after = count + len(batch), batch[-1].id


def what_stays(
    transaction: Transaction, stored: Stored, history: History, since: datetime.date | None
) -> Inherited:
    rules, today = transaction.rules(stored.pack), transaction.today
    old = guarded(stored.contract.inherited)
    kept = inheritance.journalled(history) or inheritance.inherit(old, history, rules=rules, today=today)
    earlier = {
        e.bill.start for e in in_force(history.effects, Entry).values() if e.bill and since and e.date < since
    }
    return replace(kept, date=today, bills=tuple(each for each in kept.bills if each.bill.start in earlier))


def differences(
    transaction: Transaction, stored: Stored, history: History, kept: Inherited
) -> Iterator[Difference]:
    contract, today = stored.contract, transaction.today
    for each in inheritance.differences(contract, history, kept, rules=transaction.rules(stored.pack)):
        yield Difference(stored.id, *each)
    for receipt in follow_ups.receipts_to_reopen(transaction, stored.id, history.journal, strict=False):
        yield Difference(stored.id, receipt.date, f"仮受金 {receipt.id} に戻す入金", 0, receipt.yen, 0)
    for home, cause in _homes_amiss(transaction, history).items():
        yield Difference(stored.id, today, f"転居先の契約 {home}: {cause}", 0, 0, 0)


def _homes_amiss(transaction: Transaction, history: History) -> dict[str, str]:
    """An earlier release opened a new home for each move as first entered, whatever was voided later."""
    opened = follow_ups.homes([entry for entry in history.journal if entry.type != "void"])
    standing = follow_ups.homes(history.journal)
    if opened.keys() == standing.keys():
        return {}
    found = {each.id: each.state for each in contracts.by_id(transaction.connection, {*opened, *standing})}
    amiss = {id: "引越しは取消し済み" for id in found if id not in standing and found[id] not in UNDONE}
    return amiss | {id: "契約が未登録" for id in standing if id not in found}


def _apply(transaction: Transaction, stored: Stored, history: History, kept: Inherited) -> None:
    rules, today = transaction.rules_to_apply(stored.pack), transaction.today
    outcome = engine.restate(stored.contract, rules=rules, today=today, history=history, acts=[kept])
    outcome.contract.inherited = None
    keeping.keep(transaction, stored, keeping.worded(transaction, outcome))
    for receipt in follow_ups.receipts_to_reopen(transaction, stored.id, history.journal, strict=False):
        follow_ups.reopen(transaction, receipt)
    for home, cause in _homes_amiss(transaction, history).items():
        transaction.writer.open_task(stored.id, follow_ups.check_new_home(home, today, cause))
