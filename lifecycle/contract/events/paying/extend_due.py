"""The customer is given more time."""

from collections.abc import Mapping
from typing import Literal, Self

from lifecycle.basics.fields import Day
from lifecycle.contract.core import mail
from lifecycle.contract.core.account import Due, Share
from lifecycle.contract.core.effects import Details, Effect, Notice
from lifecycle.contract.core.fact import Reference
from lifecycle.contract.core.step import Step
from lifecycle.contract.events.relief import Relief, dues_named, postpone, require_unpaid
from lifecycle.contract.money import invoicing


class ExtendDue(Relief):
    """Left out, `invoice` is the oldest one unpaid. Interest and the reminder count from the new date."""

    type: Literal["extend_due"] = "extend_due"
    due: Day
    invoice: Reference | None = None

    title = "支払期日の延長"

    def _oldest(self, step: Step) -> list[Due]:
        order = [receivable.id for receivable in step.contract.account.receivables]
        dues = sorted(dues_named(step, self.invoice), key=lambda each: order.index(each.receivable.id))
        return [each for each in dues if (each.name, each.part.due) == (dues[0].name, dues[0].part.due)]

    def resolve(self, step: Step) -> list[Share]:
        return [Share(each.receivable.id, each.part.unpaid, each.part.name) for each in self._oldest(step)]

    def as_posted(self, step: Step, posted: Mapping[str, Effect]) -> list[Share]:
        """The invoice that had the time in the ledger, and the one that the customer was told of."""
        notice, shares = posted.get(f"payment_plan#{step.number}"), self.resolve(step)
        told = [each.label.split()[-1] for each in notice.details.sums] if isinstance(notice, Notice) else []
        for number in told:
            shares += [
                e for e in self.model_copy(update={"invoice": number}).resolve(step) if e not in shares
            ]
        return shares

    def decide(self, step: Step) -> Self:
        require_unpaid(step, self.invoice)
        if invoicing.due_date(step, self.due) <= (present := self._oldest(step)[0].part.due):
            raise step.refusal(
                "no_grounds", f"支払期日 {present} より後の日を指定してください。", step.terms.due_date
            )
        return self.granting(self.resolve(step))

    def give(self, step: Step, shares: list[Share]) -> int:
        given, moved = postpone(step, shares, invoicing.due_date(step, self.due))
        if moved:
            mail.send(step, "payment_plan", step.terms.due_date, Details(sums=mail.unpaid(moved)))
        return given
