"""Another system has worked out a bill."""

from typing import Literal

from lifecycle.basics.fields import Day, Yen
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import ENDED, SUPPLYING
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.money import ledger


class ExternalInvoice(BaseFact):
    """An amount rated by another system. `final` says that it is the contract's last."""

    type: Literal["invoice"] = "invoice"
    yen: Yen
    due: Day | None = None
    final: bool = False

    title = "他システムの請求"
    transitions = (Transition((*SUPPLYING, *ENDED)),)
    comes_late = True

    def basis(self, step: Step) -> Basis:
        return step.terms.invoicing

    def apply(self, step: Step) -> None:
        meter = step.contract.metering
        if meter.billing != "usage":
            meter.billing = "external"
            meter.open.clear()
        meter.last_billed |= self.final
        subject = f"external#{step.number}"
        key, text = f"{subject}@{self.date}", "他システムで算定"
        charge = ledger.charge(
            step, "external", self.yen, self.basis(step), text, key=key, subject=subject, day=self.date
        )
        charge.due = self.due
        charge.due_was_corrected = step.hindsight is not None and step.number in step.hindsight.corrected
