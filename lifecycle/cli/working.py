"""The queue worker, for a book that several machines share."""

from typing import Annotated

import typer

from lifecycle.basics.errors import InputError
from lifecycle.cli.common import (
    Context,
    Db,
    Home,
    Json,
    database_of,
    deployment_of,
    office_of,
    print_json,
    say,
    start_logging,
    warn,
)
from lifecycle.cli.running import Out, can_deliver, deliver_as_set_up, tell_refusals, time_of_day

commands = typer.Typer()


@commands.command()
def worker(
    context: Context,
    at: Annotated[str, typer.Option(metavar="HH:MM", help="The time of the run, in Japan")] = "06:00",
    once: Annotated[bool, typer.Option("--once", help="Work off today's jobs, and exit")] = False,
    deliver: Annotated[bool, typer.Option(help="Take delivery jobs as well as the run's")] = True,
    out: Out = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Share the daily run and delivery with other workers, on PostgreSQL."""
    import signal
    from contextlib import suppress
    from functools import partial
    from importlib.util import find_spec

    hour, minute = time_of_day(at)
    if not all(map(find_spec, ("procrastinate", "psycopg"))):
        raise InputError("a worker needs the postgres extra: install denki-lifecycle[postgres]")
    if not database_of(context, deployment_of(context)).startswith("postgresql"):
        raise InputError("a worker needs a PostgreSQL book (--db). On SQLite, use `lifecycle scheduler`")
    office = office_of(context)
    start_logging()
    sending = partial(deliver_as_set_up, office, out) if deliver and can_deliver(office, out) else None
    worker = office.worker(hour=hour, minute=minute, deliver=sending)
    # asyncio turns an interrupt into an orderly stop.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, lambda *_: signal.raise_signal(signal.SIGINT))
    if not once:
        with suppress(KeyboardInterrupt):
            worker.keep_working()
        return
    report = worker.work_off()
    if json:
        print_json(report)
    else:
        say(
            f"{report.worked:,} contracts worked, {report.parked:,} parked; "
            f"{report.sent:,} notices sent, {report.deferred:,} deferred; {report.failed_jobs:,} jobs failed"
        )
    for cause in report.blocked:
        warn(cause)
    is_refused = bool(sending) and tell_refusals(office)
    has_failed = report.parked or report.blocked or report.deferred or report.failed_jobs or is_refused
    raise typer.Exit(1 if has_failed else 0)
