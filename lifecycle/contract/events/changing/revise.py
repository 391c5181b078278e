"""The retailer gives notice of new terms."""

import datetime
from typing import Literal, Self

from pydantic import Field

from lifecycle.basics.days import DAY
from lifecycle.basics.fields import Day, Text
from lifecycle.contract.core import mail
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import LIVE, Mail
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.supply import leaving


class Revise(BaseFact):
    """Notice of new terms from `effective`, with the `changes` in words for the customer."""

    type: Literal["revise"] = "revise"
    effective: Day
    changes: tuple[Text, ...] = Field(default=(), max_length=200)

    title = "料金改定の通知"
    transitions = (Transition(LIVE),)

    def basis(self, step: Step) -> Basis:
        return step.terms.revision

    def _last_day_to_arrive(self, step: Step) -> datetime.date:
        """The notice must come beforehand, and while the customer can still object."""
        return leaving.objection_deadline(step, self.effective) or self.effective - DAY

    def decide(self, step: Step) -> Self:
        earliest = self.date + (self.effective - self._last_day_to_arrive(step))
        if self.effective < earliest:
            raise step.refusal(
                "notice_too_short", "改定のお知らせが間に合いません。", self.basis(step), earliest
            )
        return self

    def apply(self, step: Step) -> None:
        rule, last_day = self.basis(step), self._last_day_to_arrive(step)
        arrives = mail.arrival(step, Mail("", step.contract.contact, step.entered))
        if arrives and arrives > last_day:
            step.caution(
                "short_notice", rule, f"お知らせが届くのは {arrives} で、{last_day} に間に合いません。"
            )
        step.contract.revision = self.effective
        deadline = leaving.objection_deadline(step, self.effective)
        details = Details(
            summary=mail.summary(step), day=self.effective, deadline=deadline, changes=self.changes
        )
        mail.send(step, "revision", rule, details)
