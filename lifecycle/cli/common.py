"""The options that commands share, and printing."""

from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lifecycle.basics.errors import InputError, Problem

if TYPE_CHECKING:
    from lifecycle.api.backoffice import BackOffice
    from lifecycle.api.deployment import Deployment

DEFAULT_DB = "lifecycle.db"
Db = Annotated[
    str | None,
    typer.Option("--db", metavar="URL", help="SQLAlchemy URL [default: $LIFECYCLE_DB, then a SQLite file]"),
]
Home = Annotated[
    Path | None,
    typer.Option(
        "--home", metavar="DIR", help="Folder with lifecycle.toml [default: $LIFECYCLE_HOME, then here]"
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON")]
Context = typer.Context


def _print_version(asked: bool) -> None:
    if asked:
        import lifecycle

        say(f"denki-lifecycle {lifecycle.__version__}")
        raise typer.Exit


_Version = Annotated[
    bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version")
]


def before_any_command(context: Context, db: Db = None, home: Home = None, version: _Version = False) -> None:
    context.obj = {"db": db, "home": home}


def _chosen(context: Context, name: str) -> Any:
    """An option given after the command, or before it, or in the environment."""
    from os import environ

    return context.params.get(name) or context.obj[name] or environ.get(f"LIFECYCLE_{name.upper()}")


def deployment_of(context: Context) -> "Deployment":
    from lifecycle.api.deployment import Deployment

    home = _chosen(context, "home")
    return Deployment.load(home) if home else Deployment.find(Path())


def database_of(context: Context, deployment: "Deployment") -> str:
    url: str = (
        _chosen(context, "db") or deployment.db or f"sqlite:///{(deployment.folder or Path()) / DEFAULT_DB}"
    )
    return url


def names_a_database(context: Context) -> bool:
    return bool(_chosen(context, "db"))


def office_of(context: Context) -> "BackOffice":
    """The book that the command's `--db` and `--home` name. It is closed when the command ends."""
    from lifecycle.api.backoffice import BackOffice

    deployment = deployment_of(context)
    return context.with_resource(BackOffice(database_of(context, deployment), deployment=deployment))


def day_option(text: str | None, name: str) -> date | None:
    from pydantic import TypeAdapter, ValidationError

    from lifecycle.basics.errors import problems_in
    from lifecycle.basics.fields import Day

    try:
        return None if text is None else TypeAdapter(Day).validate_python(text)
    except ValidationError as error:
        raise InputError(Problem(problems_in(error)[0].cause, field=name)) from None


def start_logging() -> None:
    """For the commands that keep running."""
    import logging

    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger("lifecycle").setLevel(logging.INFO)


def printable(text: str) -> str:
    """A customer's text must not steer the terminal."""
    return "".join(c if c in "\n\t" or (c >= " " and not "\x7f" <= c <= "\x9f") else "\ufffd" for c in text)


def say(*parts: object) -> None:
    print(printable(" ".join(map(str, parts))))


def warn(message: str) -> None:
    typer.echo(printable(message), err=True)


def print_json(value: object) -> None:
    import msgspec

    encoded = msgspec.json.encode(value, enc_hook=_plain)
    print(msgspec.json.format(encoded).decode())


def _plain(value: Any) -> object:
    """An error's message, which is a subclass of `str`, or else a pydantic model."""
    return str(value) if isinstance(value, str) else value.model_dump(mode="json", by_alias=True)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in headings:
        table.add_column(heading, overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable("" if cell is None else str(cell))) for cell in row))
    console = Console()
    (console if console.is_terminal else Console(width=240)).print(table)
