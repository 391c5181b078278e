"""A switch is cleared, which fixes the first day of supply."""

from typing import Literal

from lifecycle.basics.days import DAY, add_business_days
from lifecycle.contract.core.calendar import takes_effect
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.supply import joining


class Matched(BaseFact):
    """The switch is cleared with the outgoing retailer and the grid operator."""

    type: Literal["matched"] = "matched"
    meter_exchange: bool = False

    title = "切替の成立"
    transitions = (Transition(["switching"], "scheduled"),)

    def basis(self, step: Step) -> Basis:
        return step.terms.switch_start

    def state_text(self, step: Step) -> str:
        return "切替のマッチングが完了"

    def apply(self, step: Step) -> None:
        contract, rule, lead = step.contract, step.terms.switch_start, step.rules.pack.national.switching
        business_days = lead.business_days_with_meter_exchange if self.meter_exchange else lead.business_days
        start = add_business_days(step.day, business_days) + lead.calendar_days * DAY
        text = f"マッチング日 {step.day} + {business_days}営業日 + {lead.calendar_days}日 = {start}"
        wanted = contract.application.wanted
        if wanted and wanted > start:
            start, text = wanted, f"{text} より後のご希望日 {wanted}"
        if not rule.on_reading_day:
            joining.plan_supply(step, start, rule, text)
        elif contract.reading_day:  # else a task asks for it, and a replay then fixes the start
            start = takes_effect(step, "reading_day_on_or_after", start)
            joining.plan_supply(step, start, rule, f"{text} 以降の最初の検針日")
        if contract.formed is None:
            joining.form(step)
