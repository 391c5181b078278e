"""Commands for one contract, and for the tasks."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from lifecycle.basics.errors import InputError, Problem
from lifecycle.cli.common import Context, Db, Home, Json, office_of, print_json, print_table, say
from lifecycle.cli.upkeep import require_scrubbed

if TYPE_CHECKING:
    from collections.abc import Callable

    from lifecycle.api.backoffice import BackOffice
    from lifecycle.api.results import Recorded

commands = typer.Typer()
ContractId = Annotated[str, typer.Argument(metavar="CONTRACT")]
EventType = Annotated[str, typer.Argument(metavar="TYPE", help="The event's type, such as payment")]
Fields = Annotated[
    list[str] | None, typer.Argument(metavar="[FIELD=VALUE]...", help="`date` defaults to today")
]
PackName = Annotated[str | None, typer.Option(help="The pack, for apply and adopt")]
Operator = Annotated[str | None, typer.Option(help="Who is doing this [default: the login name]")]


@commands.command()
def record(
    context: Context,
    contract: ContractId,
    type: EventType,
    fields: Fields = None,
    pack: PackName = None,
    key: Annotated[str | None, typer.Option(help="Idempotency key")] = None,
    by: Operator = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Record one fact, as in: record C1 payment yen=8140"""
    office = office_of(context)
    event = _event(office, type, fields)
    _report(lambda: office.record(contract, event, key=key, pack=pack, by=by or login_name()), json)


@commands.command()
def quote(
    context: Context,
    contract: ContractId,
    type: EventType,
    fields: Fields = None,
    pack: PackName = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Show what `record` would do, and store nothing."""
    office = office_of(context)
    event = _event(office, type, fields)
    _report(lambda: office.quote(contract, event, pack=pack), json)


def login_name() -> str | None:
    from getpass import getuser

    try:
        return getuser()
    except (KeyError, OSError):
        return None


def _event(office: "BackOffice", type: str, fields: list[str] | None) -> dict[str, Any]:
    from lifecycle.basics.yaml_files import parse_yaml

    event: dict[str, Any] = {"type": type, "date": office.today()}
    for field in fields or ():
        name, equals, value = field.partition("=")
        if not equals:
            raise InputError(Problem("write a field as NAME=VALUE", field=field))
        event[name] = parse_yaml(value, file=name)[0].value if value.startswith(("[", "{")) else value
    return event


def _report(attempt: "Callable[[], Recorded]", json: bool) -> None:
    from lifecycle.api.contracts import Refusal, explain

    try:
        done = attempt()
    except Refusal as why:
        if not json:
            raise
        print_json(
            {
                "refused": {
                    "code": why.code,
                    "message": why.message,
                    "source": why.source,
                    "earliest": why.earliest,
                }
            }
        )
        raise typer.Exit(1) from None
    if json:
        print_json(done)
        return
    again = ", recorded before" if done.repeated else ""
    say(f"{done.contract}: fact {done.number}{again}; {done.state}, balance {done.balance:,}")
    for each in explain(done.effects):
        say(each)
    if done.bills:
        say("\n".join(map(str, ["from the run:", *explain(done.bills)])))


@commands.command()
def show(
    context: Context, contract: ContractId, json: Json = False, db: Db = None, home: Home = None
) -> None:
    """Show a contract: its state, dates, ledger and facts."""
    from lifecycle.api.contracts import Entry

    with office_of(context).reading() as office:
        view, facts = office.contract(contract), office.records.events(contract)
    names = ("id", "pack", "state", "plan", "supply_point", "balance", "next_due")
    summary = {name: getattr(view, name) for name in names}
    entries = [effect for effect in view.effects if isinstance(effect, Entry)]
    if json:
        journal = [{"number": each.number, "entered": each.entered, "event": each.event} for each in facts]
        print_json(
            {**summary, "customer": view.customer, "dates": view.dates, "ledger": entries, "facts": journal}
        )
        return
    for name, value in {**summary, "customer": view.customer.name, **view.dates}.items():
        if value is not None:
            say(f"{name:18}{value}")
    say()
    print_table(
        ["date", "entry", "yen", "source"], ([e.date, e.label, f"{e.yen:>10,}", e.source] for e in entries)
    )
    say()
    print_table(
        ["fact", "date", "entered", "type"],
        ([e.number, e.event.date, e.entered, e.event.type] for e in facts),
    )


@commands.command()
def explain(
    context: Context,
    contract: ContractId,
    topic: Annotated[str | None, typer.Argument(help="A kind of charge, or a date's name")] = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Give the clause and the arithmetic behind each amount and date."""
    found = office_of(context).explain(contract, topic)
    if json:
        print_json(found)
    else:
        say("\n".join(map(str, found)) or f"nothing about {topic} has happened to {contract}")


@commands.command()
def tasks(
    context: Context,
    close: Annotated[int | None, typer.Option(metavar="ID", help="Mark a task as done")] = None,
    by: Operator = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """List what waits for an operator."""
    office = office_of(context)
    if close is not None:
        office.close_task(close, by=by or login_name())
    waiting = office.tasks()
    if json:
        print_json(waiting)
    elif waiting:
        rows = ([t.id, t.opened, t.contract, t.code + ("!" if t.urgent else ""), t.text] for t in waiting)
        print_table(["id", "opened", "contract", "code", "what"], rows)
    else:
        say("nothing is waiting")


@commands.command()
def erase(context: Context, contract: ContractId, db: Db = None, home: Home = None) -> None:
    """Erase a finished contract's personal data, for good."""
    erased = office_of(context).erase(contract)
    say(f"{contract}: personal data erased")
    if erased.copies_kept:
        say(
            f"{erased.copies_kept:,} invoice copies are kept for the statutory seven years (7年), until "
            f"{erased.kept_until}. After that, `lifecycle purge` removes them"
        )
    require_scrubbed(erased.is_scrubbed)
