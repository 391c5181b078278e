"""Commands for moving in from another system: the shadow book, the comparison of bills and the cut-over."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lifecycle.cli.common import Context, Db, Home, Json, office_of, print_json, print_table, say
from lifecycle.cli.contracts import Operator, login_name
from lifecycle.cli.output import write_pieces

if TYPE_CHECKING:
    from lifecycle.api.moving import Difference

commands = typer.Typer()
shadow = typer.Typer(help="Run a book beside the old system, and then make it live.", no_args_is_help=True)
commands.add_typer(shadow, name="shadow")
File = Annotated[Path, typer.Argument(metavar="FILE")]
SHOWN_OF_A_CAUSE = 5
_HEADINGS = ("cause", "contract", "from", "to", "theirs", "ours", "difference", "line", "evidence")


@shadow.command()
def start(context: Context, db: Db = None, home: Home = None) -> None:
    """Make an empty book a shadow, from which nothing can be sent, debited or filed."""
    office_of(context).start_shadow()
    say("this is a shadow book: nothing can be sent, debited or filed until `lifecycle shadow cut-over`")


@shadow.command("cut-over")
def cut_over(
    context: Context,
    file: File,
    check: Annotated[bool, typer.Option("--check", help="Say what it would do, and change nothing")] = False,
    by: Operator = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Make the book live, from a file of the old system's last balances. It cannot be undone."""
    report = office_of(context).cut_over(file, check=check, by=by or login_name())
    if json:
        print_json(report)
        return
    say(f"{report.contracts:,} contracts owe {report.owed:,} yen and have {report.credit:,} yen of credit")
    say(f"{report.overdue_contracts:,} contracts are overdue, and will be chased from the next run")
    say(
        f"{report.bills_to_issue:,} periods have ended that the old system has not billed, and this book will"
    )
    say(f"{report.letters_dropped:,} letters of the shadow are never sent")
    say(f"the book is live from {report.day}" if report.is_live else "Nothing was stored: this was a check")


@commands.command()
def reconcile(
    context: Context,
    file: File,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write every difference as CSV")] = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Compare another system's bills with ours, and group the differences by likely cause."""
    from lifecycle.api.files import encode_csv

    report = office_of(context).reconcile(file)
    groups = report.by_cause
    if out:
        write_pieces(encode_csv([_HEADINGS, *(_row(e) for group in groups.values() for e in group)]), out)
    if json:
        print_json(report)
    else:
        say(f"{report.agree:,} of {report.bills:,} bills agree to the yen")
    if groups and not json:
        totals = ([c, f"{len(group):,}", f"{sum(e.yen for e in group):+,}"] for c, group in groups.items())
        print_table(["likely cause", "bills", "theirs less ours"], totals)
        say(f"\nthe largest of each{'' if out else '. For all of them, give --out FILE'}")
        largest = (sorted(group, key=lambda e: -abs(e.yen))[:SHOWN_OF_A_CAUSE] for group in groups.values())
        print_table(_HEADINGS, (_row(each) for group in largest for each in group))
    raise typer.Exit(1 if groups else 0)


def _row(each: "Difference") -> tuple[object, ...]:
    period = (each.contract, each.start, each.end)
    return each.cause, *period, each.theirs, each.ours, each.yen, each.line, each.evidence
