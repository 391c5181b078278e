"""The customer asks for another plan."""

import datetime
from typing import Literal, Self

from lifecycle.basics.fields import Name
from lifecycle.contract.core.sizes import Prices, Sized
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.supply import changes, eligibility


class ChangePlan(Sized):
    type: Literal["change_plan"] = "change_plan"
    plan: Name
    prices: Prices | None = None

    title = "プラン変更"
    transitions = (Transition(SUPPLYING),)

    def basis(self, step: Step) -> Basis:
        return step.terms.plan_change

    def earliest(self, step: Step) -> datetime.date | None:
        return step.contract.supply_start if step.contract.state == "scheduled" else None

    def check_subject(self, step: Step) -> None:
        eligibility.plan_named(step, self.plan)

    def decide(self, step: Step) -> Self:
        changes.check_change(step, changes.tariff_asked(step, self, self.plan, self.prices))
        return self

    def apply(self, step: Step) -> None:
        changes.request(step, changes.tariff_asked(step, self, self.plan, self.prices), "requested")
