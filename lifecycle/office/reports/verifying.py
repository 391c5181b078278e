"""Checking the book against itself: every journal is replayed and compared with what is stored."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from lifecycle.basics.days import LAST_DAY
from lifecycle.basics.errors import LifecycleError
from lifecycle.contract.core import collection_machine
from lifecycle.contract.core.effects import Entry
from lifecycle.contract.core.journal import History
from lifecycle.contract.core.state import Contract
from lifecycle.contract.core.step import Step
from lifecycle.contract.correcting import carry_memos
from lifecycle.contract.reconciling.ledger import entry_differences
from lifecycle.contract.replay import replay
from lifecycle.office import keeping
from lifecycle.office.book import Book, Transaction
from lifecycle.office.setup import upgrading
from lifecycle.office.sharing import share
from lifecycle.store import contracts, journal, ledger, rewinding, sweeps
from lifecycle.store.contracts import Stored
from lifecycle.store.fingerprints import packs_applied
from lifecycle.terms.rulebook import Rulebook

BATCH_SIZE = 200
_UNREADABLE = (LifecycleError, ValueError, LookupError, TypeError)


@dataclass(frozen=True)
class VerifyReport:
    """`awaiting_run` counts the contracts that were not replayed, because the next run is to correct them.

    `to_upgrade` are the contracts of an earlier release that this one would work differently.
    """

    checked: int
    awaiting_run: int
    faults: tuple[str, ...]
    to_upgrade: tuple[str, ...] = ()


def verify(book: Book) -> VerifyReport:
    with book.transaction(write=False) as transaction:
        faults = list(_book_faults(transaction))
        ranges = contracts.id_ranges(transaction.connection, BATCH_SIZE)
    parts = [part for _, part in share(book, _check, ranges)]
    return VerifyReport(
        sum(part.checked for part in parts),
        sum(part.awaiting_run for part in parts),
        (*faults, *(fault for part in parts for fault in part.faults)),
        tuple(dict.fromkeys(id for part in parts for id in part.to_upgrade)),
    )


def _check(transaction: Transaction, ids: tuple[str, str]) -> VerifyReport:
    batch, to_upgrade = contracts.in_range(transaction.connection, *ids), list[str]()
    if sweeps.unfinished(transaction.connection):  # which may yet mark any of them
        batch = [replace(each, stale=True) for each in batch]
    faults = _batch_faults(transaction, batch, to_upgrade)
    return VerifyReport(
        len(batch), sum(each.stale for each in batch), tuple(faults), tuple(sorted(to_upgrade))
    )


def _book_faults(transaction: Transaction) -> Iterator[str]:
    if fault := transaction.cache.choice.fault:
        yield str(fault)
    for id in rewinding.worked_past(transaction.connection, transaction.today):
        yield f"contract {id}: it was worked past today, {transaction.today}. See `lifecycle clock --help`"
    for pack in packs_applied(transaction.connection):
        try:
            if edited := transaction.rulebooks.edited(transaction.connection, pack):
                yield str(edited)
        except LifecycleError as error:
            yield str(error)
    for table, id in contracts.orphans(transaction.connection):
        yield f"{table} has rows for {id}, which is no contract"


def _batch_faults(transaction: Transaction, batch: Sequence[Stored], to_upgrade: list[str]) -> list[str]:
    try:
        return _read_and_compare(transaction, batch, to_upgrade)
    except _UNREADABLE as error:
        if len(batch) == 1:
            return [f"contract {batch[0].id}: cannot be read or replayed: {str(error)[:200]}"]
        return [fault for stored in batch for fault in _batch_faults(transaction, [stored], to_upgrade)]


def _read_and_compare(transaction: Transaction, batch: Sequence[Stored], to_upgrade: list[str]) -> list[str]:
    connection, ids = transaction.connection, [stored.id for stored in batch]
    histories, ledgers = journal.histories(connection, ids), ledger.of_contracts(connection, ids)
    copies = contracts.copied_columns(connection, ids)
    faults = {
        stored.id: list(_row_faults(stored, histories[stored.id], ledgers[stored.id], copies[stored.id]))
        for stored in batch
    }
    # One stage at a time, and like beside like, which keeps the processor's caches warm.
    for stored in sorted(batch, key=lambda stored: stored.pack):
        if stored.view.inherited:
            history = keeping.history_of(transaction, stored, lock=False)
            kept = upgrading.what_stays(transaction, stored, history, None)
            to_upgrade += (
                [stored.id] if any(upgrading.differences(transaction, stored, history, kept)) else []
            )
        elif not stored.stale:
            faults[stored.id] += replay_faults(
                stored.view, histories[stored.id], transaction.rules(stored.pack)
            )
    return [f"contract {id}: {fault}" for id, own in faults.items() for fault in own]


def _row_faults(
    stored: Stored, history: History, rows: Sequence[ledger.PostedEntry], copied: Mapping[str, object]
) -> Iterator[str]:
    yield from _ledger_faults(stored, stored.view, history, rows)
    for name, value in contracts.columns_of(stored.view).items():
        if copied[name] != value:
            yield f"its {name} column is not its snapshot's"


def _ledger_faults(
    stored: Stored, contract: Contract, history: History, rows: Sequence[ledger.PostedEntry]
) -> Iterator[str]:
    if ledger.seal_of(rows) != stored.seal:
        yield "its ledger rows are not the ones that were posted"
    entries = {seq: each for seq, each in enumerate(history.effects, start=1) if isinstance(each, Entry)}
    for row in rows:
        entry = entries.pop(row.seq, None)
        if entry is None or (entry.date, entry.kind, entry.yen) != (row.date, row.kind, row.yen):
            yield f"ledger row {row.seq} ({row.kind}, {row.yen} yen) is not the entry that was made"
    yield from (f"ledger row {seq} is missing" for seq in entries)
    if (total := sum(row.yen for row in rows if row.kind != "deposit")) != contract.account.balance:
        yield f"its ledger adds up to {total}, but its balance is {contract.account.balance}"
    if len(history.effects) != stored.effect_count:
        yield f"it has {len(history.effects)} effects, but {stored.effect_count} were made"


def replay_faults(contract: Contract, history: History, rules: Rulebook) -> Iterator[str]:
    again = replay(history.journal, rules=rules, today=contract.clock)
    kept = contract.copy() if contract.account.receivables else contract
    carry_memos(contract, again)
    # Whether a receivable has fallen due depends on the day of looking, which may be later than the clock.
    for each in (kept, again.contract):
        collection_machine.fire_all(Step(each, rules, LAST_DAY), "fall_due")
    for name in Contract.__struct_fields__ if again.contract != kept else ():
        if getattr(again.contract, name) != getattr(kept, name):
            yield f"its snapshot's {name} is not what its journal gives"
    posted, due = entry_differences(history.effects, again.effects)
    for key in sorted(posted.keys() | due.keys()):
        yield f"{key} is posted as {_shown(posted.get(key))}; its journal gives {_shown(due.get(key))}"


def _shown(entry: Entry | None) -> str:
    return f"{entry.yen} yen on {entry.date}" if entry else "nothing"
