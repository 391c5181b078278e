"""Telling customers that figures of their bills change, where the terms leave those to settings."""

from datetime import date
from decimal import Decimal
from itertools import pairwise

from lifecycle.basics.days import DAY
from lifecycle.contract.core import mail
from lifecycle.contract.core.calendar import period_from
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.journal import FiguresAnnounced
from lifecycle.contract.core.state import LIVE
from lifecycle.contract.core.step import Step
from lifecycle.terms.procedures import AdjustmentNotice

Changes = dict[date, dict[str, tuple[str, str]]]  # by day: each setting's old and new value


def _changes(step: Step, rule: AdjustmentNotice) -> Changes:
    """A setting's first value is no change: the bills that needed it have waited."""
    key = ("changes of figures", step.terms.effective)
    if key not in step.rules.memo:
        found: Changes = {}
        for name in rule.settings:
            values = {date.min: step.terms.settings[name].default} | dict(step.rules.settings.get(name, ()))
            for (_, old), (since, new) in pairwise(values.items()):
                if old is not None and new is not None and old != new:
                    found.setdefault(since, {})[name] = (f"{Decimal(old):f}", f"{Decimal(new):f}")
        step.rules.memo[key] = dict(sorted(found.items()))
    changes: Changes = step.rules.memo[key]
    return changes


def _first_day(step: Step, since: date) -> date:
    """A bill goes by the settings as they stood when its whole period began."""
    return period_from(step, since - DAY).whole_end + DAY


def _is_to_come(step: Step, since: date) -> bool:
    contract, first_day = step.contract, _first_day(step, since)
    running = contract.metering.period_start or date.min
    return contract.opened < since and running <= first_day <= (contract.last_supply_day or date.max)


def to_announce(step: Step) -> list[FiguresAnnounced]:
    contract, rule, acts = step.contract, step.terms.adjustment_notice, []
    if rule is None or contract.state not in LIVE:
        return []
    for since, changed in _changes(step, rule).items():
        told = contract.figures_announced.get(since, {})
        new = {name: value for name, (_, value) in changed.items() if told.get(name) != value}
        if new and _is_to_come(step, since):
            acts.append(FiguresAnnounced(step.today, since, {name: changed[name][0] for name in new}, new))
    return acts


def announce(step: Step) -> None:
    for act in to_announce(step):
        step.act(act)
        announced(step, act)


def announced(step: Step, act: FiguresAnnounced) -> None:
    contract, rule = step.contract, step.terms.adjustment_notice
    told = {since: values for since, values in contract.figures_announced.items() if _is_to_come(step, since)}
    contract.figures_announced = told | {act.since: told.get(act.since, {}) | act.new}
    names = rule.settings if rule else {}
    changes = tuple(
        f"{names.get(name, name)}：（改定前）{act.old[name]} →（改定後）{new}"
        for name, new in act.new.items()
    )
    details = Details(summary=mail.summary(step), day=_first_day(step, act.since), changes=changes)
    mail.send(step, "revision", rule, details)
