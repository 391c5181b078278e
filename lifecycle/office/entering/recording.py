"""Taking facts in: idempotency, and whatever reaches beyond a single contract."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from hashlib import blake2b
from typing import NamedTuple

from lifecycle.basics.days import DAY
from lifecycle.basics.errors import ConflictError, InputError, NotFoundError, Problem
from lifecycle.basics.fields import CONTRACT_ID
from lifecycle.basics.messages import Message
from lifecycle.contract import engine
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import Effect
from lifecycle.contract.core.state import BEFORE_SUPPLY, LIVE, UNDONE, Contract
from lifecycle.contract.core.step import Refusal, Step
from lifecycle.contract.events import BaseFact, parse_fact
from lifecycle.contract.events.about_customer import AboutCustomer
from lifecycle.contract.events.correcting.void import Void
from lifecycle.contract.events.joining.apply import Apply
from lifecycle.contract.events.leaving.move_house import MoveHouse
from lifecycle.contract.events.metered import Span
from lifecycle.contract.events.opening import Opening
from lifecycle.contract.reports.coming_bills import coming_bills
from lifecycle.contract.reports.dates import Dates, key_dates
from lifecycle.office import keeping
from lifecycle.office.book import Book, Transaction, again_after_deadlock, again_after_lost_race
from lifecycle.office.entering import customers, follow_ups
from lifecycle.store import contracts, keys, outbox
from lifecycle.store import effects as stored_effects
from lifecycle.store.contracts import Stored
from lifecycle.store.holding import NeedsTheLock
from lifecycle.store.keys import UsedKey
from lifecycle.store.searching import searchable
from lifecycle.terms.rulebook import Rulebook

MAX_KEY_LENGTH = 200
# The events by which a contract lays claim to days at its supply point.
_CLAIMS = (
    "apply", "adopt", "accept", "matched", "reschedule_start", "cancel", "move_house", "switch_out",
    "withdraw_cancellation", "void",
)  # fmt: skip


class Submission(NamedTuple):
    """A fact for a contract. The fact that opens one names its `pack`."""

    contract: str
    fact: BaseFact
    key: str | None = None
    pack: str | None = None
    by: str | None = None
    is_from_a_file: bool = False


@dataclass(frozen=True)
class Recorded:
    """What a fact did, or for a quote would do. `repeated` says that its key had been used before.

    A quote for usage has the `bills` that the run would make: each one's entry, or the task that holds it.
    """

    contract: str
    number: int
    state: str
    dates: Dates
    balance: int
    effects: Sequence[Effect]
    repeated: bool = False
    bills: Sequence[Effect] = field(default=(), compare=False)


class Recorder:
    """Records facts in one transaction. A fact that raises leaves nothing behind, and the next goes on."""

    def __init__(self, transaction: Transaction, *, locking: bool = True) -> None:
        self._transaction = transaction
        self._locking = locking
        self._contracts: dict[str, Stored] = {}
        self._keys: dict[str, UsedKey] = {}
        self._points: dict[str, dict[str, Stored]] = {}

    def prepare(self, submissions: Sequence[Submission]) -> None:
        """Read what a batch will need in a few queries, and forget the batch before it."""
        for each in submissions:
            check(each)
        connection = self._transaction.connection
        self._transaction.writer.flush()
        ids = {each.contract for each in submissions}
        self._contracts = {each.id: each for each in contracts.by_id(connection, ids, lock=self._locking)}
        self._keys = keys.used(connection, {each.key for each in submissions if each.key})
        self._points = {}
        self._read_points(point for each in submissions if (point := each.fact.given("supply_point")))

    def _read_points(self, points: Iterable[str]) -> None:
        if missing := set(points) - self._points.keys():
            self._transaction.writer.flush()
            self._points |= {point: {} for point in missing}
            # Locked, or two neighbours could each claim days that the other is claiming.
            for stored in contracts.at_points(self._transaction.connection, missing, lock=self._locking):
                self._points[stored.contract.supply_point or ""][stored.id] = self._contracts.get(
                    stored.id, stored
                )

    def quote(self, submission: Submission) -> Recorded:
        stored, outcome = self.work(submission)
        self._follow_ups(stored, submission, outcome)
        quote = self._recorded(stored, outcome.contract, _number_of(outcome), outcome.effects)
        if not isinstance(getattr(submission.fact, "instead", submission.fact), Span):
            return quote
        rules, today = self._transaction.rules(stored.pack), self._transaction.today
        return replace(quote, bills=coming_bills(outcome.contract, rules=rules, today=today))

    def record(self, submission: Submission) -> Recorded:
        if submission.key in self._keys:
            return self._repeat(submission)
        stored, outcome = self.work(submission)
        following = self._follow_ups(stored, submission, outcome)
        if following and not self._locking:
            raise NeedsTheLock
        transaction, fact = self._transaction, submission.fact
        before, number, first = stored.view, _number_of(outcome), stored.effect_count + 1
        keeping.keep(transaction, stored, outcome, by=submission.by, notes={number: fact.note})
        customers.update(
            transaction, stored, before, outcome.contract, customers.version_in(stored.id, number, fact)
        )
        self._contracts[stored.id] = stored
        if outcome.contract.supply_point in self._points:
            self._points[outcome.contract.supply_point][stored.id] = stored
        self._use_key(submission, stored, number, first)
        for follow_up in following:
            follow_up()
        return self._recorded(stored, outcome.contract, number, outcome.effects)

    def record_together(self, submissions: Sequence[Submission]) -> list[Recorded] | None:
        """One contract's new facts in one replay. None if they need none, and raises if any is refused."""
        transaction, stored = self._transaction, self._contracts.get(submissions[0].contract)
        if len({each.key for each in submissions}) < len(submissions):
            return None
        if stored is None or any(
            e.key in self._keys or e.pack not in (None, stored.pack) for e in submissions
        ):
            return None
        outcome = engine.record_together(
            stored.contract,
            [each.fact for each in submissions],
            rules=self._rules(stored.pack),
            today=transaction.today,
            history=partial(keeping.history_of, transaction, stored, lock=self._locking),
        )
        if outcome is None:
            return None
        numbers = [entry.number for entry in outcome.journal if isinstance(entry.item, BaseFact)]
        notes = {number: each.fact.note for number, each in zip(numbers, submissions, strict=True)}
        first = stored.effect_count + 1
        keeping.keep(
            transaction, stored, keeping.worded(transaction, outcome), by=submissions[0].by, notes=notes
        )
        for number, each in zip(numbers, submissions, strict=True):
            self._use_key(each, stored, number, first)
        together = self._recorded(stored, outcome.contract, numbers[0], outcome.effects)
        return [replace(together, number=number) for number in numbers]

    def _use_key(self, submission: Submission, stored: Stored, number: int, first_effect: int) -> None:
        if key := submission.key:
            used = UsedKey(key, _digest(submission), stored.id, number, first_effect, stored.effect_count)
            self._keys[key] = used
            self._transaction.writer.use_key(used)

    def _follow_ups(
        self, stored: Stored, submission: Submission, outcome: engine.Outcome
    ) -> list[Callable[[], object]]:
        """What the fact brings about outside its contract. It is tried first, so that all goes in or none."""
        transaction, fact = self._transaction, submission.fact
        if not isinstance(fact, MoveHouse | Void):
            return []
        past = keeping.history_of(transaction, stored, lock=False).journal if isinstance(fact, Void) else []
        receipts = (
            follow_ups.receipts_to_reopen(transaction, stored.id, [*past, *outcome.journal]) if past else []
        )
        work: list[Callable[[], object]] = [
            partial(follow_ups.reopen, transaction, each) for each in receipts
        ]
        wrong, right = follow_ups.home_differences(past, outcome.journal)
        if known := (wrong.keys() | right.keys()) - self._contracts.keys():
            transaction.writer.flush()
            self._contracts |= {
                e.id: e for e in contracts.by_id(transaction.connection, known, lock=self._locking)
            }
        for id in (id for id in wrong if id not in right and id in self._contracts):
            work.append(partial(self._call_off_home, stored, self._contracts[id], submission.by))
        for id in right:
            if id in self._contracts and id not in wrong:
                raise ConflictError(Message("contract_exists", id=id))
            moving_in = Submission(
                id, self._application(stored, fact, outcome, id), pack=stored.pack, by=submission.by
            )
            # A home that is being called off may still hold the supply point, and the claim waits for that.
            self.work(moving_in, giving_way=wrong.keys() - right.keys())
            work.append(partial(self.record, moving_in))
        return work

    def _application(self, stored: Stored, fact: BaseFact, outcome: engine.Outcome, id: str) -> BaseFact:
        """For a new home, or to put right the application that a move, now corrected, made for it."""
        move, old = getattr(fact, "instead", fact), outcome.contract
        assert isinstance(move, MoveHouse)
        version = customers.version_in(stored.id, _number_of(outcome), fact)
        customer = customers.of_holder(self._transaction, stored.id, old, old.holder, new=version)
        application = move.application(
            old,
            terms=self._transaction.rules(stored.pack).pack.on(move.date),
            moved_from=stored.id,
            customer_id=customers.id_of(stored.id, old.holders[-1]),
            customer=customer,
        )
        if id not in self._contracts:
            return application
        instead = application.model_copy(update={"customer": None, "place": application.place or None})
        return Void.of_number(1, day=fact.date).model_copy(update={"instead": instead})

    def _call_off_home(self, stored: Stored, home: Stored, by: str | None) -> None:
        transaction = self._transaction
        try:
            self.record(
                Submission(home.id, parse_fact({"type": "withdraw", "date": transaction.today}), by=by)
            )
        except Refusal:
            if home.state not in UNDONE:
                task = follow_ups.check_new_home(home.id, transaction.today, "引越しは取消し済み")
                transaction.writer.open_task(stored.id, task)
        else:
            transaction.writer.flush()
            outbox.drop_if_none_went(transaction.connection, home.id)

    def _repeat(self, submission: Submission) -> Recorded:
        used = self._keys[submission.key or ""]
        if (digest := _digest(submission)) and used.digest != digest:
            raise ConflictError(Message("key_reused", key=submission.key))
        stored = self._contracts[used.contract]
        self._transaction.writer.flush()
        effects = stored_effects.between(
            self._transaction.connection, stored.id, used.first_effect, used.last_effect
        )
        return self._recorded(stored, stored.contract, used.number, effects, repeated=True)

    def _recorded(
        self,
        stored: Stored,
        contract: Contract,
        number: int,
        effects: Sequence[Effect],
        *,
        repeated: bool = False,
    ) -> Recorded:
        dates = key_dates(contract, self._transaction.rules(stored.pack))
        return Recorded(stored.id, number, contract.state, dates, contract.account.balance, effects, repeated)

    def work(
        self, submission: Submission, *, giving_way: Collection[str] = ()
    ) -> tuple[Stored, engine.Outcome]:
        transaction, fact = self._transaction, submission.fact
        stored = self._contracts.get(submission.contract) or _new(submission)
        if submission.pack not in (None, stored.pack):
            raise ConflictError(Message("other_pack", id=stored.id, pack=stored.pack))
        rules = self._rules(stored.pack)
        if isinstance(fact, Apply) and fact.supply_point and not fact.left_on:
            fact = fact.model_copy(update={"left_on": self._left_on(stored, fact.supply_point, fact)})

        history = partial(keeping.history_of, transaction, stored, lock=self._locking)
        outcome = engine.record(stored.view, fact, rules=rules, today=transaction.today, history=history)
        if fact.type in _CLAIMS:
            self._check_claim(stored, Step(outcome.contract, rules, transaction.today), giving_way)
        return stored, keeping.worded(transaction, outcome)

    def _rules(self, pack: str) -> Rulebook:
        return self._transaction.rules_to_apply(pack) if self._locking else self._transaction.rules(pack)

    def _neighbours(self, stored: Stored, point: str) -> list[tuple[Stored, Contract]]:
        self._read_points([point])
        others = [(other, other.contract) for other in self._points[point].values() if other.id != stored.id]
        return [(other, contract) for other, contract in others if contract.supply_point == point]

    def _left_on(self, stored: Stored, point: str, fact: Apply) -> date | None:
        """When the same customer last had supply here. A campaign may shut out those who come back."""
        name = searchable((fact.customer or Customer()).name)
        ends = (
            contract.last_supply_day
            for other, contract in self._neighbours(stored, point)
            if other.pack == stored.pack
            and (
                other.customer_id == fact.customer_id
                if fact.customer_id and not name
                else searchable(other.customer.name) == name
            )
        )
        return max(filter(None, ends), default=None)

    def _check_claim(self, stored: Stored, step: Step, giving_way: Collection[str]) -> None:
        """One live contract to a supply point. A successor may apply once its last day is fixed."""
        mine = step.contract
        if mine.supply_point is None or mine.state in UNDONE:
            return
        for other, theirs in self._neighbours(stored, mine.supply_point):
            both_open = all(each.state in LIVE and not each.leaving for each in (mine, theirs))
            if (both_open or _overlap(mine, theirs)) and not (
                other.id in giving_way and theirs.state in BEFORE_SUPPLY
            ):
                free_from = theirs.last_supply_day + DAY if theirs.last_supply_day and not both_open else None
                reason = f"この供給地点には契約 {other.id} があります。1つの供給地点に結べる契約は1つです。"
                raise step.refusal("not_eligible", reason, step.terms.service_area, free_from)


