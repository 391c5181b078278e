"""A service on which the plan or an option hangs comes to an end."""

from typing import Literal

from lifecycle.basics.fields import Name
from lifecycle.contract.core import mail
from lifecycle.contract.core.calendar import takes_effect
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import LIVE, SUPPLYING, PendingChange, Tariff
from lifecycle.contract.core.step import Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.supply import changes, leaving, options, tenure


class LinkedServiceEnded(BaseFact):
    type: Literal["linked_service_ended"] = "linked_service_ended"
    service: Name

    title = "連携サービスの終了"
    transitions = (Transition(LIVE),)

    def apply(self, step: Step) -> None:
        contract, terms = step.contract, step.terms
        running = [held for held in contract.options if held.end is None]
        tied = [held for held in running if terms.options[held.name].ends_with == self.service]
        link = terms.plans[contract.tariff.plan].links.get(self.service)
        for held in tied:
            options.stop(step, held)
        if link and link.becomes:
            tariff = Tariff(link.becomes, contract.tariff.capacity)
            if contract.state in SUPPLYING:
                start = takes_effect(step, link.starts, step.day)
                change = PendingChange(start, tariff, by_customer=False)
                changes.schedule(step, change, link, f"{step.day} に {self.service} が終了")
            else:  # supply will begin on the other plan
                contract.tariff, start = tariff, contract.supply_start or step.day
                if contract.supply_start:
                    tenure.begin_terms(step, start, after_change=False)
            name = terms.plans[link.becomes].name
            details = Details(
                summary=mail.summary(step, tariff), cause="linked_service", subject=name, day=start
            )
            mail.send(step, "plan_change", link, details)
        elif link:
            leaving.leave(step, step.day, "linked_service", link)
        elif not tied:
            text = f"{self.service} の終了は、この契約のプランにもオプションにも影響しません。"
            step.caution("no_effect", None, text)
