"""A contract's snapshot: settled matters leave it, so an old contract's is as small as a new one's.

Snapshots are stored. A new field needs a default, and an old one is never renamed.
"""

from datetime import date
from decimal import Decimal
from typing import Literal

import msgspec
from msgspec import field

from lifecycle.basics.days import FIRST_DAY
from lifecycle.basics.grid import Area
from lifecycle.billing.model import Capacity, ContractPrices, Deferred, Doubt, Metered, Period, Record
from lifecycle.contract.core.account import Account, Debit
from lifecycle.contract.core.customer import Channel
from lifecycle.contract.core.effects import State
from lifecycle.contract.core.mutable import Mutable
from lifecycle.terms.offers import EndCause, TerminationCause

BEFORE_SUPPLY = ("applied", "switching", "scheduled")
SUPPLYING = ("active", "suspended")
LIVE = (*BEFORE_SUPPLY, *SUPPLYING)
ENDED = ("terminated", "closed")
UNDONE = ("rejected", "withdrawn", "cooled_off")
MEMOS = ("tasks", "debits", "inherited", "rated_otherwise_from")


class Application(Record, frozen=True):
    applied: date = FIRST_DAY
    plan: str = ""
    route: Literal["switch", "move_in"] = "switch"
    solicited: bool = False  # sold at the door or by phone
    corporate: bool = False
    wanted: date | None = None
    left_on: date | None = None
    size: str = ""  # as filed with the grid operator
    channel: str = "web"
    moved_from: str | None = None  # the contract of the customer's last home


class Holder(Mutable):
    """Someone who holds or held the contract. Their details are kept outside the journal, as versions."""

    number: int = 0  # of the change of holder that brought them, or 0 for the first
    customer_id: str | None = None  # if they are known by one from elsewhere
    versions: list[int] = []  # the journal entries that came with details, each laid over those before


class Inheritance(Record, frozen=True):
    """How much of the journal and the effects an earlier release wrote."""

    entries: int
    effects: int


class Tariff(Record, frozen=True):
    plan: str = ""
    capacity: Capacity = Capacity()
    prices: ContractPrices | None = None


class PendingChange(Record, frozen=True):
    start: date
    tariff: Tariff
    by_customer: bool = True
    on_agreed_day: bool = False
    then: "PendingChange | None" = None  # what the end of a linked service makes of the new plan


class ContractTerm(Record, frozen=True):
    start: date
    end: date
    previous_start: date | None = None  # a fee-free window can reach past a renewal


class HeldOption(Mutable):
    name: str
    start: date | None = None  # none until supply has a start
    end: date | None = None
    term_end: date | None = None  # of its commitment
    next_charge: date | None = None  # of an add-on
    discounted: Decimal = Decimal(0)  # what a clawback would take back
    clawed_back: int = 0
    discounted_elsewhere: bool = False  # before the adoption, by an amount that was not handed over
    added_later: bool = False  # not taken with the application
    follows_method: bool = False  # a payment method ended it, and another may bring it back, or has

    @property
    def is_charging(self) -> bool:
        return self.next_charge is not None and self.next_charge <= (self.end or date.max)


class Mail(Mutable):
    """A notice from which a legal period runs."""

    key: str
    channel: Channel
    dispatched: date | None = None
    arrived: date | None = None


class Leaving(Record, frozen=True):
    last_day: date
    cause: EndCause
    by_switch: bool = False


class Move(Record, frozen=True):
    """The contract of the new home, and the holder's details that wait for the end of supply here."""

    to: str | None = None
    holder: int = 0
    versions: tuple[int, ...] = ()
    position: int = 0  # among that holder's versions, so that a later change still wins


class Termination(Mutable):
    """The retailer's notice. It has no `last_day` until its warning has really gone out."""

    number: int  # of the act that gave it
    cause: TerminationCause
    wanted: date | None = None
    grounds: tuple[str, ...] = ()
    large: bool = False
    last_day: date | None = None
    called_off: bool = False
    brought_debts_forward: bool = False


class OpenPeriod(Record, frozen=True):
    """A period that has ended and has no bill yet, with what applied during it."""

    period: Period
    bill_day: date
    tariff: Tariff
    benefits: dict[str, int] = {}
    surcharge_reduction: Decimal | None = None
    final: bool = False


