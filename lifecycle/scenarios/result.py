"""What came of a scenario, as `simulate --json` prints it, and how that differs from `expect`."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import msgspec

from lifecycle.contract.core.effects import (
    CHARGE_KINDS,
    Caution,
    Entry,
    Invoice,
    Notice,
    Task,
    TaskDone,
    in_force,
)
from lifecycle.contract.reports.dates import key_dates
from lifecycle.scenarios.format import Expect
from lifecycle.scenarios.playing import Played

Json = dict[str, Any]


def result_of(played: Played) -> Json:
    contract, effects = played.contract, played.history.effects
    is_open = contract.state != "new"
    bills = [
        entry.bill
        for entry in in_force(effects, Entry).values()
        if entry.bill and contract.state != "cooled_off"
    ]
    result = {
        "state": contract.state if is_open else None,
        "plan": contract.tariff.plan if is_open else None,
        "dates": key_dates(contract, played.rules),
        "charges": [
            {
                "date": each.date,
                "kind": each.kind,
                "yen": each.yen,
                "source": each.source,
                "working": each.text,
            }
            for each in effects
            if isinstance(each, Entry) and each.kind in CHARGE_KINDS and each.yen
        ],
        "bills": [
            {"from": bill.start, "to": bill.end, "kwh": bill.kwh, "yen": bill.yen, "lines": bill.lines}
            for bill in sorted(bills, key=lambda bill: bill.start)
        ],
        "invoices": [{"date": e.date, "due": e.due, "yen": e.yen} for e in effects if isinstance(e, Invoice)],
        "notices": [{"date": e.date, "kind": e.kind} for e in effects if isinstance(e, Notice)],
        "refused": [
            {
                "date": fact.date,
                "type": fact.type,
                "code": why.code,
                "message": why.message,
                "earliest": why.earliest,
            }
            for fact, why in played.refused
        ],
        "warnings": [{"date": e.date, "code": e.code} for e in effects if isinstance(e, Caution)],
        "tasks": [
            {"date": e.date, "code": e.code, "urgent": e.urgent, "text": e.text} for e in open_tasks(played)
        ],
        "balance": contract.account.balance,
    }
    plain: Json = msgspec.json.decode(msgspec.json.encode(result))
    return plain


def open_tasks(played: Played) -> list[Task]:
    tasks: dict[str, Task] = {}
    for effect in played.history.effects:
        if isinstance(effect, Task):
            tasks[effect.key] = effect
        elif isinstance(effect, TaskDone):
            tasks.pop(effect.key, None)
    return list(tasks.values())


class Mismatch(NamedTuple):
    what: str
    expected: Any
    actual: Any


def mismatches(expect: Expect | None, result: Json) -> list[Mismatch]:
    expected = (expect or Expect()).model_dump(mode="json", exclude_unset=True, by_alias=True)
    return [each for each in _comparisons(expected, result) if each.expected != each.actual]


def _comparisons(expected: Json, result: Json) -> Iterator[Mismatch]:
    for name in ("state", "plan", "balance"):
        if name in expected:
            yield Mismatch(name, expected[name], result[name])
    net_yen: Counter[str] = Counter()
    for charge in result["charges"]:
        net_yen[charge["kind"]] += charge["yen"]
    tables = {
        "dates": result["dates"],
        "charges": net_yen,
        "notice_counts": Counter(notice["kind"] for notice in result["notices"]),
        "task_counts": Counter(task["code"] for task in result["tasks"]),
    }
    for name, actual in tables.items():
        for key, value in expected.get(name, {}).items():
            yield Mismatch(f"{name}.{key}", value, actual[key])
    for name in ("bills", "invoices", "notices", "warnings", "tasks"):
        if expected.get(name) == []:
            yield Mismatch(
                name, [], [{k: v for k, v in each.items() if k != "lines"} for each in result[name]]
            )
        for item in expected.get(name, ()):
            if not any(_fits(item, each) for each in result[name]):
                yield Mismatch(name, item, [{key: each[key] for key in item} for each in result[name]])
    if not _pair_off(expected.get("refused", []), result["refused"]):
        yield Mismatch("refused", expected.get("refused", []), result["refused"])


def _fits(item: Json, actual: Json) -> bool:
    return all(actual[key] == value for key, value in item.items())


def _pair_off(items: Sequence[Json], actuals: Sequence[Json]) -> bool:
    """Whether each item fits a refusal of its own, with none left over."""
    taken: dict[int, Json] = {}

    def place(item: Json, tried: set[int]) -> bool:
        for index, actual in enumerate(actuals):
            if index not in tried and _fits(item, actual):
                tried.add(index)
                if index not in taken or place(taken[index], tried):
                    taken[index] = item
                    return True
        return False

    in_order = len(items) == len(actuals) and all(map(_fits, items, actuals))
    return in_order or (len(items) == len(actuals) and all(place(item, set()) for item in items))


def side_by_side(found: Sequence[Mismatch]) -> str:
    def shown(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False).replace('"', "")

    rows = [("", "expected", "actual"), *((what, shown(want), shown(got)) for what, want, got in found)]
    widths = [max(len(row[column]) for row in rows) for column in (0, 1)]
    return "\n".join(f"{what:{widths[0]}}  {want:{widths[1]}}  {got}" for what, want, got in rows)
