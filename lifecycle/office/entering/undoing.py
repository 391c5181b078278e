"""Taking a whole import back: its facts are voided, and whatever else it brought is taken out again."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from lifecycle.basics.batches import batches
from lifecycle.basics.errors import ConflictError, NotFoundError
from lifecycle.basics.messages import Message
from lifecycle.contract import engine
from lifecycle.contract.core.account import Debit
from lifecycle.contract.core.effects import Note
from lifecycle.contract.core.journal import JournalEntry, standing
from lifecycle.contract.core.step import Refusal
from lifecycle.contract.events import BaseFact
from lifecycle.contract.events.correcting.void import Void
from lifecycle.office import keeping
from lifecycle.office.book import Transaction
from lifecycle.office.entering import customers, recording
from lifecycle.office.running import forecasting
from lifecycle.office.running.forecasting import Forecast
from lifecycle.office.setup import figures
from lifecycle.store import contracts, debits, imports, journal, keys, mandates, months, receipts, removing
from lifecycle.store.database import overwrite_deleted_text
from lifecycle.store.imports import AtTheBank, Import, Item

BATCH_SIZE = 500


@dataclass(frozen=True)
class UndoReport:
    """How many of each thing were taken back, and what that does to bills by the end of the next run."""

    undone: Import
    facts: int
    contracts: int
    figures: int
    receipts: int
    debits: int
    forecast: Forecast


def undo(transaction: Transaction, id: int | None, *, by: str | None) -> UndoReport:
    """Raises `ConflictError` if any part cannot be taken back, and the caller then rolls back."""
    connection, today = transaction.connection, transaction.today
    found = imports.find(connection, id)
    if found is None:
        raise NotFoundError(Message("nothing_to_undo") if id is None else Message("no_such_import", id=id))
    if found.undone:
        raise ConflictError(Message("import_undone", id=found.id, day=found.undone))
    since, items = imports.newest(connection), defaultdict(list)
    for item in imports.items(connection, found.id):
        items[item.what].append(item)
    voiding = _Voiding(transaction, found.id, by)

    removed = _remove_opened(transaction, found.id, items["fact"])
    voiding.void([each for each in items["fact"] if each.contract not in removed])
    for batch in batches(items["fact"], BATCH_SIZE):
        keys.free(connection, [each.key for each in batch])
    for item in items["receipt"]:
        for receipt in (item.number, *receipts.parts_of(connection, item.number)):
            _take_out_of_suspense(transaction, voiding, receipt)
    for batch in batches(items["debit"], BATCH_SIZE):
        _unanswer(transaction, batch)
    for batch in batches(items["task"], BATCH_SIZE):
        imports.forget_tasks(connection, [each.number for each in batch], day=today, by=by)

    before = transaction.rulebooks.market(connection)
    imports.mark_undone(connection, found.id, day=today, by=by)
    changed = figures.follow_changes(transaction, before)
    if changed:
        forecast = forecasting.NextRun.seen_in(transaction).forecast(transaction)
    else:
        forecast = forecasting.after_facts(transaction, voiding.contracts, since.effect, forecasting.Tally())
    counts = (voiding.count, len(removed), changed, len(items["receipt"]), len(items["debit"]))
    return UndoReport(replace(found, undone=today, undone_by=by), *counts, forecast)


class _Voiding:
    def __init__(self, transaction: Transaction, id: int, by: str | None) -> None:
        self._transaction, self.id, self.by = transaction, id, by
        self.contracts: set[str] = set()
        self.count = 0

    def void(self, facts: Sequence[Item]) -> None:
        """A fact that was voided since needs nothing. One that was put right is voided as it stands."""
        own = {(each.contract, each.number) for each in facts}
        for _, contract, number, _ in facts:
            self._transaction.writer.flush()
            entries = journal.of_contracts(self._transaction.connection, [contract])[contract]
            fact, standing_now = entries[number - 1].item, standing(entries)
            if isinstance(fact, Void):
                if (contract, fact.strikes) not in own:
                    raise ConflictError(Message("undo_void", id=self.id, contract=contract, number=number))
            elif any(each.number == number for each in standing_now):
                try:
                    self._record(contract, number)
                except (Refusal, ConflictError) as cause:
                    why = Message(
                        "undo_refused", id=self.id, contract=contract, number=number, cause=cause.args[0]
                    )
                    raise ConflictError(why) from None
            elif any(_bounces(each, number) for each in standing_now):
                raise ConflictError(Message("undo_bounced", id=self.id, contract=contract, number=number))

    def _record(self, contract: str, number: int) -> None:
        void = Void.of_number(number, day=self._transaction.today, note=f"取込 {self.id} の取消し")
        recording.record(self._transaction, recording.Submission(contract, void, by=self.by))
        self.contracts.add(contract)
        self.count += 1


def _bounces(entry: JournalEntry, number: int) -> bool:
    return isinstance(entry.item, BaseFact) and entry.type != "void" and entry.item.strikes == number


def _remove_opened(transaction: Transaction, id: int, facts: Sequence[Item]) -> set[str]:
    """An opening cannot be voided, and the mended file needs the contract's id. So it is removed whole."""
    connection, today = transaction.connection, transaction.today
    opened = [each.contract for each in facts if each.number == 1]
    own = {(each.contract, each.number) for each in facts}
    for ids in batches(opened, BATCH_SIZE):
        if written := removing.written_to(connection, ids):
            raise ConflictError(Message("undo_written_to", id=id, contract=min(written)))
        if closed := removing.booked_through(connection, ids, months.closed_through(connection)):
            raise ConflictError(Message("undo_month_closed", id=id, contract=min(closed)))
        if asked := debits.of_contracts(connection, ids):
            raise ConflictError(Message("undo_debited", id=id, contract=asked[0].contract))
        for contract, entries in journal.of_contracts(connection, ids).items():
            for number, _, item in standing(entries):
                if isinstance(item, BaseFact) and item.type != "void" and (contract, number) not in own:
                    raise ConflictError(Message("undo_in_use", id=id, contract=contract, number=number))
        for stored in contracts.by_id(connection, ids):
            _take_back_shared_details(transaction, stored)
        transaction.writer.flush()
        overwrite_deleted_text(connection)
        text = f"取込 {id} の取消しにより、契約を削除しました。"
        removing.remove(
            connection, {e: Note(f"removed:{e}", today, "", text, "undo") for e in ids}, today=today
        )
    return set(opened)


