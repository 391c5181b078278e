"""Rule shapes for how a contract is run: starting, changing, paying, stopping and ending."""

from decimal import Decimal
from typing import Literal

from pydantic import Field, field_validator

from lifecycle.basics.fields import Count, Name, Quantity, Yen
from lifecycle.basics.grid import Area
from lifecycle.terms.offers import Fee, Months, PaymentMethod, Timing
from lifecycle.terms.rule import FromSetting, Rule, Words

CONSUMER_INTEREST_CAP = Decimal("0.146")
SuspensionCause = Literal[
    "emergency",
    "damage",
    "illegal_connection",
    "hazard",
    "tampering",
    "entry_refused",
    "no_protection",
    "breach",
]


class ServiceArea(Rule):
    areas: tuple[Area, ...] = Field(min_length=1)


class Formation(Rule):
    needs_match: bool = False
    notice_by_post: bool = False
    minimum_age: Count = 0


class SwitchStart(Rule):
    on_reading_day: bool


class MoveIn(Rule):
    backdate_days: Count | None = None


class Arrival(Rule):
    """A letter is deemed to have arrived this many days after its dispatch, at the latest."""

    post_within_days: Count


class PaymentMethodDeadline(Rule):
    months: Months


class StandingPayment(Rule):
    """The methods that a customer can register. Any other counts as none."""

    methods: tuple[PaymentMethod, ...] = Field(min_length=1)


class Allocation(Rule):
    payer_may_name_invoice: bool


class DeclinedCard(Rule):
    """An invoice whose card payment is declined falls due this many days later, by transfer."""

    days: Count | FromSetting


class AdminFee(Fee):
    """Owed from formation, it is charged also to a customer who leaves before supply starts."""

    owed_from: Literal["supply_start", "formation"] = "supply_start"


class DunningFee(Fee):
    on_fees_alone: bool = True  # also for an invoice that has nothing but fees and interest


class AdjustmentNotice(Rule):
    """What customers are told beforehand. `settings` are figures of a bill, with their Japanese names."""

    instalments: bool = False
    settings: dict[Name, Words] = Field(default_factory=dict)


class PlanChange(Rule):
    """A request after `cutoff_day` counts as made in the next month."""

    starts: Timing
    cutoff_day: int | None = Field(default=None, ge=1, le=31)
    call_off_days_before: Count = 1
    size_on_agreed_day: bool = False


class HolderChange(Rule):
    """Succession is always possible. This says when a contract may be handed to someone else."""

    transfer: Literal["never", "without_arrears"]
    with_linked_services: bool = False  # those on which an option hangs must be transferred too


class Cancellation(Rule):
    notice_business_days: Count = 0
    past_end: Literal["refused", "ends_on_receipt"] = "refused"


class Revision(Rule):
    """With no `objection_days`, the terms give no right to leave over new prices."""

    objection_days: Count | FromSetting | None = None


class WorksSettlement(Rule):
    """Leaving or shrinking a new contract this soon may bring a bill from the grid operator."""

    within_months: Months


class Termination(Rule):
    """One cause for which the retailer may end a contract. With no period, no warning is due."""

    notice_days: Count = 0
    notice_months: Count = 0
    by_post: bool = False
    overdue_days: Count = 1
    accelerates_debts: bool = False
    inquiry_days: Count | None = None


class Suspension(Rule):
    without_warning: tuple[SuspensionCause, ...]


class Invoicing(Rule):
    """A calendar month is invoiced on the first of the month `months_after` it."""

    period: Literal["reading", "calendar_month"]
    months_after: Months = 1
    fees_alone: bool = False


class AgreedUsage(Rule):
    """Usage is agreed when the meter fails. A new meter is a basis once it has run this many days."""

    replacement_meter_days: Count = 0


class DueDate(Rule):
    """A bill issued over `late_after_days` after its reading day counts from its issue in any case."""

    days: Count | FromSetting
    counts_from: Literal["issue", "reading_day"] = "issue"
    late_after_days: Count | FromSetting = 0
    next_business_day: bool = False


class LateInterest(Rule):
    annual_rate: Quantity | Literal["statutory"]
    counts_payment_day: bool
    grace_days: Count = 0
    on_electricity_alone: bool = False
    net_of_tax_and_surcharge: bool | FromSetting = False

    @field_validator("annual_rate")
    @classmethod
    def _lawful_for_consumers(cls, rate: Decimal | str) -> Decimal | str:
        if isinstance(rate, Decimal) and rate > CONSUMER_INTEREST_CAP:
            raise ValueError(f"{rate} is above 14.6% a year, which is void for consumers (消費者契約法 9)")
        return rate


class Evasion(Rule):
    """The penalty is `multiple` times what was evaded, and may come on top of that amount."""

    multiple: Months
    plus_amount_evaded: bool = False


class Document(Fee):
    name: Words


class Deposit(Rule):
    at_most: Yen | None = None


class SurchargeReduction(Rule):
    """When a certified business's reduction starts: at once, or for a year from the next April reading."""

    starts: Literal["current_reading_period", "next_april"]


class Disclosure(Rule):
    """The retailer's own wording of what a customer must be told and no figure here expresses."""

    how_to_apply: Words
    payment_methods: Words
    power_source: Words | None = None
    limits_on_use: Words | None = None
