"""The customer lodges a deposit."""

from typing import Literal, Self

from lifecycle.basics.fields import Yen
from lifecycle.basics.money import show_yen
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import LIVE, UNDONE
from lifecycle.contract.core.step import Basis, Step, guarded
from lifecycle.contract.core.supply_machine import ANY_STATE, Guard, Transition
from lifecycle.contract.money import ledger, payments

_GUARDS = (
    Guard(
        lambda step: step.terms.deposit,
        "この約款に預託金の定めはありません。",
        "not_eligible",
        only_at_entry=True,
    ),
    Guard(
        lambda step: step.contract.state in LIVE,
        "終了した契約では預託金を受け入れません。",
        only_at_entry=True,
    ),
)


class TakeDeposit(BaseFact):
    type: Literal["deposit"] = "deposit"
    yen: Yen

    title = "預託金の受入れ"
    transitions = (Transition(ANY_STATE, guards=_GUARDS),)

    def basis(self, step: Step) -> Basis:
        return step.terms.deposit

    def decide(self, step: Step) -> Self:
        rule = guarded(step.terms.deposit)
        if rule.at_most and step.contract.account.deposit + self.yen > rule.at_most:
            raise step.refusal(
                "not_eligible", f"預託金は1契約につき {show_yen(rule.at_most)} までです。", rule
            )
        return self

    def apply(self, step: Step) -> None:
        contract = step.contract
        contract.account.deposit += self.yen
        ledger.move_money(step, "deposit", self.yen, self.basis(step), "無利息でお預かり", day=self.date)
        if contract.account.finalised or contract.state in UNDONE:  # as a correction has since shown
            payments.apply_deposit(step)
