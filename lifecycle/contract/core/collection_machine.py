"""The collection machine: where one receivable stands, and so what may be done about it.

A trigger leads to `review`, from which the first guard that holds picks the state. So the state depends
on what is true of the receivable, and not on the order in which that was learned.
"""

from collections.abc import Callable
from typing import get_args

from transitions import Machine

from lifecycle.contract.core.account import CollectionState, Due, Receivable
from lifecycle.contract.core.guards import arrows, failed_guards
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.step import Step


def nothing_left(step: Step, receivable: Receivable) -> bool:
    return not (receivable.schedule or receivable.written_off)


def nothing_unpaid(step: Step, receivable: Receivable) -> bool:
    return not receivable.schedule


def on_hold(step: Step, receivable: Receivable) -> bool:
    return bool(step.contract.holds)


def grounds_of_a_warning(step: Step, receivable: Receivable) -> bool:
    warning = step.contract.termination
    if warning is None or step.contract.state not in SUPPLYING:
        return False
    dues = (Due(receivable, part) for part in receivable.schedule)
    return any(each.name in warning.grounds and each.payable_by < step.day for each in dues)


def in_a_request(step: Step, receivable: Receivable) -> bool:
    return any(debit.receivable == receivable.id for debit in step.contract.debits)


def late_and_not_reminded(step: Step, receivable: Receivable) -> bool:
    return any(part.due < step.day and not part.reminded for part in receivable.schedule)


def late(step: Step, receivable: Receivable) -> bool:
    return any(part.due < step.day for part in receivable.schedule)


_REVIEW: dict[CollectionState, Callable[[Step, Receivable], bool] | None] = {
    "paid": nothing_left,
    "written_off": nothing_unpaid,
    "held": on_hold,
    "under_warning": grounds_of_a_warning,
    "at_bank": in_a_request,
    "overdue": late_and_not_reminded,
    "reminded": late,
    "issued": None,
}
_CHASED = ["overdue", "reminded"]
_OPEN = ["issued", *_CHASED, "at_bank", "under_warning", "held"]
_SOURCES = {
    "issue": ["issued"],
    "fall_due": ["issued", "reminded"],
    "request": _OPEN,
    "answer": ["at_bank"],
    "remind": ["overdue", "under_warning"],
    "warn": _CHASED,
    "withdraw_warning": ["under_warning"],
    "hold": _OPEN,
    "release": ["held"],
    "reschedule": _OPEN,
    "pay": _OPEN,
    "write_off": _OPEN,
    "credit": [*_OPEN, "written_off", "paid"],
    "recover": [*_OPEN, "written_off"],
}
_GUARDS = {"fall_due": [late_and_not_reminded]}

MACHINE = Machine(
    model=None, states=[*get_args(CollectionState), "review"], initial="issued", auto_transitions=False
)
for _trigger, _sources in _SOURCES.items():
    MACHINE.add_transition(_trigger, list(_sources), "review", conditions=list(_GUARDS.get(_trigger, ())))
for _state, _guard in _REVIEW.items():
    MACHINE.add_transition("choose", "review", _state, conditions=_guard)


def allows(step: Step, trigger: str, receivable: Receivable) -> bool:
    return failed_guards(MACHINE, trigger, receivable.state, step, receivable) is None


def fire(step: Step, trigger: str, receivable: Receivable) -> None:
    """Does nothing in a state that does not take the trigger. Once paid, it leaves the account."""
    if not allows(step, trigger, receivable):
        return
    was_paid = receivable.state == "paid"
    # Every trigger leads to `review`. Having the library step through it would add a twelfth to the work.
    for state, guard in _REVIEW.items():
        if guard is None or guard(step, receivable):
            receivable.state = state
            break
    if receivable.state == "paid" and not was_paid:
        account = step.contract.account
        account.receivables = [each for each in account.receivables if each is not receivable]
        if step.hindsight:
            step.hindsight.paid.append(receivable)


def fire_all(step: Step, trigger: str) -> None:
    for receivable in step.contract.account.receivables:
        fire(step, trigger, receivable)


def diagram() -> str:
    """The machine as a Mermaid diagram."""
    labels: dict[tuple[str, str | None], list[str]] = {}
    for source, to, trigger, guards in arrows(MACHINE):
        label = (guards[0] if guards else "otherwise") if trigger == "choose" else trigger
        labels.setdefault((source, to), []).append(label)
    lines = (f"    {source} --> {to}: {', '.join(names)}" for (source, to), names in labels.items())
    return "\n".join(["stateDiagram-v2", "    state review <<choice>>", "    [*] --> issued", *lines])
