"""Commands for the accounts by month: their figures, closing them, and the accountant's files."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from lifecycle.basics.errors import InputError, Problem, problems_in
from lifecycle.cli.common import (
    Context,
    Db,
    Home,
    Json,
    office_of,
    print_json,
    print_table,
    say,
)
from lifecycle.cli.contracts import Operator, login_name
from lifecycle.cli.output import write_pieces

commands = typer.Typer()
months = typer.Typer(help="The accounts by month.", no_args_is_help=True)
commands.add_typer(months, name="months")
MonthText = Annotated[str, typer.Argument(metavar="MONTH", help="Such as 2024-11")]


def _month(text: str) -> date:
    from pydantic import TypeAdapter, ValidationError

    from lifecycle.basics.fields import Month

    try:
        return TypeAdapter(Month).validate_python(text)
    except ValidationError as error:
        raise InputError(Problem(problems_in(error)[0].cause, field="MONTH")) from None


@months.command("list")
def list_months(context: Context, json: Json = False, db: Db = None, home: Home = None) -> None:
    """Show how the receivables moved in each month, and which months are closed."""
    figures = office_of(context).months.figures()
    if json:
        print_json(figures)
        return
    rows = (
        [f"{e.month:%Y-%m}", *(f"{yen:,}" for yen in (e.opening, *e.movements.values(), e.closing)), e.closed]
        for e in figures
    )
    movements = (name.replace("_", " ") for name in figures[0].movements)
    print_table(["month", "opening", *movements, "closing", "closed on"], rows)


@months.command("close")
def close(context: Context, month: MonthText, by: Operator = None, db: Db = None, home: Home = None) -> None:
    """Close every open month through this one. It cannot be undone."""
    closed = office_of(context).months.close(_month(month), by=by or login_name())
    say(f"closed {', '.join(f'{each:%Y-%m}' for each in closed)}" if closed else "no month was left to close")


@months.command("export")
def export(
    context: Context,
    kind: Annotated[str, typer.Argument(metavar="KIND", help="yayoi, moneyforward, entries or balances")],
    month: MonthText,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="[default: standard output]")] = None,
    db: Db = None,
    home: Home = None,
) -> None:
    """Write a closed month's journal, or its receivables by contract."""
    write_pieces(office_of(context).months.export(kind, _month(month)), out)
