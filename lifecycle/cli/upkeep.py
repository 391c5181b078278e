"""Commands for the book itself: its clock, its deployment and its old invoice copies."""

from typing import TYPE_CHECKING, Annotated

import typer

from lifecycle.basics.errors import ConflictError, InputError
from lifecycle.cli.common import Context, Db, Home, Json, day_option, office_of, print_json, say, warn

if TYPE_CHECKING:
    from lifecycle.api.results import RewindReport

commands = typer.Typer()


@commands.command()
def clock(
    context: Context,
    confirm: Annotated[
        str | None,
        typer.Option(metavar="TODAY", help="The clock is right, though the book has long been idle"),
    ] = None,
    rewind: Annotated[
        str | None, typer.Option(metavar="TODAY", help="List what a clock that was ahead has done")
    ] = None,
    apply: Annotated[bool, typer.Option("--apply", help="With --rewind: take it back")] = False,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Compare the clock with the book, confirm a long pause, or go back from a wrong date."""
    if (confirm and rewind) or (apply and not rewind):
        raise InputError("give either --confirm TODAY, or --rewind TODAY with or without --apply")
    upkeep = office_of(context).upkeep
    if day := day_option(rewind, "--rewind"):
        rewound = upkeep.rewind(day, apply=apply)
        (print_json if json else _tell_rewound)(rewound)
        raise typer.Exit(1 if rewound.failures else 0)
    if day := day_option(confirm, "--confirm"):
        upkeep.confirm_clock(day)
    report = upkeep.clock()
    if json:
        print_json(report)
    else:
        say(f"the clock says {report.today}, and the book was last written on {report.last_active}")
        if report.needs_confirming:
            say("if the clock is right: lifecycle clock --confirm TODAY")
        if report.ahead:
            say(f"{report.ahead:,} contracts were worked past today: lifecycle clock --rewind TODAY")
    raise typer.Exit(1 if report.needs_confirming or report.ahead else 0)


def _tell_rewound(report: "RewindReport") -> None:
    for each in report.contracts:
        say(f"{each.contract}: {each.ledger_rows:,} ledger rows go, and the balance changes by {each.yen:+,}")
        for line in each.to_check:
            say(f"  {line}")
    for failure in report.failures:
        warn(failure)
    count = f"{len(report.contracts):,} contracts"
    say(f"{count} rewound" if report.applied else f"{count} to rewind. Back up, and then add --apply")


@commands.command()
def deployment(
    context: Context,
    adopt: Annotated[
        bool, typer.Option("--adopt", help="Make this deployment the book's, whatever it had before")
    ] = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Show the deployment by which the book is worked from here."""
    office = office_of(context)
    if adopt:
        office.upkeep.adopt_deployment()
    fault, chosen = office.upkeep.deployment_fault(), office.deployment
    say(f"folder     {chosen.folder or 'none'}")
    say(f"issuer     {chosen.issuer.name} ({chosen.issuer.invoice_registration})")
    if fault:
        raise ConflictError(fault)


@commands.command()
def purge(context: Context, json: Json = False, db: Db = None, home: Home = None) -> None:
    """Remove the invoice copies of erased contracts, once their seven years are over."""
    purged = office_of(context).upkeep.purge()
    if json:
        print_json(purged)
    else:
        say(f"{purged.copies:,} invoice copies removed")
    require_scrubbed(purged.is_scrubbed)


def require_scrubbed(is_scrubbed: bool) -> None:
    if not is_scrubbed:
        raise ConflictError(
            "the old text is still in the database file, which is being read or has no room to be "
            "rewritten. Run `lifecycle purge` later"
        )
