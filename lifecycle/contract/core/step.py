"""One go at a contract: the working copy, the day being worked, and what has come of it so far."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from typing import TypeVar

from lifecycle.basics.errors import LifecycleError
from lifecycle.billing.model import Metered
from lifecycle.contract.core import machine, words
from lifecycle.contract.core.effects import (
    Caution,
    CautionCode,
    Effect,
    Note,
    RefusalCode,
    StateChange,
    Task,
    TaskCode,
)
from lifecycle.contract.core.facts import BaseFact, Disqualify
from lifecycle.contract.core.journal import Act, JournalEntry
from lifecycle.contract.core.state import Contract
from lifecycle.terms.pack import Version
from lifecycle.terms.rule import FromSetting, Rule, SettingValue
from lifecycle.terms.rulebook import Rulebook

T = TypeVar("T")
# What a result rests on: a rule, a finished citation, or None for a matter that the terms leave to staff.
Basis = Rule | str | None


class Refusal(LifecycleError):
    """The terms do not allow the event. Nothing has changed.

    `earliest` is the first date that would work, where there is one.
    """

    def __init__(self, code: RefusalCode, reason: str, *, source: str, earliest: date | None = None) -> None:
        self.code = code
        self.source = source
        self.earliest = earliest
        self.message = f"{reason}{f'最も早い日は {earliest} です。' if earliest else ''}［{source}］"
        super().__init__(self.message)


@dataclass
class Hindsight:
    """What a replay knows from the start, because the journal says so further on."""

    usage: dict[int, Metered] = field(default_factory=dict)  # by fact number, until its turn comes
    disqualified: list[Disqualify] = field(default_factory=list)
    struck: set[int] = field(default_factory=set)  # numbers of the facts voided or bounced
    bills_withdrawn: dict[date, int] = field(default_factory=dict)  # period start: the act's number
    supply_cut: dict[int, date] = field(default_factory=dict)  # a termination's number: its last day


class Step:
    """`day` is the legal day being worked. `today` is the real one, on which documents go out."""

    def __init__(self, contract: Contract, rules: Rulebook, today: date) -> None:
        self.contract = contract
        self.rules = rules
        self.today = today
        self.day = today
        self.effects: list[Effect] = []
        self.journal: list[JournalEntry] = []
        self.number = 0  # of the journal entry being applied
        self.entered = today  # the day on which that entry was made
        self.accepted = False  # that entry was taken before, so no rule may refuse it now
        self.hindsight: Hindsight | None = None  # set during a replay

    @property
    def terms(self) -> Version:
        return self.rules.pack.on(self.day)

    def move_to(self, day: date) -> None:
        """Something happens on `day`."""
        self.day = day
        if day > self.contract.clock:
            self.contract.clock = day

    def write(self, item: BaseFact | Act) -> JournalEntry:
        self.contract.journal_length += 1
        entry = JournalEntry(self.contract.journal_length, self.today, item)
        self.journal.append(entry)
        return entry

    def act(self, act: Act) -> None:
        """Journal something that the office does now."""
        self.number = self.write(act).number
        self.move_to(act.date)

    def cite(self, rule: Basis) -> str:
        if isinstance(rule, str):
            return rule
        return self.rules.cite(rule, self.day) if rule else f"業務上の取扱い ({self.rules.pack.name})"

    def setting(self, name: str) -> SettingValue | None:
        """The contract's own value, else the retailer's."""
        if name in self.contract.settings:
            return self.rules.use(self.terms.settings[name]).parse(self.contract.settings[name])
        return self.rules.setting(name, self.day)

    def figure(self, figure: int | FromSetting) -> int:
        """A count of days or yen, which the pack states or leaves to a setting that has a default."""
        return self.days(figure.setting) if isinstance(figure, FromSetting) else figure

    def days(self, setting: str) -> int:
        value = self.setting(setting)
        if value is None:
            raise self.refusal("no_terms", f"設定 {setting} の値がありません。", self.terms.settings[setting])
        return int(value)

    def refusal(self, code: RefusalCode, reason: str, rule: Basis, earliest: date | None = None) -> Refusal:
        return Refusal(code, reason, source=self.cite(rule), earliest=earliest)

    def refuse(self, code: RefusalCode, reason: str, rule: Basis, earliest: date | None = None) -> None:
        """Refuse a new fact. One accepted earlier goes through, whatever has been learned since."""
        if not self.accepted:
            raise self.refusal(code, reason, rule, earliest)

    def need(self, value: T | None, reason: str, rule: Basis = None, code: RefusalCode = "wrong_state") -> T:
        """What the fact acts on. Without it, even an accepted fact has nothing to do."""
        if value is None:
            raise self.refusal(code, reason, rule)
        return value

    def expect(self, states: Collection[str], rule: Basis = None, earliest: date | None = None) -> None:
        if self.contract.state not in states:
            allowed = "・".join(words.STATES[state] for state in states)
            reason = f"契約が「{words.STATES[self.contract.state]}」です。{allowed}のときに限ります。"
            raise self.refusal("wrong_state", reason, rule, earliest)

    def expect_move(self, move: str, rule: Basis) -> None:
        self.expect(machine.MOVES[move].sources, rule)

    def fire(self, move: str, rule: Basis, text: str) -> None:
        self.expect_move(move, rule)
        machine.fire(self.contract, move)
        state = machine.MOVES[move].target
        self.effects.append(StateChange(f"state:{state}@{self.day}", self.day, self.cite(rule), text, state))

    def note(self, topic: str, rule: Basis, text: str) -> None:
        self.effects.append(Note(f"note:{topic}@{self.day}:{text}", self.day, self.cite(rule), text, topic))

    def caution(self, code: CautionCode, rule: Basis, text: str) -> None:
        self.effects.append(Caution(f"{code}#{self.number}", self.day, self.cite(rule), text, code))

    def task(self, code: TaskCode, subject: object, rule: Basis, text: str, *, urgent: bool = False) -> None:
        """Raise a task that an operator closes."""
        self.effects.append(Task(f"{code}:{subject}", self.today, self.cite(rule), text, code, urgent))
