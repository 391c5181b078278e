"""Commands for files in and out, and for the receipts that they leave in suspense."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from lifecycle.basics.errors import InputError
from lifecycle.cli.common import Context, Db, Home, Json, day_option, office_of, print_json, print_table, say
from lifecycle.cli.contracts import Operator, login_name

commands = typer.Typer()
suspense = typer.Typer(help="Receipts that matched no contract.", no_args_is_help=True)
commands.add_typer(suspense, name="suspense")
ReceiptId = Annotated[int, typer.Argument(metavar="RECEIPT")]


@commands.command()
def export(
    context: Context,
    kind: Annotated[
        str, typer.Argument(metavar="KIND", help="charges, notices, receivables, journal, grid or debits")
    ],
    first: Annotated[str | None, typer.Option("--from", metavar="DATE", help="The first day")] = None,
    last: Annotated[
        str | None, typer.Option("--to", metavar="DATE", help="The last day; for debits, the last due date")
    ] = None,
    day: Annotated[str | None, typer.Option(metavar="DATE", help="For debits: the debit day")] = None,
    retry: Annotated[
        bool, typer.Option("--retry", help="For debits: ask again for those that failed")
    ] = False,
    withdraw: Annotated[
        bool, typer.Option("--withdraw", help="For debits: forget a request that the bank never got")
    ] = False,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="[default: standard output]")] = None,
    db: Db = None,
    home: Home = None,
) -> None:
    """Write a file for Excel, the accounts, the grid operator or the bank."""
    from lifecycle.exchange import exporting
    from lifecycle.office import debits

    book, debit_day = office_of(context).book, day_option(day, "--day")
    if withdraw:
        if kind != "debits" or debit_day is None:
            raise InputError("--withdraw goes with `export debits --day DATE`")
        with book.sitting(write=True, alone=True) as sitting:
            debits.withdraw(sitting, debit_day)
        say(f"the request for {debit_day} is withdrawn: do not send its file")
        return
    since, until = day_option(first, "--from"), day_option(last, "--to")
    pieces = exporting.export(book, kind, first=since, last=until, debit_day=debit_day, retry=retry)
    if out is None:
        sys.stdout.buffer.writelines(pieces)
        sys.stdout.buffer.flush()
    else:
        with out.open("wb") as file:
            file.writelines(pieces)


@suspense.command("list")
def list_receipts(context: Context, json: Json = False, db: Db = None, home: Home = None) -> None:
    """List the receipts that wait."""
    from lifecycle.office.suspense import waiting

    with office_of(context).book.sitting(write=False) as sitting:
        receipts = waiting(sitting)
    if json:
        print_json(receipts)
    elif receipts:
        rows = ([r.id, r.date, f"{r.yen:>10,}", r.method, r.payer, r.quoted] for r in receipts)
        print_table(["receipt", "date", "yen", "method", "payer", "quoted"], rows)
    else:
        say("nothing is in suspense")


@suspense.command("assign")
def assign_receipt(
    context: Context,
    receipt: ReceiptId,
    contract: Annotated[str, typer.Argument(metavar="CONTRACT")],
    by: Operator = None,
    db: Db = None,
    home: Home = None,
) -> None:
    """Record a receipt as a contract's payment, on the day it came."""
    from lifecycle.office.suspense import assign

    with office_of(context).book.sitting(write=True) as sitting:
        done = assign(sitting, receipt, contract, by or login_name())
    say(f"{contract}: fact {done.number}; balance {done.balance:,}")


@suspense.command("dismiss")
def dismiss_receipt(
    context: Context, receipt: ReceiptId, by: Operator = None, db: Db = None, home: Home = None
) -> None:
    """Record that a receipt was returned to the payer."""
    from lifecycle.office.suspense import dismiss

    with office_of(context).book.sitting(write=True) as sitting:
        dismiss(sitting, receipt, by or login_name())
    say(f"receipt {receipt}: returned to the payer")
