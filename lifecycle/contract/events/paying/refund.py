"""An overpayment goes back to the customer."""

from typing import Literal, Self

from lifecycle.basics.fields import Yen
from lifecycle.basics.money import show_yen
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Hindsight, Step
from lifecycle.contract.money import payments


class Refund(BaseFact):
    """An overpayment is paid back: all of it, unless `yen` says less."""

    type: Literal["refund"] = "refund"
    yen: Yen | None = None

    title = "返金"

    def decide(self, step: Step) -> Self:
        # Entered late, it must leave enough for the refunds that have been made since its date.
        credit = max(
            0, step.contract.account.credit - (step.hindsight.refunds_to_come if step.hindsight else 0)
        )
        yen = self.yen or credit
        if not 0 < yen <= credit:
            raise step.refusal("no_grounds", f"返金できる過入金は {show_yen(credit)} です。", None)
        return self.model_copy(update={"yen": yen})

    def foresee(self, hindsight: Hindsight, number: int) -> None:
        hindsight.money_to_come[number] = self.yen or 0

    def apply(self, step: Step) -> None:
        payments.pay_back(step, self.yen or 0, "過入金の返金")
