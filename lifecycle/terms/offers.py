"""Rule shapes for what a customer signs up to: plans, terms, fees, options and campaigns."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from lifecycle.basics.fields import Count, Day, Model, Name, Quantity, YenOrZero
from lifecycle.basics.grid import Area
from lifecycle.basics.money import TaxClass
from lifecycle.terms.rule import FromSetting, Rule, Words

Months = Annotated[int, Field(ge=1, le=1200)]
PaymentMethod = Literal["debit", "card", "transfer", "slip"]
SharedDetail = Literal["holder", "payment_method"]
LeavingCause = Literal["cancelled", "moving_with_us", "rebuild", "no_fault", "linked_service", "objection"]
TerminationCause = Literal["non_payment", "breach", "no_cause", "supplier_side", "vacancy", "closure"]
EndCause = LeavingCause | TerminationCause
Timing = Literal[
    "same_day",
    "next_month",
    "current_reading_period",
    "reading_day_on_or_after",
    "next_reading_day",
    "next_months_reading_day",
]


class Range(Model):
    at_least: Quantity = Decimal(0)
    below: Quantity


class CapacityRule(Rule):
    """The sizes of contract that a plan takes. A unit left out is not offered."""

    amperes: tuple[int, ...] = ()
    kva: Range | None = None
    kw: Range | None = None
    required: bool = True


class Term(Rule):
    """A contract term or a minimum term: `months` after its start, carried on to where `ends` says."""

    months: Count | FromSetting
    ends: Literal["that_day", "month_end", "year_end", "fiscal_year_end"]
    renews_for_months: Months | FromSetting | None = None
    on_plan_change: Literal["keep", "restart", "restart_counting_first_month"] = "keep"
    cancel_days_before: Count | None = None

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if self.months == 0 and self.ends in ("that_day", "month_end"):
            raise ValueError("`months` may be 0 only for a term that runs to the end of a year")
        return self


class Fee(Rule):
    yen: YenOrZero | FromSetting
    tax: TaxClass = "taxable"


class CancellationFee(Fee):
    """Owed when supply ends for a cause in `owed_for`, unless its last day is in a free window."""

    owed_for: tuple[EndCause, ...]
    within: Literal["minimum_term", "term"] = "term"
    free_months: tuple[Months, ...] = ()
    free_on_last_day: bool = False
    on_plan_change: bool | tuple[Name, ...] = False


class Link(Rule):
    """What the end of a partner's service does to a plan: supply ends, or the plan `becomes` another."""

    becomes: Name | None = None
    starts: Timing = "next_months_reading_day"


class Lock(Rule):
    """A plan that cannot be left, or returned to, for some months."""

    months: Months


class Fallback(Rule):
    """The plan at whose prices a contract is rated again if it turns out not to have qualified."""

    plan: Name


class Plan(Rule):
    name: Words
    closed: bool = False  # to new applications and changes: those who have it keep it
    areas: tuple[Area, ...] = ()
    capacity: Name
    supply: Words = "交流単相 100V／200V"
    requirement: Words | None = None
    contract_prices: bool = False
    priced_as: Name | None = None  # the plan whose tariffs it shares
    term: Name | None = None
    minimum_term: Name | None = None
    cancellation_fee: Name | None = None
    lock: Lock | None = None
    fallback: Fallback | None = None
    links: dict[Name, Link] = Field(default_factory=dict)


class Cohort(Rule):
    """Applies to the contracts applied for between two days, on the plans listed (or on any)."""

    applied_from: Day | None = None
    applied_until: Day | None = None
    plans: tuple[Name, ...] = ()

    def covers(self, *, applied: date, plan: str) -> bool:
        in_time = (self.applied_from or date.min) <= applied <= (self.applied_until or date.max)
        return in_time and (not self.plans or plan in self.plans)


class Commitment(Fee):
    """A promise to stay for some billing periods, renewed for as many, with a fee for leaving."""

    periods: Months
    free_periods: tuple[Months, ...] = ()
    owed_for: tuple[EndCause, ...]
    outlasts_option: bool = False  # once the option is dropped, the fee stands for the rest of that term


class Clawback(Rule):
    """What the option took off the bills is repaid if supply ends within `months`."""

    months: Months
    tax: TaxClass = "taxable"


class Offer(Cohort):
    """An add-on's free months and price for those who took it with their application."""

    free_months: Count
    yen: YenOrZero


class AddOn(Fee):
    """A service charged on the first of each month. The first offer that fits replaces `yen`."""

    outlives_supply: bool = False
    offer_ends_when_dropped: bool = False  # even if it is taken again before it has run out
    offers: tuple[Offer, ...] = ()


class Option(Cohort):
    name: Words
    closed: bool = False
    corporate_only: bool = False
    payment_methods: tuple[PaymentMethod, ...] = ()
    starts: Timing
    stops: Timing | Literal["never"]
    lapses: Timing | None = None  # when a condition fails, if not as it `stops`
    ends_with: Name | None = None
    same_as_service: tuple[SharedDetail, ...] = ()
    can_be_rerated: bool = False
    commitment: Commitment | None = None
    clawback: Clawback | None = None
    add_on: AddOn | None = None

    @model_validator(mode="after")
    def _names_its_service(self) -> Self:
        if self.same_as_service and not self.ends_with:
            raise ValueError("`same_as_service` needs the service's name in `ends_with`")
        return self


class Campaign(Cohort):
    """Waives fees, or brings the discount of the same name, for a cohort that starts in time."""

    name: Words
    start_within_months: Count | None = None
    not_after_leaving_months: Count | None = None
    waives: tuple[Literal["admin_fee", "cancellation_fee"], ...] = ()
