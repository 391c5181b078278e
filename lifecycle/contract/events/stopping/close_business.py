"""The retailer stops trading."""

from typing import Literal

from lifecycle.basics.fields import Day
from lifecycle.contract.core.journal import NoticeGiven
from lifecycle.contract.core.step import Step
from lifecycle.contract.events.order import Order


class CloseBusiness(Order):
    """The retailer stops trading. `large`: it has so many customers that the longer notice is due."""

    type: Literal["close_business"] = "close_business"
    end: Day | None = None
    large: bool = False

    title = "事業廃止の予告"

    def notice(self, step: Step) -> NoticeGiven:
        return NoticeGiven(step.today, "closure", self.end, large=self.large, fact=step.number)
