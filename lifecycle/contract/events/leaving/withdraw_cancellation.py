"""The customer stays after all."""

from typing import Literal

from lifecycle.contract.core import mail
from lifecycle.contract.core.effects import Sentence
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import LIVE
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Guard, Transition

_IS_LEAVING = Guard(lambda step: step.contract.leaving, "受付済みの解約はありません。")


class WithdrawCancellation(BaseFact):
    type: Literal["withdraw_cancellation"] = "withdraw_cancellation"

    title = "解約の取りやめ"
    transitions = (Transition(LIVE, guards=(_IS_LEAVING,)),)

    def basis(self, step: Step) -> Basis:
        return step.terms.cancellation

    def apply(self, step: Step) -> None:
        step.contract.leaving = step.contract.move = None
        mail.tell_of_change(step, self.basis(step), Sentence("cancellation_withdrawn"))
