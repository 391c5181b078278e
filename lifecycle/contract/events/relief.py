"""What waivers, write-offs, extensions, instalments and declined cards share.

Deciding resolves a grant into shares of named receivables. A replay gives those shares and no others, cut
down to what still fits, so that relief never grows and never moves to another invoice.
"""

import datetime
from collections.abc import Mapping
from typing import Self

from lifecycle.basics.fields import Model
from lifecycle.basics.money import show_yen
from lifecycle.contract.core import collection_machine
from lifecycle.contract.core.account import Due, Instalment, Receivable, Share
from lifecycle.contract.core.effects import Effect
from lifecycle.contract.core.fact import BaseFact, Decided
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import receivables


class Granted(Model):
    """A share, as an event shows it."""

    invoice: str | None = None
    yen: int
    subject: str = ""
    even_if_paid: bool = False


class Relief(BaseFact):
    granted: Decided[tuple[Granted, ...] | None] = None

    needs_replay = True

    def goes_before_reminders(self, entered: datetime.date) -> bool:
        return self.date < entered

    def resolve(self, step: Step) -> list[Share]:
        """The shares that the fields ask for, as far as the account has them."""
        raise NotImplementedError

    def as_posted(self, step: Step, posted: Mapping[str, Effect]) -> list[Share]:
        """The shares of a grant that an earlier release left undecided, by its entries and notices."""
        return self.resolve(step)

    def give(self, step: Step, shares: list[Share]) -> int:
        """Apply the shares, and return the yen that fitted."""
        raise NotImplementedError

    def granting(self, shares: list[Share] | tuple[Share, ...]) -> Self:
        granted = tuple(
            Granted(invoice=e.invoice, yen=e.yen, subject=e.subject, even_if_paid=e.even_if_paid)
            for e in shares
        )
        return self.model_copy(update={"granted": granted})

    @property
    def shares(self) -> list[Share]:
        return [Share(e.invoice, e.yen, e.subject, e.even_if_paid) for e in self.granted or ()]

    def apply(self, step: Step) -> None:
        shares = self.shares
        granted, given = sum(share.yen for share in shares), self.give(step, shares)
        if given < granted:
            text = (
                f"訂正の結果、記録 {step.number}（{self.title} {show_yen(granted)}）の対象は"
                f" {show_yen(given)} になりました。お客さまへのご案内をご確認ください。"
            )
            step.task("relief_reduced", f"{step.number}/{given}", None, text)


def dues_named(step: Step, invoice: str | None) -> list[Due]:
    return [each for each in step.contract.account.dues() if invoice is None or each.answers_to(invoice)]


def shares_of(dues: list[Due]) -> list[Share]:
    """One share for each receivable."""
    yen: dict[str, int] = {}
    for each in dues:
        yen[each.receivable.id] = yen.get(each.receivable.id, 0) + each.part.unpaid
    return [Share(invoice, total) for invoice, total in yen.items()]


def require_unpaid(step: Step, invoice: str | None) -> None:
    if not dues_named(step, invoice):
        raise step.refusal(
            "no_grounds", f"未払いの請求{f' {invoice} ' if invoice else ''}はありません。", None
        )


def up_to(shares: list[Share], yen: int) -> list[Share]:
    """The first shares, as far as they come to that many yen."""
    kept = []
    for share in shares:
        if (part := min(yen, share.yen)) > 0:
            kept.append(Share(share.invoice, part, share.subject, share.even_if_paid))
            yen -= part
    return kept


def named_first(receivable: Receivable, reference: str | None) -> list[Instalment]:
    """Its schedule, from the instalment that was named, if one was."""
    return sorted(receivable.schedule, key=lambda part: part.name != reference)


def postpone(step: Step, shares: list[Share], due: datetime.date) -> tuple[int, list[Due]]:
    """Give the shares until `due`. Returns the yen that fitted, and what moved: nothing moves earlier."""
    given, moved = 0, []
    for share in shares:
        receivable = step.contract.account.receivable(share.invoice)
        if receivable is None:
            continue
        parts = [part for part in receivable.schedule if part.name == share.subject] or receivable.schedule
        name, fits = parts[0].name if parts else "", min(share.yen, sum(part.unpaid for part in parts))
        yen = receivables.take_off_schedule(receivable, fits, [part for part in parts if part.due < due])
        receivables.schedule(receivable, Instalment(due, yen, name))
        collection_machine.fire(step, "reschedule", receivable)
        moved += [Due(receivable, Instalment(due, yen, name))] if yen else []
        given += fits
    return given, moved
