"""The customer asks for a document. It is made and sent, with any fee that the terms have for it."""

import datetime
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from lifecycle.basics.days import DAY, day_of_month, month_start
from lifecycle.basics.fields import Day, Name
from lifecycle.basics.messages import Message
from lifecycle.contract.core import mail
from lifecycle.contract.core.effects import Details, Sum
from lifecycle.contract.core.fact import BaseFact, Decided, Reference
from lifecycle.contract.core.journal import standing
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import documents, fees
from lifecycle.contract.money.documents import Contents

DOCUMENTS = ("receipt", "payment_certificate", "usage_history", "invoice_copy", "contract_copy", "copy")
_AS_PACKS_NAME_THEM = {"statement": "usage_history", "paper_invoice": "invoice_copy"}


class IssueDocument(BaseFact):
    """A receipt or a copy is of one `invoice`, or else of the latest. `copy` sends any `notice` again."""

    type: Literal["issue_document"] = "issue_document"
    document: Name
    invoice: Reference | None = None
    start: Annotated[Day | None, Field(alias="from")] = None
    end: Annotated[Day | None, Field(alias="to")] = None
    notice: Annotated[str, Field(pattern=r"^[\w.:#@/-]{1,100}$")] | None = None
    contents: Decided[Contents | None] = None

    title = "書面の発行"
    decided_today = True

    @model_validator(mode="after")
    def _has_a_period(self) -> Self:
        if self.start and self.start > (self.end or self.date):
            raise ValueError(Message("from_after_last"))
        return self

    def check_subject(self, step: Step) -> None:
        if self.document not in (known := dict.fromkeys((*DOCUMENTS, *step.terms.documents))):
            reason = f"書面 {self.document} は発行できません（{', '.join(known)}）。"
            raise step.refusal("not_eligible", reason, None)

    def decide(self, step: Step) -> Self:
        self.check_subject(step)
        rule = step.rules.pack.on(self.date).documents.get(self.document)
        if rule and fees.price_of(step, rule) is None:
            raise step.refusal("no_terms", f"{rule.name}の金額が未設定です。", rule)
        contents = self._contents(step)
        # A fee alone may be for a document that staff make from another system's records.
        if contents is None and (rule is None or self.invoice or self.start or self.end):
            raise step.refusal("no_grounds", "書面にする入金、請求書またはお知らせがありません。", None)
        return self.model_copy(update={"contents": contents})

    def _contents(self, step: Step) -> Contents | None:
        last = self.end or self.date
        first = self.start or day_of_month(month_start(last, -12), last.day) + DAY
        match _AS_PACKS_NAME_THEM.get(self.document, self.document):
            case "receipt":
                return self._receipt(step, last)
            case "payment_certificate":
                items = tuple(documents.payments(step, first, last))
                return Contents(kind="payment_certificate", first=first, last=last, items=items)
            case "usage_history":
                items = tuple(documents.bills(step, first, last))
                return Contents(kind="usage_history", first=first, last=last, items=items)
            case "contract_copy":
                return Contents(kind="contract_copy")
            case "invoice_copy" if key := documents.notice_of_invoice(step, self.invoice):
                return Contents(kind="copy", original=key)
            case "copy" if notice := documents.notices(step).get(self.notice or ""):
                original = notice.details.subject if notice.kind == "copy" else notice.key
                return Contents(kind="copy", original=original)
        return None

    def _receipt(self, step: Step, last: datetime.date) -> Contents | None:
        items = documents.payments(step, self.start or datetime.date.min, last, invoice=self.invoice)
        if not (self.invoice or self.start):
            items = [each for each in items if each.yen > 0][-1:]
        if sum(each.yen for each in items) <= 0:
            return None
        earlier = (
            e.item.contents for e in standing(step.history().journal) if isinstance(e.item, IssueDocument)
        )
        receipted = {item.fact for each in earlier if each and each.kind == "receipt" for item in each.items}
        is_reissue = any(each.fact in receipted for each in items)
        return Contents(kind="receipt", items=tuple(items), is_reissue=is_reissue)

    def apply(self, step: Step) -> None:
        if rule := step.terms.documents.get(self.document):
            fees.charge_fee(step, "document_fee", rule, "1通につき", label=rule.name)
        if (contents := self.contents) is None:
            step.caution("no_effect", rule, "手数料のみ計上しました。書面は別途作成してお送りください。")
            return
        struck = {*step.hindsight.struck, *step.hindsight.corrected} if step.hindsight else ()
        items = [each for each in contents.items if each.fact not in struck]
        details = Details(
            summary=mail.summary(step) if contents.kind == "contract_copy" else None,
            cause="reissue" if contents.is_reissue else None,
            subject=contents.original,
            day=contents.first,
            until=contents.last,
            sums=tuple(Sum(e.label, e.date, e.yen, since=e.since, kwh=e.kwh) for e in items),
        )
        if items or contents.kind != "receipt":
            mail.send(step, contents.kind, rule, details, by_post=self.document == "paper_invoice")
