"""A switch falls through."""

from typing import Literal

from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Guard, Transition
from lifecycle.contract.supply import joining

_IS_SWITCH = Guard(lambda step: step.contract.application.route == "switch", "切替のお申込みではありません。")


class SwitchFailed(BaseFact):
    type: Literal["switch_failed"] = "switch_failed"

    title = "切替の不成立"
    transitions = (Transition(["switching", "scheduled"], "rejected", (_IS_SWITCH,)),)

    def basis(self, step: Step) -> Basis:
        return step.terms.formation

    def apply(self, step: Step) -> None:
        joining.reject(step, "switch_failed")
