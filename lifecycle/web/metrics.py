"""The book's health in Prometheus's text format."""

from collections.abc import Iterator
from typing import get_args

from lifecycle.api.results import Health, HealthProblem

MEDIA_TYPE = "text/plain; version=0.0.4; charset=utf-8"


def metrics(health: Health) -> str:
    return "".join(f"{line}\n" for line in _lines(health))


def _lines(health: Health) -> Iterator[str]:
    outbox = {'{channel="email"}': health.email, '{channel="post"}': health.post}
    last_run = int(health.last_run_at.timestamp()) if health.last_run_at else 0
    gauges = {
        "problem": (
            "1 while the problem lasts",
            {f'{{name="{name}"}}': int(name in health.problems) for name in get_args(HealthProblem)},
        ),
        "last_run_timestamp_seconds": ("When the last daily run finished, or 0", {"": last_run}),
        "contracts_behind": ("Contracts that were due before today", {"": health.behind}),
        "contracts_parked": ("Contracts that the run could not work", {"": health.parked}),
        "tasks_open": ("Tasks that wait for an operator", {"": health.open_tasks}),
        "outbox_waiting": ("Notices not yet dispatched", {at: each.waiting for at, each in outbox.items()}),
        "outbox_age_days": ("The age of the oldest", {at: each.age_days for at, each in outbox.items()}),
    }
    for name, (meaning, values) in gauges.items():
        yield f"# HELP lifecycle_{name} {meaning}"
        yield f"# TYPE lifecycle_{name} gauge"
        yield from (f"lifecycle_{name}{labels} {value}" for labels, value in values.items())
