"""Facts about usage, invoices and payments."""

from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator
from pydantic.json_schema import SkipJsonSchema

from lifecycle.basics.days import days_in
from lifecycle.basics.fields import (
    Day,
    Model,
    Month,
    Name,
    Number,
    Quantity,
    Yen,
)
from lifecycle.basics.money import TaxClass
from lifecycle.contract.core.customer import PaymentMethod
from lifecycle.contract.core.effects import ChargeKind
from lifecycle.contract.core.facts.base import MAX_USAGE_DAYS, BaseFact, HalfHourDay, Kwh, Reference
from lifecycle.contract.core.sizes import Load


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
