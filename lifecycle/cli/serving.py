"""Commands that serve the API and the console, and that tell how the book is doing."""

from typing import TYPE_CHECKING, Annotated

import typer

from lifecycle.basics.errors import InputError
from lifecycle.cli.common import (
    Context,
    Db,
    Home,
    Json,
    names_a_database,
    office_of,
    print_json,
    say,
    start_logging,
    warn,
)

if TYPE_CHECKING:
    from socket import socket

commands = typer.Typer()
_ADVICE = {
    "mail_refused": "The mail server refuses the sender: `lifecycle tasks` has its words.",
    "clock_ahead": "The clock is far ahead of the book's last activity: see `lifecycle clock`.",
    "worked_past_today": "{ahead:,} contracts were worked past today: see `lifecycle clock`.",
    "wrong_deployment": "This is not the deployment that the book remembers: see `lifecycle deployment`.",
    "empty_book": "This book is empty, and there is no lifecycle.toml here. Give --home or --db.",
}


@commands.command()
def serve(
    context: Context,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="The address to listen on")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port")] = 8000,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A name by which a proxy reaches it")
    ] = None,
    db: Db = None,
    home: Home = None,
) -> None:
    """Serve the console and the API."""
    import os
    import sys
    from contextlib import suppress
    from importlib.util import find_spec

    if not all(map(find_spec, ("fastapi", "uvicorn"))):
        raise InputError("serving needs the web extra: install denki-lifecycle[web]")
    import uvicorn

    from lifecycle.web.access import Authenticator, operators_of
    from lifecycle.web.app import create_app
    from lifecycle.web.guard import LOOPBACK_NAMES

    office = office_of(context)
    authenticator = Authenticator(operators_of(office.deployment.operators, os.environ))
    if host not in LOOPBACK_NAMES:
        if authenticator.link_token:
            raise InputError("beyond loopback, set LIFECYCLE_TOKEN or name [operators] in lifecycle.toml")
        warn("this server speaks plain HTTP: beyond this machine, put a proxy with TLS in front of it")
    app = create_app(office, authenticator=authenticator, hosts=[host, *(allow_host or ())])
    listener = context.with_resource(_listen(host, port))
    url = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
    say(
        f"Console: {url}/sign-in?token={authenticator.link_token}"
        if authenticator.link_token
        else f"Console: {url}/"
    )
    say(f"API:     {url}/api/openapi.json")
    if authenticator.link_token:
        say("No operator is set up, so the token in that link was made up. It lasts until you press Ctrl-C.")
    sys.stdout.flush()
    start_logging()
    # Uvicorn's own access log would show queries.
    config = uvicorn.Config(
        app, access_log=False, log_level="warning", server_header=False, proxy_headers=bool(allow_host)
    )
    with suppress(KeyboardInterrupt):
        uvicorn.Server(config).run(sockets=[listener])


def _listen(host: str, port: int) -> "socket":
    import socket

    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise InputError(f"cannot listen on {host}, port {port}: {error.strerror}") from None


@commands.command()
def health(context: Context, json: Json = False, db: Db = None, home: Home = None) -> None:
    """Report the last run, the outbox and parked contracts. Exits 1 if anything needs attention."""
    report = office_of(context).health(expect_contracts=not names_a_database(context))
    if json:
        print_json(report)
    else:
        say(f"last run   {report.last_run_date or 'never'} (today is {report.today})")
        say(f"contracts  {report.behind:,} behind, {report.parked:,} parked")
        for channel, backlog in (("email", report.email), ("post", report.post)):
            oldest = f", the oldest for {backlog.age_days} days" if backlog.waiting else ""
            say(f"{channel:11}{backlog.waiting:,} waiting{oldest}")
        say(f"tasks      {report.open_tasks:,} open")
        say(f"safeguards {'off: ' + ', '.join(report.safeguards_off) if report.safeguards_off else 'all on'}")
        say(f"problems   {', '.join(report.problems) or 'none'}")
        for advice in filter(None, map(_ADVICE.get, report.problems)):
            say(f"           {advice.format(ahead=report.ahead)}")
    raise typer.Exit(1 if report.problems else 0)
