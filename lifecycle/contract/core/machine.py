"""The states of a contract and the moves between them. One machine drives every contract."""

from typing import NamedTuple, get_args

from transitions import Machine

from lifecycle.contract.core.effects import State
from lifecycle.contract.core.state import BEFORE_SUPPLY, ENDED, LIVE, SUPPLYING, Contract


class Move(NamedTuple):
    sources: tuple[str, ...]
    target: State


MOVES = {
    "apply": Move(("new",), "applied"),
    "adopt": Move(("new",), "active"),
    "accept_switch": Move(("applied",), "switching"),
    "accept_move_in": Move(("applied",), "scheduled"),
    "reject": Move(("applied",), "rejected"),
    "match": Move(("switching",), "scheduled"),
    "fail_switch": Move(("switching", "scheduled"), "rejected"),
    "withdraw": Move(BEFORE_SUPPLY, "withdrawn"),
    "cool_off": Move((*LIVE, *ENDED), "cooled_off"),
    "start_supply": Move(("scheduled",), "active"),
    "suspend": Move(("active",), "suspended"),
    "resume": Move(("suspended",), "active"),
    "end_supply": Move(SUPPLYING, "terminated"),
    "settle": Move(("terminated",), "closed"),
    "reopen": Move(("closed",), "terminated"),
}

_MACHINE = Machine(
    model=None,
    states=["new", *get_args(State)],
    transitions=[[name, list(move.sources), move.target] for name, move in MOVES.items()],
    initial="new",
    auto_transitions=False,
)


def fire(contract: Contract, move: str) -> None:
    _MACHINE.events[move].trigger(contract)


def diagram() -> str:
    """The machine as a Mermaid state diagram."""
    arrows = [
        f"    {'[*]' if source == 'new' else source} --> {transition.dest}: {name}"
        for name, event in _MACHINE.events.items()
        for source, transitions in event.transitions.items()
        for transition in transitions
    ]
    return "\n".join(["stateDiagram-v2", *arrows])
