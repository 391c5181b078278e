"""Closing the business: the statutory notice, to every customer of a pack."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from lifecycle.contract.core.effects import Task, TaskCode
from lifecycle.contract.core.state import LIVE, SUPPLYING, Contract
from lifecycle.contract.core.step import Refusal, Step
from lifecycle.contract.events.stopping.close_business import CloseBusiness
from lifecycle.contract.supply import termination
from lifecycle.office.book import Book, Transaction
from lifecycle.office.entering.recording import Recorder, Submission
from lifecycle.office.revising.batches import NoticeCounts, in_batches
from lifecycle.store import contracts, journal
from lifecycle.store.contracts import Stored

_TASK: TaskCode = "closure_not_notified"


@dataclass(frozen=True)
class Closed:
    pack: str
    large: bool
    notices: NoticeCounts


def close_business(book: Book, pack: str, *, end: date | None = None, by: str | None = None) -> Closed:
    """Left out, `end` is each contract's earliest. Run again, it gives notice to those who have had none."""
    with book.transaction(write=False) as transaction:
        earlier = _earlier_order(transaction, pack)
        customers = contracts.count(transaction.connection, pack=pack, states=LIVE)
        # Customers leave once they hear, and that must not shorten the notice of the rest.
        large = customers >= transaction.rules(pack).pack.national.closure.large_from_customers
        large = large or (earlier is not None and earlier.large)
        if end and earlier is None:
            _refuse_short_notice(transaction, pack, end, large)
    counts = NoticeCounts()
    for _ in in_batches(book, pack, partial(_give_notice, end, large, by, counts), write=True, states=LIVE):
        pass
    return Closed(pack, large, counts)


def _earlier_order(transaction: Transaction, pack: str) -> CloseBusiness | None:
    entry = journal.latest_in_pack(transaction.connection, pack, type="close_business")
    return entry.item if entry and isinstance(entry.item, CloseBusiness) else None


def _refuse_short_notice(transaction: Transaction, pack: str, end: date, large: bool) -> None:
    """Before anyone is told, so that a day too early for the post does not close half the book."""
    by_post = contracts.count(transaction.connection, pack=pack, states=SUPPLYING, contact="post")
    step = Step(Contract(), transaction.rules(pack), transaction.today)
    rule = termination.rule_for(step, "closure", large=large)
    earliest = termination.if_sent_on(step, rule, transaction.today, "post" if by_post else "email")
    if end < earliest:
        raise step.refusal("notice_too_short", "予告期間が足りません。", rule, earliest)


def _give_notice(
    end: date | None,
    large: bool,
    by: str | None,
    counts: NoticeCounts,
    transaction: Transaction,
    batch: Sequence[Stored],
) -> None:
    fact = CloseBusiness(date=transaction.today, end=end, large=large)
    due = [Submission(stored.id, fact, by=by) for stored in batch if not _has_notice(stored.contract)]
    counts.sent_before += len(batch) - len(due)
    recorder = Recorder(transaction)
    recorder.prepare(due)
    for submission in due:
        try:
            recorder.record(submission)
        except Refusal as refusal:
            text = f"事業廃止の予告を出せません。個別にご対応ください。{refusal}"
            task = Task(_TASK, transaction.today, refusal.source, text, _TASK, urgent=True)
            counts.fail(transaction, submission.contract, task)
        else:
            counts.sent += 1
            transaction.writer.close_task(submission.contract, _TASK)


def _has_notice(contract: Contract) -> bool:
    return contract.termination is not None and contract.termination.cause == "closure"
