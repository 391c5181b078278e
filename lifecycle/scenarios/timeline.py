"""A played scenario as a timeline to read."""

from lifecycle.basics.money import show_yen
from lifecycle.contract.core import words
from lifecycle.contract.events import BaseFact
from lifecycle.contract.reports.dates import key_dates
from lifecycle.contract.reports.explaining import explain
from lifecycle.scenarios.playing import Played


def timeline(played: Played) -> str:
    """Each day has its events (▶), then what the terms made of them."""
    rows = [
        (
            entry.item.date,
            0,
            _event(entry.item, "▶")
            + (f"（{entry.entered} に登録）" if entry.entered != entry.item.date else ""),
        )
        for entry in played.history.journal
        if isinstance(entry.item, BaseFact) and entry.type != "notice_dispatched"
    ]
    rows += [
        (fact.date, 0, f"{_event(fact, '✕')}\n{' ' * 12}{why.code}: {why}") for fact, why in played.refused
    ]
    rows += [(each.date, 1, str(each)) for each in explain(played.history.effects)]
    dates = key_dates(played.contract, played.rules)
    ending = [f"{words.STATES[played.contract.state]}  残高 {show_yen(played.contract.account.balance)}"]
    ending += [f"{words.DATES[name]} {day}" for name, day in dates.items() if day]
    return "\n".join([*(text for *_, text in sorted(rows, key=lambda row: row[:2])), "", *ending])


def _event(fact: BaseFact, mark: str) -> str:
    fields = fact.model_dump(mode="json", by_alias=True, exclude_defaults=True, exclude={"type", "date"})
    shown = (f"{name}={str(value)[:60]}" for name, value in fields.items())
    return " ".join([f"{fact.date}  {mark} {fact.type}", *shown])
