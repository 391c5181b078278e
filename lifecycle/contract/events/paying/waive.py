"""The retailer gives up charges."""

import datetime
from collections.abc import Mapping
from typing import Literal, Self

from lifecycle.basics.fields import MAX_YEN, Yen
from lifecycle.basics.money import show_yen
from lifecycle.contract.core import mail, words
from lifecycle.contract.core.account import Receivable, ReceivableLine, Share
from lifecycle.contract.core.effects import ChargeKind, Details, Effect, Entry, Sum
from lifecycle.contract.core.fact import Reference
from lifecycle.contract.core.step import Step
from lifecycle.contract.events.relief import Relief, dues_named, up_to
from lifecycle.contract.money import credit_notes, payments


class Waive(Relief):
    """The retailer gives up charges of a kind: all that is unpaid, unless `yen` says how much."""

    type: Literal["waive"] = "waive"
    kind: ChargeKind
    yen: Yen | None = None
    invoice: Reference | None = None

    title = "料金の免除"

    def goes_before_reminders(self, entered: datetime.date) -> bool:
        return self.kind != "dunning_fee" and super().goes_before_reminders(entered)

    def _lines(self, step: Step) -> list[tuple[Receivable, ReceivableLine]]:
        named = {each.receivable.id for each in dues_named(step, self.invoice)}
        return [
            (receivable, line)
            for receivable in credit_notes.all_receivables(step)
            if receivable.id in named or self.invoice in (None, receivable.id, receivable.number)
            for line in receivable.lines
            if line.kind == self.kind and line.yen > 0
        ]

    def resolve(self, step: Step) -> list[Share]:
        """Charges not yet invoiced, then those unpaid, then those written off, and last those paid."""
        waiting = [] if self.invoice else step.contract.account.waiting
        lines, paid_too = self._lines(step), self.yen is not None
        parts: list[tuple[str | None, int, str]] = [
            (None, each.unowed, each.subject)
            for each in waiting
            if each.kind == self.kind and not each.shown_on
        ]
        parts += [(each.id, line.unpaid, line.subject) for each, line in lines]
        parts += [(each.id, line.written_off, line.subject) for each, line in lines]
        if paid_too:
            parts += [
                (each.id, line.yen - line.unpaid - line.written_off, line.subject) for each, line in lines
            ]
        shares = [Share(invoice, yen, subject, paid_too) for invoice, yen, subject in parts if yen > 0]
        return up_to(shares, self.yen) if self.yen else shares

    def as_posted(self, step: Step, posted: Mapping[str, Effect]) -> list[Share]:
        entry = posted.get(f"{self.kind}-back#{step.number}")
        if not isinstance(entry, Entry):
            return []
        stated = self.model_copy(update={"yen": -entry.yen})
        shares = stated.resolve(step)
        is_whole = sum(share.yen for share in shares) == -entry.yen
        return shares if is_whole else stated.model_copy(update={"invoice": None}).resolve(step)

    def decide(self, step: Step) -> Self:
        shares = self.resolve(step)
        if not shares or sum(share.yen for share in shares) < (self.yen or 0):
            unpaid, charged = (
                sum(share.yen for share in self.model_copy(update={"yen": yen}).resolve(step))
                for yen in (None, MAX_YEN)
            )
            label = words.ENTRY_KINDS[self.kind]
            reason = f"{label}は計上額 {show_yen(charged)}、うち未払い {show_yen(unpaid)} です。"
            raise step.refusal("no_grounds", reason, None)
        return self.granting(shares)

    def give(self, step: Step, shares: list[Share]) -> int:
        forgiveness = credit_notes.Forgiveness(step, "waiver")
        given = sum(_give(step, forgiveness, share) for share in shares)
        forgiveness.post("免除")
        payments.spend_credit(step, bears_interest=False)
        if forgiveness.invoiced:
            waived = Sum(f"{words.ENTRY_KINDS[self.kind]}の免除", step.day, -forgiveness.invoiced)
            mail.send(
                step, "correction", None, Details(sums=(waived,), balance=step.contract.account.balance)
            )
        return given


def _give(step: Step, forgiveness: credit_notes.Forgiveness, share: Share) -> int:
    """The share's own charge, on its invoice or still waiting for one."""
    left, receivables = share.yen, credit_notes.all_receivables(step)
    if not any(each.id == share.invoice for each in receivables):
        for charge in step.contract.account.waiting:
            if (
                charge.subject == share.subject
                and not charge.shown_on
                and (part := min(left, charge.unowed)) > 0
            ):
                left -= forgiveness.of_charge(charge, part)
    for receivable in receivables:
        for line in receivable.lines if share.invoice in (None, receivable.id) else ():
            fits = line.yen if share.even_if_paid else line.unpaid + line.written_off
            if line.subject == share.subject and (part := min(left, fits)) > 0:
                left -= forgiveness.of_line(receivable, line, part)
    return share.yen - left
