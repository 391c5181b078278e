"""The customer is found to have escaped charges."""

from typing import Literal

from lifecycle.basics.fields import Yen
from lifecycle.basics.money import show_yen
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Step, guarded
from lifecycle.contract.core.supply_machine import ANY_STATE, Guard, Transition
from lifecycle.contract.money import ledger

_HAS_A_PENALTY = Guard(
    lambda step: step.terms.evasion, "この約款の資料に違約金の定めはありません。", "no_grounds"
)


class ChargeEvasion(BaseFact):
    """The customer unlawfully escaped charges of `yen`."""

    type: Literal["charge_evasion"] = "charge_evasion"
    yen: Yen

    title = "不正使用の違約金"
    transitions = (Transition(ANY_STATE, guards=(_HAS_A_PENALTY,)),)

    def apply(self, step: Step) -> None:
        rule = guarded(step.terms.evasion)
        if rule.plus_amount_evaded:
            subject, text = f"evaded#{step.number}", "支払いを免れた額"
            ledger.charge(
                step, "electricity", self.yen, rule, text, key=f"{subject}@{step.day}", subject=subject
            )
        subject, text = f"penalty#{step.number}", f"免れた額 {show_yen(self.yen)} × {rule.multiple}"
        key, yen = f"{subject}@{step.day}", self.yen * rule.multiple
        ledger.charge(step, "penalty", yen, rule, text, key=key, subject=subject, tax="outside")
