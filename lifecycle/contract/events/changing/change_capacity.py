"""The customer asks for another size."""

import datetime
from typing import Literal, Self

from lifecycle.contract.core.sizes import Sized
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.supply import changes


class ChangeCapacity(Sized):
    type: Literal["change_capacity"] = "change_capacity"

    title = "契約容量の変更"
    transitions = (Transition(SUPPLYING),)

    def basis(self, step: Step) -> Basis:
        return step.terms.plan_change

    def earliest(self, step: Step) -> datetime.date | None:
        return step.contract.supply_start if step.contract.state == "scheduled" else None

    def decide(self, step: Step) -> Self:
        changes.check_change(step, changes.tariff_asked(step, self, step.contract.tariff.plan))
        return self

    def apply(self, step: Step) -> None:
        changes.request(step, changes.tariff_asked(step, self, step.contract.tariff.plan), "capacity")
