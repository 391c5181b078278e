"""Usage is agreed for days on which the meter failed."""

from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from lifecycle.basics.days import day_of_month, days_in, month_start
from lifecycle.basics.fields import Number
from lifecycle.basics.messages import Message
from lifecycle.billing import agreed
from lifecycle.billing.model import Metered
from lifecycle.contract.core.effects import Entry, in_force
from lifecycle.contract.core.fact import Decided
from lifecycle.contract.core.sizes import Load
from lifecycle.contract.core.step import Step
from lifecycle.contract.events.metered import MAX_USAGE_DAYS, Kwh, Span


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
    agreed_kwh: Decided[Decimal | None] = None
    working: Decided[str | None] = None

    title = "使用量の協定"
    decided_today = True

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
            raise ValueError(Message("method_needs", method=self.method, fields=" and ".join(needs)))
        return self

    def metered(self) -> Metered:
        return Metered(self.start, self.end, self.agreed_kwh, agreed=True)

    def decide(self, step: Step) -> Self:
        kwh, working = self._worked_out(step)
        return self.model_copy(update={"agreed_kwh": kwh, "working": working})

    def _worked_out(self, step: Step) -> tuple[Decimal, str]:
        rule = step.terms.agreed_usage
        if self.method == "load":
            return agreed.by_load([(load.kw, load.hours) for load in self.loads])
        if self.kwh is not None and self.method == "reference_meter":
            return self.kwh, f"参考計器の計量値 {self.kwh}kWh"
        if self.kwh is not None and self.error_percent is not None and self.method == "meter_error":
            return agreed.by_meter_error(self.kwh, self.error_percent)
        kwh, days = (
            (self.kwh, self.days) if self.kwh is not None and self.days else self._from_past_bills(step)
        )
        if self.method == "replacement_meter" and rule and days < rule.replacement_meter_days:
            reason = (
                f"取替後の計量期間が{rule.replacement_meter_days}日に満たないため、この方法は使えません。"
            )
            raise step.refusal("no_grounds", reason, rule)
        return agreed.by_daily_average(kwh, days, days_in(self.start, self.end))

    def _from_past_bills(self, step: Step) -> tuple[Decimal, int]:
        entries = in_force(step.history().effects, Entry).values()
        past = sorted((e.bill for e in entries if e.bill and e.bill.end < self.start), key=lambda e: e.start)
        if self.method == "same_month_last_year":
            year_ago = day_of_month(month_start(self.start, -12), self.start.day)
            past = [bill for bill in past if bill.start <= year_ago <= bill.end]
        needed = 3 if self.method == "previous_three_months" else 1
        if len(past) < needed:
            reason = "基準にできる過去の請求がありません。kwh と days を指定してください。"
            raise step.refusal("no_grounds", reason, step.terms.agreed_usage)
        basis = past[-needed:]
        return Decimal(sum(bill.kwh for bill in basis)), sum(days_in(bill.start, bill.end) for bill in basis)

    def apply(self, step: Step) -> None:
        rule = step.terms.agreed_usage or step.terms.invoicing
        step.note("usage", rule, f"{self.start}〜{self.end} の協定: {self.working}")
        super().apply(step)
