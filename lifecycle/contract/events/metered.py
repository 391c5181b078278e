"""What the events that report usage share."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from lifecycle.basics.days import days_in
from lifecycle.basics.fields import Day, Quantity
from lifecycle.basics.messages import Message
from lifecycle.billing.model import Metered
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import ENDED, SUPPLYING
from lifecycle.contract.core.step import Basis, Hindsight, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.money import metering

MAX_USAGE_DAYS = 366
Kwh = Annotated[Quantity, Field(le=10**7)]


class Span(BaseFact):
    # Inside `Annotated`, so that a type checker takes `start` and `end` as the arguments' names.
    start: Annotated[Day, Field(alias="from")]
    end: Annotated[Day, Field(alias="to")]

    transitions = (Transition((*SUPPLYING, *ENDED)),)

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if not 1 <= days_in(self.start, self.end) <= MAX_USAGE_DAYS:
            raise ValueError(Message("bad_period", most=MAX_USAGE_DAYS))
        return self

    def metered(self) -> Metered:
        raise NotImplementedError

    def basis(self, step: Step) -> Basis:
        return step.terms.invoicing

    def foresee(self, hindsight: Hindsight, number: int) -> None:
        hindsight.usage[number] = self.metered()

    def apply(self, step: Step) -> None:
        metering.take_usage(step, self.metered())
