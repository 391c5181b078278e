"""The premises seem empty, so the customer is asked whether they still want supply."""

from typing import Literal

from lifecycle.contract.core import mail, words
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import SUPPLYING, Mail
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Guard, Transition
from lifecycle.contract.supply import termination

ENDS_ON_VACANCY = Guard(
    lambda step: "vacancy" in step.terms.termination,
    f"この約款には「{words.END_CAUSES['vacancy']}」による解除の定めがありません。",
    "no_grounds",
)


class VacancyReported(BaseFact):
    type: Literal["vacancy_reported"] = "vacancy_reported"

    title = "不在の照会"
    transitions = (Transition(SUPPLYING, guards=(ENDS_ON_VACANCY,)),)

    def basis(self, step: Step) -> Basis:
        return step.terms.termination.get("vacancy") or step.terms.cancellation

    def apply(self, step: Step) -> None:
        deadline = termination.answer_deadline(step, Mail("", step.contract.contact, step.entered))
        mail.send(step, "vacancy_inquiry", self.basis(step), Details(deadline=deadline))
