"""What the terms make of the facts. Effects are stored, so a field is never renamed.

A `key` names an effect within its contract, and is the same on every replay. `source` names the clause,
pack and version, and `text` gives the inputs and the arithmetic, in Japanese.
"""

import datetime
from collections import Counter
from collections.abc import Iterable
from typing import Literal, TypeVar, get_args

from msgspec import Struct

from lifecycle.basics.money import TaxClass, tax_within
from lifecycle.billing.model import Bill, Capacity, ContractPrices, Record

State = Literal[
    "applied", "switching", "scheduled", "active", "suspended", "terminated", "closed",
    "rejected", "withdrawn", "cooled_off",
]  # fmt: skip
ChargeKind = Literal[
    "electricity", "external", "admin_fee", "cancellation_fee", "discount_clawback", "late_interest",
    "penalty", "document_fee", "dunning_fee", "slip_fee", "add_on", "works", "extra_charge", "extra_credit",
]  # fmt: skip
EntryKind = ChargeKind | Literal["payment", "refund", "write_off", "deposit", "deposit_applied"]
NoticeKind = Literal[
    "pre_contract", "contract", "rejection", "supply_start", "cooling_off", "plan_change", "option_change",
    "details_change", "renewal", "revision", "invoice", "correction", "payment_reminder", "payment_plan",
    "termination_warning", "termination_withdrawn", "suspension_warning", "suspension", "resumption",
    "vacancy_inquiry", "cancellation", "final_statement", "credit_note", "payment_failed",
    "receipt", "payment_certificate", "usage_history", "contract_copy", "copy", "extra",
]  # fmt: skip
SentenceCode = Literal[
    "holder_by_succession", "holder_by_transfer", "details_changed", "contact_changed",
    "payment_method_changed", "start_rescheduled", "cancellation_withdrawn", "surcharge_reduced",
    "surcharge_not_reduced", "reading_day_set", "commitment_stands", "procurement_spread", "true_up_spread",
    "pay_by_transfer", "dunning_fee", "due_at_once", "due_date_corrected", "last_day_moved",
    "notice_retracted",
]  # fmt: skip
RefusalCode = Literal[
    "wrong_state", "too_late", "not_eligible", "locked", "notice_too_short", "no_grounds", "no_terms",
]  # fmt: skip
CautionCode = Literal["short_notice", "no_effect", "unknown_invoice", "unlikely"]
TaskCode = Literal[
    "missing_usage", "usage_conflict", "missing_figure", "approve_termination", "groundless_termination",
    "no_payment_method", "refund", "pay_refund", "refund_reversed", "moot_fact", "suspense", "no_mandate",
    "debit_failed", "unprintable", "parked", "pack_edited", "publishing", "revision_late",
    "closure_not_notified", "relief_reduced", "debit_outdated", "check_customer", "check_new_home",
    "no_reading_day", "excess_demand", "impossible_usage", "unusual_bill",
    "subsidy_unknown", "debit_unanswered", "overpayment", "mail_refused", "rewound",
]  # fmt: skip

BILL_KINDS = ("electricity", "external")
CHARGE_KINDS: frozenset[str] = frozenset(get_args(ChargeKind))
# A legal period runs from these notices, so their real dispatch is recorded as a fact.
TIMED_NOTICES: frozenset[str] = frozenset({"contract", "termination_warning", "vacancy_inquiry"})


class Reasoned(Struct, frozen=True, omit_defaults=True, gc=False, tag_field="effect"):
    key: str
    date: datetime.date
    source: str
    text: str


class Allocation(Record, frozen=True):
    invoice: str
    yen: int


