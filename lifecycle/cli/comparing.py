"""The command that compares plans for one customer."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lifecycle.basics.errors import InputError, Problem
from lifecycle.cli.common import (
    Context,
    Db,
    Home,
    Json,
    deployment_of,
    office_of,
    print_json,
    print_table,
    say,
)

if TYPE_CHECKING:
    from lifecycle.api.contracts import Change, Comparison

commands = typer.Typer()


@commands.command()
def compare(
    context: Context,
    contract: Annotated[str, typer.Argument(metavar="CONTRACT", help="A contract's id, or a scenario file")],
    periods: Annotated[int, typer.Option(min=1, max=120, help="How many of the last bills to price")] = 12,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Price a customer's usage under every plan open to them, and the regulated one."""
    # No contract's id has a dot in it.
    found = (_of_scenario if "." in contract else _of_stored)(context, contract, periods)
    if json:
        print_json(found)
    else:
        _print(found)


def _of_stored(context: Context, id: str, periods: int) -> "Comparison":
    return office_of(context).compare(id, periods=periods)


def _of_scenario(context: Context, file: str, periods: int) -> "Comparison":
    from lifecycle.api.contracts import REGULATED, compare
    from lifecycle.scenarios.format import ScenarioReader
    from lifecycle.scenarios.playing import play

    deployment = deployment_of(context)
    scenario, *others = ScenarioReader(deployment).read(Path(file))
    if others:
        raise InputError(Problem(f"compare takes one scenario, and this file has {len(others) + 1}", file))
    played = play(scenario)
    if played.contract.state == "new":
        raise InputError(Problem("no application or adoption in it is taken", file, scenario.line))
    return compare(
        played.contract,
        played.history,
        rules=played.rules,
        today=scenario.until,
        periods=periods,
        regulated=deployment.load_pack(REGULATED),
    )


def _print(found: "Comparison") -> None:
    span = f", {found.periods[0][0]} to {found.periods[-1][1]}" if found.periods else ""
    say(f"As of {found.today}, on {len(found.periods)} bills{span}\n")
    present = next(plan.yen for plan in found.plans if plan.is_present)
    rows = []
    for plan in found.plans:
        yen, difference = _against(plan.yen, present)
        change = (
            ["", ""]
            if plan.now is None
            else [_cost(plan.now), plan.free.asked if plan.free else "none in sight"]
        )
        rows.append([plan.plan, plan.name, yen, "present" if plan.is_present else difference, *change])
    if regulated := found.regulated:
        rows.append(["regulated", regulated.name, *_against(regulated.yen, present), "", ""])
    print_table(["plan", "name", "yen", "difference", "changing now", "free if asked from"], rows)
    say()
    for plan in found.plans:
        remarks = {
            "cannot be priced": plan.unpriced,
            "confirm": plan.requirement,
            "must first drop": ", ".join(plan.options_lost),
            "not now": plan.now and plan.now.refused,
        }
        for heading, remark in remarks.items():
            if remark:
                say(f"{plan.plan}: {heading}: {remark}")
    for name, why in found.not_open.items():
        say(f"{name}: not open: {why}")
    if regulated:
        priced = "the incumbent's plan, with prices from secondary sources"
        say(f"regulated: {f'cannot be priced: {regulated.unpriced}' if regulated.unpriced else priced}")


def _against(yen: int | None, present: int | None) -> tuple[str, str]:
    if yen is None:
        return "unpriced", ""
    return f"{yen:,}", "" if present is None else f"{yen - present:+,}"


def _cost(change: "Change") -> str:
    return "refused" if change.fee is None else f"¥{change.fee:,}, from {change.starts}"
