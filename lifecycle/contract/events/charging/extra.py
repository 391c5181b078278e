"""One of the retailer's own charges, credits or notices, as its pack declares it."""

from typing import Literal, Self

from lifecycle.basics.fields import Name, Yen
from lifecycle.basics.money import show_yen
from lifecycle.contract.core import mail
from lifecycle.contract.core.effects import ChargeKind, Details, Sum
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Step
from lifecycle.contract.core.supply_machine import ANY_STATE, Guard, Transition
from lifecycle.contract.money import ledger
from lifecycle.terms.rule import FromSetting

_HAS_EXTRAS = Guard(
    lambda step: step.terms.extras,
    "この約款に、その他の料金・割引・お知らせの定めはありません。",
    "not_eligible",
)


class Extra(BaseFact):
    """`extra` names a table of the pack's `extras`. `yen` is for one that leaves its amount open."""

    type: Literal["extra"] = "extra"
    extra: Name
    yen: Yen | None = None

    title = "その他の料金・割引・お知らせ"
    transitions = (Transition(ANY_STATE, guards=(_HAS_EXTRAS,)),)

    def check_subject(self, step: Step) -> None:
        if self.extra not in (extras := step.terms.extras):
            reason = f"{self.extra} は定められていません（{', '.join(extras)}）。"
            raise step.refusal("not_eligible", reason, None)

    def decide(self, step: Step) -> Self:
        rule = step.terms.extras[self.extra]
        if rule.takes_an_amount != (self.yen is not None):
            needs = "が必要です" if rule.takes_an_amount else "は指定できません"
            raise step.refusal("not_eligible", f"{rule.name}には金額 (yen) {needs}。", rule)
        if rule.at_most and self.yen and self.yen > rule.at_most:
            raise step.refusal("not_eligible", f"{rule.name}は {show_yen(rule.at_most)} までです。", rule)
        if isinstance(rule.yen, FromSetting) and step.setting(rule.yen.setting) is None:
            raise step.refusal("no_terms", f"{rule.name}の金額が未設定です。", rule)
        return self

    def apply(self, step: Step) -> None:
        rule, subject = step.terms.extras[self.extra], f"extra/{self.extra}#{step.number}"
        stated = step.setting(rule.yen.setting) if isinstance(rule.yen, FromSetting) else rule.yen
        yen = int(self.yen or stated or 0) * (-1 if rule.kind == "credit" else 1)
        if yen:
            kind: ChargeKind = "extra_credit" if yen < 0 else "extra_charge"
            key, text = f"{subject}@{step.day}", "個別に定めた額" if self.yen else "1回につき"
            ledger.charge(
                step, kind, yen, rule, text, key=key, subject=subject, tax=rule.tax, label=rule.name
            )
        if rule.notice or rule.kind == "notice":
            sums = (Sum(rule.name, step.day, yen),) if yen else ()
            mail.send(
                step, "extra", rule, Details(cause=self.extra, subject=rule.name, day=step.day, sums=sums)
            )
