"""Playing a scenario day by day, in memory or through a real database."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple, Protocol

from lifecycle.basics.days import DAY
from lifecycle.contract import engine
from lifecycle.contract.core.effects import TIMED_NOTICES, Effect, Notice
from lifecycle.contract.core.journal import History, JournalEntry
from lifecycle.contract.core.state import Contract
from lifecycle.contract.core.step import Refusal
from lifecycle.contract.events import BaseFact
from lifecycle.contract.events.joining.notice_dispatched import NoticeDispatched
from lifecycle.scenarios.format import Scenario
from lifecycle.terms.market import Market
from lifecycle.terms.rule import Rule
from lifecycle.terms.rulebook import Rulebook, for_all_time


class Stage(Protocol):
    """Where one contract is played. Whatever notice is made on it is dispatched at once."""

    def record(self, fact: BaseFact, today: date) -> None: ...
    def run(self, today: date) -> None: ...
    def next_due(self) -> date | None: ...
    def ending(self) -> tuple[Contract, History]: ...


class Refused(NamedTuple):
    fact: BaseFact
    refusal: Refusal


@dataclass(frozen=True)
class Played:
    rules: Rulebook
    contract: Contract
    history: History
    refused: list[Refused]


@dataclass
class InMemory:
    rules: Rulebook
    contract: Contract = field(default_factory=Contract)
    journal: list[JournalEntry] = field(default_factory=list)
    effects: list[Effect] = field(default_factory=list)
    due: date | None = None

    def record(self, fact: BaseFact, today: date) -> None:
        self._keep(
            engine.record(self.contract, fact, rules=self.rules, today=today, history=self._history), today
        )

    def run(self, today: date) -> None:
        if self.contract.state != "new":
            self._keep(engine.run(self.contract, rules=self.rules, today=today), today)

    def next_due(self) -> date | None:
        return self.due

    def ending(self) -> tuple[Contract, History]:
        return self.contract, self._history()

    def _history(self) -> History:
        return History(self.journal, self.effects)

    def _keep(self, outcome: engine.Outcome, today: date) -> None:
        self.contract, self.due = outcome.contract, outcome.next_due
        self.journal += outcome.journal
        self.effects += outcome.effects
        for notice in outcome.effects:
            if isinstance(notice, Notice) and notice.kind in TIMED_NOTICES:
                channel = notice.channel
                if engine.as_dispatched(self.contract, notice, rules=self.rules, day=today, channel=channel):
                    self.record(NoticeDispatched(date=today, notice=notice.key, channel=channel), today)


def rulebook_of(scenario: Scenario, on_use: Callable[[Rule], None] | None = None) -> Rulebook:
    return Rulebook(scenario.pack, for_all_time(scenario.settings), Market(scenario.figures), on_use)


def play(
    scenario: Scenario, *, rules: Rulebook | None = None, stage: Stage | None = None, every_day: bool = False
) -> Played:
    """Each day has its events and then its run. Days with neither are skipped, unless `every_day` is set."""
    rules = rules or rulebook_of(scenario)
    stage = stage or InMemory(rules)
    events, refused = deque(scenario.events), []
    today = events[0].entered if events else date.max
    while today <= scenario.until:
        while events and events[0].entered == today:
            fact = events.popleft().fact
            try:
                stage.record(fact, today)
            except Refusal as refusal:
                refused.append(Refused(fact, refusal))
        stage.run(today)
        upcoming = min(events[0].entered if events else date.max, stage.next_due() or date.max)
        today = today + DAY if every_day else max(upcoming, today + DAY)
    return Played(rules, *stage.ending(), refused)