def concerns_others(fact: BaseFact) -> bool:
    """Whether it may bear on another contract, by its supply point or its customer."""
    return fact.type in _CLAIMS or isinstance(fact, AboutCustomer)


def check(submission: Submission) -> None:
    if not re.fullmatch(CONTRACT_ID, submission.contract):
        cause = Message("bad_contract_id", id=submission.contract[:70])
        raise InputError(Problem(cause, field="contract"))
    for name, text in (("key", submission.key), ("by", submission.by)):
        if text is not None and not (0 < len(text) <= MAX_KEY_LENGTH and text.isprintable()):
            raise InputError(Problem(Message("not_printable", most=MAX_KEY_LENGTH), field=name))


def _digest(submission: Submission) -> str:
    fact = submission.fact
    if isinstance(fact, Span) and submission.is_from_a_file:
        return ""  # its key is itself a hash of the figures, which take long to write out again
    sent = f"{submission.contract} {fact.type} {fact.model_dump_json(exclude_defaults=True)}"
    return blake2b(sent.encode(), digest_size=16).hexdigest()


def _new(submission: Submission) -> Stored:
    if not isinstance(submission.fact, Opening):
        raise NotFoundError(Message("not_opened", id=submission.contract))
    if submission.pack is None:
        raise InputError(Problem(Message("pack_needed"), field="pack"))
    return Stored(submission.contract, submission.pack, is_new=True)


def _number_of(outcome: engine.Outcome) -> int:
    return next(entry.number for entry in outcome.journal if isinstance(entry.item, BaseFact))


def _overlap(one: Contract, other: Contract) -> bool:
    if one.supply_start is None or other.supply_start is None:
        return False
    first_common = max(one.supply_start, other.supply_start)
    return first_common <= min(one.last_supply_day or date.max, other.last_supply_day or date.max)


def record(transaction: Transaction, submission: Submission, *, keep: bool = True) -> Recorded:
    """Record one fact, or without `keep` only quote it."""
    recorder = Recorder(transaction, locking=keep)
    recorder.prepare([submission])
    return recorder.record(submission) if keep else recorder.quote(submission)


@again_after_lost_race
@again_after_deadlock
def commit(book: Book, submission: Submission) -> Recorded:
    """Record one fact in a transaction of its own."""
    with book.transaction(write=True) as transaction:
        return record(transaction, submission)


def commit_all(book: Book, submissions: Sequence[Submission]) -> None:
    """Record all of the facts in one transaction, or none."""
    with book.transaction(write=True) as transaction:
        recorder = Recorder(transaction)
        recorder.prepare(submissions)
        for submission in submissions:
            recorder.record(submission)
