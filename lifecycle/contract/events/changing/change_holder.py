"""The contract passes to someone else."""

from typing import Literal, Self

from lifecycle.contract.core import mail
from lifecycle.contract.core.customer import Channel, Customer
from lifecycle.contract.core.effects import Sentence
from lifecycle.contract.core.state import LIVE, Holder
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.events.about_customer import AboutCustomer, CustomerId


class ChangeHolder(AboutCustomer):
    type: Literal["change_holder"] = "change_holder"
    how: Literal["succession", "transfer"] = "succession"
    customer: Customer | None = None
    customer_id: CustomerId | None = None
    contact: Channel = "post"

    title = "名義変更"
    transitions = (Transition((*LIVE, "terminated")),)

    def basis(self, step: Step) -> Basis:
        return step.terms.holder_change

    def decide(self, step: Step) -> Self:
        contract, rule = step.contract, step.terms.holder_change
        if self.how == "succession":
            return self
        if contract.state not in LIVE:
            raise step.refusal("wrong_state", "供給が終了した契約は譲渡できません。", rule)
        if rule.transfer == "never":
            reason = "譲渡はできません。解約のうえ、新しいお客さまにお申込みいただきます。"
            raise step.refusal("not_eligible", reason, rule)
        if contract.account.overdue(step.day):
            raise step.refusal("not_eligible", "支払期日を過ぎた料金がある間は譲渡できません。", rule)
        return self

    def apply(self, step: Step) -> None:
        contract = step.contract
        if self.versions or self.customer_id:
            contract.holders.append(Holder(step.number, self.customer_id, list(self.versions)))
        contract.contact = self.contact  # the old holder's consent to email does not carry over
        mail.tell_of_change(step, self.basis(step), Sentence(f"holder_by_{self.how}"))
