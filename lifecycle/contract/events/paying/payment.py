"""Money comes in."""

import datetime
from typing import Literal

from pydantic import Field

from lifecycle.basics.fields import Model, Yen
from lifecycle.contract.core import words
from lifecycle.contract.core.customer import PaymentMethod
from lifecycle.contract.core.effects import Allocation
from lifecycle.contract.core.fact import BaseFact, Reference
from lifecycle.contract.core.step import Hindsight, Step
from lifecycle.contract.money import fees, ledger, payments


class Debited(Model):
    """What a direct debit collected of one invoice. The `first` debit of an invoice bears no interest."""

    invoice: Reference
    yen: Yen
    first: bool = False


class Payment(BaseFact):
    """`debited` is for the bank's answer to a debit request of this book's, made for the day of `date`."""

    type: Literal["payment"] = "payment"
    yen: Yen
    method: PaymentMethod = "debit"
    invoice: Reference | None = None
    debited: tuple[Debited, ...] = Field(default=(), max_length=500)

    title = "入金"
    comes_late = True

    @property
    def answers_a_debit(self) -> bool:
        return bool(self.debited)

    def goes_before_reminders(self, entered: datetime.date) -> bool:
        return True

    def foresee(self, hindsight: Hindsight, number: int) -> None:
        hindsight.money_to_come[number] = -self.yen

    def apply(self, step: Step) -> None:
        named = [
            payments.Named(_as_owed(step, each.invoice), each.yen, not each.first) for each in self.debited
        ]
        if self.invoice and _may_go_to(step, self.invoice):
            named.append(payments.Named(self.invoice, self.yen))
        paid = payments.allocate(step, self.yen, named)
        allocations = tuple([Allocation(each.due.number, each.yen) for each in paid])
        text = words.PAYMENT_METHODS[self.method]
        ledger.move_money(step, "payment", -self.yen, None, text, day=self.date, allocations=allocations)
        payments.pay(step, self.yen, paid, day=self.date)
        rule = step.terms.slip_fee
        if rule and self.method == "slip" and any(each.due.part.due < self.date for each in paid):
            fees.charge_fee(step, "slip_fee", rule, "支払期日を過ぎた料金を払込票で入金")


def _as_owed(step: Step, debited: str) -> str:
    """An instalment whose plan was voided is part of its invoice again."""
    dues = step.contract.account.dues()
    if any(each.answers_to(debited) for each in dues):
        return debited
    return next((each.key for each in dues if each.is_whole_of(debited)), debited)


def _may_go_to(step: Step, invoice: str) -> bool:
    """Whether the invoice that the payer named comes first. If that makes a difference, staff are told."""
    dues, rule = step.contract.account.dues(), step.terms.allocation
    if not any(each.answers_to(invoice) for each in dues):
        step.caution(
            "unknown_invoice", None, f"未払いの請求 {invoice} がないため、古い請求から充当しました。"
        )
        return False
    if rule is None or step.rules.use(rule).payer_may_name_invoice:
        return True
    if not dues[0].answers_to(invoice):
        step.caution("no_effect", rule, f"請求 {invoice} のご指定にかかわらず、古い請求から充当しました。")
    return False
