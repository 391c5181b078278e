"""The grid operator suspends supply: for safety or misuse, and never for arrears. Fixed charges run on."""

from typing import Literal, Self

from lifecycle.contract.core import mail, words
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.terms.procedures import SuspensionCause


class Suspend(BaseFact):
    type: Literal["suspend"] = "suspend"
    cause: SuspensionCause

    title = "供給停止"
    transitions = (Transition(["active"], "suspended"),)

    def basis(self, step: Step) -> Basis:
        return step.terms.suspension

    def state_text(self, step: Step) -> str:
        return f"{words.SUSPENSION_CAUSES[self.cause]}のため供給を停止"

    def decide(self, step: Step) -> Self:
        rule = step.terms.suspension
        if self.cause not in (*rule.without_warning, *step.contract.warned_of):
            reason = f"「{words.SUSPENSION_CAUSES[self.cause]}」による停止には、事前の警告が必要です。"
            raise step.refusal("no_grounds", reason, rule)
        return self

    def apply(self, step: Step) -> None:
        mail.send(step, "suspension", self.basis(step), Details(cause=self.cause, day=self.date))
