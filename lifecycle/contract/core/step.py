"""One step in a contract's life: the working copy, the day being worked, and what has come of it so far."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple, TypeVar

from lifecycle.basics.errors import LifecycleError
from lifecycle.billing.model import Bill, Metered
from lifecycle.contract.core.account import Receivable, Share
from lifecycle.contract.core.effects import (
    Caution,
    CautionCode,
    Effect,
    Invoice,
    Note,
    RefusalCode,
    Task,
    TaskCode,
)
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.journal import Act, CorrectionHeld, History, JournalEntry, KeptBill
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


class Disqualified(NamedTuple):
    """The plan, or that `option`, did not apply from `since`, as was found on `day`."""

    option: str | None
    since: date | None
    day: date


@dataclass
class Hindsight:
    """What a replay knows and a snapshot does not: what the journal says further on, and what is over."""

    usage: dict[int, Metered] = field(default_factory=dict)  # by fact number, until its place is reached
    disqualified: list[Disqualified] = field(default_factory=list)
    struck: set[int] = field(default_factory=set)  # numbers of the facts voided or bounced
    corrected: dict[int, object] = field(default_factory=dict)  # what was replaced, as first journalled
    bills_withdrawn: dict[date, int] = field(default_factory=dict)  # period start: the act's number
    bills_kept: dict[date, KeptBill] = field(default_factory=dict)  # by period start
    # For reviewing corrections, by period start. What is `issued` is known only when correcting.
    corrections_held: dict[date, CorrectionHeld] = field(default_factory=dict)
    released: dict[date, list[tuple[int, int]]] = field(default_factory=dict)  # kWh and yen
    bills_issued: Mapping[date, Bill] = field(default_factory=dict)
    peaks_known: Mapping[date, Decimal] = field(default_factory=dict)  # by bill month
    rate_from: date = date.min  # bills stand as issued until the replay meets one of this month or later
    inherited_entries: int = 0  # how many an earlier release wrote
    relief_kept: dict[int, tuple[Share, ...]] = field(default_factory=dict)  # by fact number
    supply_cut: dict[int, date] = field(default_factory=dict)  # a termination's number: its last day
    fallen: set[int] = field(default_factory=set)  # terminations that were withdrawn, or had no grounds
    # What each invoice still asks for a ledger key, once the credit notes after it are taken off.
    asked: dict[tuple[str, str], int] = field(default_factory=dict)
    due_moved: dict[str, date] = field(default_factory=dict)  # by the number of an invoice that went late
    shown: set[str] = field(default_factory=set)  # the ledger keys that any invoice shows
    unsent: dict[str, Invoice] = field(default_factory=dict)  # invoices that can still be redrafted
    # Refunds, and payments as negative yen, by fact number, until the place of each is reached.
    money_to_come: dict[int, int] = field(default_factory=dict)
    first_reading_day: int | None = None  # for an application that gave none
    paid: list[Receivable] = field(default_factory=list)
    decided: dict[int, BaseFact] = field(default_factory=dict)  # the facts decided in this replay

    @property
    def refunds_to_come(self) -> int:
        """What later refunds take that later payments do not bring."""
        return max(0, sum(self.money_to_come.values()))


class Step:
    """`day` is the legal day being worked. `today` is the real one, on which documents go out."""

    def __init__(self, contract: Contract, rules: Rulebook, today: date) -> None:
        self.contract: Contract = contract
        self.rules = rules
        self.today = today
        self.day = today
        self.effects: list[Effect] = []
        self.journal: list[JournalEntry] = []
        self.number = 0  # of the journal entry being applied
        self.entered = today  # the day on which that entry was made
        self.was_decided = False  # that entry was taken before this step
        self.hindsight: Hindsight | None = None  # set during a replay
        self.is_replay = False
        self.decided: dict[int, BaseFact] = {}  # after a replay, the facts that it decided
        self.history: Callable[[], History] = History  # for the facts that are decided as of today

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
        self.number, self.entered = self.write(act).number, self.today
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
        """A count of days, months or yen, which the pack states or leaves to a setting that has a default."""
        return self.days(figure.setting) if isinstance(figure, FromSetting) else figure

    def days(self, setting: str) -> int:
        value = self.setting(setting)
        if value is None:
            raise self.refusal("no_terms", f"設定 {setting} の値がありません。", self.terms.settings[setting])
        return int(value)

    def refusal(self, code: RefusalCode, reason: str, rule: Basis, earliest: date | None = None) -> Refusal:
        """The one way to refuse: raise this, while deciding."""
        return Refusal(code, reason, source=self.cite(rule), earliest=earliest)

    def note(self, topic: str, rule: Basis, text: str) -> None:
        self.effects.append(Note(f"note:{topic}@{self.day}:{text}", self.day, self.cite(rule), text, topic))

    def caution(self, code: CautionCode, rule: Basis, text: str) -> None:
        self.effects.append(Caution(f"{code}#{self.number}", self.day, self.cite(rule), text, code))

    def task(self, code: TaskCode, subject: object, rule: Basis, text: str, *, urgent: bool = False) -> None:
        """Raise a task. An operator closes it, or a correction that takes its cause away."""
        self.effects.append(Task(f"{code}:{subject}", self.today, self.cite(rule), text, code, urgent))


def guarded(value: T | None) -> T:
    """Something that the event's guard has already found to be there."""
    assert value is not None
    return value
