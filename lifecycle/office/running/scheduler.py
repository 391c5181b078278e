"""APScheduler jobs that wake the daily run and delivery. They hold no state: the book knows what is due."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, Protocol

from apscheduler.triggers.cron import CronTrigger
from apscheduler.triggers.interval import IntervalTrigger

from lifecycle.office.clock import JAPAN, system_clock
from lifecycle.office.moving.shadow import ShadowBook

DELIVERY_MINUTES = 5


class Runner(Protocol):
    """What the jobs need of a `BackOffice`."""

    def run(self) -> object: ...


def add_jobs(
    scheduler: Any,
    office: Runner,
    *,
    hour: int = 6,
    minute: int = 0,
    deliver: Callable[[], object] | None = None,
) -> None:
    """Add the run to an APScheduler 3 scheduler: at once, to catch up, and then at that time of day in Japan.

    It is woken again each hour after that until midnight, which costs nothing when nothing is due, and
    mends a run that a fault cut short. `deliver` is called after each run and every few minutes.
    Use a job store in memory, which is the default.
    """

    def deliver_if_live() -> None:
        if deliver:
            with suppress(ShadowBook):
                deliver()

    def run_and_deliver() -> None:
        office.run()
        deliver_if_live()

    # APScheduler would skip a job that is woken more than a second late.
    always = {"misfire_grace_time": None, "coalesce": True, "max_instances": 1, "replace_existing": True}
    daily = CronTrigger(hour=f"{hour}-23", minute=minute, timezone=JAPAN)
    scheduler.add_job(run_and_deliver, daily, id="lifecycle-run", next_run_time=system_clock(), **always)
    if deliver:
        often = IntervalTrigger(minutes=DELIVERY_MINUTES, timezone=JAPAN)
        scheduler.add_job(deliver_if_live, often, id="lifecycle-deliver", **always)
