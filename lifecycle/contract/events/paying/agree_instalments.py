"""The customer agrees to pay in parts."""

from typing import Literal, Self

from pydantic import Field

from lifecycle.basics.fields import Day, Model, Yen
from lifecycle.basics.money import show_yen
from lifecycle.contract.core import collection_machine, mail
from lifecycle.contract.core.account import Due, Instalment, Share
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.fact import Reference
from lifecycle.contract.core.step import Step
from lifecycle.contract.events.relief import Relief, dues_named, named_first, require_unpaid, shares_of
from lifecycle.contract.money import invoicing, receivables


class Part(Model):
    due: Day
    yen: Yen


class AgreeInstalments(Relief):
    """The `parts` are the new schedule of one unpaid `invoice`, or of all of them."""

    type: Literal["agree_instalments"] = "agree_instalments"
    parts: tuple[Part, ...] = Field(min_length=1, max_length=60)
    invoice: Reference | None = None

    title = "分割払い"

    def resolve(self, step: Step) -> list[Share]:
        return shares_of(dues_named(step, self.invoice))

    def decide(self, step: Step) -> Self:
        require_unpaid(step, self.invoice)
        shares = self.resolve(step)
        if sum(part.yen for part in self.parts) != (unpaid := sum(share.yen for share in shares)):
            reason = f"分割額の合計が未払額 {show_yen(unpaid)} と合いません。"
            raise step.refusal("no_grounds", reason, step.terms.due_date)
        return self.granting(shares)

    def give(self, step: Step, shares: list[Share]) -> int:
        """Each part bears interest from its own due date. If less is owed, the last parts shrink."""
        parts = sorted(self.parts, key=lambda part: part.due)
        room, agreed = [part.yen for part in parts], []
        room[-1] += max(0, sum(share.yen for share in shares) - sum(room))
        for share in shares:
            receivable = step.contract.account.receivable(share.invoice)
            if receivable is None:
                continue
            left = receivables.take_off_schedule(receivable, share.yen, named_first(receivable, self.invoice))
            for index, part in enumerate(parts):
                if yen := min(left, room[index]):
                    left, room[index] = left - yen, room[index] - yen
                    due, name = invoicing.due_date(step, part.due), f"{shares[0].invoice}/{index + 1}"
                    receivables.schedule(receivable, Instalment(due, yen, name))
                    agreed.append(Due(receivable, Instalment(due, yen, name)))
            collection_machine.fire(step, "reschedule", receivable)
        if agreed:
            sums = mail.unpaid(sorted(agreed, key=lambda each: each.part.due))
            mail.send(step, "payment_plan", step.terms.due_date, Details(sums=sums))
        return sum(each.part.unpaid for each in agreed)
