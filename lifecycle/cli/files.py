"""Commands for files in and out, and for the receipts that they leave in suspense."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lifecycle.basics.errors import InputError
from lifecycle.basics.messages import Message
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
from lifecycle.cli.contracts import Operator, login_name
from lifecycle.cli.forecasts import print_forecast
from lifecycle.cli.output import printed_afterwards, write_pieces

if TYPE_CHECKING:
    from lifecycle.api.files import ImportReport

commands = typer.Typer()
suspense = typer.Typer(help="Receipts that matched no contract.", no_args_is_help=True)
commands.add_typer(suspense, name="suspense")
Remember = Annotated[bool, typer.Option(help="Send this payer's later money to the same contract")]
ReceiptId = Annotated[int, typer.Argument(metavar="RECEIPT")]


@commands.command("import")
def import_(
    context: Context,
    kind: Annotated[
        str,
        typer.Argument(
            metavar="KIND", help="contracts, events, payments, usage, debits, market, jepx or calendar"
        ),
    ],
    file: Annotated[Path, typer.Argument(metavar="FILE")],
    check: Annotated[
        bool, typer.Option("--check", help="Print what was read and what it would bill, and change nothing")
    ] = False,
    skip_bad: Annotated[
        bool, typer.Option("--skip-bad", help="Take the good rows even if others are bad")
    ] = False,
    restore: Annotated[
        bool, typer.Option("--restore", help="For usage: go back to figures that have since been corrected")
    ] = False,
    force: Annotated[
        bool, typer.Option("--force", help="For market and jepx: take figures that are hard to believe")
    ] = False,
    by: Operator = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Read a file into the book: all of it or, if any row is bad, none."""
    from lifecycle.cli.progress import progress

    office, rows = office_of(context), _RowPrinter(json=json)
    with printed_afterwards(), progress(bar=not check) as advance:
        report = office.import_file(
            kind,
            file,
            check=check,
            skip_bad=skip_bad,
            restore=restore,
            force=force,
            by=by or login_name(),
            on_row=rows.add if check else None,
            on_progress=advance,
        )
    errors = [{"line": p.line, "field": p.field, "code": code, "cause": p.cause} for p, code in report.errors]
    if check:
        rows.finish(errors)
    elif json:
        counts = {name: value for name, value in vars(report).items() if name != "forecast"}
        print_json({**counts, "errors": errors, "notes": list(map(str, report.notes))})
    (warn if json else say)(_summary(report, check=check))
    if (forecast := report.forecast) and (forecast.plans or forecast.held.keys() - {"missing_usage"}):
        with redirect_stdout(sys.stderr if json else sys.stdout):
            print_forecast(forecast)
    for problem in (*report.notes, *(fault.problem for fault in report.errors)):
        warn(str(problem))
    if report.id and not json:
        warn(f"this is import {report.id}. To take it back: lifecycle undo {report.id}")
    is_unusable = not report.stored and any(fault.code == "unusable" for fault in report.errors)
    raise typer.Exit(2 if is_unusable else 1 if report.errors else 0)


class _RowPrinter:
    """Prints each row as it comes, so that checking a large file takes no more memory than importing it."""

    def __init__(self, *, json: bool) -> None:
        self._json = json
        self._is_first = True

    def add(self, row: dict[str, Any]) -> None:
        if self._json:
            print('{"rows": [' if self._is_first else ",", _json_line(row), sep="\n", end="")
        else:
            say(*(f"{name}={_json_line(v) if isinstance(v, list | dict) else v}" for name, v in row.items()))
        self._is_first = False

    def finish(self, errors: list[dict[str, Any]]) -> None:
        if self._json:
            print('{"rows": [' if self._is_first else "", end="")
            print('\n], "errors": [', ",\n".join(map(_json_line, errors)), "]}", sep="\n" if errors else "")


def _json_line(value: object) -> str:
    from json import dumps

    return dumps(value, ensure_ascii=False, sort_keys=True, default=str)


