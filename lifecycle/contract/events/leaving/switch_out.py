"""Another retailer takes the customer over."""

import datetime
from typing import Literal, Self

from lifecycle.basics.days import DAY
from lifecycle.basics.fields import Day
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import LIVE
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.supply import leaving


class SwitchOut(BaseFact):
    """`new_start` is the first day with the new retailer."""

    type: Literal["switch_out"] = "switch_out"
    new_start: Day

    title = "他社への切替"
    transitions = (Transition(LIVE),)

    @property
    def effective_date(self) -> datetime.date:
        return min(self.date, self.new_start - DAY)

    def basis(self, step: Step) -> Basis:
        return step.terms.cancellation

    def decide(self, step: Step) -> Self:
        contract = step.contract
        if self.new_start < contract.opened and contract.adopted:
            raise step.refusal(
                "too_late", "引継ぎより前の切替は登録できません。", self.basis(step), contract.opened
            )
        return self

    def apply(self, step: Step) -> None:
        # A switch that carries out a leaving already announced keeps its reason, such as an objection.
        last_day, planned = self.new_start - DAY, step.contract.leaving
        cause = planned.cause if planned and last_day <= planned.last_day else "cancelled"
        leaving.leave(step, last_day, cause, self.basis(step), by_switch=True)
