"""The retailer declines an application."""

from typing import Literal

from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.supply import joining


class Reject(BaseFact):
    type: Literal["reject"] = "reject"

    title = "申込みのお断り"
    transitions = (Transition(["applied"], "rejected"),)

    def basis(self, step: Step) -> Basis:
        return step.terms.formation

    def apply(self, step: Step) -> None:
        joining.reject(step, "rejected")
