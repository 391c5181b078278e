"""Filings with the grid operator: what it must have heard from us, against what it has."""

from collections.abc import Iterable
from datetime import date
from typing import Literal, NamedTuple

from lifecycle.contract.core.effects import Effect, GridRequest
from lifecycle.contract.core.state import Contract
from lifecycle.contract.core.step import Step
from lifecycle.contract.reconciling.differences import differences


class Filing(NamedTuple):
    action: Literal["start", "end", "capacity"]
    day: date
    size: str
    supply_point: str | None


def of_supply(contract: Contract) -> list[Filing]:
    """Its start and its end. A new retailer files a switch itself."""
    filings, leaving, last_day = [], contract.leaving, contract.last_supply_day
    if contract.supply_start and not contract.adopted:
        filings.append(
            Filing("start", contract.supply_start, contract.application.size, contract.supply_point)
        )
    if last_day and not (leaving and leaving.by_switch and leaving.last_day == last_day):
        filings.append(Filing("end", last_day, "", contract.supply_point))
    return filings


def of_size(effects: Iterable[Effect], supply_point: str | None) -> list[Filing]:
    """The changes of size that were filed and not called off."""
    filed: dict[Filing, bool] = {}
    for each in effects:
        if isinstance(each, GridRequest) and each.action == "capacity":
            filed[
                Filing("capacity", each.day, each.text, each.supply_point or supply_point)
            ] = not each.called_off
    return [filing for filing, stands in filed.items() if stands]


def file(step: Step, done: list[Filing], called_for: list[Filing]) -> None:
    if done == called_for:
        return
    wrong, right = differences(dict.fromkeys(done), dict.fromkeys(called_for))
    for filings, called_off in ((wrong, True), (right, False)):
        for action, day, size, point in filings:
            key = f"grid:{action}:{day}#{step.contract.journal_length}"
            step.effects.append(
                GridRequest(key, step.today, step.cite(None), size, action, day, called_off, point)
            )
