"""Commands for slips: taking back an import or a figure, and releasing the bills that wait for review."""

from typing import Annotated

import typer

from lifecycle.basics.errors import InputError
from lifecycle.cli.common import Context, Db, Home, Json, office_of, print_json, print_table, say
from lifecycle.cli.contracts import Operator, login_name
from lifecycle.cli.forecasts import print_forecast

commands = typer.Typer()
bills = typer.Typer(help="The bills that wait for review.", no_args_is_help=True)
commands.add_typer(bills, name="bills")
figures = typer.Typer(help="The market figures in the book.", no_args_is_help=True)
commands.add_typer(figures, name="figures")


@commands.command()
def imports(
    context: Context,
    limit: Annotated[int, typer.Option(min=1, max=10**6, help="How many to list")] = 20,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """List the files that were imported, the latest first."""
    found = office_of(context).imports.history(limit=limit)
    if json:
        print_json(found)
    elif found:
        rows = ([e.id, e.entered, e.kind, e.file, f"{e.rows:,}", e.by, e.undone] for e in found)
        print_table(["import", "entered", "kind", "file", "rows", "by", "undone"], rows)
    else:
        say("nothing has been imported")


@commands.command()
def undo(
    context: Context,
    id: Annotated[int | None, typer.Argument(metavar="[IMPORT]", help="[default: the latest]")] = None,
    check: Annotated[bool, typer.Option("--check", help="Say what it would do, and change nothing")] = False,
    by: Operator = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Take back a whole import, so that the mended file can come in."""
    report = office_of(context).imports.undo(id, check=check, by=by or login_name())
    if json:
        print_json(report)
        return
    counts = {
        "facts voided": report.facts,
        "contracts removed": report.contracts,
        "figures taken back": report.figures,
        "receipts taken out of suspense": report.receipts,
        "debits unanswered again": report.debits,
    }
    undone = report.undone
    say(f"import {undone.id} ({undone.kind}, {undone.file}) {'would be' if check else 'is'} undone")
    for what, count in counts.items():
        if count:
            say(f"{what}: {count:,}")
    if report.forecast.plans or report.forecast.outliers:
        print_forecast(report.forecast)


@figures.command("list")
def list_figures(
    context: Context,
    prefix: Annotated[str, typer.Argument(metavar="[PREFIX]", help="Of their keys, such as fuel/2024")] = "",
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """List the figures with their keys."""
    found = office_of(context).figures.current(prefix)
    if json:
        print_json(found)
    else:
        say("\n".join(f"{key}  {value}" for key, value in found.items()) or "there are no such figures")


@figures.command()
def withdraw(
    context: Context,
    keys: Annotated[list[str], typer.Argument(metavar="KEY...", help="Such as fuel/2024-08")],
    db: Db = None,
    home: Home = None,
) -> None:
    """Withdraw figures. The next run corrects or holds the bills that used them."""
    office_of(context).figures.withdraw(*keys)
    say(f"withdrawn: {', '.join(keys)}. `lifecycle run --dry-run` shows what that does to bills")


@bills.command()
def held(context: Context, json: Json = False, db: Db = None, home: Home = None) -> None:
    """List the bills and corrections that are hard to believe."""
    waiting = office_of(context).bills.held()
    if json:
        print_json(waiting)
    elif waiting:
        print_table(
            ["contract", "period", "code", "why"], ([e.contract, e.period, e.code, e.text] for e in waiting)
        )
    else:
        say("no bill waits for review")


@bills.command()
def release(
    context: Context,
    contracts: Annotated[list[str] | None, typer.Argument(metavar="[CONTRACT]...")] = None,
    every: Annotated[bool, typer.Option("--all", help="Every unusual bill, but no impossible usage")] = False,
    by: Operator = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Release bills that have turned out to be right. The next run makes them."""
    if bool(contracts) == every:
        raise InputError("name the contracts, or give --all")
    office = office_of(context)
    released = office.bills.release(contracts or None, by=by or login_name())
    if json:
        print_json(released)
    else:
        say(f"{len(released):,} released, {len(office.bills.held()):,} still held")
