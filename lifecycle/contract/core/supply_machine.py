"""The supply machine, from application to closing. One machine drives every contract.

Each event declares its own transitions. Those below are the ones that time and the rules bring about.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, NamedTuple, get_args

from transitions import Machine

from lifecycle.contract.core import words
from lifecycle.contract.core.effects import RefusalCode, State, StateChange
from lifecycle.contract.core.guards import arrows, failed_guards
from lifecycle.contract.core.state import SUPPLYING

if TYPE_CHECKING:
    from lifecycle.contract.core.step import Basis, Step

ANY_STATE: tuple[str, ...] = get_args(State)
NOT_OPENED = "この日には、まだお申込みも引継ぎもありません。"


@dataclass(frozen=True)
class Guard:
    """A condition on the contract, and the refusal that staff get while it fails.

    One that binds `only_at_entry` is a policy: it cannot undo a fact that was taken, whatever is learned.
    """

    holds: Callable[["Step"], object]
    reason: str = ""
    code: RefusalCode = "wrong_state"
    only_at_entry: bool = False

    def __call__(self, step: "Step") -> bool:
        return (self.only_at_entry and step.was_decided) or bool(self.holds(step))


class Transition(NamedTuple):
    """With no `to`, the state stays as it is."""

    sources: Collection[str]
    to: State | None = None
    guards: tuple[Guard, ...] = ()


MACHINE = Machine(model=None, states=["new", *ANY_STATE], initial="new", auto_transitions=False)


def declare(trigger: str, *transitions: Transition) -> None:
    for sources, to, guards in transitions:
        MACHINE.add_transition(trigger, list(sources), to, conditions=list(guards))


def _owes(step: "Step") -> bool:
    contract = step.contract
    return contract.account.balance > 0 or any(held.is_charging for held in contract.options)


_SETTLED = Guard(lambda step: step.contract.account.finalised and not _owes(step))
declare("start_supply", Transition(["scheduled"], "active"))
declare("end_supply", Transition(SUPPLYING, "terminated"))
declare("settle", Transition(["terminated"], "closed", (_SETTLED,)))
declare("reopen", Transition(["closed"], "terminated", (Guard(_owes),)))


def allows(step: "Step", trigger: str) -> bool:
    return failed_guards(MACHINE, trigger, step.contract.state, step) is None


def check(step: "Step", trigger: str, rule: "Basis", earliest: date | None = None) -> None:
    """Refuse a trigger that the state does not take, or whose guard fails."""
    state = step.contract.state
    failed = failed_guards(MACHINE, trigger, state, step)
    if failed is None:
        return
    if failed and isinstance(guard := failed[0], Guard):
        raise step.refusal(guard.code, guard.reason, rule)
    if state == "new":
        raise step.refusal("wrong_state", NOT_OPENED, step.terms.formation)
    sources = MACHINE.events[trigger].transitions
    allowed = "・".join(words.STATES[each] for each in MACHINE.states if sources.get(each))
    reason = f"契約が「{words.STATES[state]}」です。{allowed}のときに限ります。"
    raise step.refusal("wrong_state", reason, rule, earliest)


def opens(trigger: str) -> bool:
    return bool(MACHINE.events[trigger].transitions.get("new"))


def trigger(step: "Step", name: str) -> bool:
    """Returns whether the state changed."""
    before, event = step.contract.state, MACHINE.events[name]
    ways_out = event.transitions.get(before)
    if ways_out and not any(each.dest for each in ways_out):  # as for most facts, so the library is spared
        return False
    event.trigger(step.contract, step)
    return step.contract.state != before


def announce(step: "Step", rule: "Basis", text: str) -> None:
    state = step.contract.state
    assert state != "new", "no transition leads there"
    step.effects.append(StateChange(f"state:{state}@{step.day}", step.day, step.cite(rule), text, state))


def fire(step: "Step", name: str, rule: "Basis", text: str) -> None:
    if trigger(step, name):
        announce(step, rule, text)


def diagram() -> str:
    """The changes of state, as a Mermaid diagram."""
    order = list(MACHINE.states)
    changes = sorted(
        (order.index(source), order.index(to), trigger) for source, to, trigger, _ in arrows(MACHINE) if to
    )
    lines = (
        f"    {order[source] if source else '[*]'} --> {order[to]}: {name}" for source, to, name in changes
    )
    return "\n".join(["stateDiagram-v2", *lines])
