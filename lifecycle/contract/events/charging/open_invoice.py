"""An adopted contract brings an unpaid invoice with it."""

from typing import Literal

from lifecycle.basics.fields import Day, Yen
from lifecycle.contract.core.account import Receivable, ReceivableLine
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import ENDED, SUPPLYING
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.money import invoicing, ledger, receivables


class OpenInvoice(BaseFact):
    """An unpaid invoice that another system issued before the contract was adopted."""

    type: Literal["open_invoice"] = "open_invoice"
    yen: Yen
    due: Day

    title = "引継ぎ前の未収金"
    transitions = (Transition((*SUPPLYING, *ENDED)),)

    def basis(self, step: Step) -> Basis:
        return step.terms.invoicing

    def apply(self, step: Step) -> None:
        due, key = invoicing.due_date(step, self.due), f"open_invoice#{step.number}"
        text = f"引継ぎ時点の未収金（支払期日 {due}）"
        charge = ledger.charge(step, "external", self.yen, step.terms.due_date, text, key=key, day=self.date)
        step.contract.account.waiting.remove(charge)
        line = ReceivableLine(
            key, "external", charge.label, self.date, self.yen, self.yen, charge.tax_percent
        )
        receivables.add(step, Receivable(f"B{step.number}", [line], [], brought_forward=True), due)
