"""The customer takes an option."""

from typing import Literal, Self

from lifecycle.basics.days import month_start
from lifecycle.basics.fields import Name
from lifecycle.contract.core import mail
from lifecycle.contract.core.calendar import takes_effect
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import BEFORE_SUPPLY, LIVE, HeldOption
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.supply import eligibility, options


class AddOption(BaseFact):
    type: Literal["add_option"] = "add_option"
    option: Name

    title = "オプション追加"
    transitions = (Transition(LIVE),)

    def basis(self, step: Step) -> Basis:
        return step.terms.options.get(self.option)

    def check_subject(self, step: Step) -> None:
        option, earlier = eligibility.option_named(step, self.option), step.contract.option(self.option)
        if earlier and earlier.end is None and not earlier.follows_method:
            raise step.refusal("wrong_state", f"{option.name}はすでに付いています。", option)

    def decide(self, step: Step) -> Self:
        contract = step.contract
        eligibility.check_open(step, step.terms.options[self.option])
        eligibility.check_option(step, self.option, contract.tariff.plan)
        if contract.pending:
            eligibility.check_option(step, self.option, contract.pending.tariff.plan)
        return self

    def apply(self, step: Step) -> None:
        contract, option = step.contract, step.terms.options[self.option]
        earlier, held = contract.option(self.option), HeldOption(self.option, added_later=True)
        if earlier and earlier.end is None:  # it came back with its payment method, and the customer was told
            earlier.follows_method = False
            return
        if earlier and earlier.end and earlier.end >= step.day:  # taken again before it had lapsed
            held, earlier.end = earlier, None
            if option.add_on and option.add_on.offer_ends_when_dropped and held.next_charge:
                held.added_later = True
                held.next_charge = min(held.next_charge, month_start(step.day, 1))
        else:
            if earlier and earlier.term_end:  # the new commitment takes the place of what was left of the old
                earlier.term_end = None
            if contract.state not in BEFORE_SUPPLY:
                options.begin(step, held, takes_effect(step, option.starts, step.day))
            elif contract.supply_start:
                options.begin_with_supply(step, held, contract.supply_start)
            contract.options.append(held)
        details = Details(summary=mail.summary(step), cause="added", subject=option.name, day=held.start)
        mail.send(step, "option_change", option, details)
