"""Making a shadow book live. Each contract starts its account afresh, from the old system's balance."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from lifecycle.basics.errors import ConflictError, LifecycleError, NotFoundError
from lifecycle.basics.messages import Message
from lifecycle.contract import engine
from lifecycle.contract.core.state import ENDED, SUPPLYING
from lifecycle.contract.core.step import Refusal
from lifecycle.contract.events import BaseFact
from lifecycle.office import keeping
from lifecycle.office.book import Transaction
from lifecycle.office.entering.recording import Recorder, Submission
from lifecycle.store import book as book_row
from lifecycle.store import contracts, outbox, receipts
from lifecycle.store.contracts import Stored

BATCH_SIZE = 500


class Balance(NamedTuple):
    """Where the old system leaves a contract. `brought` are its open invoices and its credit."""

    billed_through: date | None = None
    brought: Sequence[BaseFact] = ()


@dataclass
class CutOverReport:
    """`owed` and `credit` are to agree with the old system's ledger.

    `bills_to_issue` are those of periods that have ended and that the old system has not billed.
    """

    day: date
    contracts: int = 0
    owed: int = 0
    credit: int = 0
    overdue_contracts: int = 0
    bills_to_issue: int = 0
    letters_dropped: int = 0
    is_live: bool = False


def cut_over(
    transaction: Transaction, balances: Mapping[str, Balance], report: CutOverReport, *, by: str | None
) -> Iterator[tuple[str, LifecycleError]]:
    """Yields each contract that cannot be cut over, with the cause. The caller then rolls back."""
    connection = transaction.connection
    if not transaction.is_shadow:
        raise ConflictError(Message("not_a_shadow"))
    if waiting := receipts.waiting(connection):
        raise ConflictError(Message("cut_over_suspense", count=len(waiting)))
    report.letters_dropped = sum(outbox.count_unsent(connection, each)[0] for each in ("email", "post"))
    after, unknown = "", set(balances)
    while batch := contracts.page(connection, after=after, limit=BATCH_SIZE):
        after, brought = batch[-1].id, list[Submission]()
        for stored in batch:
            unknown.discard(stored.id)
            if stored.id not in balances and stored.state in (*SUPPLYING, *ENDED):
                yield stored.id, ConflictError(Message("cut_over_no_row", id=stored.id))
                continue
            balance = balances.get(stored.id, Balance())
            try:
                _start_afresh(transaction, stored, balance.billed_through)
            except Refusal as refusal:
                yield stored.id, refusal
            else:
                brought += (Submission(stored.id, fact, by=by) for fact in balance.brought)
        recorder = Recorder(transaction)
        recorder.prepare(brought)
        for submission in brought:
            try:
                recorder.record(submission)
            except Refusal as refusal:
                yield submission.contract, refusal
        transaction.writer.flush()
        _count(report, contracts.by_id(connection, [stored.id for stored in batch]))
    yield from ((id, NotFoundError(Message("cut_over_unknown", id=id))) for id in sorted(unknown))
    book_row.end_shadow(connection)


def _start_afresh(transaction: Transaction, stored: Stored, billed_through: date | None) -> None:
    rules, history = transaction.rules_to_apply(stored.pack), keeping.history_of(transaction, stored)
    outcome = engine.cut_over(
        stored.contract, billed_through, rules=rules, today=transaction.today, history=history
    )
    keeping.keep(transaction, stored, keeping.worded(transaction, outcome))


def _count(report: CutOverReport, batch: Sequence[Stored]) -> None:
    for contract in (stored.contract for stored in batch):
        account, meter = contract.account, contract.metering
        report.contracts += 1
        report.owed += sum(each.unpaid for each in account.receivables)
        report.credit += account.credit
        report.overdue_contracts += bool(account.overdue(report.day))
        report.bills_to_issue += 0 if meter.billing == "external" else len(meter.open)
