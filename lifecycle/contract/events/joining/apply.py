"""A customer applies."""

from typing import Literal, Self

from lifecycle.basics.days import DAY
from lifecycle.contract.core import mail
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.events.opening import Opening
from lifecycle.contract.supply import eligibility


class Apply(Opening):
    """An application. `left_on` is the last day on which the household had supply here before."""

    type: Literal["apply"] = "apply"

    title = "新規申込み"
    transitions = (Transition(["new"], "applied"),)

    def basis(self, step: Step) -> Basis:
        return step.terms.formation

    def state_text(self, step: Step) -> str:
        return f"{step.terms.plans[self.plan].name}のお申込み"

    def decide(self, step: Step) -> Self:
        super().decide(step)
        terms, rule = step.terms, step.terms.move_in
        eligibility.check_open(step, terms.plans[self.plan])
        for name in self.options:
            eligibility.check_open(step, terms.options[name])
        if self.route == "move_in" and self.wanted and rule.backdate_days is not None:
            earliest = self.date - rule.backdate_days * DAY
            if self.wanted < earliest:
                reason = f"供給開始日をさかのぼれるのは{rule.backdate_days}日までです。"
                raise step.refusal("too_late", reason, rule, earliest)
        return self

    def apply(self, step: Step) -> None:
        self.open(step)
        mail.send(step, "pre_contract", step.terms.disclosure, Details(summary=mail.summary(step)))
