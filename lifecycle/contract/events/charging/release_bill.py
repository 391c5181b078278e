"""Staff have looked at a bill that was hard to believe, and it is right."""

from typing import Literal, Self

from lifecycle.basics.fields import Day, Model
from lifecycle.contract.core.fact import BaseFact, Decided
from lifecycle.contract.core.step import Hindsight, Step
from lifecycle.contract.money import bills


class Released(Model):
    period: Day
    kwh: int
    yen: int


class ReleaseBill(BaseFact):
    """Releases the bill or the correction of the `period` that starts on that day, or all that wait.

    It holds for the usage as it stands, so another mistaken reading is held again.
    """

    type: Literal["release_bill"] = "release_bill"
    period: Day | None = None
    released: Decided[tuple[Released, ...]] = ()

    title = "請求の承認"
    needs_replay = True
    decided_today = True

    def decide(self, step: Step) -> Self:
        waiting = step.contract.metering.corrections_held | bills.in_doubt(step)
        released = tuple(
            Released(period=start, kwh=doubt.kwh, yen=doubt.yen)
            for start, doubt in sorted(waiting.items())
            if self.period in (None, start)
        )
        if not released:
            whose = f"{self.period} から始まる期間に、" if self.period else ""
            raise step.refusal("no_grounds", f"{whose}承認を待っている請求はありません。", None)
        return self.model_copy(update={"released": released})

    def foresee(self, hindsight: Hindsight, number: int) -> None:
        for each in self.released:
            hindsight.released.setdefault(each.period, []).append((each.kwh, each.yen))

    def apply(self, step: Step) -> None:
        meter = step.contract.metering
        unbilled = {each.period.start for each in meter.open}
        for each in self.released:
            if each.period in unbilled or (meter.period_start and each.period >= meter.period_start):
                meter.released[each.period] = (each.kwh, each.yen)