class Reduction(Record, frozen=True):
    share: Decimal
    start: date
    end: date | None = None


class Billed(Record, frozen=True, array_like=True):
    """What a later invoice shows of a bill."""

    month: date
    start: date
    kwh: int
    size: str


class Metering(Mutable):
    billing: Literal["unknown", "usage", "external"] = "unknown"
    period_start: date | None = None  # of the period now running
    open: list[OpenPeriod] = []
    usage: dict[int, Metered] = {}  # by fact number: of two for the same days, the later entry holds
    billed_through: date | None = None
    last_billed: bool = False
    peaks: dict[date, Decimal] = {}
    deferred: tuple[Deferred, ...] = ()
    spread: dict[date, dict[Literal["procurement", "true_up"], int]] = {}
    reductions: list[Reduction] = []
    billed: tuple[Billed, ...] = ()  # a little over a year of them
    usual: tuple[int, ...] = ()  # the yen of the last bills, each for 30 days
    released: dict[date, tuple[int, int]] = {}  # the kWh and yen that staff accept for an unbilled period
    corrections_held: dict[date, Doubt] = {}  # by the period's first day


class Contract(Mutable):
    state: State | Literal["new"] = "new"
    clock: date = FIRST_DAY  # the last day on which anything happened to it
    journal_length: int = 0
    opened: date = FIRST_DAY
    adopted: bool = False
    cut_over: date | None = None  # the day on which its book, a shadow until then, went live
    application: Application = Application()
    holders: list[Holder] = []  # the present one last
    supply_point: str | None = None
    area: Area = "tokyo"
    reading_day: int | None = 1  # the latest nominal day, or none until it is learned
    former_reading_days: dict[date, int] = {}  # each by the first month in which it did not hold
    reading_dates: dict[date, date] = {}  # by month, as the grid operator gave them for this meter
    contact: Channel = "post"
    payment_method: str | None = None
    settings: dict[str, str] = {}

    tariff: Tariff = Tariff()
    pending: PendingChange | None = None
    plans_left: dict[str, date] = {}  # of those with a lock: the first day on another plan
    options: list[HeldOption] = []
    campaigns: tuple[str, ...] = ()

    formed: date | None = None
    supply_start: date | None = None
    plan_start: date | None = None
    sized_on: date | None = None  # when the capacity was last raised
    term: ContractTerm | None = None
    minimum_term_end: date | None = None
    renewals_announced: list[date] = []
    figures_announced: dict[date, dict[str, str]] = {}  # settings' new values, by the day of the change
    revision: date | None = None

    mail: dict[str, Mail] = {}  # the latest of each timed kind
    warned_of: list[str] = []
    holds: dict[str, date | None] = {}
    leaving: Leaving | None = None
    move: Move | None = None
    termination: Termination | None = None
    cut_without_grounds: bool = False

    account: Account = field(default_factory=Account)
    metering: Metering = field(default_factory=Metering)

    # The office's memos, which a replay does not rebuild.
    tasks: dict[str, str] = {}  # the open tasks that close by themselves, and their text
    debits: list[Debit] = []  # those that the bank has not answered
    inherited: Inheritance | None = None  # until `lifecycle upgrade` has been applied
    rated_otherwise_from: date | None = None  # the first bill month that the last replay found changed

    @property
    def holder(self) -> int:
        return self.holders[-1].number if self.holders else 0

    @property
    def last_supply_day(self) -> date | None:
        ours = self.termination.last_day if self.termination else None
        theirs = self.leaving.last_day if self.leaving else None
        return min(ours, theirs) if ours and theirs else ours or theirs

    def option(self, name: str) -> HeldOption | None:
        return next((held for held in reversed(self.options) if held.name == name), None)

    def to_json(self) -> str:
        return _ENCODER.encode(self).decode()

    @staticmethod
    def from_json(text: str | bytes) -> "Contract":
        return _DECODER.decode(text)

    def copy(self) -> "Contract":
        return _DECODER.decode(_ENCODER.encode(self))


_ENCODER = msgspec.json.Encoder()
_DECODER = msgspec.json.Decoder(Contract)
