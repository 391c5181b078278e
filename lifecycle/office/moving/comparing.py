"""The old system's bills against ours, by contract and period."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import get_args

from lifecycle.basics.days import days_in
from lifecycle.billing.model import Bill
from lifecycle.contract.core.calendar import period_from
from lifecycle.contract.core.step import Step
from lifecycle.contract.tasks import HELD_BILL, period_of
from lifecycle.office.book import Transaction
from lifecycle.office.moving import causes
from lifecycle.office.moving.causes import Cause, OldBill, Pair
from lifecycle.office.reports import listings
from lifecycle.store.contracts import Stored

BILLS_FOR_A_PATTERN = 3  # of unlike gaps, before one shift of a unit price is taken to be behind them


@dataclass(frozen=True)
class Difference:
    """`theirs` or `ours` is None where that side has no bill. `line` is the row's in the file."""

    cause: Cause
    contract: str
    start: date
    end: date
    theirs: int | None
    ours: int | None
    line: int | None
    evidence: str = ""

    @property
    def yen(self) -> int:
        """By how much the old system billed more."""
        return (self.theirs or 0) - (self.ours or 0)


@dataclass(frozen=True)
class Reconciliation:
    """Of the file's `bills`, so many `agree` to the yen. `by_cause` has only the causes that were found."""

    bills: int
    agree: int
    by_cause: dict[Cause, list[Difference]]


def compare(transaction: Transaction, old: Mapping[str, Sequence[OldBill]]) -> Reconciliation:
    """One of our bills is missed in the file only if it ends between the file's first and last ends."""
    ends = [bill.end for bills in old.values() for bill in bills]
    first, last, unknown = min(ends), max(ends), set(old)
    found: list[Difference] = []
    shifts: dict[tuple[str, str, date, int], list[int]] = defaultdict(list)
    agree = 0
    for stored, entries in listings.with_bills(transaction):
        unknown.discard(stored.id)
        ours = [entry.bill for entry in entries if entry.bill]
        for theirs, bill in _paired(old.get(stored.id, ()), ours):
            if theirs and bill and theirs.yen == bill.yen:
                agree += 1
            elif theirs and bill:
                contract = stored.contract
                period = period_from(Step(contract, transaction.rules(stored.pack), bill.start), bill.start)
                pair = Pair(theirs, bill, days_in(period.whole_start, period.whole_end))
                cause, evidence = causes.cause_of(pair)
                for sen in causes.unit_shifts(pair) if cause != "rounding" else ():
                    shifts[stored.pack, contract.area, period.month, sen].append(len(found))
                found.append(_of_row(cause, stored.id, theirs, bill.yen, evidence))
            elif theirs:
                found.append(_of_row("not_billed", stored.id, theirs, None, _why_held(stored, theirs)))
            elif bill and first <= bill.end <= last:
                found.append(Difference("not_in_file", stored.id, bill.start, bill.end, None, bill.yen, None))
    found += (_of_row("unknown_contract", id, each, None, "") for id in sorted(unknown) for each in old[id])
    _name_shifts(found, shifts)
    grouped = {cause: [each for each in found if each.cause == cause] for cause in get_args(Cause)}
    return Reconciliation(len(ends), agree, {cause: group for cause, group in grouped.items() if group})


def _of_row(cause: Cause, contract: str, theirs: OldBill, ours: int | None, evidence: str) -> Difference:
    return Difference(cause, contract, theirs.start, theirs.end, theirs.yen, ours, theirs.line, evidence)


def _paired(theirs: Sequence[OldBill], ours: Sequence[Bill]) -> Iterator[tuple[OldBill | None, Bill | None]]:
    """Two bills are for one period if they share over half the days of the shorter."""
    left = list(ours)
    for old in sorted(theirs, key=lambda each: each.start):
        bill = max(left, key=lambda each: _shared_days(old, each), default=None)
        if bill and 2 * _shared_days(old, bill) > min(_shared_days(e, e) for e in (old, bill)):
            left.remove(bill)
            yield old, bill
        else:
            yield old, None
    yield from ((None, bill) for bill in left)


def _shared_days(one: OldBill | Bill, other: OldBill | Bill) -> int:
    return (min(one.end, other.end) - max(one.start, other.start)).days + 1


def _why_held(stored: Stored, theirs: OldBill) -> str:
    held = (
        (period_of(key), text) for key, text in stored.contract.tasks.items() if key.startswith(HELD_BILL)
    )
    return next((text for start, text in held if abs((start - theirs.start).days) < 15), "")


def _name_shifts(found: list[Difference], shifts: Mapping[tuple[str, str, date, int], list[int]]) -> None:
    """Almost any one gap is some sen times its kWh. The same sen in several bills of a month is no chance."""
    named: set[int] = set()
    for (*_, sen), places in sorted(shifts.items(), key=lambda each: -len(each[1])):
        left = [place for place in places if place not in named]
        # Bills for a few days have so few kWh that they would make patterns by chance.
        gaps = {found[place].yen for place in left if found[place].cause == "unexplained"}
        if len(gaps) >= BILLS_FOR_A_PATTERN:
            evidence = (
                f"{Decimal(sen) / 100:+.2f} yen a kWh, as in {len(left) - 1:,} other bills of the month"
            )
            for place in left:
                found[place] = replace(found[place], cause="fuel_unit", evidence=evidence)
            named.update(left)
