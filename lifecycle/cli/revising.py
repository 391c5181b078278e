"""Commands that ask what if, and that change the terms for a whole book."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lifecycle.basics.errors import InputError
from lifecycle.cli.common import (
    Context,
    Db,
    Home,
    Json,
    day_option,
    deployment_of,
    office_of,
    print_json,
    print_table,
    say,
)
from lifecycle.cli.contracts import Operator, login_name
from lifecycle.cli.output import write_pieces
from lifecycle.cli.rules import PackArgument, rules

if TYPE_CHECKING:
    from lifecycle.api.deployment import Deployment, Version
    from lifecycle.api.results import ContractImpact, Impact, NoticeCounts

commands = typer.Typer()
PackName = Annotated[str, typer.Argument(metavar="PACK")]
CHART_WIDTH = 40
_CSV_COLUMNS = (
    "contract",
    "plan",
    "state",
    "bills",
    "before",
    "after",
    "difference",
    "notice_by",
    "unpriced",
)


@rules.command()
def diff(
    context: Context,
    pack: PackArgument,
    sides: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[[OLD] NEW]",
            help="Each a day, or a pack's name or folder [default: the draft, or the last version]",
        ),
    ] = None,
    json: Json = False,
    home: Home = None,
    db: Db = None,
) -> None:
    """Show what a version changes, clause by clause."""
    from lifecycle.api.deployment import differences

    old, new = _versions(deployment_of(context), pack, sides or [])
    found = differences(old, new)
    if json:
        print_json({"old": old.effective, "new": new.effective, "draft": new.draft, "differences": found})
        return
    say(f"{old.effective} → {new.effective}{' (draft)' if new.draft else ''}: {len(found)} rules differ")
    for each in found:
        say(f"\n[{each.key}]  {each.change}  {each.source}")
        for key, was, now in each.values:
            change = f"{was or '(not stated)'} → {now or '(not stated)'}"
            say(f"    {key}: {change if each.change == 'changed' else was or now}")


def _versions(deployment: "Deployment", name: str, sides: list[str]) -> tuple["Version", "Version"]:
    pack = deployment.load_pack(name, drafts=True)
    if len(sides) > 2:
        raise InputError("give at most two things to compare, OLD and NEW")

    def version_of(side: str) -> "Version":
        is_a_day = side[:4].isdigit() and side[4:5] == "-" and len(side) <= len("YYYY-MM-DD")
        day = day_option(side, "OLD or NEW") if is_a_day else None
        return pack.on(day) if day else deployment.load_pack(side, drafts=True).versions[-1]

    if len(sides) == 2:
        return version_of(sides[0]), version_of(sides[1])
    first_draft = next((version for version in pack.versions[1:] if version.draft), pack.versions[-1])
    new = version_of(sides[0]) if sides else first_draft
    own = [index for index, version in enumerate(pack.versions) if version is new]
    if own == [0]:
        cause = (
            f"{pack.name} has nothing before {new.effective}. A draft is a later version with `draft = true`"
        )
        raise InputError(cause)
    return pack.versions[own[0] - 1 if own else -1], new


@rules.command()
def impact(
    context: Context,
    pack: PackName,
    months: Annotated[int, typer.Option(min=1, max=120, help="How many months of charges to price")] = 12,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a row for each contract")] = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Price the draft over the book. Nothing is stored."""
    from collections import deque

    from lifecycle.api.files import encode_csv

    report, contracts = office_of(context).packs.impact(pack, months=months)
    if csv:
        write_pieces(encode_csv(_csv_rows(contracts)), csv)
    deque(contracts, maxlen=0)
    if json:
        print_json(report)
    else:
        _print_impact(report)


def _csv_rows(contracts: Iterator["ContractImpact"]) -> Iterator[list[object]]:
    yield list(_CSV_COLUMNS)
    for each in contracts:
        blank = ("before", "after", "difference") if each.unpriced else ()
        yield [None if name in blank else getattr(each, name) for name in _CSV_COLUMNS]


def _print_impact(report: "Impact") -> None:
    say(f"{report.pack}: the version of {report.effective}, on the charges since {report.since}")
    say(
        f"{report.contracts:,} contracts: {report.pay_more:,} pay more, {report.pay_less:,} less and "
        f"{report.pay_the_same:,} the same; {report.no_charges:,} uncharged, {report.unpriced:,} unpriced"
    )
    say(f"In all: ¥{report.before:,} → ¥{report.after:,} ({report.difference:+,})")
    for heading, totals in (("By kind", report.by_kind), ("By plan", report.by_plan)):
        if parts := [f"{name} {yen:+,}" for name, yen in totals.items() if yen]:
            say(f"{heading}: {', '.join(parts)}")
    bands = list(report.spread.items())
    if used := [index for index, (_, count) in enumerate(bands) if count]:
        say()
        tallest = max(report.spread.values())
        for band, count in bands[used[0] : used[-1] + 1]:
            say(f"{band:>14} │{'█' * -(-count * CHART_WIDTH // tallest)} {count:,}")
    if largest := report.largest_rises + report.largest_falls:
        say()
        rows = ([e.contract, e.plan, f"{e.before:,}", f"{e.after:,}", f"{e.difference:+,}"] for e in largest)
        print_table(["largest changes", "plan", "before", "after", "difference"], rows)
    for each in report.first_unpriced:
        say(f"unpriced: {each.contract}  {each.unpriced}")
    if report.last_notice_day is None:
        say("\nNo customer needs a notice.")
    else:
        passed = ", which has passed" if report.last_notice_day < report.today else ""
        say(f"\nNotices needed: {report.notices:,}. Last day to send them: {report.last_notice_day}{passed}")


@rules.command()
def publish(
    context: Context,
    pack: PackName,
    notices_only: Annotated[
        bool, typer.Option("--notices-only", help="Publish no draft: only notify those not yet told")
    ] = False,
    by: Operator = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Publish the draft and notify each affected customer. Run it again for those who join later."""

    done = office_of(context).packs.publish(pack, notices_only=notices_only, by=by or login_name())
    when = "now" if done.was_a_draft else "already"
    _report(done, done.notices, f"{pack}: the version of {done.effective} is {when} published", json)


@commands.command()
def close_business(
    context: Context,
    pack: PackName,
    end: Annotated[
        str | None,
        typer.Option(metavar="DATE", help="The last day of supply [default: the earliest allowed]"),
    ] = None,
    by: Operator = None,
    json: Json = False,
    db: Db = None,
    home: Home = None,
) -> None:
    """Give every customer of a pack notice that the retailer stops trading."""

    done = office_of(context).packs.close_business(pack, end=day_option(end, "--end"), by=by or login_name())
    _report(done, done.notices, f"{pack}: closing{', with the longer notice' if done.large else ''}", json)


def _report(done: object, counts: "NoticeCounts", heading: str, json: bool) -> None:
    if json:
        print_json(done)
    else:
        say(heading)
        say(f"Notices: {counts.sent:,} made, {counts.sent_before:,} before, {counts.failed:,} left to staff")
        for contract, why in counts.failures.items():
            say(f"    {contract}  {why}")
    raise typer.Exit(1 if counts.failed else 0)
