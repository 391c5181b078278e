"""A quote for a person to confirm: with its notices, its later fees, and a seal on what was shown."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from hashlib import blake2b

import msgspec

from lifecycle.basics.days import DAY
from lifecycle.basics.errors import ConflictError
from lifecycle.basics.messages import Message
from lifecycle.contract.core.effects import Effect, Entry, Note, Notice, in_force
from lifecycle.contract.core.state import Contract
from lifecycle.contract.core.step import Step
from lifecycle.contract.timers import pass_time
from lifecycle.letters.rendering import Text
from lifecycle.office import keeping
from lifecycle.office.book import Book, Transaction, again_after_deadlock, again_after_lost_race
from lifecycle.office.entering import customers, recording
from lifecycle.office.entering.recording import Recorded, Recorder, Submission
from lifecycle.office.mailing import rendering

_ONE_OFF = ("admin_fee", "cancellation_fee", "discount_clawback", "works")


class QuoteChanged(ConflictError):
    """Recording would not do what the quote showed. Nothing was stored."""


@dataclass(frozen=True)
class Preview:
    """`later` has the fees, and the waivers of fees, that follow when a start, change or end comes."""

    quote: Recorded
    notices: Sequence[tuple[Notice, Text]]
    later: Sequence[Effect]
    seal: str


def preview(transaction: Transaction, submission: Submission) -> Preview:
    recorder = Recorder(transaction, locking=False)
    recorder.prepare([submission])
    quote = recorder.quote(submission)
    stored, outcome = recorder.work(submission)
    after, version = outcome.contract, customers.version_in(stored.id, quote.number, submission.fact)
    related = [
        *(keeping.history_of(transaction, stored, lock=False).effects if outcome.is_restated else ()),
        *quote.effects,
    ]
    notices = []
    for notice in in_force(quote.effects, Notice).values():
        customer = customers.of_holder(transaction, stored.id, after, notice.holder, new=version)
        text = rendering.render(
            transaction, stored, notice, related=related, supply_point=after.supply_point, customer=customer
        )
        notices.append((notice, text))
    before = _fees_ahead(transaction, stored.pack, stored.contract)
    later = [each for each in _fees_ahead(transaction, stored.pack, outcome.contract) if each not in before]
    return Preview(quote, notices, later, _seal(submission, quote))


@again_after_lost_race  # such as the two halves of a double click
@again_after_deadlock
def confirm(book: Book, submission: Submission, *, seal: str) -> Recorded:
    """Record the fact if it is the one previewed and still does the same, or raise `QuoteChanged`."""
    with book.transaction(write=True) as transaction:
        done = recording.record(transaction, submission)
        if not done.repeated and _seal(submission, done) != seal:
            raise QuoteChanged(Message("quote_changed"))
        return done


def _seal(submission: Submission, result: Recorded) -> str:
    shown = (submission.pack, submission.fact.model_dump_json(), replace(result, bills=()))
    return blake2b(msgspec.json.encode(shown), digest_size=16).hexdigest()


def _fees_ahead(transaction: Transaction, pack: str, contract: Contract) -> list[Effect]:
    end, change = contract.last_supply_day, contract.pending
    days = (transaction.today, contract.supply_start, change.start if change else None, end and end + DAY)
    step = Step(contract.copy(), transaction.rules(pack), transaction.today)
    pass_time(step, max(filter(None, days)))
    return [
        effect
        for effect in step.effects
        if (isinstance(effect, Entry) and effect.kind in _ONE_OFF)
        or (isinstance(effect, Note) and effect.topic in _ONE_OFF)
    ]
