"""Commands that make something new: the demo, a sample book, a deployment."""

from pathlib import Path
from typing import Annotated

import typer

from lifecycle.basics.errors import ConflictError
from lifecycle.cli.common import Context, Db, Home, Json, office_of, print_json, say

commands = typer.Typer()


@commands.command()
def demo(
    context: Context,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the book and the notices go")] = Path(
        "demo-out"
    ),
    db: Annotated[
        str | None, typer.Option(metavar="URL", help="A SQLAlchemy URL. Else a SQLite file in DIR")
    ] = None,
) -> None:
    """Take a small book of four retailers through two years."""
    from lifecycle.scenarios.demo import run_demo

    for line in run_demo(out, database=db or context.obj["db"]):
        say(line)


@commands.command()
def sample(
    context: Context,
    contracts: Annotated[int, typer.Option(min=1, max=10_000_000)] = 1000,
    seed: int = 1,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Fill an empty database with a sandbox book that has a day's bills to issue."""
    from lifecycle.scenarios.sample import BILL_DAY, fill_sample

    fill_sample(office_of(context), contracts=contracts, seed=seed)
    if json:
        print_json({"contracts": contracts, "today": BILL_DAY})
    else:
        say(f"{contracts:,} sample contracts. Bill them with: lifecycle run --today {BILL_DAY}")


@commands.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    tutorial: Annotated[
        bool, typer.Option("--tutorial", help="With a fictitious issuer, and sample files made for today")
    ] = False,
) -> None:
    """Start a deployment: its settings, and folders for its own rules and wording."""
    from importlib.resources import files

    from lifecycle.api.deployment import FILE_NAME
    from lifecycle.scenarios.json_schemas import write_schemas

    if (folder / FILE_NAME).exists():
        raise ConflictError(f"{folder / FILE_NAME} is already there")
    for name in ("rules", "notices", "templates", "scenarios"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    (folder / FILE_NAME).write_bytes(files("lifecycle.cli").joinpath("starter.toml").read_bytes())
    write_schemas(folder)
    if tutorial:
        from lifecycle.scenarios.tutorial import ISSUER, write_samples

        with (folder / FILE_NAME).open("a", encoding="utf-8") as settings:
            settings.write(ISSUER)
        write_samples(folder / "samples")
        say(f"{folder} has a fictitious issuer, and sample files for today in {folder / 'samples'}")
        return
    say(f"{folder / FILE_NAME}: fill in [issuer]. Then run `lifecycle` there, or pass --home {folder}")
