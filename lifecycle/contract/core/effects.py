"""What the terms make of the facts. Effects are stored, so a field is never renamed.

A `key` names an effect within its contract, and is the same on every replay. `source` names the clause,
pack and version, and `text` gives the inputs and the arithmetic, in Japanese.
"""

import datetime
from typing import Literal, get_args

from msgspec import Struct

from lifecycle.basics.money import TaxClass
from lifecycle.billing.model import Bill, Capacity, ContractPrices, Record

State = Literal[
    "applied", "switching", "scheduled", "active", "suspended", "terminated", "closed",
    "rejected", "withdrawn", "cooled_off",
]  # fmt: skip
ChargeKind = Literal[
    "electricity", "external", "admin_fee", "cancellation_fee", "discount_clawback", "late_interest",
    "penalty", "document_fee", "dunning_fee", "slip_fee", "add_on", "works",
]  # fmt: skip
EntryKind = ChargeKind | Literal["payment", "refund", "write_off", "deposit", "deposit_applied"]
NoticeKind = Literal[
    "pre_contract", "contract", "rejection", "supply_start", "cooling_off", "plan_change", "option_change",
    "details_change", "renewal", "revision", "invoice", "correction", "payment_reminder", "payment_plan",
    "termination_warning", "termination_withdrawn", "suspension_warning", "suspension", "resumption",
    "vacancy_inquiry", "cancellation", "final_statement",
]  # fmt: skip
RefusalCode = Literal[
    "wrong_state", "too_late", "not_eligible", "locked", "notice_too_short", "no_grounds", "no_terms",
]  # fmt: skip
CautionCode = Literal["short_notice", "no_effect", "unknown_invoice"]
TaskCode = Literal[
    "missing_usage", "usage_conflict", "missing_figure", "approve_termination", "groundless_termination",
    "no_payment_method", "refund", "pay_refund", "refund_reversed", "moot_fact", "suspense", "no_mandate",
    "debit_failed", "unprintable", "parked", "pack_edited", "publishing", "revision_late",
    "closure_not_notified",
]  # fmt: skip

CHARGE_KINDS: frozenset[str] = frozenset(get_args(ChargeKind))
# A legal period runs from these notices, so their real dispatch is recorded as a fact.
TIMED_NOTICES: frozenset[str] = frozenset({"contract", "termination_warning", "vacancy_inquiry"})


class Reasoned(Struct, frozen=True, omit_defaults=True, gc=False, tag_field="effect"):
    key: str
    date: datetime.date
    source: str
    text: str


class Entry(Reasoned, frozen=True, tag="entry"):
    """A line of the ledger, on its legal date. A charge is positive, and a payment negative.

    A `deposit` is held apart from the balance. A `reversal` takes back the entry with the same key.
    """

    kind: EntryKind
    label: str
    yen: int
    tax: TaxClass = "outside"
    tax_percent: int = 0
    reversal: bool = False
    bill: Bill | None = None


class InvoiceLine(Record, frozen=True):
    key: str  # of the ledger entry
    date: datetime.date
    label: str
    yen: int
    tax_percent: int = 0  # zero: outside consumption tax
    previous_yen: int | None = None  # on a corrected invoice, where the line changed


class TaxTotal(Record, frozen=True):
    percent: int
    yen: int  # tax included
    tax: int


class Invoice(Reasoned, frozen=True, tag="invoice"):
    """A qualified invoice (適格請求書). `yen` is what it asks for.

    One that `corrects` another restates all its lines, and asks for the difference alone.
    `credit_used` is the earlier overpayment that was set against it at once.
    """

    number: str
    due: datetime.date
    yen: int
    lines: tuple[InvoiceLine, ...]
    taxes: tuple[TaxTotal, ...]
    outside_tax: int = 0
    credit_used: int = 0
    corrects: str | None = None


class Summary(Record, frozen=True):
    """The contract as a notice describes it."""

    plan: str
    area: str
    reading_day: int
    capacity: Capacity
    prices: ContractPrices | None
    options: tuple[str, ...]
    campaigns: tuple[str, ...]  # before supply starts, those that apply if it starts in time
    settings: dict[str, str]  # those agreed for this contract alone
    applied: datetime.date
    route: str
    wanted: datetime.date | None
    formed: datetime.date | None
    supply_start: datetime.date | None
    term_end: datetime.date | None
    minimum_term_end: datetime.date | None
    payment_method: str | None
    can_cool_off: bool


class Sum(Record, frozen=True):
    """An amount that a notice lists: an unpaid invoice and its due date, or a charge and its date."""

    label: str
    date: datetime.date
    yen: int


class Details(Record, frozen=True):
    """What a notice has to say. Each kind uses a few fields: see docs/notices.md."""

    summary: Summary | None = None
    cause: str | None = None  # a code, such as non_payment, tampering, added or removed
    subject: str | None = None  # the name of the plan, option or detail concerned
    day: datetime.date | None = None  # when the thing announced happens
    deadline: datetime.date | None = None  # the last day on which the customer can act
    until: datetime.date | None = None  # the end of a renewed term
    sums: tuple[Sum, ...] = ()
    balance: int | None = None
    invoices: tuple[str, ...] = ()  # the keys of invoices issued together with the notice
    changes: tuple[str, ...] = ()


class Notice(Reasoned, frozen=True, tag="notice"):
    kind: NoticeKind
    channel: Literal["post", "email"]
    details: Details = Details()


class StateChange(Reasoned, frozen=True, tag="state"):
    state: State


class Note(Reasoned, frozen=True, tag="note"):
    """Why a date is what it is, or why a fee was not posted. `topic` is the date's name or the fee's kind."""

    topic: str


class Caution(Reasoned, frozen=True, tag="warning"):
    """The fact was taken, but the operator should know something."""

    code: CautionCode


class Task(Reasoned, frozen=True, tag="task"):
    """Something waits for an operator. A task with the key of an open one replaces it."""

    code: TaskCode
    urgent: bool = False


class TaskDone(Reasoned, frozen=True, tag="task_done"):
    """The cause of the task with this key has gone."""


class GridRequest(Reasoned, frozen=True, tag="grid_request"):
    """Something to file with the grid operator for `day`, or to call off."""

    action: Literal["start", "end", "capacity"]
    day: datetime.date
    called_off: bool = False


Effect = Entry | Invoice | Notice | StateChange | Note | Caution | Task | TaskDone | GridRequest
