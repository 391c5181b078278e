"""The grid operator's bill for works is passed on."""

from typing import Literal

from lifecycle.basics.fields import Yen
from lifecycle.basics.money import TaxClass
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import ledger


class ChargeWorks(BaseFact):
    """The grid operator's bill for works, passed on."""

    type: Literal["charge_works"] = "charge_works"
    yen: Yen
    tax: TaxClass = "taxable"

    title = "工事費の請求"

    def apply(self, step: Step) -> None:
        subject, text = f"works#{step.number}", "送配電事業者からの請求額"
        key = f"{subject}@{step.day}"
        first = step.hindsight.corrected.get(step.number) if step.hindsight else None
        if isinstance(first, ChargeWorks) and first.tax != self.tax:
            key += f"/{self.tax}"  # an invoice's line keeps its tax rate, so this needs a line of its own
        ledger.charge(step, "works", self.yen, step.terms.works, text, key=key, subject=subject, tax=self.tax)
