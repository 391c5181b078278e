"""A mistaken fact is struck out. A replay leaves it out, so there is nothing to apply."""

import datetime
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field

from lifecycle.contract.core.fact import FACT_TYPES, BaseFact, Decided, Reference
from lifecycle.contract.core.journal import find, standing
from lifecycle.contract.core.step import Step
from lifecycle.contract.events.about_customer import AboutCustomer
from lifecycle.contract.events.joining.notice_dispatched import NoticeDispatched
from lifecycle.contract.events.opening import Opening
from lifecycle.contract.events.order import Order

if TYPE_CHECKING:
    Replacement = BaseFact
else:
    Replacement = Annotated[reduce(or_, FACT_TYPES.values()), Field(discriminator="type")]


class Void(BaseFact):
    """A mistaken `fact`, named by its number or its `ref`, is struck out. `instead` takes its place."""

    type: Literal["void"] = "void"
    fact: Reference
    instead: Replacement | None = None
    keeps_customer: Decided[bool] = False

    title = "記録の取消し"
    needs_replay = True
    decided_today = True

    @classmethod
    def of_number(cls, number: int, *, day: datetime.date, note: str | None = None) -> Self:
        return cls(date=day, fact=str(number), note=note).by_number()

    def by_number(self) -> Self:
        """A void of that very fact, even if another has its number for a `ref`."""
        return self.model_copy(update={"fact": f"#{self.fact}"})

    @property
    def strikes(self) -> int | None:
        return int(self.fact)

    def as_entered(self, number: int) -> Self:
        instead = self.instead and self.instead.as_entered(number)
        if isinstance(instead, Opening) and not getattr(self.instead, "brings_details", False):
            instead = instead.model_copy(update={"versions": ()})
        keeps = isinstance(instead, AboutCustomer) and getattr(self.instead, "customer", None) is None
        return super().as_entered(number).model_copy(update={"instead": instead, "keeps_customer": keeps})

    def decide(self, step: Step) -> Self:
        entries = [entry for entry in standing(step.history().journal) if not isinstance(entry.item, Void)]
        numbered = (e for e in entries if f"#{e.number}" == self.fact and isinstance(e.item, BaseFact))
        found = next(numbered, None) or find(entries, self.fact)
        if found is None:
            raise step.refusal("no_grounds", f"取り消せる記録 {self.fact} はありません。", None)
        wrong, instead = found.item, self.instead
        if reason := _why_not(wrong, instead):
            raise step.refusal("no_grounds", reason, None)
        # A correction that names no customer leaves the details that came with the fact as they were.
        same_kind = type(wrong) is type(instead) or isinstance(wrong, Opening)
        if (
            self.keeps_customer
            and same_kind
            and isinstance(wrong, AboutCustomer)
            and isinstance(instead, AboutCustomer)
        ):
            earlier = wrong.versions or ((0,) if isinstance(wrong, Opening) else ())
            kept: dict[str, object] = {"versions": (*earlier, *instead.versions)}
            if getattr(instead, "customer_id", "") is None:
                kept["customer_id"] = getattr(wrong, "customer_id", None)
            instead = instead.model_copy(update=kept)
        if instead and instead.decided_today:
            instead = instead.decide(step)
        return self.model_copy(update={"fact": str(found.number), "instead": instead})


def _why_not(wrong: object, instead: BaseFact | None) -> str | None:
    if isinstance(wrong, Opening) != isinstance(instead, Opening):
        return "お申込みと引継ぎは、正しい内容のお申込みか引継ぎにだけ置き換えられます。"
    if isinstance(wrong, NoticeDispatched) and not isinstance(instead, NoticeDispatched):
        return "発送の記録は、正しい日の発送の記録にだけ置き換えられます。"
    if isinstance(instead, Order):
        return "当社からの解除はさかのぼれません。取り消してから改めて登録してください。"
    return None


if TYPE_CHECKING:
    Fact = BaseFact
else:
    Fact = Annotated[reduce(or_, FACT_TYPES.values()), Field(discriminator="type")]  # any event at all
