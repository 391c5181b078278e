"""The customer's details change."""

from typing import Literal

from lifecycle.contract.core import mail, words
from lifecycle.contract.core.customer import Channel, Customer, PaymentMethod
from lifecycle.contract.core.effects import Sentence
from lifecycle.contract.core.step import Step
from lifecycle.contract.events.about_customer import AboutCustomer
from lifecycle.contract.supply import eligibility, options


class ChangeDetails(AboutCustomer):
    """A new name, address, bank mandate, payment method or consent to email. What is left out stays."""

    type: Literal["change_details"] = "change_details"
    customer: Customer | None = None
    contact: Channel | None = None
    payment_method: PaymentMethod | None = None

    title = "登録内容の変更"

    def apply(self, step: Step) -> None:
        contract, sentences = step.contract, []
        contract.holders[-1].versions += self.versions
        if self.contact:
            contract.contact = self.contact
            sentences.append(Sentence("contact_changed", words.CHANNELS[self.contact]))
        if self.payment_method:
            contract.payment_method = self.payment_method
            sentences.append(Sentence("payment_method_changed", words.PAYMENT_METHODS[self.payment_method]))
            for held in [held for held in contract.options if held.end is None]:
                if not eligibility.suits_payment_method(step.terms.options[held.name], self.payment_method):
                    options.stop(step, held)
        mail.tell_of_change(step, None, *sentences or [Sentence("details_changed")])
