"""Commands for scenario files."""

from pathlib import Path
from typing import Annotated

import typer

from lifecycle.basics.errors import InputError, Problem
from lifecycle.cli.common import Context, Db, Home, Json, deployment_of, print_json, say

commands = typer.Typer()


@commands.command()
def simulate(context: Context, file: Path, json: Json = False, home: Home = None, db: Db = None) -> None:
    """Run one scenario and print its timeline. No book is touched."""
    from lifecycle.scenarios.format import ScenarioReader
    from lifecycle.scenarios.playing import play
    from lifecycle.scenarios.result import result_of
    from lifecycle.scenarios.timeline import timeline

    scenarios = ScenarioReader(deployment_of(context)).read(file)
    if json and len(scenarios) > 1:
        cause = f"--json prints one scenario, and this file has {len(scenarios)}"
        raise InputError(Problem(cause, str(file), scenarios[1].line))
    for scenario in scenarios:
        played = play(scenario)
        if json:
            print_json(result_of(played))
        else:
            say(f"■ {scenario.name}\n\n{timeline(played)}\n")


@commands.command()
def test(
    context: Context,
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="Scenario files, or folders of them")
    ],
    database: Annotated[
        bool, typer.Option("--database", help="Also play each through a scratch database")
    ] = False,
    coverage: Annotated[
        bool, typer.Option("--coverage", help="Also fail if a rule of a pack used is never exercised")
    ] = False,
    json: Json = False,
    home: Home = None,
    db: Db = None,
) -> None:
    """Run scenario files against their `expect`."""
    from textwrap import indent

    from lifecycle.scenarios.checking import check
    from lifecycle.scenarios.coverage import coverage as coverage_of
    from lifecycle.scenarios.format import ScenarioReader

    reader = ScenarioReader(deployment_of(context))
    scenarios = [scenario for file in _files_in(paths) for scenario in reader.read(file)]
    failures, no_expect = [], []
    for scenario in scenarios:
        place = {"name": scenario.name, "file": scenario.file, "line": scenario.line}
        if failure := check(scenario, through=reader.deployment if database else None):
            failures.append({**place, "why": failure})
            if not json:
                say(f"FAIL {scenario.file}:{scenario.line}  {scenario.name}\n{indent(failure, '    ')}\n")
        elif scenario.expects_nothing:
            no_expect.append(place)
            if not json:
                say(f"NO EXPECT {scenario.file}:{scenario.line}  {scenario.name}")
    passed = len(scenarios) - len(failures)
    packs = coverage_of(scenarios) if coverage else []
    if json:
        report = {"passed": passed, "failed": len(failures), "failures": failures}
        report |= {"no_expect": no_expect} if no_expect else {}
        print_json({**report, "coverage": packs} if coverage else report)
    else:
        for pack in packs:
            say(f"{pack.pack}: {pack.rules - len(pack.unexercised)} of {pack.rules} rules exercised")
            for rule in pack.unexercised:
                say(f"    not exercised: [{rule.key}] of {rule.since}  {rule.source}")
        say(
            f"{passed} passed, {len(failures)} failed"
            + (f", {len(no_expect)} with no expect" if no_expect else "")
        )
    raise typer.Exit(1 if failures or any(pack.unexercised for pack in packs) else 0)


def _files_in(paths: list[Path]) -> list[Path]:
    files = []
    for path in paths:
        found = (
            sorted(file for file in path.rglob("*") if file.suffix in (".yaml", ".yml"))
            if path.is_dir()
            else [path]
        )
        if not found:
            raise InputError(Problem("there are no .yaml files in it", str(path)))
        files += found
    return files
