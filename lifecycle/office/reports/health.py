"""Whether the book is being kept up: the last run, the outbox and the parked contracts."""

import datetime
from dataclasses import dataclass
from typing import Literal

from lifecycle.basics.days import DAY
from lifecycle.contract.core.customer import Channel
from lifecycle.office.book import Transaction
from lifecycle.store import contracts, outbox, runs, tasks

# Email goes every few minutes. A letter may wait out a long weekend.
MAX_WAIT_DAYS = {"email": 1, "post": 4}
HealthProblem = Literal["run_overdue", "email_stuck", "post_stuck", "contracts_parked", "pack_blocked"]


@dataclass(frozen=True)
class Backlog:
    """Notices not yet dispatched, and the days since the oldest was made."""

    waiting: int = 0
    age_days: int = 0


@dataclass(frozen=True)
class Health:
    """All is well while `problems` is empty. `behind` counts contracts that were due before today."""

    problems: tuple[HealthProblem, ...]
    today: datetime.date
    last_run_date: datetime.date | None
    last_run_at: datetime.datetime | None
    behind: int
    parked: int
    open_tasks: int
    email: Backlog
    post: Backlog


def health(transaction: Transaction) -> Health:
    connection, today = transaction.connection, transaction.today
    run, behind = runs.latest(connection), contracts.count_due_before(connection, today)
    open_tasks = tasks.count_open(connection)
    email, post = _backlog(transaction, "email"), _backlog(transaction, "post")
    signs: dict[HealthProblem, bool] = {
        "run_overdue": behind > 0 or (run is not None and run.day < today - DAY),
        "email_stuck": email.age_days > MAX_WAIT_DAYS["email"],
        "post_stuck": post.age_days > MAX_WAIT_DAYS["post"],
        "contracts_parked": "parked" in open_tasks,
        "pack_blocked": "pack_edited" in open_tasks,
    }
    return Health(
        problems=tuple(name for name, shown in signs.items() if shown),
        today=today,
        last_run_date=run.day if run else None,
        last_run_at=run.finished_at.replace(tzinfo=datetime.UTC) if run else None,
        behind=behind,
        parked=open_tasks.get("parked", 0),
        open_tasks=sum(open_tasks.values()),
        email=email,
        post=post,
    )


def _backlog(transaction: Transaction, channel: Channel) -> Backlog:
    count, oldest = outbox.count_unsent(transaction.connection, channel)
    return Backlog(count, max((transaction.today - oldest).days, 0)) if oldest else Backlog()
