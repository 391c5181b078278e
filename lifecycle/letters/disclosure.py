"""A pack's rules as plain tables, from which the templates word what a customer must be told."""

import re
from dataclasses import replace
from datetime import date
from typing import cast

from msgspec.structs import asdict
from pydantic import BaseModel

from lifecycle.basics.days import DAY, add_business_days
from lifecycle.basics.errors import InputError
from lifecycle.basics.grid import Area
from lifecycle.billing.describe import PriceSheet, describe_prices
from lifecycle.contract.core.calendar import takes_effect
from lifecycle.contract.core.effects import Summary
from lifecycle.contract.core.state import Contract
from lifecycle.contract.core.step import Step
from lifecycle.letters.markup import inert
from lifecycle.letters.sources import Sources, Table, prose
from lifecycle.terms.rule import FromSetting

PROCEDURES = (
    "title", "formation", "switch_start", "move_in", "holder_change", "plan_change",
    "cancellation", "revision", "termination", "suspension", "disclosure", "invoicing", "due_date",
    "late_interest", "admin_fee", "dunning_fee", "slip_fee", "documents", "evasion", "works", "deposit",
    "invoice_fees",
)  # fmt: skip


class _Reader:
    """Reads the terms in force on the notice's day, with every setting replaced by its value."""

    def __init__(self, sources: Sources) -> None:
        self.notice, self.day = sources.notice, sources.notice.date
        # Describing a rule does not exercise it, so a coverage listener must not hear of it.
        self.rules = replace(sources.rules, on_use=None) if sources.rules.on_use else sources.rules
        self.version = self.rules.pack.on(self.day)

    @property
    def summary(self) -> Summary:
        if self.notice.details.summary is None:
            raise InputError(f"a {self.notice.kind} notice carries no contract for its template to describe")
        return self.notice.details.summary

    def plain(self, node: object) -> object:
        match node:
            case FromSetting(setting=name):
                summary = self.notice.details.summary
                if summary and name in summary.settings:
                    return self.version.settings[name].parse(summary.settings[name])
                return self.rules.setting(name, self.day)
            case BaseModel():
                return self.table(node)
            case dict():
                return {key: self.plain(value) for key, value in node.items()}
            case tuple():
                return tuple(map(self.plain, node))
            case str():
                return inert(node)
        return node

    def table(self, rule: BaseModel) -> Table:
        return {name: self.plain(value) for name, value in rule}

    def plan_names(self, plans: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(inert(self.version.plans[name].name) for name in plans)

    def price_sheet(self) -> PriceSheet:
        summary = self.summary
        return describe_prices(
            version=self.version,
            plan=summary.plan,
            area=summary.area,
            options=summary.options,
            prices=summary.prices,
            rules=self.rules,
            capacity=summary.capacity,
            day=self.day,
        )

    def discount(self, name: str) -> str | None:
        text = self.price_sheet().discounts.get(name)
        return text and prose(text)


def terms(sources: Sources) -> Table:
    """The procedures: the same for all of a day's notices, unless a contract has its own settings."""
    summary = sources.notice.details.summary
    memo = {} if summary and summary.settings else sources.rules.memo
    key = ("terms for letters", sources.notice.date)
    if key not in memo:
        reader = _Reader(sources)
        national = reader.rules.pack.national
        statutory = national.statutory_rate(reader.day)
        memo[key] = {name: reader.plain(getattr(reader.version, name)) for name in PROCEDURES} | {
            "switching": {
                name: days for name, days in national.switching if name.endswith(("days", "exchange"))
            },
            "cooling_off_days": national.cooling_off.days,
            "statutory_rate": statutory and statutory.annual_rate,
        }
    table: Table = memo[key]
    return table


def contract(sources: Sources) -> Table:
    summary = _Reader(sources).summary
    hidden = ("plan", "prices", "options", "campaigns", "settings")
    shown = {name: value for name, value in asdict(summary).items() if name not in hidden}
    return shown | {"capacity": str(summary.capacity), "earliest_start": _earliest_start(sources, summary)}


def _earliest_start(sources: Sources, summary: Summary) -> date:
    """Of a switch, were it cleared on the notice's day."""
    day, rules = sources.notice.date, sources.rules
    lead = rules.pack.national.switching
    start = max(add_business_days(day, lead.business_days) + lead.calendar_days * DAY, summary.wanted or day)
    if not (rules.pack.on(day).switch_start.on_reading_day and summary.reading_day):
        return start
    step = Step(Contract(area=cast(Area, summary.area), reading_day=summary.reading_day), rules, day)
    return takes_effect(step, "reading_day_on_or_after", start)


def plan(sources: Sources) -> Table:
    """The plan, with the rules that it names in place of their names."""
    reader = _Reader(sources)
    version = reader.version
    rule = version.plans[reader.summary.plan]
    fee = version.cancellation_fees.get(rule.cancellation_fee or "")
    changes = fee.on_plan_change if fee else False
    return reader.table(rule) | {
        "term": reader.plain(version.terms.get(rule.term or "")),
        "minimum_term": reader.plain(version.terms.get(rule.minimum_term or "")),
        "cancellation_fee": reader.plain(fee),
        "fee_on_change_to": reader.plan_names(changes) if isinstance(changes, tuple) else (),
        "links": tuple(
            {"service": service, "becomes": link.becomes and reader.plan_names((link.becomes,))[0]}
            for service, link in rule.links.items()
        ),
    }


def prices(sources: Sources) -> Table:
    sheet = _Reader(sources).price_sheet()
    variation = tuple(map(prose, sheet.variation))
    # An adjustment's description opens with its name and closes with its cap, which is a key matter.
    briefs = filter(None, (re.fullmatch(r"(?P<name>.+?): .*。(?P<cap>.+。)", text) for text in variation))
    adjustments = [brief.groupdict() for brief in briefs]
    return {"charges": tuple(map(prose, sheet.charges)), "variation": variation, "adjustments": adjustments}


def options(sources: Sources) -> list[Table]:
    """Each option held. An add-on's `offer` is open only to those who take it before supply starts."""
    reader = _Reader(sources)
    summary, tables = reader.summary, []
    joining = reader.notice.kind in ("pre_contract", "contract")
    in_time = joining or reader.day < (summary.supply_start or date.max)
    for name in summary.options:
        rule = reader.version.options[name]
        offers = rule.add_on.offers if rule.add_on and in_time else ()
        offer = next(
            (each for each in offers if each.covers(applied=summary.applied, plan=summary.plan)), None
        )
        tables.append(reader.table(rule) | {"discount": reader.discount(name), "offer": reader.plain(offer)})
    return tables


def campaigns(sources: Sources) -> list[Table]:
    reader = _Reader(sources)
    offered = reader.rules.pack.on(reader.summary.applied).campaigns
    return [
        reader.table(offered[name]) | {"discount": reader.discount(name)} for name in reader.summary.campaigns
    ]
