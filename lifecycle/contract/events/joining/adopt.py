"""A running contract comes from another system."""

import datetime
from decimal import Decimal
from typing import Literal, Self

from pydantic import Field, model_validator

from lifecycle.basics.days import DAY, month_start
from lifecycle.basics.fields import Day, Name, Quantity
from lifecycle.basics.messages import Message
from lifecycle.contract.core.calendar import april_reading_after
from lifecycle.contract.core.sizes import ReadingDay
from lifecycle.contract.core.state import HeldOption
from lifecycle.contract.core.step import Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.events.opening import Opening
from lifecycle.contract.money.metering import first_day_billed
from lifecycle.contract.supply import joining, options, tenure


class Adopt(Opening):
    """A running contract taken over from another system. Nothing before its date is charged or sent."""

    type: Literal["adopt"] = "adopt"
    reading_day: ReadingDay
    supply_start: Day
    applied: Day | None = None
    plan_start: Day | None = None
    option_starts: dict[Name, Day] = Field(default_factory=dict, max_length=20)
    discounted_so_far: dict[Name, Quantity] = Field(default_factory=dict, max_length=20)

    title = "契約の引継ぎ"
    transitions = (Transition(["new"], "active"),)

    @model_validator(mode="after")
    def _is_already_running(self) -> Self:
        if not self.supply_start <= (self.plan_start or self.supply_start) <= self.date:
            raise ValueError(Message("starts_out_of_order"))
        return self

    @property
    def applied_on(self) -> datetime.date:
        return self.applied or self.supply_start

    def reduced_year(self, step: Step) -> tuple[datetime.date, datetime.date]:
        """It was granted before, for the year now running."""
        return datetime.date.min, april_reading_after(step, self.date) - DAY

    def state_text(self, step: Step) -> str:
        return f"{self.supply_start} から供給中の契約を引継ぎ"

    def apply(self, step: Step) -> None:
        contract = step.contract
        self.open(step)
        contract.adopted = True
        joining.plan_supply(step, self.supply_start, None, "引継ぎ元の記録による")
        if self.plan_start and self.plan_start > self.supply_start:
            contract.plan_start = self.plan_start
            tenure.begin_terms(step, self.plan_start, after_change=True)
        while contract.term and contract.term.end < self.date:
            tenure.renew_term(step, contract.term)
        ours_from = first_day_billed(step)
        contract.metering.period_start = ours_from
        for held in contract.options:
            self._take_over(step, held, ours_from)

    def _take_over(self, step: Step, held: HeldOption, ours_from: datetime.date) -> None:
        if held.name in self.option_starts:
            options.begin(step, held, self.option_starts[held.name])
        while held.term_end and held.term_end < self.date:
            tenure.begin_commitment(step, held, held.term_end + DAY)
        if held.next_charge:
            held.next_charge = max(held.next_charge, month_start(self.date - DAY, 1))
        held.discounted = self.discounted_so_far.get(held.name, Decimal(0))
        if step.terms.options[held.name].clawback and held.name not in self.discounted_so_far:
            held.discounted_elsewhere = (held.start or ours_from) < ours_from
