"""The customer is warned that supply may be suspended."""

from typing import Literal

from lifecycle.contract.core import mail
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.terms.procedures import SuspensionCause


class Warn(BaseFact):
    type: Literal["warn"] = "warn"
    cause: SuspensionCause

    title = "供給停止の警告"
    transitions = (Transition(SUPPLYING),)

    def basis(self, step: Step) -> Basis:
        return step.terms.suspension

    def apply(self, step: Step) -> None:
        if self.cause not in step.contract.warned_of:
            step.contract.warned_of.append(self.cause)
        mail.send(step, "suspension_warning", self.basis(step), Details(cause=self.cause))
