"""An adopted contract brings an unpaid invoice with it."""

import re
from typing import Literal, Self

from lifecycle.basics.fields import Day, Yen
from lifecycle.contract.core.account import Receivable, ReceivableLine
from lifecycle.contract.core.fact import BaseFact, Reference
from lifecycle.contract.core.state import ENDED, SUPPLYING
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.money import invoicing, ledger, receivables

_LIKE_OURS = re.compile("[BR]?[1-9][0-9]{0,3}(/.*)?")


class OpenInvoice(BaseFact):
    """An unpaid invoice that another system issued before the contract was adopted, with its `old_number`."""

    type: Literal["open_invoice"] = "open_invoice"
    yen: Yen
    due: Day
    old_number: Reference | None = None

    title = "引継ぎ前の未収金"
    transitions = (Transition((*SUPPLYING, *ENDED)),)

    def basis(self, step: Step) -> Basis:
        return step.terms.invoicing

    @property
    def known_as(self) -> str | None:
        """A number that one of our own invoices could have is marked as the old system's."""
        return (
            f"旧{self.old_number}"
            if self.old_number and _LIKE_OURS.fullmatch(self.old_number)
            else self.old_number
        )

    def decide(self, step: Step) -> Self:
        if any(each.number == self.known_as for each in step.contract.account.receivables):
            raise step.refusal("not_eligible", f"請求番号 {self.old_number} は引継ぎ済みです。", None)
        return self

    def apply(self, step: Step) -> None:
        due, key = invoicing.due_date(step, self.due), f"open_invoice#{step.number}"
        number = f"請求番号 {self.old_number}、" if self.old_number else ""
        text = f"引継ぎ時点の未収金（{number}支払期日 {due}）"
        charge = ledger.charge(step, "external", self.yen, step.terms.due_date, text, key=key, day=self.date)
        step.contract.account.waiting.remove(charge)
        line = ReceivableLine(
            key, "external", charge.label, self.date, self.yen, self.yen, charge.tax_percent
        )
        receivable = Receivable(
            f"B{step.number}", [line], [], reissued_as=self.known_as, brought_forward=True
        )
        receivables.add(step, receivable, due)
