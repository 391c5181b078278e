"""A contract's life as spans of days: its plans, its terms, and what leaving on each day would cost.

A snapshot forgets what is over, so the journal is replayed to each day on which something turned.
Each day's fee comes from the function that charges it, and so cannot differ from it.
"""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import Literal, NamedTuple

from lifecycle.basics.days import DAY, LAST_DAY, days_in, month_end
from lifecycle.basics.money import show_yen
from lifecycle.contract.core.effects import Note, StateChange
from lifecycle.contract.core.journal import JournalEntry, standing
from lifecycle.contract.core.state import SUPPLYING, Contract
from lifecycle.contract.core.step import Step
from lifecycle.contract.entries import place_of
from lifecycle.contract.money import fees
from lifecycle.contract.replay import replay
from lifecycle.terms.rulebook import Rulebook

Kind = Literal["plan", "suspended", "term", "minimum_term", "commitment", "fee", "free", "clawback"]
MONTHS_AHEAD = 6  # at least
MONTHS_PAST_A_TERM = 2  # a fee-free window can reach past a renewal
_TURNING_FACTS = ("add_option", "remove_option", "change_capacity", "change_plan")


class Span(NamedTuple):
    kind: Kind
    first: date
    last: date
    label: str
    source: str = ""


def spans(journal: Sequence[JournalEntry], *, rules: Rulebook, today: date) -> list[Span]:
    """From the start of supply to a little past the end of the terms now running."""
    entries = [e for e in standing(journal) if e.type not in ("void", "reverse_payment", "redrafted")]
    whole = replay(journal, rules=rules, today=today)
    start, end = whole.contract.supply_start, whole.contract.last_supply_day
    if start is None:
        return []

    def as_of(day: date) -> Step:
        known = [entry for entry in entries if place_of(entry, whole.contract.opened) <= day]
        return replay(known, rules=rules, today=day)

    begin = max(start, whole.contract.opened)
    present = as_of(max(begin, min(today, end or today)))
    horizon = _horizon(present.contract, present.today, end)
    turning = {effect.date for effect in whole.effects if isinstance(effect, Note | StateChange)}
    turning |= {entry.item.date for entry in entries if entry.type in _TURNING_FACTS}
    marked: dict[tuple[Kind, str], dict[date, str]] = {}
    day = begin
    while day <= horizon:
        step = as_of(day)
        turning |= set(_turns_ahead(step.contract))
        following = min((d for d in turning if day < d <= (end or horizon)), default=horizon + DAY)
        first = min(start, day) if day == begin else day
        for each in (first + n * DAY for n in range(days_in(first, min(following - DAY, horizon)))):
            step.day = each
            for mark in _marks_of_the_day(step, end):
                marked.setdefault((mark.kind, mark.label), {})[each] = mark.source
        day = following
    found = (span for (kind, label), sources in marked.items() for span in _joined(kind, label, sources))
    return sorted(found, key=lambda span: span.first)


def _horizon(contract: Contract, day: date, end: date | None) -> date:
    ends = [held.term_end for held in contract.options]
    ends += [contract.minimum_term_end, contract.term.end if contract.term else None, end]
    past_terms = [month_end(each, MONTHS_PAST_A_TERM) for each in ends if each]
    return min(max([month_end(day, 0 if end else MONTHS_AHEAD), *past_terms]), LAST_DAY)


def _turns_ahead(contract: Contract) -> Iterator[date]:
    if contract.pending:
        yield contract.pending.start
    if contract.term:
        yield contract.term.end + DAY
    yield from (held.term_end + DAY for held in contract.options if held.term_end)


class _Mark(NamedTuple):
    """What holds on one day. Days in a row with the same kind and label make a span."""

    kind: Kind
    label: str
    source: str = ""


def _marks_of_the_day(step: Step, end: date | None) -> Iterator[_Mark]:
    contract, day = step.contract, step.day
    if contract.state not in SUPPLYING:
        return
    terms = step.rules.pack.on(max(day, step.today))
    plan = terms.plans[contract.tariff.plan]
    if day <= (end or day):
        name = f"{plan.name} {contract.tariff.capacity}".strip()
        yield _Mark("suspended", "供給停止") if contract.state == "suspended" else _Mark("plan", name)
    if (term := contract.term) and plan.term and term.start <= day <= term.end:
        yield _Mark("term", f"{term.end} まで", step.cite(terms.terms[plan.term]))
    if (last := contract.minimum_term_end) and plan.minimum_term and day <= last:
        yield _Mark("minimum_term", f"{last} まで", step.cite(terms.terms[plan.minimum_term]))
    for held in contract.options:
        option = terms.options[held.name]
        if (
            held.start
            and held.term_end
            and held.start <= day <= min(held.term_end, fees.binds_through(step, held))
        ):
            label = f"{option.name} {held.term_end} まで"
            yield _Mark("commitment", label, step.cite(option.commitment))
    if day >= step.today:  # what leaving would have cost before the contract was adopted is not known
        yield from _cost_of_leaving(step)


def _cost_of_leaving(step: Step) -> Iterator[_Mark]:
    verdicts = fees.leaving_costs(step, step.day, "cancelled")
    owed = [verdict for verdict in verdicts if verdict.owed]
    prices = [fees.price_of(step, verdict.fee) for verdict in owed]
    source = " / ".join(step.cite(verdict.rule) for verdict in owed or verdicts)
    if None in prices:
        yield _Mark("fee", "金額未設定", source)
    elif yen := sum(filter(None, prices)):
        yield _Mark("fee", show_yen(yen), source)
    else:
        yield _Mark("free", "無料", source)
    for held, rule, _ in fees.clawbacks(step, step.day):
        yield _Mark("clawback", f"{step.terms.options[held.name].name}の返還あり", step.cite(rule))


def _joined(kind: Kind, label: str, sources: dict[date, str]) -> Iterator[Span]:
    for _, run in groupby(enumerate(sources), key=lambda each: each[1].toordinal() - each[0]):
        days = [day for _, day in run]
        cited = dict.fromkeys(sources[day] for day in days if sources[day])
        yield Span(kind, days[0], days[-1], label, " / ".join(cited))
