"""Cutting a replay's effects down to what is new, and adding what undoes the rest."""

from collections.abc import Collection, Sequence

from lifecycle.basics.money import show_yen
from lifecycle.contract.core.effects import (
    Caution,
    Effect,
    Entry,
    Invoice,
    Note,
    StateChange,
    Task,
    TaskDone,
    Withdrawal,
    in_force,
)
from lifecycle.contract.core.journal import BillWithdrawn
from lifecycle.contract.core.state import Contract
from lifecycle.contract.core.step import Step
from lifecycle.contract.reconciling import filings, invoices, ledger, notices
from lifecycle.contract.reconciling.differences import differences

# The tasks that a replay raises again for as long as their cause is there.
_DERIVED_TASKS = (
    "moot_fact",
    "relief_reduced",
    "groundless_termination",
    "pay_refund",
    "usage_conflict",
    "missing_figure",
    "excess_demand",
)


def reconcile(
    step: Step,
    before: Contract,
    past: Sequence[Effect],
    unsent: Collection[str],
    voided: notices.Voided | None,
) -> None:
    """`step` is the replay, `past` all that was done before, and `unsent` the keys of notices that wait."""
    now, known = step.effects, {effect.key for effect in past}
    posted = ledger.entries(past, now)
    letters = notices.derived(step, past, now, unsent, voided)
    remarks = [
        *(e for e in now if isinstance(e, Note | StateChange | Caution)),
        *ledger.reallocations(step, past, now, posted),
    ]
    step.effects = [
        *posted,
        *(
            effect for effect in now if isinstance(effect, Invoice | Withdrawal)
        ),  # redrafts, which are all new
        *ledger.credit_notes(past, now),
        *(effect for effect in remarks if effect.key not in known),
        *_tasks(step, before, past, now),
        *letters.effects,
    ]
    point = step.contract.supply_point
    filings.file(step, filings.of_size(past, before.supply_point), filings.of_size(now, point))
    _note_the_state(step, before)
    _note_what_was_undone(step, past, now)
    invoices.correct(step, past)
    notices.correction(step, past, unsent, letters.retracted, is_voiding=voided is not None)


def _tasks(step: Step, before: Contract, past: Sequence[Effect], now: Sequence[Effect]) -> list[Effect]:
    gone, new = differences(in_force(past, Task), in_force(now, Task), lambda a, b: True)
    derived = (key for key, task in gone.items() if task.code in _DERIVED_TASKS and key not in before.tasks)
    return [*(TaskDone(key, step.today, step.cite(None), "") for key in derived), *new.values()]


def _note_the_state(step: Step, before: Contract) -> None:
    """Whoever follows the effects must end up at the right state, even if it was reached before."""
    state = step.contract.state
    told = [effect.state for effect in step.effects if isinstance(effect, StateChange)]
    if state != "new" and state != (told[-1] if told else before.state):
        key = f"state:{state}#{step.contract.journal_length}"
        step.effects.append(StateChange(key, step.today, step.cite(None), "記録の訂正による", state))


def _note_what_was_undone(step: Step, past: Sequence[Effect], now: Sequence[Effect]) -> None:
    standing = in_force(now, Entry)
    for key, entry in in_force(past, Entry).items():
        if entry.bill and key not in standing:
            step.act(BillWithdrawn(step.today, entry.bill.start))
        elif (
            entry.kind == "refund" and (yen := entry.yen - (standing[key].yen if key in standing else 0)) > 0
        ):
            text = f"返金 {show_yen(yen)} の記帳を取り消しました。送金済みなら差額の回収が必要です。"
            step.task("refund_reversed", f"{key}/{len(past)}", None, text)
