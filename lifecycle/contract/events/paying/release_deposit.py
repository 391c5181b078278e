"""The deposit is released before the contract ends."""

import datetime
from typing import Literal, Self

from lifecycle.contract.core.fact import BaseFact, Decided
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import ANY_STATE, Guard, Transition
from lifecycle.contract.money import payments

_HAS_A_DEPOSIT = Guard(lambda step: step.contract.account.deposit, "預託金はありません。")


class ReleaseDeposit(BaseFact):
    """The deposit goes towards what is owed, and the rest can be refunded."""

    type: Literal["release_deposit"] = "release_deposit"
    released: Decided[int | None] = None

    title = "預託金の精算"
    transitions = (Transition(ANY_STATE, guards=(_HAS_A_DEPOSIT,)),)

    def basis(self, step: Step) -> Basis:
        return step.terms.deposit

    def goes_before_reminders(self, entered: datetime.date) -> bool:
        return self.date < entered

    def decide(self, step: Step) -> Self:
        return self.model_copy(update={"released": step.contract.account.deposit})

    def apply(self, step: Step) -> None:
        payments.apply_deposit(step, self.released)
