"""The customer answers that the premises are still in use."""

from typing import Literal

from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.step import Basis, Step, guarded
from lifecycle.contract.core.supply_machine import Guard, Transition
from lifecycle.contract.events.leaving.vacancy_reported import ENDS_ON_VACANCY


def _ends_for_vacancy(step: Step) -> bool:
    return step.contract.termination is not None and step.contract.termination.cause == "vacancy"


_WAS_ASKED = Guard(
    lambda step: _ends_for_vacancy(step) or "vacancy_inquiry" in step.contract.mail,
    "回答待ちの照会はありません。",
)


class ContinuationConfirmed(BaseFact):
    type: Literal["continuation_confirmed"] = "continuation_confirmed"

    title = "継続の確認"
    transitions = (Transition(SUPPLYING, guards=(ENDS_ON_VACANCY, _WAS_ASKED)),)

    def basis(self, step: Step) -> Basis:
        return step.terms.termination.get("vacancy") or step.terms.cancellation

    def apply(self, step: Step) -> None:
        if _ends_for_vacancy(step):
            guarded(step.contract.termination).called_off = True
        step.contract.mail.pop("vacancy_inquiry", None)
        step.note("vacancy", self.basis(step), "契約継続の意思を確認")
