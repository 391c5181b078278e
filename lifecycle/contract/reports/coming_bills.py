"""The bills that a contract's usage will come to, before the run has made them."""

from datetime import date

from lifecycle.basics.days import DAY
from lifecycle.contract import engine
from lifecycle.contract.core.effects import Effect, Entry, Task
from lifecycle.contract.core.state import Contract
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import metering
from lifecycle.contract.tasks import HELD_BILL
from lifecycle.contract.timers import pass_time
from lifecycle.terms.rulebook import Rulebook


def billing_day(contract: Contract, *, rules: Rulebook, today: date) -> date:
    """The day by which the run will have come to all the usage so far: today, or a later bill day."""
    usage = contract.metering.usage.values()
    if not usage:
        return today
    step = Step(contract.copy(), rules, today)
    pass_time(step, today + DAY)
    metered = (e for e in step.contract.metering.open if any(metering.touches(r, e.period) for r in usage))
    return max([today, *(each.bill_day for each in metered)])


def coming_bills(contract: Contract, *, rules: Rulebook, today: date) -> list[Effect]:
    """The entry of each bill, or the task that says why it will be held."""
    untold = contract.copy()
    untold.tasks = {}
    made = engine.run(untold, rules=rules, today=billing_day(contract, rules=rules, today=today)).effects
    return [
        each
        for each in made
        if (isinstance(each, Entry) and each.bill)
        or (isinstance(each, Task) and each.key.startswith(HELD_BILL))
    ]
