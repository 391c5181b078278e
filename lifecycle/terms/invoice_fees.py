"""The rule shape for a fee that comes with an invoice, such as for posting it."""

from typing import Literal

from lifecycle.terms.offers import Fee, PaymentMethod
from lifecycle.terms.rule import Words


class InvoiceFee(Fee):
    """On each invoice that goes by one of the `channels` to a customer with one of the `payment_methods`.

    A list left out sets no condition.
    """

    name: Words
    channels: tuple[Literal["post", "email"], ...] = ()
    payment_methods: tuple[Literal[PaymentMethod, "none"], ...] = ()

    def covers(self, *, channel: str, payment_method: str | None) -> bool:
        by_channel = not self.channels or channel in self.channels
        return by_channel and (not self.payment_methods or payment_method in self.payment_methods)
