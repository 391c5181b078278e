"""Commands for packs and settings."""

from typing import Annotated

import typer

from lifecycle.basics.errors import InputError, NotFoundError
from lifecycle.cli.common import (
    Context,
    Db,
    Home,
    Json,
    day_option,
    deployment_of,
    office_of,
    print_json,
    say,
)

commands = typer.Typer()
rules = typer.Typer(help="Check, read and change the rule packs.")
commands.add_typer(rules, name="rules")
PackArgument = Annotated[str, typer.Argument(metavar="PACK", help="A pack's name or folder")]


@rules.command()
def new(
    context: Context,
    pack: Annotated[str, typer.Argument(metavar="PACK", help="The new pack's name")],
    effective: Annotated[
        str | None, typer.Option(metavar="DATE", help="Its first day [default: the first of this month]")
    ] = None,
    home: Home = None,
    db: Db = None,
) -> None:
    """Start a pack: one sample plan, on the usual procedures."""
    from lifecycle.api.deployment import new_pack

    deployment = deployment_of(context)
    file = new_pack(deployment, pack, day_option(effective, "--effective"))
    # Outside a deployment, a pack goes by its folder.
    known_as = pack if deployment.folder else file.parent.parent
    say(f"Wrote {file}. Put your plans and prices in it, then run: lifecycle rules check {known_as}")


@rules.command()
def check(
    context: Context,
    packs: Annotated[list[str] | None, typer.Argument(metavar="[PACK]...", help="[default: all]")] = None,
    json: Json = False,
    home: Home = None,
    db: Db = None,
) -> None:
    """Validate packs, with their drafts and indexes of articles, and the notice templates."""
    from lifecycle.api.deployment import check_templates, index_problems

    deployment = deployment_of(context)
    problems = []
    for name in [each for given in packs or deployment.pack_names() for each in _packs_in(given)]:
        try:
            pack = deployment.load_pack(name, drafts=True)
        except NotFoundError:
            raise
        except InputError as error:
            problems += error.problems
        else:
            problems += (astray := index_problems(pack))
            if not (json or astray):
                say(f"{pack.name}: ok ({', '.join(str(version.effective) for version in pack.versions)})")
    try:
        check_templates(deployment)
    except InputError as error:
        problems += error.problems
    if json:
        print_json({"ok": not problems, "problems": [problem._asdict() for problem in problems]})
    else:
        for problem in problems:
            say(problem)
    raise typer.Exit(1 if problems else 0)


def _packs_in(name: str) -> list[str]:
    """A folder of packs, such as rules/, stands for each of them."""
    from pathlib import Path

    return sorted({str(file.parent.parent) for file in Path(name).glob("*/*/*.toml")}) or [name]


@rules.command()
def show(
    context: Context,
    pack: PackArgument,
    on: Annotated[str | None, typer.Option(metavar="DATE", help="[default: the latest version]")] = None,
    assumed: Annotated[bool, typer.Option("--assumed", help="Only what is assumed")] = False,
    articles: Annotated[bool, typer.Option("--articles", help="What becomes of each article")] = False,
    json: Json = False,
    home: Home = None,
    db: Db = None,
) -> None:
    """Print a pack with its sources and assumptions."""
    from lifecycle.api.deployment import list_articles, list_rules
    from lifecycle.basics.data import shipped

    loaded, day = deployment_of(context).load_pack(pack), day_option(on, "--on")
    version = loaded.on(day) if day else loaded.versions[-1]
    if articles and assumed:
        raise InputError("give --articles or --assumed, not both")
    chosen = [rule for rule in list_rules(version) if rule.assumed or not assumed]
    heading, listed = ("articles", list_articles(loaded, version)) if articles else ("rules", chosen)
    if json:
        print_json(
            {"pack": loaded.name, "title": version.title, "effective": version.effective, heading: listed}
        )
        return
    is_shipped = (shipped("rules") / loaded.name).is_dir()
    say(
        f"{loaded.name}: {version.title}, from {version.effective}."
        + (" An unofficial reading." if is_shipped else "")
    )
    if not listed and articles:
        say("It has no index of articles.")
    for each in listed:
        say(f"\n{each}")


@rules.command()
def accept(
    context: Context, pack: Annotated[str, typer.Argument(metavar="PACK")], db: Db = None, home: Home = None
) -> None:
    """Take an edit of a version in force. The next run corrects what it changes."""
    count = office_of(context).packs.accept(pack)
    say(f"{pack}: accepted; the next run will work {count:,} contracts again")


@commands.command()
def settings(
    context: Context,
    pack: Annotated[str, typer.Argument(metavar="PACK")],
    changes: Annotated[list[str] | None, typer.Argument(metavar="[NAME=VALUE]...")] = None,
    since: Annotated[str | None, typer.Option(metavar="DATE", help="[default: tomorrow]")] = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Show a pack's settings in this book, or change them from a day."""
    packs = office_of(context).packs
    if changes:
        values = [(name, value) for name, _, value in (change.partition("=") for change in changes)]
        packs.change_settings(pack, values, since=day_option(since, "--since"))
    found = packs.settings(pack)
    if json:
        print_json(found)
        return
    for name, setting in found.items():
        say(
            f"{name} = {'(not set)' if setting.value is None else setting.value}",
            *(f"[from {day}: {then}]" for day, then in setting.changes),
        )
