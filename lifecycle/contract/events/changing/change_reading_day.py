"""The grid operator reads the meter on another day of the month, or the day is learned at last."""

from typing import Literal

from lifecycle.basics.fields import Month
from lifecycle.contract.core import mail
from lifecycle.contract.core.effects import Sentence
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.sizes import ReadingDay
from lifecycle.contract.core.state import ENDED, LIVE
from lifecycle.contract.core.step import Hindsight, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.supply import readings


class ChangeReadingDay(BaseFact):
    """For an application that gave no reading day, the first of these holds from the very start."""

    type: Literal["change_reading_day"] = "change_reading_day"
    reading_day: ReadingDay
    first_month: Month | None = None

    title = "検針日の登録・変更"
    transitions = (Transition((*LIVE, *ENDED)),)
    needs_replay = True

    def foresee(self, hindsight: Hindsight, number: int) -> None:
        hindsight.first_reading_day = hindsight.first_reading_day or self.reading_day

    def apply(self, step: Step) -> None:
        contract, first = step.contract, None
        if self.reading_day != contract.reading_day:
            first = readings.change_nominal_day(step, self.reading_day, self.first_month)
        if contract.state in LIVE:
            sentence = Sentence("reading_day_set", str(self.reading_day), first)
            mail.tell_of_change(step, step.terms.invoicing, sentence)
