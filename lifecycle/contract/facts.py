"""What a back office can tell the engine. Each class is one `type` of event."""

import datetime
from collections.abc import Mapping
from decimal import Decimal
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, ValidationError, model_validator
from pydantic.json_schema import SkipJsonSchema

from lifecycle.basics.days import DAY, days_in
from lifecycle.basics.errors import InputError, Problem, problems_in
from lifecycle.basics.fields import (
    ContractId,
    Count,
    Day,
    Model,
    Month,
    Name,
    Number,
    Quantity,
    SupplyPoint,
    Text,
    Yen,
    YenOrZero,
)
from lifecycle.basics.grid import Area
from lifecycle.basics.money import TaxClass
from lifecycle.contract.effects import ChargeKind, NoticeKind
from lifecycle.contract.particulars import (
    Breaker,
    Channel,
    Customer,
    Equipment,
    Load,
    PaymentMethod,
    Prices,
    Size,
)
from lifecycle.terms.procedures import SuspensionCause

MAX_USAGE_DAYS = 366
Reference = Annotated[str, Field(pattern=r"^[\w./-]{1,64}$", coerce_numbers_to_str=True)]
Kwh = Annotated[Quantity, Field(le=10**7)]
Share = Annotated[Quantity, Field(le=1)]
ReadingDay = Annotated[int, Field(ge=1, le=31)]
_FIGURE = r"[0-9]{1,4}(?:\.[0-9]{1,6})?"
HalfHourDay = Annotated[
    str,
    Field(pattern=rf"^{_FIGURE}(?: {_FIGURE}){{47}}$"),
    BeforeValidator(lambda day: " ".join(map(str, day)) if isinstance(day, list | tuple) else day),
]


class BaseFact(Model):
    """`ref` is your own name for the fact. `note` is free text, kept with the personal data."""

    type: str
    date: Day
    ref: Reference | None = None
    note: Text | None = None

    @property
    def effective_date(self) -> datetime.date:
        """The day at which the fact takes its place in the contract's history."""
        return self.date


class Sized(BaseFact):
    amperes: int | None = Field(default=None, gt=0, le=1000)
    kva: Size | None = None
    kw: Size | None = None
    breaker: Breaker | None = None
    power_factor: Annotated[Quantity, Field(gt=1, le=100)] | None = None
    equipment: Equipment | None = None

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if sum(size is not None for size in (self.amperes, self.kva, self.kw, self.breaker)) > 1:
            raise ValueError("give only one of amperes, kva, kw and breaker")
        return self


class Opening(Sized):
    plan: Name
    reading_day: ReadingDay
    area: Area | None = None
    route: Literal["switch", "move_in"] = "switch"
    channel: Literal["web", "mail", "door", "phone"] = "web"
    contact: Channel = "post"
    wanted: Day | None = None
    options: tuple[Name, ...] = Field(default=(), max_length=20)
    corporate: bool = False
    prices: Prices | None = None
    supply_point: SupplyPoint | None = None
    customer: Customer | None = None
    age: Count | None = None
    payment_method: PaymentMethod | Literal["none"] | None = None
    left_on: Day | None = None
    surcharge_reduction: Share | None = None
    cancellation_fee: YenOrZero | None = None
    dunning_fee: YenOrZero | None = None
    objection_days: Count | None = None
    settings: dict[Name, Number] = Field(default_factory=dict, max_length=20)


class Apply(Opening):
    """An application. `left_on` is the last day on which the household had supply here before."""

    type: Literal["apply"] = "apply"


class Adopt(Opening):
    """A running contract taken over from another system. Nothing before its date is charged or sent."""

    type: Literal["adopt"] = "adopt"
    supply_start: Day
    applied: Day | None = None
    plan_start: Day | None = None
    option_starts: dict[Name, Day] = Field(default_factory=dict, max_length=20)
    discounted_so_far: dict[Name, Quantity] = Field(default_factory=dict, max_length=20)

    @model_validator(mode="after")
    def _is_already_running(self) -> Self:
        if not self.supply_start <= (self.plan_start or self.supply_start) <= self.date:
            raise ValueError("supply_start, plan_start and date must come in that order")
        return self


class Accept(BaseFact):
    """The retailer accepts, confirming any requirement of the plan."""

    type: Literal["accept"] = "accept"


class Reject(BaseFact):
    type: Literal["reject"] = "reject"


class Withdraw(BaseFact):
    """The customer pulls out before supply starts."""

    type: Literal["withdraw"] = "withdraw"


