"""A plan or an option turns out not to have applied."""

from typing import Literal, Self

from msgspec.structs import replace

from lifecycle.basics.fields import Day, Name
from lifecycle.contract.core import mail
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.journal import standing
from lifecycle.contract.core.state import ENDED, SUPPLYING
from lifecycle.contract.core.step import Disqualified, Hindsight, Step, guarded
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.money import bills
from lifecycle.contract.supply import eligibility


class Disqualify(BaseFact):
    """The plan, or the `option`, turns out not to have applied. Bills from `since` are rated again."""

    type: Literal["disqualify"] = "disqualify"
    option: Name | None = None
    since: Day | None = None

    title = "適用条件の不備"
    transitions = (Transition((*SUPPLYING, *ENDED)),)
    needs_replay = True
    decided_today = True

    def check_subject(self, step: Step) -> None:
        plan = step.terms.plans[step.contract.tariff.plan]
        if self.option:
            eligibility.option_named(step, self.option)
        elif plan.fallback is None:
            raise step.refusal("no_grounds", f"{plan.name}をさかのぼって精算する定めはありません。", plan)

    def decide(self, step: Step) -> Self:
        if self.option is None:
            return self.model_copy(update={"since": self.since or step.contract.plan_start})
        facts = [entry.item for entry in standing(step.history().journal)]
        taken = (self.option in (*getattr(e, "options", ()), getattr(e, "option", None)) for e in facts)
        if not (self.since or any(taken)):
            raise step.refusal("no_grounds", f"オプション {self.option} が付いたことはありません。", None)
        option = eligibility.option_named(step, self.option)
        if not option.can_be_rerated:
            raise step.refusal("no_grounds", f"{option.name}をさかのぼって外す定めはありません。", option)
        return self.model_copy(update={"since": self.since or step.contract.supply_start})

    def foresee(self, hindsight: Hindsight, number: int) -> None:
        hindsight.disqualified.append(Disqualified(self.option, self.since, self.date))

    def apply(self, step: Step) -> None:
        """The replay has by now rated the bills already issued again. This does the rest."""
        contract, terms = step.contract, step.terms
        if self.option:
            option = terms.options[self.option]
            contract.options = [held for held in contract.options if held.name != self.option]
            mail.send(step, "option_change", option, self._details(step, option.name))
        else:
            rule = guarded(terms.plans[contract.tariff.plan].fallback)
            contract.tariff = replace(contract.tariff, plan=rule.plan)
            mail.send(step, "plan_change", rule, self._details(step, terms.plans[rule.plan].name))
        found = Disqualified(self.option, self.since, self.date)
        contract.metering.open = [bills.without(step, period, found) for period in contract.metering.open]

    def _details(self, step: Step, name: str) -> Details:
        return Details(summary=mail.summary(step), cause="disqualified", subject=name, day=self.since)
