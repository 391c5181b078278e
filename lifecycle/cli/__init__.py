"""The `lifecycle` command. Each command imports what it needs when it runs, so that starting is quick."""

import sys

import typer

from lifecycle.basics.errors import InputError, LifecycleError
from lifecycle.cli import (
    authoring,
    common,
    comparing,
    contracts,
    files,
    mending,
    months,
    moving,
    revising,
    rules,
    running,
    scenarios,
    serving,
    starting,
    upgrading,
    upkeep,
    working,
)

app = typer.Typer(
    help="Runs Japanese low-voltage electricity contracts by their supply terms (約款).",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
app.callback()(common.before_any_command)
for module in (
    starting,
    scenarios,
    contracts,
    comparing,
    running,
    working,
    serving,
    files,
    months,
    moving,
    mending,
    rules,
    authoring,
    revising,
    upgrading,
    upkeep,
):
    app.add_typer(module.commands)


def main() -> None:
    """Exits 0 when done, 1 when a check failed or something was refused, and 2 on unusable input."""
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            # A console that lacks a character shows a mark. A pipe gets UTF-8, whatever the locale.
            reconfigure(errors="replace", **({} if stream.isatty() else {"encoding": "utf-8"}))
    try:
        app(prog_name="lifecycle")
    except InputError as error:
        _fail(str(error), 2)
    except LifecycleError as error:
        _fail(str(error), 2 if error.code == "busy" else 1)
    except OSError as error:
        _fail(f"{error.filename or 'error'}: {error.strerror or error}", 2)
    except Exception as error:
        from lifecycle.api.results import DatabaseError

        if not isinstance(error, DatabaseError):
            raise
        _fail(f"the database cannot be used: {str(error.orig).strip()}", 2)


def _fail(message: str, status: int) -> None:
    print(common.printable(message), file=sys.stderr)
    sys.exit(status)