class Matched(BaseFact):
    """The old retailer agreed, and the grid operator matched the switch."""

    type: Literal["matched"] = "matched"
    meter_exchange: bool = False


class SwitchFailed(BaseFact):
    type: Literal["switch_failed"] = "switch_failed"


class RescheduleStart(BaseFact):
    type: Literal["reschedule_start"] = "reschedule_start"
    start: Day


class NoticeDispatched(BaseFact):
    """A notice that starts a legal period really went out. Delivery records this by itself."""

    type: Literal["notice_dispatched"] = "notice_dispatched"
    notice: Text
    channel: Channel


class NoticeArrived(BaseFact):
    """The latest notice of that kind really arrived on this date."""

    type: Literal["notice_arrived"] = "notice_arrived"
    kind: NoticeKind


class CoolOff(BaseFact):
    """`sent` is the postmark."""

    type: Literal["cool_off"] = "cool_off"
    sent: Day | None = None

    @model_validator(mode="after")
    def _was_sent_before_it_came(self) -> Self:
        if self.sent and self.sent > self.date:
            raise ValueError("sent cannot be after date")
        return self


class ChangePlan(Sized):
    type: Literal["change_plan"] = "change_plan"
    plan: Name
    prices: Prices | None = None


class ChangeCapacity(Sized):
    type: Literal["change_capacity"] = "change_capacity"


class CancelPlanChange(BaseFact):
    """Calls off a pending change of plan or capacity."""

    type: Literal["cancel_plan_change"] = "cancel_plan_change"


class AddOption(BaseFact):
    type: Literal["add_option"] = "add_option"
    option: Name


class RemoveOption(BaseFact):
    type: Literal["remove_option"] = "remove_option"
    option: Name


class LinkedServiceEnded(BaseFact):
    type: Literal["linked_service_ended"] = "linked_service_ended"
    service: Name


class Disqualify(BaseFact):
    """The plan, or the `option`, turns out not to have applied. Bills from `since` are rated again."""

    type: Literal["disqualify"] = "disqualify"
    option: Name | None = None
    since: Day | None = None


class ChangeHolder(BaseFact):
    type: Literal["change_holder"] = "change_holder"
    how: Literal["succession", "transfer"] = "succession"
    customer: Customer | None = None
    contact: Channel = "post"


class ChangeDetails(BaseFact):
    """A new name, address, bank mandate, payment method or consent to email. What is left out stays."""

    type: Literal["change_details"] = "change_details"
    customer: Customer | None = None
    contact: Channel | None = None
    payment_method: PaymentMethod | None = None


class ReduceSurcharge(BaseFact):
    """A business is certified for this `share` off the renewable surcharge. Zero revokes it."""

    type: Literal["reduce_surcharge"] = "reduce_surcharge"
    share: Share


class Revise(BaseFact):
    """Notice of new terms from `effective`, with the `changes` in words for the customer."""

    type: Literal["revise"] = "revise"
    effective: Day
    changes: tuple[Text, ...] = Field(default=(), max_length=200)


class ObjectToRevision(BaseFact):
    type: Literal["object_to_revision"] = "object_to_revision"


class Span(BaseFact):
    start: Day = Field(alias="from")
    end: Day = Field(alias="to")

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if not 1 <= days_in(self.start, self.end) <= MAX_USAGE_DAYS:
            raise ValueError(f"`to` must be on or after `from`, within {MAX_USAGE_DAYS} days")
        return self


class Usage(Span):
    """Metered usage, both days included. A later event for the same days corrects it."""

    type: Literal["usage"] = "usage"
    kwh: Kwh | None = None
    bands: dict[Name, Kwh] | None = Field(default=None, min_length=1, max_length=10)
    profile: tuple[Kwh, ...] | None = Field(default=None, min_length=48, max_length=48)
    half_hours: tuple[HalfHourDay, ...] | None = None
    max_kw: Annotated[Quantity, Field(le=10**4)] | None = None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if sum(form is not None for form in (self.kwh, self.bands, self.profile, self.half_hours)) != 1:
            raise ValueError("give exactly one of kwh, bands, profile and half_hours")
        if self.half_hours is not None and len(self.half_hours) != days_in(self.start, self.end):
            raise ValueError("half_hours needs one row of 48 figures for each day")
        return self


