"""Taking facts in: idempotency, personal data, and the one check that looks beyond a single contract."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from hashlib import blake2b
from typing import NamedTuple

from lifecycle.basics.days import DAY
from lifecycle.basics.errors import ConflictError, InputError, NotFoundError, Problem
from lifecycle.basics.fields import CONTRACT_ID
from lifecycle.basics.messages import Message
from lifecycle.contract import engine
from lifecycle.contract.core import facts
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import Effect
from lifecycle.contract.core.journal import History
from lifecycle.contract.core.state import LIVE, UNDONE, Contract
from lifecycle.contract.core.step import Step
from lifecycle.contract.reports.dates import Dates, key_dates
from lifecycle.contract.supply.moving import application_for
from lifecycle.office.book import Book, Transaction, again_after_deadlock, again_after_lost_race
from lifecycle.office.mailing import rendering
from lifecycle.store import contracts, journal, keys
from lifecycle.store import effects as stored_effects
from lifecycle.store.contracts import Stored
from lifecycle.store.customers import searchable
from lifecycle.store.keys import UsedKey

MAX_KEY_LENGTH = 200
# The facts by which a contract lays claim to days at its supply point.
_CLAIMS = (
    facts.Opening, facts.Accept, facts.Matched, facts.RescheduleStart, facts.Cancel, facts.MoveHouse,
    facts.SwitchOut, facts.WithdrawCancellation, facts.Void,
)  # fmt: skip


class Submission(NamedTuple):
    """A fact for a contract. The fact that opens one names its `pack`."""

    contract: str
    fact: facts.BaseFact
    key: str | None = None
    pack: str | None = None
    by: str | None = None


@dataclass(frozen=True)
class Recorded:
    """What a fact did, or for a quote would do. `repeated` says that its key had been used before."""

    contract: str
    number: int
    state: str
    dates: Dates
    balance: int
    effects: Sequence[Effect]
    repeated: bool = False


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
        self._read_points(
            point for each in submissions if (point := getattr(each.fact, "supply_point", None))
        )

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
        self._next_application(stored, submission)
        return self._recorded(stored, outcome.contract, _number_of(outcome), outcome.effects)

    def record(self, submission: Submission) -> Recorded:
        digest = _digest(submission) if submission.key else ""
        if submission.key in self._keys:
            return self._repeat(submission, digest)
        stored, outcome = self.work(submission)
        moving_in = self._next_application(stored, submission)
        fact, first = submission.fact, stored.effect_count + 1
        customer = customer_after(stored, fact)
        letters = rendering.letters_of(self._transaction, stored, outcome, customer)
        if customer:
            self._transaction.writer.customer(stored, customer)
        self._transaction.writer.outcome(stored, outcome, letters, by=submission.by, note=fact.note)
        self._contracts[stored.id] = stored
        if outcome.contract.supply_point in self._points:
            self._points[outcome.contract.supply_point][stored.id] = stored
        if submission.key:
            used = UsedKey(submission.key, digest, stored.id, _number_of(outcome), first, stored.effect_count)
            self._keys[submission.key] = used
            self._transaction.writer.use_key(used)
        if moving_in:
            self.record(moving_in)
        return self._recorded(stored, outcome.contract, _number_of(outcome), outcome.effects)

    def _next_application(self, stored: Stored, submission: Submission) -> Submission | None:
        """The application that a move brings with it. It is tried first, so that both go in or neither."""
        fact = submission.fact
        if not isinstance(fact, facts.MoveHouse) or fact.to is None:
            return None
        id = fact.to.contract
        if id in self._contracts or contracts.exists(self._transaction.connection, id=id):
            raise ConflictError(Message("contract_exists", id=id))
        customer = customer_after(stored, fact) or stored.customer
        application = application_for(stored.contract, fact.to, day=fact.date, customer=customer)
        moving_in = Submission(id, application, pack=stored.pack, by=submission.by)
        self.work(moving_in)
        return moving_in

    def _repeat(self, submission: Submission, digest: str) -> Recorded:
        used = self._keys[submission.key or ""]
        if used.digest != digest:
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

    def work(self, submission: Submission) -> tuple[Stored, engine.Outcome]:
        transaction, fact = self._transaction, submission.fact
        stored = self._contracts.get(submission.contract) or _new(submission)
        if submission.pack not in (None, stored.pack):
            raise ConflictError(Message("other_pack", id=stored.id, pack=stored.pack))
        rules = transaction.rules_to_apply(stored.pack) if self._locking else transaction.rules(stored.pack)
        if isinstance(fact, facts.Apply) and fact.supply_point and not fact.left_on:
            fact = fact.model_copy(update={"left_on": self._left_on(stored, fact.supply_point, submission)})

        def history() -> History:
            transaction.writer.flush()
            return journal.history(transaction.connection, stored.id)

        outcome = engine.record(stored.contract, fact, rules=rules, today=transaction.today, history=history)
        if isinstance(fact, _CLAIMS):
            self._check_claim(stored, Step(outcome.contract, rules, transaction.today))
        # The run still owes it a replay, or another try.
        return stored, outcome._replace(
            next_due=transaction.today
        ) if stored.stale or stored.parked else outcome

    def _neighbours(self, stored: Stored, point: str) -> list[tuple[Stored, Contract]]:
        self._read_points([point])
        others = [(other, other.contract) for other in self._points[point].values() if other.id != stored.id]
        return [(other, contract) for other, contract in others if contract.supply_point == point]

    def _left_on(self, stored: Stored, point: str, submission: Submission) -> date | None:
        """When the same customer last had supply here. A campaign may shut out those who come back."""
        name = searchable((customer_after(stored, submission.fact) or Customer()).name)
        ends = (
            contract.last_supply_day
            for other, contract in self._neighbours(stored, point)
            if other.pack == stored.pack and searchable(other.customer.name) == name
        )
        return max(filter(None, ends), default=None)

    def _check_claim(self, stored: Stored, step: Step) -> None:
        """One live contract to a supply point. A successor may apply once its last day is fixed."""
        mine = step.contract
        if mine.supply_point is None or mine.state in UNDONE:
            return
        for other, theirs in self._neighbours(stored, mine.supply_point):
            both_open = all(each.state in LIVE and not each.leaving for each in (mine, theirs))
            if both_open or _overlap(mine, theirs):
                free_from = theirs.last_supply_day + DAY if theirs.last_supply_day and not both_open else None
                reason = f"この供給地点には契約 {other.id} があります。1つの供給地点に結べる契約は1つです。"
                raise step.refusal("not_eligible", reason, step.terms.service_area, free_from)


def check(submission: Submission) -> None:
    if not re.fullmatch(CONTRACT_ID, submission.contract):
        cause = Message("bad_contract_id", id=submission.contract[:70])
        raise InputError(Problem(cause, field="contract"))
    for field, text in (("key", submission.key), ("by", submission.by)):
        if text is not None and not (0 < len(text) <= MAX_KEY_LENGTH and text.isprintable()):
            raise InputError(Problem(Message("not_printable", most=MAX_KEY_LENGTH), field=field))


def _digest(submission: Submission) -> str:
    fact = submission.fact
    sent = f"{submission.contract} {fact.type} {fact.model_dump_json(exclude_defaults=True)}"
    return blake2b(sent.encode(), digest_size=16).hexdigest()


def _new(submission: Submission) -> Stored:
    if not isinstance(submission.fact, facts.Opening):
        raise NotFoundError(Message("not_opened", id=submission.contract))
    if submission.pack is None:
        raise InputError(Problem(Message("pack_needed"), field="pack"))
    return Stored(submission.contract, submission.pack, is_new=True)


def _number_of(outcome: engine.Outcome) -> int:
    return next(entry.number for entry in outcome.journal if isinstance(entry.item, facts.BaseFact))


def _overlap(one: Contract, other: Contract) -> bool:
    if one.supply_start is None or other.supply_start is None:
        return False
    first_common = max(one.supply_start, other.supply_start)
    return first_common <= min(one.last_supply_day or date.max, other.last_supply_day or date.max)


def customer_after(stored: Stored, fact: facts.BaseFact) -> Customer | None:
    """The customer's details once the fact is taken, or None if it leaves them alone."""
    fact = getattr(fact, "instead", None) or fact
    given: Customer | None = getattr(fact, "customer", None)
    if given is None or isinstance(fact, facts.Opening | facts.ChangeHolder):
        return given
    return stored.customer.model_copy(update={name: getattr(given, name) for name in given.model_fields_set})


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
