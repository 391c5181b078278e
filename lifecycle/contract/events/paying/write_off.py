"""The retailer stops trying to collect."""

from collections.abc import Mapping
from typing import Literal, Self

from lifecycle.contract.core.account import Share
from lifecycle.contract.core.effects import Effect, Entry
from lifecycle.contract.core.fact import Reference
from lifecycle.contract.core.step import Step
from lifecycle.contract.events.relief import Relief, dues_named, named_first, require_unpaid, shares_of, up_to
from lifecycle.contract.money import credit_notes, ledger


class WriteOff(Relief):
    """One unpaid `invoice`, or all of them, will not be collected."""

    type: Literal["write_off"] = "write_off"
    invoice: Reference | None = None

    title = "貸倒処理"

    def resolve(self, step: Step) -> list[Share]:
        return shares_of(dues_named(step, self.invoice))

    def as_posted(self, step: Step, posted: Mapping[str, Effect]) -> list[Share]:
        entry = posted.get(f"write_off#{step.number}")
        return up_to(self.resolve(step), -entry.yen if isinstance(entry, Entry) else 0)

    def decide(self, step: Step) -> Self:
        require_unpaid(step, self.invoice)
        return self.granting(self.resolve(step))

    def give(self, step: Step, shares: list[Share]) -> int:
        given: dict[str, int] = {}
        for share in shares:
            if receivable := step.contract.account.receivable(share.invoice):
                parts = named_first(receivable, self.invoice)
                given[receivable.number] = credit_notes.write_off(step, receivable, share.yen, parts)
        if yen := sum(given.values()):
            text = "回収を断念した請求: " + ", ".join(number for number in given if given[number])
            ledger.move_money(step, "write_off", -yen, None, text)
        return yen