class AgreeUsage(Span):
    """Usage agreed for days on which the meter failed.

    The first three methods average `kwh` over `days`, both taken from past usage when left out.
    """

    type: Literal["agree_usage"] = "agree_usage"
    method: Literal[
        "previous_month",
        "same_month_last_year",
        "previous_three_months",
        "replacement_meter",
        "reference_meter",
        "meter_error",
        "load",
    ]
    kwh: Kwh | None = None
    days: int | None = Field(default=None, ge=1, le=MAX_USAGE_DAYS)
    error_percent: Annotated[Number, Field(gt=-100, le=100)] | None = None
    loads: tuple[Load, ...] = Field(default=(), max_length=100)
    # The engine fills these two in when it takes the fact.
    agreed_kwh: SkipJsonSchema[Decimal | None] = None
    working: SkipJsonSchema[str | None] = None

    @model_validator(mode="after")
    def _has_what_its_method_needs(self) -> Self:
        averaged = ("kwh", "days") if self.kwh is not None or self.days else ()
        needs = {
            "replacement_meter": ("kwh", "days"),
            "reference_meter": ("kwh",),
            "meter_error": ("kwh", "error_percent"),
            "load": ("loads",),
        }.get(self.method, averaged)
        if any(getattr(self, name) in (None, ()) for name in needs):
            raise ValueError(f"the method {self.method} needs {' and '.join(needs)}")
        return self


class SpreadAdjustment(BaseFact):
    """An adjustment on the bill of `month` is spread over that many `bills`. Zero forgoes a charge."""

    type: Literal["spread_adjustment"] = "spread_adjustment"
    adjustment: Literal["procurement", "true_up"]
    month: Month
    bills: int = Field(ge=0, le=60)


class ExternalInvoice(BaseFact):
    """An amount rated by another system. `final` says that it is the contract's last."""

    type: Literal["invoice"] = "invoice"
    yen: Yen
    due: Day | None = None
    final: bool = False


class OpenInvoice(BaseFact):
    """An unpaid invoice that another system issued before the contract was adopted."""

    type: Literal["open_invoice"] = "open_invoice"
    yen: Yen
    due: Day


class Payment(BaseFact):
    type: Literal["payment"] = "payment"
    yen: Yen
    method: PaymentMethod = "debit"
    invoice: Reference | None = None


class ReversePayment(BaseFact):
    """A payment bounced. `payment` is its fact number or its `ref`; left out, it is the latest."""

    type: Literal["reverse_payment"] = "reverse_payment"
    payment: Reference | None = None


class Refund(BaseFact):
    """An overpayment is paid back: all of it, unless `yen` says less."""

    type: Literal["refund"] = "refund"
    yen: Yen | None = None


class TakeDeposit(BaseFact):
    type: Literal["deposit"] = "deposit"
    yen: Yen


class ReleaseDeposit(BaseFact):
    """The deposit goes towards what is owed, and the rest can be refunded."""

    type: Literal["release_deposit"] = "release_deposit"


class Waive(BaseFact):
    """The retailer gives up charges of a kind: all that is unpaid, unless `yen` says how much."""

    type: Literal["waive"] = "waive"
    kind: ChargeKind
    yen: Yen | None = None
    invoice: Reference | None = None


class IssueDocument(BaseFact):
    type: Literal["issue_document"] = "issue_document"
    document: Name


class ChargeWorks(BaseFact):
    """The grid operator's bill for works, passed on."""

    type: Literal["charge_works"] = "charge_works"
    yen: Yen
    tax: TaxClass = "taxable"


class ChargeEvasion(BaseFact):
    """The customer unlawfully escaped charges of `yen`."""

    type: Literal["charge_evasion"] = "charge_evasion"
    yen: Yen


class ExtendDue(BaseFact):
    """Left out, `invoice` is the oldest one unpaid."""

    type: Literal["extend_due"] = "extend_due"
    due: Day
    invoice: Reference | None = None


class Instalment(Model):
    due: Day
    yen: Yen


class AgreeInstalments(BaseFact):
    """The `parts` replace one unpaid `invoice`, or all of them."""

    type: Literal["agree_instalments"] = "agree_instalments"
    parts: tuple[Instalment, ...] = Field(min_length=1, max_length=60)
    invoice: Reference | None = None


class WriteOff(BaseFact):
    """One unpaid `invoice`, or all of them, will not be collected."""

    type: Literal["write_off"] = "write_off"
    invoice: Reference | None = None


class Hold(BaseFact):
    """Stops reminders and termination, through `until` or until released. Interest runs on."""

    type: Literal["hold"] = "hold"
    reason: Literal["dispute", "disaster", "life_support"]
    until: Day | None = None


class ReleaseHold(BaseFact):
    """Lifts the hold for that `reason`, or every hold."""

    type: Literal["release_hold"] = "release_hold"
    reason: Literal["dispute", "disaster", "life_support"] | None = None


