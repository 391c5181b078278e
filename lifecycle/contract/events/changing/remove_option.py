"""The customer drops an option."""

from typing import Literal, Self

from lifecycle.basics.fields import Name
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import BEFORE_SUPPLY, ENDED, LIVE
from lifecycle.contract.core.step import Basis, Step, guarded
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.supply import eligibility, options


class RemoveOption(BaseFact):
    type: Literal["remove_option"] = "remove_option"
    option: Name

    title = "オプション解除"
    transitions = (Transition((*LIVE, *ENDED)),)

    def basis(self, step: Step) -> Basis:
        return step.terms.options.get(self.option)

    def check_subject(self, step: Step) -> None:
        option, held = eligibility.option_named(step, self.option), step.contract.option(self.option)
        if held is None or held.end:
            raise step.refusal("wrong_state", f"{option.name}は付いていません。", option)

    def decide(self, step: Step) -> Self:
        option = step.terms.options[self.option]
        if option.stops == "never" and step.contract.state not in BEFORE_SUPPLY:
            raise step.refusal("locked", f"{option.name}は途中で外せません。", option)
        return self

    def apply(self, step: Step) -> None:
        options.stop(step, guarded(step.contract.option(self.option)))
