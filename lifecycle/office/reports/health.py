"""Whether the book is being kept up: the last run, the outbox and the parked contracts."""

import datetime
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import func, select

from lifecycle.basics.days import DAY
from lifecycle.office.book import Transaction
from lifecycle.store import tables as t

# Email goes every few minutes. A letter may wait out a long weekend.
PATIENCE_DAYS = {"email": 1, "post": 4}
Ailment = Literal["run_overdue", "email_stuck", "post_stuck", "contracts_parked", "pack_blocked"]


@dataclass(frozen=True)
class Backlog:
    """Notices not yet dispatched, and the days since the oldest was made."""

    waiting: int = 0
    age_days: int = 0


@dataclass(frozen=True)
class Health:
    """All is well while `problems` is empty. `behind` counts contracts that were due before today."""

    problems: tuple[Ailment, ...]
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
    run = connection.execute(select(t.runs).order_by(t.runs.c.id.desc()).limit(1)).first()
    behind = connection.scalar(select(func.count()).where(t.contracts.c.next_due < today)) or 0
    tasks = count_tasks(transaction)
    email, post = _backlog(transaction, "email"), _backlog(transaction, "post")
    signs: dict[Ailment, bool] = {
        "run_overdue": behind > 0 or (run is not None and run.day < today - DAY),
        "email_stuck": email.age_days > PATIENCE_DAYS["email"],
        "post_stuck": post.age_days > PATIENCE_DAYS["post"],
        "contracts_parked": "parked" in tasks,
        "pack_blocked": "pack_edited" in tasks,
    }
    return Health(
        problems=tuple(name for name, shown in signs.items() if shown),
        today=today,
        last_run_date=run.day if run else None,
        last_run_at=run.finished_at.replace(tzinfo=datetime.UTC) if run else None,
        behind=behind,
        parked=tasks.get("parked", 0),
        open_tasks=sum(tasks.values()),
        email=email,
        post=post,
    )


def count_tasks(transaction: Transaction) -> dict[str, int]:
    """The open tasks of each code."""
    task = t.tasks.c
    query = select(task.code, func.count()).where(task.closed.is_(None)).group_by(task.code)
    return {row[0]: row[1] for row in transaction.connection.execute(query.order_by(task.code))}


def _backlog(transaction: Transaction, channel: str) -> Backlog:
    o = t.outbox.c
    query = select(func.count(), func.min(o.date))
    query = query.where(o.status.in_(["pending", "printed"]), o.channel == channel)
    count, oldest = transaction.connection.execute(query).one()
    return Backlog(count, max((transaction.today - oldest).days, 0)) if count else Backlog()
