"""Commands for those who write packs, scenarios and templates."""

from pathlib import Path
from typing import Annotated

import typer

from lifecycle.cli.common import Context, Db, Home, deployment_of, say

commands = typer.Typer()


@commands.command()
def preview(
    context: Context,
    notice: Annotated[str, typer.Argument(metavar="NOTICE", help="A kind, such as invoice, or extras/NAME")],
    scenario: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A scenario that sends it [default: a sample]")
    ] = None,
    pdf: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write it as a PDF")] = None,
    home: Home = None,
    db: Db = None,
) -> None:
    """Print a notice in this deployment's wording, for a sample customer. No book is touched."""
    from lifecycle.scenarios import previewing

    deployment = deployment_of(context)
    letter = previewing.preview(deployment, notice, scenario)
    say(f"{letter.subject}\n\n{letter.body}")
    if pdf:
        pdf.write_bytes(previewing.as_pdf(deployment, letter))


@commands.command()
def schemas(context: Context, home: Home = None, db: Db = None) -> None:
    """Write the JSON Schemas of packs, scenarios and lifecycle.toml, and point editors to them."""
    from lifecycle.scenarios.json_schemas import write_schemas

    for file in write_schemas(deployment_of(context).folder or Path()):
        say(f"Wrote {file}")
