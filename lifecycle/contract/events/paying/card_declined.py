"""The card company does not pay an invoice."""

from typing import Literal, Self

from lifecycle.basics.days import DAY
from lifecycle.basics.fields import Day
from lifecycle.contract.core import mail
from lifecycle.contract.core.account import NOT_ASKED, Share
from lifecycle.contract.core.effects import Details, Sentence
from lifecycle.contract.core.fact import Decided, Reference
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.events.relief import Relief, dues_named, postpone
from lifecycle.contract.money import invoicing


class CardDeclined(Relief):
    """Left out, `invoice` is the newest one unpaid. `due` replaces the new due date that the terms give."""

    type: Literal["card_declined"] = "card_declined"
    invoice: Reference | None = None
    due: Day | None = None
    new_due: Decided[Day | None] = None

    title = "カード決済の不能"

    def basis(self, step: Step) -> Basis:
        return step.terms.declined_card or step.terms.due_date

    def resolve(self, step: Step) -> list[Share]:
        """Of an invoice in instalments, it was the first that the card failed to pay."""
        dues = [each for each in dues_named(step, self.invoice) if each.part.due != NOT_ASKED]
        for receivable in reversed(step.contract.account.receivables):
            if first := next((each.part for each in dues if each.receivable is receivable), None):
                return [Share(receivable.id, first.unpaid, first.name)]
        return []

    def decide(self, step: Step) -> Self:
        rule, shares, due = step.terms.declined_card, self.resolve(step), None
        if not shares:
            reason = f"未払いの請求{f' {self.invoice} ' if self.invoice else ''}はありません。"
            raise step.refusal("no_grounds", reason + "入金を記録済みなら、先に取り消してください。", None)
        if rule:
            # The customer has the whole period from the day on which they can first be told.
            due = invoicing.due_date(step, self.due or step.entered + step.figure(rule.days) * DAY)
            if due <= self.date:
                raise step.refusal("too_late", "過去の日は支払期日にできません。", rule, self.date + DAY)
        return self.granting(shares).model_copy(update={"new_due": due})

    def give(self, step: Step, shares: list[Share]) -> int:
        given, sentences = sum(share.yen for share in shares), []
        if self.new_due:
            given, _ = postpone(step, shares, self.new_due)
            sentences.append(Sentence("pay_by_transfer"))
        elif self.due:
            text = (
                "この約款に支払期日を改める定めはありません。延ばす場合は、支払期日の延長を記録してください。"
            )
            step.caution("no_effect", self.basis(step), text)
        declined = {share.invoice for share in shares}
        if sums := mail.unpaid(e for e in step.contract.account.dues() if e.receivable.id in declined):
            details = Details(cause="card", day=self.date, sums=sums, sentences=tuple(sentences))
            mail.send(step, "payment_failed", self.basis(step), details)
        return given
