"""Asking a `transitions` machine what it would do, without doing it."""

from collections.abc import Callable, Iterator

from transitions import Machine

Test = Callable[..., bool | None]


def failed_guards(machine: Machine, trigger: str, state: str, *arguments: object) -> list[Test] | None:
    """What stops the trigger: the first guard that fails on each way out. None if nothing does."""
    failed = []
    for transition in machine.events[trigger].transitions.get(state, ()):
        for condition in transition.conditions:
            if callable(condition.func) and not condition.func(*arguments):
                failed.append(condition.func)
                break
        else:
            return None
    return failed


def arrows(machine: Machine) -> Iterator[tuple[str, str | None, str, list[str]]]:
    """Each transition's source, target (None if the state stays), trigger and the names of its guards."""
    for trigger, event in machine.events.items():
        for source, transitions in event.transitions.items():
            for each in transitions:
                names = [getattr(condition.func, "__name__", "") for condition in each.conditions]
                yield source, each.dest, trigger, names
