"""The contract passes to someone else."""

from typing import Literal, Self

from pydantic import Field

from lifecycle.basics.fields import Name
from lifecycle.contract.core import mail
from lifecycle.contract.core.customer import Channel, Customer
from lifecycle.contract.core.effects import Sentence
from lifecycle.contract.core.fact import Decided
from lifecycle.contract.core.state import LIVE, Holder
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.events.about_customer import AboutCustomer, CustomerId
from lifecycle.contract.supply import options


class ChangeHolder(AboutCustomer):
    """`along_with` names the linked services that pass to the new holder too."""

    type: Literal["change_holder"] = "change_holder"
    how: Literal["succession", "transfer"] = "succession"
    customer: Customer | None = None
    customer_id: CustomerId | None = None
    contact: Channel = "post"
    along_with: tuple[Name, ...] = Field(default=(), max_length=20)
    lapsed: Decided[tuple[Name, ...]] = ()

    title = "名義変更"
    transitions = (Transition((*LIVE, "terminated")),)

    def basis(self, step: Step) -> Basis:
        return step.terms.holder_change

    def decide(self, step: Step) -> Self:
        lapsed = options.tied_to_others(step, "holder", self.along_with)
        if self.how == "transfer":
            self._check_transfer(step, lapsed)
        return self.model_copy(update={"lapsed": tuple(lapsed)})

    def _check_transfer(self, step: Step, lapsed: list[str]) -> None:
        contract, rule = step.contract, step.terms.holder_change
        if contract.state not in LIVE:
            raise step.refusal("wrong_state", "供給が終了した契約は譲渡できません。", rule)
        if rule.transfer == "never":
            reason = "譲渡はできません。解約のうえ、新しいお客さまにお申込みいただきます。"
            raise step.refusal("not_eligible", reason, rule)
        if contract.account.overdue(step.day):
            raise step.refusal("not_eligible", "支払期日を過ぎた料金がある間は譲渡できません。", rule)
        if lapsed and rule.with_linked_services:
            option = step.terms.options[lapsed[0]]
            reason = f"{option.name}には、{option.ends_with} の同時の譲渡 (along_with) が必要です。"
            raise step.refusal("not_eligible", reason, rule)

    def apply(self, step: Step) -> None:
        contract = step.contract
        if self.versions or self.customer_id:
            contract.holders.append(Holder(step.number, self.customer_id, list(self.versions)))
        contract.contact = self.contact  # the old holder's consent to email does not carry over
        options.lapse_named(step, self.lapsed)
        sentence = Sentence("holder_by_succession" if self.how == "succession" else "holder_by_transfer")
        mail.tell_of_change(step, self.basis(step), sentence)
