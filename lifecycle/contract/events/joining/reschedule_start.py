"""The first day of supply is moved by agreement."""

from typing import Literal, Self

from lifecycle.basics.fields import Day
from lifecycle.contract.core import mail
from lifecycle.contract.core.effects import Sentence
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.supply import joining


class RescheduleStart(BaseFact):
    type: Literal["reschedule_start"] = "reschedule_start"
    start: Day

    title = "開始日の変更"
    transitions = (Transition(["scheduled"]),)

    def basis(self, step: Step) -> Basis:
        return joining.start_rule(step)

    def check_subject(self, step: Step) -> None:
        if (planned := step.contract.leaving) and planned.last_day < self.start:
            raise step.refusal(
                "too_late", f"この契約は {planned.last_day} に終了する予定です。", self.basis(step)
            )

    def decide(self, step: Step) -> Self:
        if self.start < self.date:
            raise step.refusal("too_late", "過去の日には変更できません。", self.basis(step), self.date)
        return self

    def apply(self, step: Step) -> None:
        joining.plan_supply(step, self.start, self.basis(step), "協議により変更")
        mail.tell_of_change(step, self.basis(step), Sentence("start_rescheduled", day=self.start))
