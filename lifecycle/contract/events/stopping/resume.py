"""Suspended supply is restored."""

from typing import Literal

from lifecycle.contract.core import mail
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition


class Resume(BaseFact):
    type: Literal["resume"] = "resume"

    title = "供給再開"
    transitions = (Transition(["suspended"], "active"),)

    def basis(self, step: Step) -> Basis:
        return step.terms.suspension

    def state_text(self, step: Step) -> str:
        return "停止の理由が解消したため供給を再開"

    def apply(self, step: Step) -> None:
        step.contract.warned_of.clear()
        mail.send(step, "resumption", self.basis(step), Details(day=self.date))
