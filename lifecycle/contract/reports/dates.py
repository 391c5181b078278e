"""A contract's key dates, as reports and scenario files name them."""

from datetime import date
from typing import TypedDict

from lifecycle.contract.core import mail
from lifecycle.contract.core.state import Contract
from lifecycle.contract.core.step import Step
from lifecycle.contract.supply import changes
from lifecycle.terms.rulebook import Rulebook


class Dates(TypedDict):
    formed: date | None
    cooling_off_end: date | None
    supply_start: date | None
    plan_start: date | None
    minimum_term_end: date | None
    term_end: date | None
    discount_term_end: date | None
    last_supply_day: date | None


def key_dates(contract: Contract, rules: Rulebook) -> Dates:
    pending = contract.pending
    plan_is_changing = pending is not None and changes.is_new_plan(contract.tariff, pending.tariff)
    return Dates(
        formed=contract.formed,
        cooling_off_end=mail.cooling_off_end(Step(contract, rules, contract.clock)),
        supply_start=contract.supply_start,
        plan_start=pending.start if pending and plan_is_changing else contract.plan_start,
        minimum_term_end=contract.minimum_term_end,
        term_end=contract.term.end if contract.term else None,
        discount_term_end=max((held.term_end for held in contract.options if held.term_end), default=None),
        last_supply_day=contract.last_supply_day,
    )
