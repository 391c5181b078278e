"""Dunning and termination are put on hold."""

import datetime
from typing import Literal, Self

from lifecycle.basics.fields import Day
from lifecycle.contract.core import collection_machine, words
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Step

HoldReason = Literal["dispute", "disaster", "life_support"]


class Hold(BaseFact):
    """Stops reminders and termination, through `until` or until released. Interest runs on."""

    type: Literal["hold"] = "hold"
    reason: HoldReason
    until: Day | None = None

    title = "督促・解除の保留"

    def goes_before_reminders(self, entered: datetime.date) -> bool:
        return self.date < entered

    def decide(self, step: Step) -> Self:
        if self.until and self.until < self.date:
            raise step.refusal("too_late", "保留の期限が過ぎています。", None, self.date)
        return self

    def apply(self, step: Step) -> None:
        step.contract.holds[self.reason] = self.until and max(self.until, step.day)
        text = f"{words.HOLD_REASONS[self.reason]}のため督促と解除を保留（{self.until or '期限なし'}）"
        step.note("hold", None, text)
        collection_machine.fire_all(step, "hold")