class Warn(BaseFact):
    type: Literal["warn"] = "warn"
    cause: SuspensionCause


class Suspend(BaseFact):
    type: Literal["suspend"] = "suspend"
    cause: SuspensionCause


class Resume(BaseFact):
    type: Literal["resume"] = "resume"


class Cancel(BaseFact):
    """The customer leaves. `end` is the last day of supply."""

    type: Literal["cancel"] = "cancel"
    end: Day
    reason: Literal["moving_with_us", "rebuild", "no_fault"] | None = None


class NewHome(Model):
    """The plan and size are those of the old home, unless given."""

    contract: ContractId
    supply_point: SupplyPoint
    reading_day: ReadingDay
    start: Day
    plan: Name | None = None
    amperes: int | None = Field(default=None, gt=0, le=1000)
    kva: Size | None = None


class MoveHouse(BaseFact):
    """The customer moves and stays with us. With `to`, the application for the new home is made too."""

    type: Literal["move_house"] = "move_house"
    end: Day
    to: NewHome | None = None
    customer: Customer | None = None


class SwitchOut(BaseFact):
    """`new_start` is the first day with the new retailer."""

    type: Literal["switch_out"] = "switch_out"
    new_start: Day

    @property
    def effective_date(self) -> datetime.date:
        return min(self.date, self.new_start - DAY)


class WithdrawCancellation(BaseFact):
    type: Literal["withdraw_cancellation"] = "withdraw_cancellation"


class Terminate(BaseFact):
    """The retailer gives notice. Left out, `end` is the earliest day allowed."""

    type: Literal["terminate"] = "terminate"
    reason: Literal["non_payment", "breach", "no_cause", "supplier_side", "vacancy"]
    end: Day | None = None


class CloseBusiness(BaseFact):
    """The retailer stops trading. `large`: it has so many customers that the longer notice is due."""

    type: Literal["close_business"] = "close_business"
    end: Day | None = None
    large: bool = False


class WithdrawTermination(BaseFact):
    type: Literal["withdraw_termination"] = "withdraw_termination"


class VacancyReported(BaseFact):
    type: Literal["vacancy_reported"] = "vacancy_reported"


class ContinuationConfirmed(BaseFact):
    type: Literal["continuation_confirmed"] = "continuation_confirmed"


OrdinaryFact = (
    Apply | Adopt | Accept | Reject | Withdraw | Matched | SwitchFailed | RescheduleStart | CoolOff
    | NoticeDispatched | NoticeArrived
    | ChangePlan | ChangeCapacity | CancelPlanChange | AddOption | RemoveOption | LinkedServiceEnded
    | Disqualify | ChangeHolder | ChangeDetails | ReduceSurcharge | Revise | ObjectToRevision
    | Usage | AgreeUsage | SpreadAdjustment | ExternalInvoice | OpenInvoice
    | Payment | ReversePayment | Refund | TakeDeposit | ReleaseDeposit | Waive
    | IssueDocument | ChargeWorks | ChargeEvasion | ExtendDue | AgreeInstalments | WriteOff
    | Hold | ReleaseHold | Warn | Suspend | Resume
    | Cancel | MoveHouse | SwitchOut | WithdrawCancellation
    | Terminate | CloseBusiness | WithdrawTermination | VacancyReported | ContinuationConfirmed
)  # fmt: skip


class Void(BaseFact):
    """A mistaken `fact`, named by its number or its `ref`, is struck out. `instead` takes its place."""

    type: Literal["void"] = "void"
    fact: Reference
    instead: Annotated[OrdinaryFact, Field(discriminator="type")] | None = None


Fact = Annotated[OrdinaryFact | Void, Field(discriminator="type")]
FACT_TYPES: dict[str, type[BaseFact]] = {
    kind.model_fields["type"].default: kind for kind in (*get_args(OrdinaryFact), Void)
}


def parse_fact(fields: Mapping[str, Any] | BaseFact) -> BaseFact:
    """Type an event's fields, or say what is wrong with each."""
    if isinstance(fields, BaseFact):
        return fields
    name = fields.get("type")
    if not isinstance(name, str) or name not in FACT_TYPES:
        cause = f"{str(name)[:40]!r} is not a type of event. The types are: {', '.join(FACT_TYPES)}"
        raise InputError(Problem(cause, field="type"))
    try:
        return FACT_TYPES[name].model_validate(fields)
    except ValidationError as error:
        raise InputError(*problems_in(error, within=dict(fields))) from None
