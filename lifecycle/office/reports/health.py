"""Whether the book is being kept up: the last run, the outbox, the parked contracts and the clock."""

import datetime
from dataclasses import dataclass
from typing import Literal

from lifecycle.basics.days import DAY
from lifecycle.contract.core.customer import Channel
from lifecycle.office.book import Transaction
from lifecycle.office.setup.deployment import Deployment
from lifecycle.store import contracts, outbox, rewinding, runs, tasks

# Email goes every few minutes. A letter may wait out a long weekend.
MAX_WAIT_DAYS = {"email": 1, "post": 4}
HealthProblem = Literal[
    "run_overdue", "email_stuck", "post_stuck", "contracts_parked", "pack_blocked", "mail_refused",
    "clock_ahead", "worked_past_today", "wrong_deployment", "empty_book",
]  # fmt: skip


@dataclass(frozen=True)
class Backlog:
    """Notices not yet dispatched, and the days since the oldest was made."""

    waiting: int = 0
    age_days: int = 0


@dataclass(frozen=True)
class Health:
    """All is well while `problems` is empty. `behind` counts contracts that were due before today.

    `ahead` counts those that were worked past today. A safeguard that is off is no problem by itself.
    """

    problems: tuple[HealthProblem, ...]
    today: datetime.date
    last_run_date: datetime.date | None
    last_run_at: datetime.datetime | None
    behind: int
    parked: int
    open_tasks: int
    email: Backlog
    post: Backlog
    ahead: int = 0
    safeguards_off: tuple[str, ...] = ()
    is_shadow: bool = False


def health(transaction: Transaction, *, expect_contracts: bool = False) -> Health:
    """With `expect_contracts`, an empty book of no deployment is taken for one made in the wrong folder."""
    connection, today = transaction.connection, transaction.today
    run, behind = runs.latest(connection), contracts.count_due_before(connection, today)
    open_tasks = tasks.count_open(connection)
    email, post = _backlog(transaction, "email"), _backlog(transaction, "post")
    ahead = len(rewinding.worked_past(connection, today)) if transaction.last_active > today else 0
    is_stray = transaction.deployment == Deployment() and not contracts.exists(connection)
    signs: dict[HealthProblem, bool] = {
        "run_overdue": behind > 0 or (run is not None and run.day < today - DAY),
        "email_stuck": not transaction.is_shadow and email.age_days > MAX_WAIT_DAYS["email"],
        "post_stuck": not transaction.is_shadow and post.age_days > MAX_WAIT_DAYS["post"],
        "contracts_parked": "parked" in open_tasks,
        "pack_blocked": "pack_edited" in open_tasks,
        "mail_refused": "mail_refused" in open_tasks,
        "clock_ahead": transaction.is_clock_ahead,
        "worked_past_today": ahead > 0,
        "wrong_deployment": transaction.cache.choice.fault is not None,
        "empty_book": expect_contracts and is_stray,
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
        ahead=ahead,
        safeguards_off=transaction.deployment.safeguards.turned_off,
        is_shadow=transaction.is_shadow,
    )


def _backlog(transaction: Transaction, channel: Channel) -> Backlog:
    count, oldest = outbox.count_unsent(transaction.connection, channel)
    return Backlog(count, max((transaction.today - oldest).days, 0)) if oldest else Backlog()
