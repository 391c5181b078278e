"""Taking facts in: idempotency, personal data, and the one check that looks beyond a single contract."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from hashlib import blake2b
from typing import Any, NamedTuple

from sqlalchemy import select

from lifecycle.basics.days import DAY
from lifecycle.basics.errors import ConflictError, InputError, NotFoundError, Problem
from lifecycle.basics.fields import CONTRACT_ID
from lifecycle.contract import engine
from lifecycle.contract.core import facts
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import Effect
from lifecycle.contract.core.journal import History
from lifecycle.contract.core.state import LIVE, UNDONE, Contract
from lifecycle.contract.core.step import Step
from lifecycle.contract.reports.dates import Dates, key_dates
from lifecycle.contract.supply.moving import application_for
from lifecycle.office.book import Transaction
from lifecycle.office.mailing import outbox
from lifecycle.store import contracts
from lifecycle.store import tables as t
from lifecycle.store.contracts import Stored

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
        self._sitting = transaction
        self._locking = locking
        self._contracts: dict[str, Stored] = {}
        self._keys: dict[str, dict[str, Any]] = {}
        self._points: dict[str, dict[str, Stored]] = {}

    def prepare(self, submissions: Sequence[Submission]) -> None:
        """Read what a batch will need in a few queries, and forget the batch before it."""
        for each in submissions:
            check(each)
        connection = self._sitting.connection
        self._sitting.writer.flush()
        ids = {each.contract for each in submissions}
        query = contracts.selection().where(t.contracts.c.id.in_(ids))
        rows = contracts.lock(connection, ids) if self._locking else contracts.read(connection, query)
        self._contracts = {stored.id: stored for stored in rows}
        used = select(t.keys).where(t.keys.c.key.in_({each.key for each in submissions if each.key}))
        self._keys = {row.key: row._asdict() for row in connection.execute(used)}
        self._points = {}
        self._read_points(
            point for each in submissions if (point := getattr(each.fact, "supply_point", None))
        )

    def _read_points(self, points: Iterable[str]) -> None:
        if missing := set(points) - self._points.keys():
            self._sitting.writer.flush()
            self._points |= {point: {} for point in missing}
            there = t.contracts.c.supply_point.in_(missing)
            if self._locking:  # or two neighbours could each claim days that the other is claiming
                contracts.lock_where(self._sitting.connection, there)
            query = contracts.selection().where(there)
            for stored in contracts.read(self._sitting.connection, query):
                self._points[stored.contract.supply_point or ""][stored.id] = self._contracts.get(
                    stored.id, stored
                )

    def quote(self, submission: Submission) -> Recorded:
        stored, outcome = self.work(submission)
        self._new_home(stored, submission)
        return self._receipt(stored, outcome.contract, _number_of(outcome), outcome.effects)

    def record(self, submission: Submission) -> Recorded:
        digest = _digest(submission) if submission.key else ""
        if submission.key in self._keys:
            return self._repeat(submission, digest)
        stored, outcome = self.work(submission)
        new_home = self._new_home(stored, submission)
        fact, first = submission.fact, stored.effect_count + 1
        customer = customer_after(stored, fact)
        letters = outbox.letters_of(self._sitting, stored, outcome, customer)
        if customer:
            self._sitting.writer.customer(stored, customer)
        self._sitting.writer.outcome(stored, outcome, letters, by=submission.by, note=fact.note)
        self._contracts[stored.id] = stored
        if outcome.contract.supply_point in self._points:
            self._points[outcome.contract.supply_point][stored.id] = stored
        if submission.key:
            row = {
                "key": submission.key,
                "digest": digest,
                "contract": stored.id,
                "number": _number_of(outcome),
            }
            self._keys[submission.key] = row = {
                **row,
                "first_effect": first,
                "last_effect": stored.effect_count,
            }
            self._sitting.writer.append(t.keys, row)
        if new_home:
            self.record(new_home)
        return self._receipt(stored, outcome.contract, _number_of(outcome), outcome.effects)

    def _new_home(self, stored: Stored, submission: Submission) -> Submission | None:
        """The application that a move brings with it. It is tried first, so that both go in or neither."""
        fact = submission.fact
        if not isinstance(fact, facts.MoveHouse) or fact.to is None:
            return None
        taken = select(t.contracts.c.id).where(t.contracts.c.id == fact.to.contract)
        if fact.to.contract in self._contracts or self._sitting.connection.scalar(taken):
            raise ConflictError(f"there is already a contract {fact.to.contract}")
        customer = customer_after(stored, fact) or stored.customer
        application = application_for(stored.contract, fact.to, day=fact.date, customer=customer)
        new_home = Submission(fact.to.contract, application, pack=stored.pack, by=submission.by)
        self.work(new_home)
        return new_home

    def _repeat(self, submission: Submission, digest: str) -> Recorded:
        used = self._keys[submission.key or ""]
        if used["digest"] != digest:
            raise ConflictError(f"the key {submission.key!r} was used for a different fact")
        stored = self._contracts[used["contract"]]
        self._sitting.writer.flush()
        e = t.effects.c
        query = select(e.body).where(
            e.contract == stored.id, e.seq.between(used["first_effect"], used["last_effect"])
        )
        effects = [
            contracts.decode_effect(body) for body in self._sitting.connection.scalars(query.order_by(e.seq))
        ]
        return self._receipt(stored, stored.contract, used["number"], effects, repeated=True)

    def _receipt(
        self,
        stored: Stored,
        contract: Contract,
        number: int,
        effects: Sequence[Effect],
        *,
        repeated: bool = False,
    ) -> Recorded:
        dates = key_dates(contract, self._sitting.rules(stored.pack))
        return Recorded(stored.id, number, contract.state, dates, contract.account.balance, effects, repeated)

    def work(self, submission: Submission) -> tuple[Stored, engine.Outcome]:
        transaction, fact = self._sitting, submission.fact
        stored = self._contracts.get(submission.contract) or _new(submission)
        if submission.pack not in (None, stored.pack):
            raise ConflictError(f"contract {stored.id} is under the pack {stored.pack}")
        rules = transaction.rules_to_apply(stored.pack) if self._locking else transaction.rules(stored.pack)
        if isinstance(fact, facts.Apply) and fact.supply_point and not fact.left_on:
            fact = fact.model_copy(update={"left_on": self._left_on(stored, fact.supply_point, submission)})

        def history() -> History:
            transaction.writer.flush()
            return contracts.history(transaction.connection, stored.id)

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
        name = contracts.searchable((customer_after(stored, submission.fact) or Customer()).name)
        ends = (
            contract.last_supply_day
            for other, contract in self._neighbours(stored, point)
            if other.pack == stored.pack and contracts.searchable(other.customer.name) == name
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
        cause = f"{submission.contract[:70]!r} is not up to 64 letters, digits, hyphens and underscores"
        raise InputError(Problem(cause, field="contract"))
    for field, text in (("key", submission.key), ("by", submission.by)):
        if text is not None and not (0 < len(text) <= MAX_KEY_LENGTH and text.isprintable()):
            raise InputError(Problem(f"must be 1 to {MAX_KEY_LENGTH} printable characters", field=field))


def _digest(submission: Submission) -> str:
    fact = submission.fact
    sent = f"{submission.contract} {fact.type} {fact.model_dump_json(exclude_defaults=True)}"
    return blake2b(sent.encode(), digest_size=16).hexdigest()


def _new(submission: Submission) -> Stored:
    if not isinstance(submission.fact, facts.Opening):
        raise NotFoundError(f"there is no contract {submission.contract}")
    if submission.pack is None:
        raise InputError(Problem("a new contract needs the name of its pack", field="pack"))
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
