"""The daily run and delivery as Procrastinate jobs on the book's own PostgreSQL database.

A job only says "look at the book now". The book knows what is due, and its row locks share out the work,
so a job that is done twice or lost does no harm.
"""

import asyncio
import logging
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from hashlib import blake2b
from typing import Any

import psycopg
from procrastinate import App, JobContext, PsycopgConnector, RetryStrategy
from procrastinate.exceptions import ConnectorException, JobAborted
from procrastinate.schema import SchemaManager

from lifecycle.basics.errors import InputError
from lifecycle.basics.messages import Message
from lifecycle.office.book import Book
from lifecycle.office.clock import JAPAN
from lifecycle.office.mailing.delivery import DeliveryReport
from lifecycle.office.moving.shadow import ShadowBook
from lifecycle.office.running import daily
from lifecycle.office.running.daily import RunReport
from lifecycle.office.running.scheduler import DELIVERY_MINUTES
from lifecycle.store.database import create_schema
from lifecycle.store.sql import OperationalError

RUN_QUEUE, DELIVERY_QUEUE = "lifecycle_run", "lifecycle_delivery"
STALLED_SECONDS = 30  # three missed heartbeats
RECONNECT_SECONDS = 2
_RETRY = RetryStrategy(max_attempts=5, linear_wait=5)  # after which the next hour's run takes over
_DATABASE_AWAY = (OperationalError, psycopg.OperationalError, ConnectorException)
log = logging.getLogger("lifecycle")


@dataclass
class WorkerReport:
    """What one worker has done."""

    worked: int = 0
    parked: int = 0
    blocked: tuple[str, ...] = ()
    sent: int = 0
    deferred: int = 0
    failed_jobs: int = 0


@dataclass
class Worker:
    """One process's part in the work. Without `deliver`, it leaves delivery to the others."""

    book: Book
    deliver: Callable[[], DeliveryReport] | None = None
    hour: int = 6
    minute: int = 0
    report: WorkerReport = field(default_factory=WorkerReport)

    def work_off(self) -> WorkerReport:
        """Start a run, and work until no job is waiting."""
        try:
            asyncio.run(self._work(stay=False))
        except (psycopg.OperationalError, ConnectorException) as error:
            raise InputError(Message("database_unusable", cause=str(error.__cause__ or error))) from None
        return self.report

    def keep_working(self) -> None:
        """Until `KeyboardInterrupt`. Procrastinate's worker ends if it loses the database: start anew."""
        while True:
            try:
                asyncio.run(self._work(stay=True))
            except _DATABASE_AWAY as error:
                log.warning("waiting for the database: %s", type(error).__name__)
            time.sleep(RECONNECT_SECONDS)

    async def _work(self, *, stay: bool) -> None:
        app = self._app()
        if stay:
            app.periodic(cron="* * * * *")(app.tasks["tick"])
        async with app.open_async():
            await _retry_stalled(app)
            await app.tasks["run"].defer_async()
            await app.run_worker_async(
                queues=[RUN_QUEUE, DELIVERY_QUEUE] if self.deliver else [RUN_QUEUE],
                wait=stay,
                listen_notify=stay,
                delete_jobs="always",
                stalled_worker_timeout=STALLED_SECONDS,
                shutdown_graceful_timeout=0,  # a run is asked to stop at once, and does so after its batch
                install_signal_handlers=False,
            )

    def _app(self) -> App:
        schema = _set_up_jobs(self.book)

        async def use_our_schema(connection: psycopg.AsyncConnection[Any]) -> None:
            await connection.execute(f"SET search_path = {schema}")
            await connection.commit()

        url = self.book.bind.engine.url.set(drivername="postgresql").render_as_string(hide_password=False)
        pool: dict[str, Any] = {"min_size": 1, "max_size": 3, "timeout": 5, "configure": use_our_schema}
        app = App(connector=PsycopgConnector(conninfo=url, **pool))
        for name, queue, job in (("run", RUN_QUEUE, self._run), ("deliver", DELIVERY_QUEUE, self._deliver)):
            app.task(name=name, queue=queue, retry=_RETRY, pass_context=True)(self._counting_failures(job))
        app.task(name="tick", queue=RUN_QUEUE, pass_context=True)(self._tick)
        return app

    def _counting_failures(self, job: Callable[..., None]) -> Callable[..., None]:
        def counted(context: JobContext, **arguments: Any) -> None:
            try:
                job(context, **arguments)
            except Exception:
                self.report.failed_jobs += 1
                raise

        return counted

    async def _tick(self, context: JobContext, timestamp: int) -> None:
        """Once a minute for all workers. Procrastinate's cron has no time zone, so the time is read here."""
        await _retry_stalled(context.app)
        for name in self.jobs_at(timestamp):
            await context.app.tasks[name].defer_async()

    def jobs_at(self, timestamp: int) -> list[str]:
        """As the scheduler does: the run at its time and each hour until midnight, and delivery often."""
        moment = datetime.fromtimestamp(timestamp, JAPAN)
        if moment.minute == self.minute and moment.hour >= self.hour:
            return ["run"]
        return ["deliver"] if self.deliver and moment.minute % DELIVERY_MINUTES == 0 else []

    def _run(self, context: JobContext, joining: bool = False) -> None:
        """Whoever finds work invites one more worker to join, so the run spreads to all that are idle."""
        if not joining:
            daily.begin(self.book)
        worked = parked = 0
        while (batch := daily.run_batch(self.book)).worked or batch.parked:
            if not worked + parked:
                context.app.tasks["run"].defer(joining=True)
            worked, parked = worked + batch.worked, parked + batch.parked
            self.report.worked += batch.worked
            self.report.parked += batch.parked
            if context.should_abort():
                raise JobAborted
        self.report.blocked = batch.blocked
        if worked or parked or not joining:
            daily.finish(self.book, RunReport(batch.today, worked, parked, batch.blocked))
            if self.deliver:
                context.app.tasks["deliver"].defer()

    def _deliver(self, context: JobContext) -> None:
        assert self.deliver, "only a worker that can deliver listens to that queue"
        try:
            delivered = self.deliver()
        except ShadowBook:
            return
        self.report.sent += delivered.sent
        self.report.deferred += delivered.deferred


async def _retry_stalled(app: App) -> None:
    for job in await app.job_manager.get_stalled_jobs(seconds_since_heartbeat=STALLED_SECONDS):
        try:
            await app.job_manager.retry_job(job)
        except ConnectorException:
            log.info("job %s was not retried: another worker may have been quicker", job.id)
        else:
            log.warning("job %s (%s) had stalled, and will be done again", job.id, job.task_name)


def _set_up_jobs(book: Book) -> str:
    """Make Procrastinate's tables in a schema of their own, away from a host's, and return its name.

    The name follows the book and the tables' definition. Jobs are not worth keeping, so a release of
    Procrastinate that changes its tables gets new ones, and needs no migration.
    """
    definition = SchemaManager.get_schema()
    with book.transaction(write=False) as transaction:
        digest = blake2b(f"{transaction.identity}{definition}".encode(), digest_size=4).hexdigest()
    schema = f"lifecycle_jobs_{digest}"
    create_schema(book.bind.engine, schema, definition)
    return schema
