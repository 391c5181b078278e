"""The retailer takes its notice back."""

from typing import Literal

from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.step import Step, guarded
from lifecycle.contract.core.supply_machine import Guard, Transition

_IS_RUNNING = Guard(lambda step: step.contract.termination, "予告中の解除はありません。")


class WithdrawTermination(BaseFact):
    type: Literal["withdraw_termination"] = "withdraw_termination"

    title = "解除予告の撤回"
    transitions = (Transition(SUPPLYING, guards=(_IS_RUNNING,)),)

    def apply(self, step: Step) -> None:
        guarded(step.contract.termination).called_off = True
