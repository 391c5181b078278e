"""An adopted contract brings an overpayment with it."""

from typing import Literal

from lifecycle.basics.fields import Yen
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import ENDED, SUPPLYING
from lifecycle.contract.core.step import Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.money import ledger, payments


class OpenCredit(BaseFact):
    """What the customer had overpaid in another system. It goes towards the next invoices."""

    type: Literal["open_credit"] = "open_credit"
    yen: Yen

    title = "引継ぎ前の過入金"
    transitions = (Transition((*SUPPLYING, *ENDED)),)

    def apply(self, step: Step) -> None:
        # It has an open invoice's key, by which the accounts know that no money came in here.
        key, text, account = f"open_invoice#{step.number}", "引継ぎ時点の過入金", step.contract.account
        charge = ledger.charge(
            step, "external", -self.yen, None, text, key=key, tax="outside", label=text, day=self.date
        )
        account.waiting.remove(charge)
        account.credit += self.yen
        payments.spend_credit(step, bears_interest=False)
