"""Commands for the day's work: the run, delivery, the post and the check of the book."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lifecycle.basics.errors import ConflictError, InputError
from lifecycle.cli.common import (
    Context,
    Db,
    Home,
    Json,
    day_option,
    office_of,
    print_json,
    say,
    start_logging,
    warn,
)
from lifecycle.cli.forecasts import print_forecast

if TYPE_CHECKING:
    from lifecycle.api.backoffice import BackOffice
    from lifecycle.api.results import DeliveryReport

commands = typer.Typer()
letters = typer.Typer(help="Print the letters that wait for the post, and confirm their posting.")
commands.add_typer(letters, name="letters")
SANDBOX_OUTBOX = Path("outbox")
Out = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Write notices as text files here, and count them as dispatched"),
]


@commands.command()
def run(
    context: Context,
    today: Annotated[
        str | None, typer.Option(metavar="DATE", help="For a sandbox book, or a dry run")
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say what it would bill, and change nothing")
    ] = False,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Do the daily run, catching up on any days missed."""
    office = office_of(context)
    if dry_run:
        forecast = office.dry_run(today=day_option(today, "--today"))
        (print_json if json else print_forecast)(forecast)
        raise typer.Exit(1 if forecast.blocked or forecast.failed else 0)
    report = office.run(today=day_option(today, "--today"))
    if json:
        print_json(report)
    else:
        say(f"{report.today}: {report.worked:,} contracts worked, {report.parked:,} parked")
    for cause in report.blocked:
        warn(cause)
    raise typer.Exit(1 if report.blocked or report.parked else 0)


@commands.command()
def deliver(
    context: Context,
    out: Out = None,
    retry_now: Annotated[bool, typer.Option("--retry-now", help="Do not wait out a backoff")] = False,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Send what waits in the outbox: email by SMTP, or everything as files."""
    office = office_of(context)
    if not can_deliver(office, out):
        warn("nothing was sent: give --out DIR, or set up [smtp] in lifecycle.toml. For post, see `letters`")
    report = deliver_as_set_up(office, out, retry_now=retry_now)
    if json:
        print_json(report)
    else:
        say(", ".join(f"{count:,} {name.replace('_', ' ')}" for name, count in vars(report).items()))
    raise typer.Exit(1 if tell_refusals(office) or report.deferred else 0)


def tell_refusals(office: "BackOffice") -> bool:
    """Show what the mail server said, for as long as it refuses the sender."""
    refusals = office.tasks(code="mail_refused")
    for task in refusals:
        warn(f"{task.text}\nonce that is mended: lifecycle deliver --retry-now")
    return bool(refusals)


def can_deliver(office: "BackOffice", out: Path | None) -> bool:
    return bool(out or office.deployment.smtp or office.is_sandbox())


def deliver_as_set_up(office: "BackOffice", out: Path | None, *, retry_now: bool = False) -> "DeliveryReport":
    """Email goes by SMTP where that is set up. The rest goes to `out`, or for a sandbox to ./outbox."""
    from contextlib import closing, nullcontext

    from lifecycle.api.running import FileTransport, SmtpTransport

    smtp = office.deployment.smtp
    if smtp:
        _warn_of_the_sample_issuer(office)
    folder = out or (SANDBOX_OUTBOX if office.is_sandbox() and not smtp else None)
    files = FileTransport(folder) if folder else None
    with closing(SmtpTransport(smtp, now=office.clock)) if smtp else nullcontext(files) as email:
        return office.deliver(email=email, post=files, retry_now=retry_now)


def _warn_of_the_sample_issuer(office: "BackOffice") -> None:
    from lifecycle.api.deployment import names_the_sample_issuer

    is_refused = office.deployment.safeguards.own_issuer
    if names_the_sample_issuer(office.deployment) and not (is_refused or office.is_sandbox()):
        warn("these notices name the sample issuer: set [issuer] in lifecycle.toml before you go live")


@letters.command("print")
def print_letters(
    context: Context,
    day: Annotated[str | None, typer.Option(metavar="DATE", help="The posting day [default: today]")] = None,
    out: Annotated[Path, typer.Option(metavar="DIR")] = Path("letters"),
    duplex: Annotated[bool, typer.Option("--duplex", help="For a printer that uses both sides")] = False,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Make print-ready PDFs for a posting day."""
    from lifecycle.api.running import require_pdf

    require_pdf()
    office = office_of(context)
    _warn_of_the_sample_issuer(office)
    posting_day = day_option(day, "--day") or office.today()
    out.mkdir(parents=True, exist_ok=True)
    files = []
    for number, pdf in enumerate(office.print_letters(posting_day=posting_day, duplex=duplex), start=1):
        file = out / f"letters-{posting_day}-{number:03}.pdf"
        file.write_bytes(pdf)
        files.append(str(file))
        if not json:
            say(file)
    if json:
        print_json({"day": posting_day, "files": files})
    elif files:
        say(f"once they are posted: lifecycle letters posted --day {posting_day}")
    else:
        say("no letter was printed")
    if unprintable := office.tasks(code="unprintable"):
        raise ConflictError(f"{len(unprintable)} letters could not be printed: see `lifecycle tasks`")


@letters.command()
def posted(
    context: Context,
    day: Annotated[
        str | None, typer.Option(metavar="DATE", help="The day they were made for [default: today]")
    ] = None,
    on: Annotated[
        str | None, typer.Option(metavar="DATE", help="The day they really went, if another")
    ] = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Confirm that printed letters were posted. Notice periods run from this."""
    count = office_of(context).confirm_posting(
        printed_for=day_option(day, "--day"), posted_on=day_option(on, "--on")
    )
    if json:
        print_json({"dispatched": count})
    else:
        say(f"{count:,} letters count as dispatched")


@commands.command()
def scheduler(
    context: Context,
    at: Annotated[str, typer.Option(metavar="HH:MM", help="The time of the run, in Japan")] = "06:00",
    out: Out = None,
    db: Db = None,
    home: Home = None,
) -> None:
    """Keep running: the daily run each day, and delivery every few minutes."""
    import signal
    from contextlib import suppress
    from functools import partial

    from apscheduler.schedulers.blocking import BlockingScheduler

    from lifecycle.api.running import JAPAN, add_jobs

    hour, minute = time_of_day(at)
    office = office_of(context)
    start_logging()
    timer = BlockingScheduler(timezone=JAPAN)
    sending = partial(deliver_as_set_up, office, out) if can_deliver(office, out) else None
    add_jobs(timer, office, hour=hour, minute=minute, deliver=sending)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        timer.start()


def time_of_day(text: str) -> tuple[int, int]:
    import re

    parts = re.fullmatch(r"([01]?[0-9]|2[0-3]):([0-5][0-9])", text)
    if not parts:
        raise InputError(f"--at: {text!r} is not a time of day written as HH:MM")
    return int(parts[1]), int(parts[2])


@commands.command()
def verify(context: Context, json: Json = False, db: Db = None, home: Home = None) -> None:
    """Replay every journal and compare it with the snapshots and the ledger."""
    report = office_of(context).verify()
    if json:
        print_json(report)
    else:
        for fault in report.faults:
            say(fault)
        waiting = (
            f" ({report.awaiting_run:,} await the next run's corrections)" if report.awaiting_run else ""
        )
        say(f"{report.checked:,} contracts checked{waiting}, {len(report.faults):,} faults")
        if report.to_upgrade:
            count = len(report.to_upgrade)
            say(f"this release would work {count:,} contracts differently: see `lifecycle upgrade`")
    raise typer.Exit(1 if report.faults else 0)
