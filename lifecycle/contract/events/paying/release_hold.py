"""A hold is lifted."""

from typing import Literal, Self

from lifecycle.contract.core.fact import BaseFact, Decided
from lifecycle.contract.core.step import Step
from lifecycle.contract.core.supply_machine import ANY_STATE, Guard, Transition
from lifecycle.contract.events.paying.hold import HoldReason
from lifecycle.contract.supply import dunning

_IS_HELD = Guard(lambda step: step.contract.holds, "該当する保留はありません。")


class ReleaseHold(BaseFact):
    """Lifts the hold for that `reason`, or every hold."""

    type: Literal["release_hold"] = "release_hold"
    reason: HoldReason | None = None
    released: Decided[tuple[str, ...]] = ()

    title = "保留の終了"
    transitions = (Transition(ANY_STATE, guards=(_IS_HELD,)),)

    def _holds(self, step: Step) -> list[str]:
        named = (each for each in step.contract.holds if self.reason in (None, each))
        return [each for each in named if not self.released or each in self.released]

    def check_subject(self, step: Step) -> None:
        if not self._holds(step):
            raise step.refusal("wrong_state", _IS_HELD.reason, None)

    def decide(self, step: Step) -> Self:
        return self.model_copy(update={"released": tuple(self._holds(step))})

    def apply(self, step: Step) -> None:
        for reason in self._holds(step):
            dunning.lift_hold(step, reason)