def _take_back_shared_details(transaction: Transaction, stored: contracts.Stored) -> None:
    before, after = stored.contract, stored.contract
    if any(holder.customer_id for holder in before.holders):
        for holder in after.holders:
            holder.versions = []
        customers.update(transaction, stored, before, after, None)


def _take_out_of_suspense(transaction: Transaction, voiding: _Voiding, id: int) -> None:
    receipt = receipts.lock(transaction.connection, id)
    assert receipt is not None
    if receipt.contract and receipt.entry:  # the void puts it back in suspense
        voiding.void([Item("fact", receipt.contract, int(receipt.entry.removeprefix("payment#")))])
    elif receipt.closed:
        raise ConflictError(Message("undo_returned", id=voiding.id, receipt=id, day=receipt.closed))
    receipts.take_back(transaction.connection, id, day=transaction.today, by=voiding.by)
    transaction.writer.close_task("", f"suspense:{id}")


def _unanswer(transaction: Transaction, answers: Sequence[Item]) -> None:
    """The debits are at the bank again, as they were before its result came."""
    connection, today = transaction.connection, transaction.today
    transaction.writer.flush()
    imports.unanswer(connection, answers)
    before = [(each.contract, AtTheBank.before(each)) for each in answers]
    mandates.set_accounts(connection, {id: each.account for id, each in before})
    asked: dict[str, list[Debit]] = defaultdict(list)
    for id, each in before:
        asked[id] += each.debits
    for stored in contracts.by_id(connection, asked, lock=True):
        contract = stored.contract
        awaited = sorted([*contract.debits, *asked[stored.id]], key=lambda each: each.day)
        outcome = engine.note_debits(contract, awaited, rules=transaction.rules(stored.pack), today=today)
        keeping.keep(transaction, stored, outcome._replace(next_due=today))
    transaction.writer.flush()
