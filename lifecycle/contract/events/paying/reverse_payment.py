"""A payment bounces. A replay leaves that payment out, so there is nothing to apply."""

from typing import Literal, Self

from lifecycle.contract.core.fact import BaseFact, Reference
from lifecycle.contract.core.journal import find, standing
from lifecycle.contract.core.step import Step


class ReversePayment(BaseFact):
    """A payment bounced. `payment` is its fact number or its `ref`; left out, it is the latest."""

    type: Literal["reverse_payment"] = "reverse_payment"
    payment: Reference | None = None

    title = "入金の取消し"
    needs_replay = True
    decided_today = True

    def decide(self, step: Step) -> Self:
        journal = standing(step.history().journal)
        # A payment from before a cut-over is the old system's, and striking it would bring no debt back.
        since = max((entry.number for entry in journal if entry.type == "cut_over"), default=0)
        paid = [entry for entry in journal if entry.type == "payment" and entry.number > since]
        found = find(paid, self.payment) if self.payment else next(reversed(paid), None)
        if found is None:
            raise step.refusal("no_grounds", "該当する入金はありません。", None)
        return self.model_copy(update={"payment": str(found.number)})

    @property
    def strikes(self) -> int | None:
        return int(self.payment or 0)
