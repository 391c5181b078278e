"""The retailer gives notice of termination."""

from typing import Literal

from lifecycle.basics.fields import Day
from lifecycle.contract.core.journal import NoticeGiven
from lifecycle.contract.core.step import Step
from lifecycle.contract.events.order import Order
from lifecycle.contract.supply import dunning, termination


class Terminate(Order):
    """The retailer gives notice. Left out, `end` is the earliest day allowed."""

    type: Literal["terminate"] = "terminate"
    reason: Literal["non_payment", "breach", "no_cause", "supplier_side", "vacancy"]
    end: Day | None = None

    title = "解除の予告"

    def notice(self, step: Step) -> NoticeGiven:
        days = termination.rule_for(step, self.reason).overdue_days
        grounds = dunning.grounds_for_termination(step, days) if self.reason == "non_payment" else []
        return NoticeGiven(step.today, self.reason, self.end, dunning.names_of(grounds), fact=step.number)
