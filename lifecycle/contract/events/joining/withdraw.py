"""The customer takes an application back."""

from typing import Literal

from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import BEFORE_SUPPLY
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.supply import joining


class Withdraw(BaseFact):
    """The customer pulls out before supply starts."""

    type: Literal["withdraw"] = "withdraw"

    title = "申込みの取下げ"
    transitions = (Transition(BEFORE_SUPPLY, "withdrawn"),)

    def basis(self, step: Step) -> Basis:
        return step.terms.formation

    def state_text(self, step: Step) -> str:
        return joining.withdrawal_text(step)

    def apply(self, step: Step) -> None:
        joining.withdraw(step)
