"""A service on which the plan or an option hangs comes to an end."""

from datetime import date
from typing import Literal

from msgspec.structs import replace

from lifecycle.basics.fields import Name
from lifecycle.contract.core import mail
from lifecycle.contract.core.calendar import takes_effect
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.state import LIVE, SUPPLYING, PendingChange, Tariff
from lifecycle.contract.core.step import Step, guarded
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.supply import changes, leaving, options, tenure
from lifecycle.terms.offers import Link


class LinkedServiceEnded(BaseFact):
    type: Literal["linked_service_ended"] = "linked_service_ended"
    service: Name

    title = "連携サービスの終了"
    transitions = (Transition(LIVE),)

    def apply(self, step: Step) -> None:
        contract, terms, pending = step.contract, step.terms, step.contract.pending
        tied = [held for held in contract.options if terms.options[held.name].ends_with == self.service]
        is_felt = any(held in tied for held in options.running(step))
        options.lapse_named(step, [held.name for held in tied])
        for held in tied:
            held.follows_method = False
        link = terms.plans[contract.tariff.plan].links.get(self.service)
        coming = terms.plans[pending.tariff.plan].links.get(self.service) if pending else None
        if link and not link.becomes:
            leaving.leave(step, step.day, "linked_service", link)
        elif pending and coming and coming.becomes:
            self._replace_coming_plan(step, pending, coming)
        elif link:
            self._replace_plan(step, link)
        elif coming:  # supply cannot go on under the new plan, so it stays under the old
            changes.call_off(step, coming)
        elif not is_felt:
            text = f"{self.service} の終了は、この契約のプランにもオプションにも影響しません。"
            step.caution("no_effect", None, text)

    def _replace_plan(self, step: Step, link: Link) -> None:
        contract = step.contract
        tariff = Tariff(guarded(link.becomes), contract.tariff.capacity)
        if contract.state in SUPPLYING:
            start = takes_effect(step, link.starts, step.day)
            if contract.pending and contract.pending.start <= start:
                step.note("plan_start", link, f"{contract.pending.start} からのプランへの変更を受付済み")
                return
            change = PendingChange(start, tariff, by_customer=False, then=contract.pending)
            changes.schedule(step, change, link, f"{step.day} に {self.service} が終了")
        else:  # supply will begin on the other plan
            contract.tariff, start = tariff, contract.supply_start or step.day
            if contract.supply_start:
                tenure.begin_terms(step, start, after_change=False)
        _tell(step, link, tariff, start)

    def _replace_coming_plan(self, step: Step, pending: PendingChange, link: Link) -> None:
        if pending.then:
            return
        start = max(takes_effect(step, link.starts, step.day), pending.start)
        tariff = Tariff(guarded(link.becomes), pending.tariff.capacity)
        step.contract.pending = replace(pending, then=PendingChange(start, tariff, by_customer=False))
        step.note("plan_start", link, f"{step.day} に {self.service} が終了 = {start} から適用")
        _tell(step, link, tariff, start)


def _tell(step: Step, link: Link, tariff: Tariff, start: date) -> None:
    name = step.terms.plans[tariff.plan].name
    details = Details(summary=mail.summary(step, tariff), cause="linked_service", subject=name, day=start)
    mail.send(step, "plan_change", link, details)