def _summary(report: "ImportReport", *, check: bool) -> str:
    counts = {
        "already in the book": report.repeated,
        "in suspense": report.in_suspense,
        "failed at the bank": report.failed_debits,
        "error" if len(report.errors) == 1 else "errors": len(report.errors),
    }
    told = ", ".join([f"{report.new:,} new", *(f"{n:,} {what}" for what, n in counts.items() if n)])
    if report.stored:
        return told
    return f"{told}. Nothing was stored" + (": this was a check" if check else "")


@commands.command()
def export(
    context: Context,
    kind: Annotated[
        str,
        typer.Argument(
            metavar="KIND", help="contracts, bills, charges, notices, receivables, journal, grid or debits"
        ),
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
    office, debit_day = office_of(context), day_option(day, "--day")
    if withdraw:
        if kind != "debits" or debit_day is None:
            raise InputError("--withdraw goes with `export debits --day DATE`")
        office.withdraw_debit_request(debit_day)
        say(f"the request for {debit_day} is withdrawn: do not send its file")
        return
    since, until = day_option(first, "--from"), day_option(last, "--to")
    if kind == "debits" and debit_day and not since:
        pieces = office.request_debits(debit_day, due_by=until, retry=retry)
    elif kind != "debits" and (debit_day or retry):
        raise InputError(Message("not_a_debit_request"))
    else:
        pieces = office.export(kind, first=since, last=until)
    write_pieces(pieces, out)


@suspense.command("list")
def list_receipts(context: Context, json: Json = False, db: Db = None, home: Home = None) -> None:
    """List the receipts that wait."""
    receipts = office_of(context).suspense.waiting()
    if json:
        print_json(receipts)
    elif receipts:
        rows = ([r.id, r.date, f"{r.yen:>10,}", r.method, r.payer, r.quoted] for r in receipts)
        print_table(["receipt", "date", "yen", "method", "payer", "quoted"], rows)
    else:
        say("nothing is in suspense")


@suspense.command("suggest")
def suggest_contracts(
    context: Context, receipt: ReceiptId, json: Json = False, db: Db = None, home: Home = None
) -> None:
    """List the contracts that a receipt may pay, the likeliest first."""
    found = office_of(context).suspense.suggestions(receipt)
    if json:
        print_json(found)
    elif found:
        rows = ([s.contract, f"{s.balance:>10,}", s.name, s.kana, ", ".join(s.reasons)] for s in found)
        print_table(["contract", "balance", "name", "kana", "fits by"], rows)
    else:
        say("no contract is like it")


@suspense.command("split")
def split_receipt(
    context: Context,
    receipt: ReceiptId,
    parts: Annotated[list[str], typer.Argument(metavar="CONTRACT=YEN...")],
    remember: Remember = True,
    by: Operator = None,
    db: Db = None,
    home: Home = None,
) -> None:
    """Share a receipt between contracts. What is left over goes on waiting."""
    shares: dict[str, int] = {}
    for part in parts:
        contract, _, yen = part.replace(",", "").partition("=")
        if not (yen.isdecimal() and len(yen) < 12) or contract in shares:
            raise InputError(f"{part!r}: name each contract once, as CONTRACT=YEN")
        shares[contract] = int(yen)
    for done in office_of(context).suspense.split(receipt, shares, by=by or login_name(), remember=remember):
        say(f"{done.contract}: fact {done.number}; balance {done.balance:,}")


@suspense.command("assign")
def assign_receipt(
    context: Context,
    receipt: ReceiptId,
    contract: Annotated[str, typer.Argument(metavar="CONTRACT")],
    remember: Remember = True,
    by: Operator = None,
    db: Db = None,
    home: Home = None,
) -> None:
    """Record a receipt as a contract's payment, on the day it came."""
    done = office_of(context).suspense.assign(receipt, contract, by=by or login_name(), remember=remember)
    say(f"{contract}: fact {done.number}; balance {done.balance:,}")


@suspense.command("dismiss")
def dismiss_receipt(
    context: Context, receipt: ReceiptId, by: Operator = None, db: Db = None, home: Home = None
) -> None:
    """Record that a receipt was returned to the payer."""
    office_of(context).suspense.dismiss(receipt, by=by or login_name())
    say(f"receipt {receipt}: returned to the payer")
