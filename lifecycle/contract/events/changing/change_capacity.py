"""The customer asks for another size."""

import datetime
from typing import Literal, Self

from lifecycle.basics.fields import Day
from lifecycle.contract.core.sizes import Sized
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.supply import changes


class ChangeCapacity(Sized):
    """`start` is the day agreed with the customer, where the terms leave it to agreement."""

    type: Literal["change_capacity"] = "change_capacity"
    start: Day | None = None

    title = "契約容量の変更"
    transitions = (Transition(SUPPLYING),)

    def basis(self, step: Step) -> Basis:
        return step.terms.plan_change

    def earliest(self, step: Step) -> datetime.date | None:
        return step.contract.supply_start if step.contract.state == "scheduled" else None

    def decide(self, step: Step) -> Self:
        rule = step.terms.plan_change
        if self.start and not rule.size_on_agreed_day:
            raise step.refusal("not_eligible", "この約款では、変更日を協議で定めることはできません。", rule)
        if self.start and self.start < self.date:
            raise step.refusal("too_late", "過去の日には変更できません。", rule, self.date)
        changes.check_change(step, changes.tariff_asked(step, self, step.contract.tariff.plan), self.start)
        return self

    def apply(self, step: Step) -> None:
        changes.request(
            step, changes.tariff_asked(step, self, step.contract.tariff.plan), "capacity", self.start
        )
