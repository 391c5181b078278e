"""What the next run would bill or correct. It is worked by the engine itself, and nothing is stored."""

from bisect import insort
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from typing import Literal, NamedTuple

from lifecycle.basics.batches import batches
from lifecycle.basics.errors import InputError, LifecycleError
from lifecycle.basics.messages import Message
from lifecycle.basics.money import show_yen
from lifecycle.billing.model import Bill
from lifecycle.contract import engine
from lifecycle.contract.core.effects import Effect, Entry, Task, in_force
from lifecycle.contract.money import doubts
from lifecycle.contract.reports.coming_bills import billing_day
from lifecycle.contract.tasks import HELD_BILL, period_of
from lifecycle.office import keeping
from lifecycle.office.book import Book, Transaction
from lifecycle.office.setup import sweeping
from lifecycle.store import contracts, figures, forecasts, sweeps
from lifecycle.store.contracts import Stored
from lifecycle.store.sql import DatabaseError
from lifecycle.store.sweeps import Sweep
from lifecycle.terms.market import Market

BATCH_SIZE = 500
MAX_OUTLIERS = 1000


@dataclass(frozen=True)
class PlanTotal:
    """`compared` of the bills follow an earlier one. They come to `compared_yen`, against `last_month_yen`.

    `corrected_yen` is what the corrections add, or take off.
    """

    pack: str
    plan: str
    bills: int = 0
    yen: int = 0
    compared: int = 0
    compared_yen: int = 0
    last_month_yen: int = 0
    corrections: int = 0
    corrected_yen: int = 0


@dataclass(frozen=True)
class Outlier:
    """A bill that is hard to believe, by the first day of its `period`. `text` says why, in Japanese."""

    contract: str
    period: date
    outcome: Literal["held", "billed", "corrected"]
    text: str


@dataclass(frozen=True)
class Forecast:
    """`held` counts the bills that would wait, by their tasks' codes, and `failed` the contracts in error."""

    today: date
    bills: int
    yen: int
    corrections: int
    corrected_yen: int
    plans: tuple[PlanTotal, ...]
    held: Mapping[str, int]
    outliers: tuple[Outlier, ...]  # the first 1,000
    failed: int
    blocked: tuple[str, ...]


def dry_run(book: Book, today: date | None = None) -> Forecast:
    """It only reads, so it may look at a later day of any book, and keeps no writer waiting."""
    with book.transaction(write=False) as transaction:
        if today and today < transaction.today:
            raise InputError(Message("dry_run_in_the_past", day=today, today=transaction.today))
        transaction = replace(transaction, today=today or transaction.today)
        return NextRun.seen_in(transaction).forecast(transaction)


class NextRun(NamedTuple):
    """All that figures change of the next run, so that it can be forecast once they are rolled back."""

    market: Market
    due: list[str]
    sweeps: list[Sweep]

    @classmethod
    def seen_in(cls, transaction: Transaction) -> "NextRun":
        transaction.writer.flush()
        connection = transaction.connection
        due = forecasts.due_by(connection, transaction.today)
        return cls(Market(figures.current(connection)), due, sweeps.unfinished(connection))

    def forecast(self, transaction: Transaction) -> Forecast:
        transaction = replace(transaction, rulebooks=transaction.rulebooks.with_market(self.market))
        stale, tally = sweeping.yet_to_mark(transaction, self.sweeps), Tally()
        for stored, billed, _ in _read(transaction, sorted(stale.union(self.due)), None, tally):
            stored.stale |= stored.id in stale
            tally.work(transaction, stored, billed)
        return tally.forecast(transaction.today)


def after_facts(transaction: Transaction, ids: Collection[str], cursor: int, tally: "Tally") -> Forecast:
    """With what was posted to those contracts after the cursor, and the bills that their usage comes to."""
    transaction.writer.flush()
    for stored, billed, posted in _read(transaction, sorted(ids), cursor, tally):
        tally.work(transaction, stored, billed, posted)
    return tally.forecast(transaction.today)


def after_held_facts(
    transaction: Transaction, worked: Sequence[tuple[Stored, Sequence[Effect]]]
) -> dict[str, "Tally"]:
    """The same for each of some contracts, whose effects have not been written."""
    billed = forecasts.billed(transaction.connection, [stored.id for stored, _ in worked])
    tallies = {stored.id: Tally() for stored, _ in worked}
    for stored, posted in worked:
        tallies[stored.id].work(transaction, stored, billed[stored.id], posted)
    return tallies


