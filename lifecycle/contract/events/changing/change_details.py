"""The customer's details change."""

from typing import Literal, Self

from pydantic import Field

from lifecycle.basics.fields import Name
from lifecycle.contract.core import mail, words
from lifecycle.contract.core.customer import Channel, Customer, PaymentMethod
from lifecycle.contract.core.effects import Sentence
from lifecycle.contract.core.fact import Decided
from lifecycle.contract.core.step import Step, guarded
from lifecycle.contract.events.about_customer import AboutCustomer
from lifecycle.contract.supply import eligibility, options


class ChangeDetails(AboutCustomer):
    """A new name, address, bank mandate, payment method or consent to email. What is left out stays.

    `along_with` names the linked services whose payment method changes too.
    """

    type: Literal["change_details"] = "change_details"
    customer: Customer | None = None
    contact: Channel | None = None
    payment_method: PaymentMethod | None = None
    along_with: tuple[Name, ...] = Field(default=(), max_length=20)
    lapsed: Decided[tuple[Name, ...]] = ()

    title = "登録内容の変更"

    def decide(self, step: Step) -> Self:
        if self.payment_method is None or step.contract.payment_method in (None, "none", self.payment_method):
            return self
        lapsed = options.tied_to_others(step, "payment_method", self.along_with)
        return self.model_copy(update={"lapsed": tuple(lapsed)})

    def apply(self, step: Step) -> None:
        contract, sentences = step.contract, []
        contract.holders[-1].versions += self.versions
        if self.contact:
            contract.contact = self.contact
            sentences.append(Sentence("contact_changed", words.CHANNELS[self.contact]))
        if self.payment_method:
            method = contract.payment_method = guarded(eligibility.standing_method(step, self.payment_method))
            sentences.append(Sentence("payment_method_changed", words.PAYMENT_METHODS[method]))
            options.lapse_named(step, self.lapsed)
            options.follow_payment_method(step)
        mail.tell_of_change(step, None, *sentences or [Sentence("details_changed")])
