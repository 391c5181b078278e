"""A business is certified for a lower renewable surcharge."""

from typing import Literal

from lifecycle.basics.days import DAY
from lifecycle.contract.core import mail
from lifecycle.contract.core.calendar import april_reading_after, reading_after, takes_effect
from lifecycle.contract.core.effects import Sentence, SentenceCode
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.sizes import Proportion
from lifecycle.contract.core.state import LIVE, Reduction
from lifecycle.contract.core.step import Basis, Step, guarded
from lifecycle.contract.core.supply_machine import Guard, Transition

_IS_OFFERED = Guard(
    lambda step: step.terms.surcharge_reduction, "この約款に賦課金の減免の定めはありません。", "not_eligible"
)


class ReduceSurcharge(BaseFact):
    """A business is certified for this `share` off the renewable surcharge. Zero revokes it."""

    type: Literal["reduce_surcharge"] = "reduce_surcharge"
    share: Proportion

    title = "賦課金の減免"
    transitions = (Transition(LIVE, guards=(_IS_OFFERED,)),)

    def basis(self, step: Step) -> Basis:
        return step.terms.surcharge_reduction

    def apply(self, step: Step) -> None:
        rule, end = guarded(step.terms.surcharge_reduction), None
        if not self.share:
            start = reading_after(step, step.day)
        elif rule.starts == "current_reading_period":
            start = takes_effect(step, rule.starts, step.day)
        else:
            start = april_reading_after(step, step.day)
            end = april_reading_after(step, start) - DAY
        step.contract.metering.reductions.append(Reduction(self.share, start, end))
        code: SentenceCode = "surcharge_reduced" if self.share else "surcharge_not_reduced"
        mail.tell_of_change(step, rule, Sentence(code, day=start, until=end))
