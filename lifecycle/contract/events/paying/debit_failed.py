"""The bank could not collect a direct debit."""

from typing import Literal

from pydantic import Field

from lifecycle.basics.fields import Text, Yen
from lifecycle.contract.core import mail
from lifecycle.contract.core.account import FailedDebit
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.fact import BaseFact, Reference
from lifecycle.contract.core.step import Step


class DebitFailed(BaseFact):
    """The debit of `yen` on `date` failed for the bank's `reason`. Importing a result records it."""

    type: Literal["debit_failed"] = "debit_failed"
    yen: Yen
    reason: Text
    invoices: tuple[Reference, ...] = Field(default=(), max_length=500)

    title = "振替不能"
    comes_late = True

    @property
    def answers_a_debit(self) -> bool:
        return bool(self.invoices)

    def apply(self, step: Step) -> None:
        dues = step.contract.account.dues()
        unpaid = [each for each in dues if not self.invoices or any(map(each.answers_to, self.invoices))]
        for each in unpaid:
            each.part.failed = FailedDebit(self.date, self.yen, self.reason)
        if unpaid:
            mail.send(
                step, "payment_failed", None, Details(cause="debit", day=self.date, sums=mail.unpaid(unpaid))
            )
