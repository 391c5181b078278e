"""Pricing a pack's next version over the book. Nothing is written."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from fractions import Fraction
from functools import partial

from lifecycle.basics.days import DAY, day_of_month, month_start
from lifecycle.contract.reports.revision import changes_for, last_notice_day
from lifecycle.contract.reports.what_if import Repriced, reprice
from lifecycle.office.book import Book, Transaction
from lifecycle.office.revising.batches import in_batches
from lifecycle.office.revising.drafts import up_to_next_version
from lifecycle.store import journal
from lifecycle.store.contracts import Stored
from lifecycle.terms.rulebook import Rulebook

LISTED = 5
_PERCENTS = (1, 2, 3, 5, 10, 20)
_SIZES = [f"{low}–{high}%" for low, high in zip((0, *_PERCENTS), _PERCENTS, strict=False)] + ["over 20%"]
BANDS = [*(f"{size} less" for size in reversed(_SIZES)), "the same", *(f"{size} more" for size in _SIZES)]


@dataclass(frozen=True)
class ContractImpact:
    """`notice_by` is the last day for this customer's notice, or None if they need none."""

    contract: str
    plan: str
    state: str
    bills: int
    before: int
    after: int
    difference: int
    by_kind: dict[str, int]
    notice_by: date | None
    unpriced: str | None


@dataclass
class Impact:
    """Each of the three lists keeps a few contracts, however many there are."""

    pack: str
    effective: date
    since: date
    today: date
    contracts: int = 0
    pay_more: int = 0
    pay_less: int = 0
    pay_the_same: int = 0
    no_charges: int = 0
    unpriced: int = 0
    before: int = 0
    after: int = 0
    difference: int = 0
    by_kind: Counter[str] = field(default_factory=Counter)
    by_plan: Counter[str] = field(default_factory=Counter)
    spread: dict[str, int] = field(default_factory=lambda: dict.fromkeys(BANDS, 0))
    largest_rises: list[ContractImpact] = field(default_factory=list)
    largest_falls: list[ContractImpact] = field(default_factory=list)
    first_unpriced: list[ContractImpact] = field(default_factory=list)
    notices: int = 0
    last_notice_day: date | None = None

    def add(self, row: ContractImpact) -> None:
        self.contracts += 1
        if row.notice_by:
            self.notices += 1
            self.last_notice_day = min(row.notice_by, self.last_notice_day or date.max)
        if row.unpriced:
            self.unpriced += 1
            self.first_unpriced = [*self.first_unpriced, row][:LISTED]
        elif row.bills or row.before or row.after:
            self._add_priced(row)
        else:
            self.no_charges += 1

    def _add_priced(self, row: ContractImpact) -> None:
        self.before += row.before
        self.after += row.after
        self.difference += row.difference
        self.by_kind.update(row.by_kind)
        self.by_plan[row.plan] += row.difference
        self.spread[_band(row)] += 1
        if row.difference > 0:
            self.pay_more += 1
            self.largest_rises = _largest([*self.largest_rises, row])
        elif row.difference < 0:
            self.pay_less += 1
            self.largest_falls = _largest([*self.largest_falls, row])
        else:
            self.pay_the_same += 1


def _largest(rows: list[ContractImpact]) -> list[ContractImpact]:
    return sorted(rows, key=lambda row: -abs(row.difference))[:LISTED]


def _band(row: ContractImpact) -> str:
    if not row.difference:
        return "the same"
    percent = Fraction(100 * abs(row.difference), abs(row.before) or 1)
    return f"{_SIZES[bisect_left(_PERCENTS, percent)]} {'more' if row.difference > 0 else 'less'}"


def rules_with_next_version(transaction: Transaction, pack: str) -> Rulebook:
    """The book's rulebook, with the draft or the coming version as its last."""
    rules = transaction.rules(pack)
    with_drafts = transaction.deployment.load_pack(pack, drafts=True)
    return replace(rules, pack=up_to_next_version(with_drafts, today=transaction.today))


def impact(book: Book, pack: str, *, months: int = 12) -> tuple[Impact, Iterator[ContractImpact]]:
    """The report, and the contracts one by one. The report is complete once they have all been taken."""
    with book.transaction(write=False) as transaction:
        rules, today = rules_with_next_version(transaction, pack), transaction.today
    since = day_of_month(month_start(today, -months), today.day) + DAY
    report = Impact(pack, rules.pack.versions[-1].effective, since, today)

    def rows() -> Iterator[ContractImpact]:
        for batch in in_batches(book, pack, partial(_priced, rules, report), write=False):
            for row in batch:
                report.add(row)
                yield row

    return report, rows()


def _priced(
    rules: Rulebook, report: Impact, transaction: Transaction, batch: Sequence[Stored]
) -> list[ContractImpact]:
    journals = journal.of_contracts(transaction.connection, [stored.id for stored in batch])
    *_, old, new = rules.pack.versions
    rows = []
    for stored in batch:
        contract, today, notice_by = stored.contract, transaction.today, None
        try:
            if changes_for(contract, rules=rules, effective=new.effective):
                notice_by = last_notice_day(contract, rules=rules, effective=new.effective, today=today)
            priced = reprice(
                contract, journals[stored.id], rules=rules, old=old, new=new, since=report.since, today=today
            )
        except Exception as error:  # one broken contract must not hide what becomes of the rest
            priced = Repriced(Counter(), Counter(), 0, f"{type(error).__name__}: {str(error)[:300]}")
        before, after = priced.before.total(), priced.after.total()
        by_kind = {
            kind: priced.after[kind] - priced.before[kind] for kind in {**priced.before, **priced.after}
        }
        rows.append(
            ContractImpact(
                contract=stored.id,
                plan=contract.tariff.plan,
                state=contract.state,
                bills=priced.bills,
                before=before,
                after=after,
                difference=after - before,
                by_kind={kind: yen for kind, yen in by_kind.items() if yen},
                notice_by=notice_by,
                unpriced=priced.obstacle,
            )
        )
    return rows
