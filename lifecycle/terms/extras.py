"""The rule shape for a retailer's own one-off charge, credit or notice."""

from typing import Literal, Self

from pydantic import StrictBool, model_validator

from lifecycle.basics.fields import Yen
from lifecycle.basics.money import TaxClass
from lifecycle.terms.rule import FromSetting, Rule, Words


class Extra(Rule):
    """What the `extra` event does. With no `yen`, the event states the amount, which is `at_most` that.

    A charge or a credit goes on the next invoice, and with `notice` the customer is also told at once.
    """

    name: Words
    kind: Literal["charge", "credit", "notice"] = "charge"
    yen: Yen | FromSetting | None = None
    at_most: Yen | None = None
    tax: TaxClass = "taxable"
    notice: StrictBool = False

    @model_validator(mode="after")
    def _has_what_its_kind_needs(self) -> Self:
        if self.kind == "notice" and (self.yen or self.at_most):
            raise ValueError("a notice has no amount: make it a charge or a credit with `notice = true`")
        if self.yen and self.at_most:
            raise ValueError("`at_most` is for an amount that the event states, so it cannot go with `yen`")
        return self

    @property
    def takes_an_amount(self) -> bool:
        return self.kind != "notice" and self.yen is None
