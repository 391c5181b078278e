"""The customer calls a change off."""

from typing import Literal, Self

from lifecycle.basics.days import DAY
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Basis, Step, guarded
from lifecycle.contract.core.supply_machine import ANY_STATE, Guard, Transition
from lifecycle.contract.supply import changes

_IS_PENDING = Guard(lambda step: step.contract.pending, "受付済みの変更はありません。")


class CancelPlanChange(BaseFact):
    """Calls off a pending change of plan or capacity."""

    type: Literal["cancel_plan_change"] = "cancel_plan_change"

    title = "変更の取りやめ"
    transitions = (Transition(ANY_STATE, guards=(_IS_PENDING,)),)

    def basis(self, step: Step) -> Basis:
        return step.terms.plan_change

    def decide(self, step: Step) -> Self:
        change, rule = guarded(step.contract.pending), step.terms.plan_change
        if not change.by_customer:
            raise step.refusal("locked", "連携サービスの終了による変更は取り消せません。", rule)
        if step.day > (deadline := change.start - rule.call_off_days_before * DAY):
            raise step.refusal("too_late", f"変更の取消しは {deadline} まででした。", rule)
        return self

    def apply(self, step: Step) -> None:
        changes.call_off(step, self.basis(step))
