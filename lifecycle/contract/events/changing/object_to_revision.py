"""The customer leaves rather than take new terms."""

from typing import Literal, Self

from lifecycle.basics.days import DAY
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import LIVE
from lifecycle.contract.core.step import Basis, Step, guarded
from lifecycle.contract.core.supply_machine import Guard, Transition
from lifecycle.contract.supply import leaving

_WAS_TOLD = Guard(lambda step: step.contract.revision, "お知らせ済みの改定はありません。", "no_grounds")
_HAS_THE_RIGHT = Guard(
    lambda step: step.terms.revision.objection_days is not None,
    "この約款には、改定を理由に無料で解約できる定めがありません。",
    "not_eligible",
)


class ObjectToRevision(BaseFact):
    type: Literal["object_to_revision"] = "object_to_revision"

    title = "改定への異議"
    transitions = (Transition(LIVE, guards=(_WAS_TOLD, _HAS_THE_RIGHT)),)

    def basis(self, step: Step) -> Basis:
        return step.terms.revision

    def decide(self, step: Step) -> Self:
        effective, rule = guarded(step.contract.revision), self.basis(step)
        if self.date > (deadline := guarded(leaving.objection_deadline(step, effective))):
            raise step.refusal("too_late", f"異議のお申し出は {deadline} まででした。", rule)
        if (planned := step.contract.leaving) and planned.last_day < effective - DAY:
            raise step.refusal("no_grounds", f"改定より前の {planned.last_day} に供給が終了します。", rule)
        return self

    def apply(self, step: Step) -> None:
        leaving.leave(
            step, max(guarded(step.contract.revision), self.date) - DAY, "objection", self.basis(step)
        )
