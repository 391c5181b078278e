"""The command that brings a book of an earlier release up to this one's rules."""

from typing import Annotated

import typer

from lifecycle.cli.common import (
    Context,
    Db,
    Home,
    Json,
    day_option,
    office_of,
    print_json,
    print_table,
    say,
    warn,
)

commands = typer.Typer()


@commands.command()
def upgrade(
    context: Context,
    apply: Annotated[bool, typer.Option("--apply", help="Post the differences, with their notices")] = False,
    since: Annotated[
        str | None, typer.Option(metavar="DAY", help="Leave earlier bills as they were issued")
    ] = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """List where this release would work the contracts of an earlier one differently."""
    report = office_of(context).upgrade(apply=apply, since=day_option(since, "--since"))
    if json:
        print_json(report)
    else:
        if report.differences:
            rows = (
                [e.contract, e.date, e.what, f"{e.before:,}", f"{e.after:,}", f"{e.yen:+,}" if e.yen else ""]
                for e in report.differences
            )
            print_table(["contract", "date", "what", "before", "after", "balance"], rows)
        differing = len({each.contract for each in report.differences})
        say(f"{differing:,} of {report.contracts:,} contracts to upgrade differ, by {report.yen:+,} yen")
        if report.contracts:
            say("posted" if apply else "nothing was posted: add --apply to do so")
    for failure in report.failures:
        warn(failure)
    raise typer.Exit(1 if report.failures else 0)
