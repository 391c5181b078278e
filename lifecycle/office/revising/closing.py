"""Closing the business: the statutory notice, to every customer of a pack."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from sqlalchemy import ColumnElement, func, select

from lifecycle.contract.core.effects import Task, TaskCode
from lifecycle.contract.core.facts import CloseBusiness
from lifecycle.contract.core.state import LIVE, SUPPLYING, Contract
from lifecycle.contract.core.turn import Refusal, Turn
from lifecycle.contract.supply import termination
from lifecycle.office.book import Book, Sitting
from lifecycle.office.recording import Recorder, Submission
from lifecycle.office.revising.sweeping import Tally, sweep
from lifecycle.store import tables as t
from lifecycle.store.contracts import Stored

_TASK: TaskCode = "closure_not_notified"


@dataclass(frozen=True)
class Closed:
    pack: str
    large: bool
    notices: Tally


def close_business(book: Book, pack: str, *, end: date | None = None, by: str | None = None) -> Closed:
    """Left out, `end` is each contract's earliest. Run again, it gives notice to those who have had none."""
    with book.sitting(write=False) as sitting:
        earlier = _earlier_order(sitting, pack)
        customers = _count(sitting, pack, t.contracts.c.state.in_(LIVE))
        # Customers leave once they hear, and that must not shorten the notice of the rest.
        large = customers >= sitting.rules(pack).pack.national.closure.large_from_customers
        large = large or (earlier is not None and earlier.large)
        if end and earlier is None:
            _refuse_short_notice(sitting, pack, end, large)
    tally = Tally()
    for _ in sweep(book, pack, partial(_give_notice, end, large, by, tally), write=True, states=LIVE):
        pass
    return Closed(pack, large, tally)


def _count(sitting: Sitting, pack: str, *conditions: ColumnElement[bool]) -> int:
    return sitting.connection.scalar(select(func.count()).where(t.contracts.c.pack == pack, *conditions)) or 0


def _earlier_order(sitting: Sitting, pack: str) -> CloseBusiness | None:
    j, c = t.journal.c, t.contracts.c
    query = select(j.body).where(j.contract == c.id, c.pack == pack, j.type == "close_business")
    body = sitting.connection.scalar(query.order_by(j.entered.desc()).limit(1))
    return CloseBusiness.model_validate_json(body) if body else None


def _refuse_short_notice(sitting: Sitting, pack: str, end: date, large: bool) -> None:
    """Before anyone is told, so that a day too early for the post does not close half the book."""
    c = t.contracts.c
    by_post = _count(sitting, pack, c.state.in_(SUPPLYING), c.contact == "post")
    turn = Turn(Contract(), sitting.rules(pack), sitting.today)
    rule = termination.rule_for(turn, "closure", large=large)
    earliest = termination.if_sent_on(turn, rule, sitting.today, "post" if by_post else "email")
    if end < earliest:
        raise turn.refusal("notice_too_short", "予告期間が足りません。", rule, earliest)


def _give_notice(
    end: date | None, large: bool, by: str | None, tally: Tally, sitting: Sitting, batch: Sequence[Stored]
) -> None:
    fact = CloseBusiness(date=sitting.today, end=end, large=large)
    due = [Submission(stored.id, fact, by=by) for stored in batch if not _has_notice(stored.contract)]
    tally.sent_before += len(batch) - len(due)
    recorder = Recorder(sitting)
    recorder.prepare(due)
    for submission in due:
        try:
            recorder.record(submission)
        except Refusal as refusal:
            text = f"事業廃止の予告を出せません。個別にご対応ください。{refusal}"
            task = Task(_TASK, sitting.today, refusal.source, text, _TASK, urgent=True)
            tally.fail(sitting, submission.contract, task)
        else:
            tally.sent += 1
            sitting.writer.close_task(submission.contract, _TASK)


def _has_notice(contract: Contract) -> bool:
    return contract.termination is not None and contract.termination.cause == "closure"
