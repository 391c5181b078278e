"""The customer asks for a document that has a fee."""

from typing import Literal, Self

from lifecycle.basics.fields import Name
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Step
from lifecycle.contract.core.supply_machine import ANY_STATE, Guard, Transition
from lifecycle.contract.money import fees

_HAS_DOCUMENTS = Guard(
    lambda step: step.terms.documents, "この約款に書面の手数料の定めはありません。", "not_eligible"
)


class IssueDocument(BaseFact):
    type: Literal["issue_document"] = "issue_document"
    document: Name

    title = "書面の発行"
    transitions = (Transition(ANY_STATE, guards=(_HAS_DOCUMENTS,)),)

    def check_subject(self, step: Step) -> None:
        if self.document not in (documents := step.terms.documents):
            reason = f"書面 {self.document} の手数料は定められていません（{', '.join(documents)}）。"
            raise step.refusal("not_eligible", reason, None)

    def decide(self, step: Step) -> Self:
        rule = step.terms.documents[self.document]
        if fees.price_of(step, rule) is None:
            raise step.refusal("no_terms", f"{rule.name}の金額が未設定です。", rule)
        return self

    def apply(self, step: Step) -> None:
        rule = step.terms.documents[self.document]
        fees.charge_fee(step, "document_fee", rule, "1通につき", label=rule.name)
