"""The customer gives notice."""

from typing import Literal, Self

from lifecycle.basics.fields import Day
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import LIVE
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.supply import leaving


class Cancel(BaseFact):
    """The customer leaves. `end` is the last day of supply."""

    type: Literal["cancel"] = "cancel"
    end: Day
    reason: Literal["moving_with_us", "rebuild", "no_fault"] | None = None

    title = "解約"
    transitions = (Transition(LIVE),)

    def basis(self, step: Step) -> Basis:
        return step.terms.cancellation

    def decide(self, step: Step) -> Self:
        leaving.check_cancellation(step, self.end)
        return self

    def apply(self, step: Step) -> None:
        leaving.cancel(step, self.end, self.reason or "cancelled")
