"""A contract's past, worked again as if one version of the terms had always applied."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from lifecycle.contract.core.effects import CHARGE_KINDS, Entry, in_force
from lifecycle.contract.core.journal import JournalEntry
from lifecycle.contract.core.state import Contract
from lifecycle.contract.money import bills
from lifecycle.contract.replay import replay
from lifecycle.terms.pack import Version
from lifecycle.terms.rulebook import Rulebook

_REVISABLE = CHARGE_KINDS - {"external"}  # which another system rates


def as_if(rules: Rulebook, version: Version, contract: Contract) -> Rulebook:
    """The rulebook with `version` alone, but for the campaigns, which the day of application settled."""
    then = rules.pack.on(contract.application.applied)
    key = ("as if", id(version), id(then))
    if key not in rules.memo:
        only = version.model_copy(update={"campaigns": then.campaigns})
        rules.memo[key] = replace(rules, pack=replace(rules.pack, versions=(only,)))
    book: Rulebook = rules.memo[key]
    return book


class Repriced(NamedTuple):
    """Yen by kind of charge under each version, unless `obstacle` says why the two cannot be compared."""

    before: Counter[str]
    after: Counter[str]
    bills: int
    obstacle: str | None = None


class _Worked(NamedTuple):
    yen: Counter[str]
    billed: set[tuple[date, date]]
    held: dict[date, str]


def reprice(
    contract: Contract,
    journal: Sequence[JournalEntry],
    *,
    rules: Rulebook,
    old: Version,
    new: Version,
    since: date,
    today: date,
) -> Repriced:
    """What was charged from `since`, under each version. Both are replays, so only the terms differ."""
    before, after = (_work(journal, as_if(rules, each, contract), since, today) for each in (old, new))
    if unmatched := before.billed ^ after.billed:
        cause = (before.held | after.held).get(min(unmatched)[0], "算定期間が変わるため、比べられません。")
        return Repriced(Counter(), Counter(), 0, cause)
    return Repriced(before.yen, after.yen, len(before.billed))


def _work(journal: Sequence[JournalEntry], rules: Rulebook, since: date, today: date) -> _Worked:
    step = replay(journal, rules=rules, today=today)
    held = {start: str(cause) for start, cause in bills.issue_due(step).items()}
    worked = _Worked(Counter(), set(), held)
    if step.contract.state == "cooled_off":
        return worked
    for entry in in_force(step.effects, Entry).values():
        if entry.kind in _REVISABLE and entry.date >= since:
            worked.yen[entry.kind] += entry.yen
            if entry.bill:
                worked.billed.add((entry.bill.start, entry.bill.end))
    return worked