class Entry(Reasoned, frozen=True, tag="entry"):
    """A line of the ledger, on its legal date. A charge is positive, and a payment negative.

    A `deposit` is held apart from the balance. A `reversal` takes back the entry with the same key.
    A payment has the `allocations` that were made when it was posted.
    """

    kind: EntryKind
    label: str
    yen: int
    tax: TaxClass = "outside"
    tax_percent: int = 0
    reversal: bool = False
    bill: Bill | None = None
    allocations: tuple[Allocation, ...] = ()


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
    `credit_used` is the earlier overpayment that was set against it at once. It is negative where
    an invoice had counted on credit that was not there. One that `replaces` another goes out in its place.
    """

    number: str
    due: datetime.date
    yen: int
    lines: tuple[InvoiceLine, ...]
    taxes: tuple[TaxTotal, ...]
    outside_tax: int = 0
    credit_used: int = 0
    corrects: str | None = None
    replaces: str | None = None


class Returned(Record, frozen=True):
    """What is taken back of one invoice, with its tax. The amounts are positive."""

    invoice: str
    lines: tuple[InvoiceLine, ...]
    taxes: tuple[TaxTotal, ...]


class CreditNote(Reasoned, frozen=True, tag="credit_note"):
    """Part of an invoice is given up. A `recovery` undoes a write-off, and so has negative amounts."""

    cause: Literal["waiver", "cooling_off", "write_off", "recovery"]
    returned: Returned


class Summary(Record, frozen=True):
    """The contract as a notice describes it."""

    plan: str
    area: str
    reading_day: int | None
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
    channel: str = "web"


class Sum(Record, frozen=True):
    """An amount that a notice lists: an unpaid invoice and its due date, or a charge and its date."""

    label: str
    date: datetime.date
    yen: int
    invoice: str | None = None  # the number of an unpaid one
    since: datetime.date | None = None  # of a bill, with its kWh
    kwh: int | None = None


class Sentence(Record, frozen=True):
    """Something that a notice says, by its code in templates/sentences.j2, with the values that it needs."""

    code: SentenceCode
    subject: str | None = None
    day: datetime.date | None = None
    until: datetime.date | None = None
    yen: int | None = None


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
    changes: tuple[str, ...] = ()  # in words: as staff gave them, or as the `sentences` read
    sentences: tuple[Sentence, ...] = ()
    returns: tuple[Returned, ...] = ()


class Notice(Reasoned, frozen=True, tag="notice"):
    kind: NoticeKind
    channel: Literal["post", "email"]
    details: Details = Details()
    holder: int = 0  # the number of the change of holder that brought its recipient, or 0 for the first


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
    supply_point: str | None = None


class Withdrawal(Reasoned, frozen=True, tag="withdrawal"):
    """The document with this key does not stand. An invoice is withdrawn only if it never went out.

    `tax` is what the document had added to the consumption tax, by rate.
    """

    of: Literal["notice", "invoice", "credit_note"]
    tax: dict[int, int] = {}


Effect = (
    Entry | Invoice | CreditNote | Notice | Withdrawal | StateChange | Note | Caution | Task | TaskDone
    | GridRequest
)  # fmt: skip
E = TypeVar("E", Entry, Invoice, CreditNote, Notice, Task)


def in_force(effects: Iterable[Effect], kind: type[E]) -> dict[str, E]:
    """The effects of one kind that nothing has reversed, withdrawn or closed, by key."""
    found: dict[str, E] = {}
    for effect in effects:
        if isinstance(effect, kind) and not getattr(effect, "reversal", False):
            found[effect.key] = effect
        elif isinstance(effect, kind | (TaskDone if kind is Task else Withdrawal)):
            found.pop(effect.key, None)
    return found


def yen_by_rate(lines: Iterable[InvoiceLine], *, before: bool = False) -> dict[int, int]:
    """`before` takes a corrected invoice's lines as they stood before the correction."""
    totals: Counter[int] = Counter()
    for line in lines:
        totals[line.tax_percent] += (
            line.previous_yen if before and line.previous_yen is not None else line.yen
        )
    return dict(sorted(totals.items()))


def tax_added(effect: Effect) -> dict[int, int]:
    """What an effect adds to the consumption tax that the retailer owes, by rate."""
    match effect:
        case Invoice():
            before = yen_by_rate(effect.lines, before=True) if effect.corrects else {}
            return {t.percent: t.tax - tax_within(before.get(t.percent, 0), t.percent) for t in effect.taxes}
        case CreditNote():
            return {total.percent: -total.tax for total in effect.returned.taxes}
        case Withdrawal():
            return {percent: -tax for percent, tax in effect.tax.items()}
    return {}
