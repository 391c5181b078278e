"""The grid operator says on which day it will next read the meter."""

import datetime
from typing import Literal

from lifecycle.basics.days import DAY
from lifecycle.basics.fields import Day
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import ENDED, LIVE
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Guard, Transition
from lifecycle.contract.supply import readings

# The reading that moves is the nearest, so it is under this many days away.
_LEAD = 20 * DAY
_HAS_A_READING_DAY = Guard(lambda step: step.contract.reading_day, "先に毎月の検針日を登録してください。")


class ScheduleReading(BaseFact):
    """The reading nearest to `reading` is taken on that day. The nominal day stays as it is."""

    type: Literal["schedule_reading"] = "schedule_reading"
    reading: Day

    title = "次回の検針日"
    transitions = (Transition((*LIVE, *ENDED), guards=(_HAS_A_READING_DAY,)),)
    comes_late = True

    @property
    def effective_date(self) -> datetime.date:
        """However late it is learned, it counts before the period would have closed."""
        return min(self.date, self.reading - _LEAD)

    def basis(self, step: Step) -> Basis:
        return step.terms.invoicing

    def apply(self, step: Step) -> None:
        readings.fix_date(step, self.reading)
