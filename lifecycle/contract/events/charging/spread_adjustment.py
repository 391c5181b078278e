"""The retailer spreads an adjustment over several bills."""

from typing import Literal, Self

from pydantic import Field

from lifecycle.basics.fields import Month
from lifecycle.contract.core import mail
from lifecycle.contract.core.calendar import period_from
from lifecycle.contract.core.effects import Sentence, SentenceCode
from lifecycle.contract.core.fact import BaseFact, Decided
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition


class SpreadAdjustment(BaseFact):
    """An adjustment on the bill of `month` is spread over that many `bills`. Zero forgoes a charge."""

    type: Literal["spread_adjustment"] = "spread_adjustment"
    adjustment: Literal["procurement", "true_up"]
    month: Month
    bills: int = Field(ge=0, le=60)
    is_announced: Decided[bool] = False

    title = "調整額の分割"
    transitions = (Transition((*SUPPLYING, "terminated")),)

    def basis(self, step: Step) -> Basis:
        return step.terms.invoicing

    def decide(self, step: Step) -> Self:
        meter = step.contract.metering
        to_come = meter.period_start and self.month >= period_from(step, meter.period_start).month
        if not (to_come or any(each.period.month == self.month for each in meter.open)):
            reason = f"{self.month:%Y-%m} 分の料金は、これから算定するものではありません。"
            raise step.refusal("too_late", reason, self.basis(step))
        rule = step.terms.adjustment_notice
        return self.model_copy(update={"is_announced": bool(rule and rule.instalments)})

    def apply(self, step: Step) -> None:
        step.contract.metering.spread.setdefault(self.month, {})[self.adjustment] = self.bills
        if self.is_announced:
            code: SentenceCode = "true_up_spread" if self.adjustment == "true_up" else "procurement_spread"
            sentence = Sentence(code, str(self.bills), self.month)
            mail.tell_of_change(step, step.terms.adjustment_notice, sentence)