def _read(
    transaction: Transaction, ids: Sequence[str], cursor: int | None, tally: "Tally"
) -> Iterator[tuple[Stored, Mapping[date, int], Sequence[Effect]]]:
    """Each contract whose pack is not blocked, with the yen of its bills and its effects after the cursor."""
    connection = transaction.connection

    @cache
    def is_blocked(pack: str) -> bool:
        try:
            cause = transaction.rulebooks.edited(connection, pack)
        except LifecycleError as error:
            cause = str(error)
        tally.blocked += [str(cause)] if cause else []
        return bool(cause)

    for batch in batches(ids, BATCH_SIZE):
        billed = forecasts.billed(connection, batch)
        posted = {} if cursor is None else forecasts.effects_after(connection, batch, cursor)
        for stored in contracts.by_id(connection, batch):
            if not is_blocked(stored.pack):
                yield stored, billed[stored.id], posted.get(stored.id, ())


def _next_run(transaction: Transaction, stored: Stored, *, to_its_bills: bool) -> Iterator[Effect]:
    contract, rules, today = stored.contract, transaction.rules(stored.pack), transaction.today
    if stored.stale:
        history = keeping.history_of(transaction, stored, lock=False)
        contract, effects, *_ = engine.restate(contract, rules=rules, today=today, history=history)
        yield from effects
    day = billing_day(contract, rules=rules, today=today) if to_its_bills else today
    contract.tasks = {}  # so that a bill which is held already is told again
    yield from engine.run(contract, rules=rules, today=day, in_place=True).effects


class Tally:
    def __init__(self) -> None:
        self.failed, self.blocked = 0, list[str]()
        self._plans: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        self._held: Counter[str] = Counter()
        self._outliers: list[Outlier] = []

    def work(
        self,
        transaction: Transaction,
        stored: Stored,
        billed: Mapping[date, int],
        posted: Sequence[Effect] | None = None,
    ) -> None:
        """Count its next run. After facts have `posted` effects, that is the run which bills its usage."""
        try:
            coming = list(_next_run(transaction, stored, to_its_bills=posted is not None))
        except DatabaseError:
            raise
        except Exception:  # the run would park it
            self.failed += 1
        else:
            self._add(stored, [*(posted or ()), *coming], billed)

    def update(self, other: "Tally") -> None:
        self.failed += other.failed
        self._held.update(other._held)
        for plan, totals in other._plans.items():
            self._plans[plan].update(totals)
        for outlier in other._outliers:
            self._note(outlier)

    def _add(self, stored: Stored, effects: Sequence[Effect], billed: Mapping[date, int]) -> None:
        entries: dict[str, list[Entry]] = defaultdict(list)
        for each in effects:
            if isinstance(each, Entry) and each.key.startswith(HELD_BILL):
                entries[each.key].append(each)
        yen_of = dict(billed)
        for key, posted in sorted(entries.items()):
            bill = None if posted[-1].reversal else posted[-1].bill
            if posted[0].reversal:
                self._add_correction(stored, period_of(key), -posted[0].yen, bill)
            elif bill:
                self._add_bill(stored, bill, yen_of)
            if bill:
                yen_of[bill.start] = bill.yen
        for key, task in in_force(effects, Task).items():
            if key.startswith(HELD_BILL):
                self._held[task.code] += 1
                if task.code in doubts.CODES:
                    self._note(Outlier(stored.id, period_of(key), "held", task.text))

    def _add_bill(self, stored: Stored, bill: Bill, yen_of: Mapping[date, int]) -> None:
        totals = self._plans[stored.pack, bill.plan]
        totals.update(bills=1, yen=bill.yen)
        if earlier := [start for start in yen_of if start < bill.start]:
            totals.update(compared=1, compared_yen=bill.yen, last_month_yen=yen_of[max(earlier)])
        if why := doubts.unusual(bill, stored.contract.metering.usual):
            self._note(Outlier(stored.id, bill.start, "billed", why))

    def _add_correction(self, stored: Stored, period: date, before: int, bill: Bill | None) -> None:
        yen = bill.yen if bill else 0
        if yen != before:
            plan = bill.plan if bill else stored.contract.tariff.plan
            self._plans[stored.pack, plan].update(corrections=1, corrected_yen=yen - before)
        if doubts.is_far_above(max(yen, before), min(yen, before)):
            self._note(
                Outlier(
                    stored.id, period, "corrected", f"{show_yen(before)} から {show_yen(yen)} への訂正です。"
                )
            )

    def _note(self, outlier: Outlier) -> None:
        insort(self._outliers, outlier, key=lambda each: each.contract)
        del self._outliers[MAX_OUTLIERS:]

    def forecast(self, today: date) -> Forecast:
        plans = tuple(PlanTotal(pack, plan, **totals) for (pack, plan), totals in sorted(self._plans.items()))
        return Forecast(
            today,
            bills=sum(each.bills for each in plans),
            yen=sum(each.yen for each in plans),
            corrections=sum(each.corrections for each in plans),
            corrected_yen=sum(each.corrected_yen for each in plans),
            plans=plans,
            held=dict(sorted(self._held.items())),
            outliers=tuple(self._outliers),
            failed=self.failed,
            blocked=tuple(self.blocked),
        )
