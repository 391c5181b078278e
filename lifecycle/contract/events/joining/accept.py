"""The retailer accepts an application."""

from typing import Literal

from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Guard, Transition
from lifecycle.contract.supply import joining

_IS_MOVE_IN = Guard(lambda step: step.contract.application.route == "move_in")


class Accept(BaseFact):
    """The retailer accepts, confirming any requirement of the plan."""

    type: Literal["accept"] = "accept"

    title = "申込みの承諾"
    transitions = (Transition(["applied"], "scheduled", (_IS_MOVE_IN,)), Transition(["applied"], "switching"))

    def basis(self, step: Step) -> Basis:
        return step.terms.formation

    def state_text(self, step: Step) -> str:
        return "お申込みを承諾" if _IS_MOVE_IN(step) else "お申込みを承諾し、切替手続を開始"

    def apply(self, step: Step) -> None:
        application = step.contract.application
        if application.route == "move_in":
            start = application.wanted or application.applied
            joining.plan_supply(step, start, step.terms.move_in, "入居のためご希望の日")
        if application.route == "move_in" or not step.terms.formation.needs_match:
            joining.form(step)
