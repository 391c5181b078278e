"""Which rules of a pack the scenarios exercise. A rule counts once it has decided a result or a refusal."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import NamedTuple

from lifecycle.contract.core.effects import Notice, Task
from lifecycle.contract.core.step import Refusal
from lifecycle.contract.events import BaseFact
from lifecycle.scenarios.format import Scenario
from lifecycle.scenarios.playing import InMemory, play, rulebook_of
from lifecycle.terms.differences import own_values
from lifecycle.terms.listing import rules_by_key
from lifecycle.terms.pack import Pack
from lifecycle.terms.rule import Rule
from lifecycle.terms.setting_uses import idle_settings

# The engine reads these all the time, to know when to wake. They count when what they time comes about.
_TIMERS = {
    "settings.reminder_days": {"payment_reminder"},
    "settings.warning_days": {"termination_warning", "approve_termination"},
    "settings.renewal_notice_days": {"renewal"},
    "settings.final_statement_days": {"final_statement"},
}


class RuleId(NamedTuple):
    """A rule is the same one from version `since` until a later version changes what it says."""

    key: str
    since: date


@dataclass(frozen=True)
class Unexercised:
    key: str
    since: date
    source: str


@dataclass(frozen=True)
class PackCoverage:
    pack: str
    rules: int
    unexercised: list[Unexercised]


def coverage(scenarios: list[Scenario]) -> list[PackCoverage]:
    """One report for each pack that the scenarios use."""
    packs: dict[Path, Pack] = {}
    ids: dict[int, dict[int, RuleId]] = {}
    exercised: dict[Path, set[RuleId]] = {}
    for scenario in scenarios:
        pack, folder = scenario.pack, scenario.pack.folder.resolve()
        packs.setdefault(folder, pack)
        if id(pack) not in ids:
            ids[id(pack)] = {id(rule): rule_id for rule_id, rule, _ in _rules_of(pack)}
        stage = _Listening(scenario, ids[id(pack)], exercised.setdefault(folder, set()))
        play(scenario, rules=stage.rules, stage=stage)
    return [_report(pack, exercised[folder]) for folder, pack in packs.items()]


def _report(pack: Pack, exercised: set[RuleId]) -> PackCoverage:
    rules = {rule_id: rule for rule_id, rule, is_idle in _rules_of(pack) if not is_idle}
    missed = [Unexercised(*each, rule.source) for each, rule in rules.items() if each not in exercised]
    return PackCoverage(pack.name, len(rules), missed)


def _rules_of(pack: Pack) -> Iterator[tuple[RuleId, Rule, bool]]:
    """Every rule of every version, and whether it is a setting that the version never consults."""
    earlier: dict[str, tuple[RuleId, dict[str, object]]] = {}
    for version in pack.versions:
        idle, present = {f"settings.{name}" for name in idle_settings(version)}, {}
        for key, rule in rules_by_key(version).items():
            says = {name: value for name, value in own_values(rule).items() if name not in Rule.model_fields}
            inherited = key in earlier and earlier[key][1] == says
            present[key] = earlier[key] if inherited else (RuleId(key, version.effective), says)
            yield present[key][0], rule, key in idle
        earlier = present


class _Listening(InMemory):
    """Hears the rules that each step uses, and keeps those that its outcome bears out."""

    def __init__(self, scenario: Scenario, ids: dict[int, RuleId], exercised: set[RuleId]) -> None:
        self._heard: list[Rule] = []
        self._ids, self._exercised = ids, exercised
        super().__init__(rulebook_of(scenario, self._heard.append))

    def record(self, fact: BaseFact, today: date) -> None:
        heard, effects = len(self._heard), len(self.effects)
        try:
            super().record(fact, today)
        except Refusal as refusal:
            # Of all that was checked on the way, only the rule that the refusal cites decided it.
            cited = [rule for rule in self._heard[heard:][-1:] if refusal.source.startswith(rule.source)]
            self._exercised |= {self._ids[id(rule)] for rule in cited if id(rule) in self._ids}
            del self._heard[heard:]
            raise
        self._keep_heard(heard, effects)

    def run(self, today: date) -> None:
        heard, effects = len(self._heard), len(self.effects)
        super().run(today)
        self._keep_heard(heard, effects)

    def _keep_heard(self, first_rule: int, first_effect: int) -> None:
        effects = self.effects[first_effect:]
        came_about: set[str] = {e.kind for e in effects if isinstance(e, Notice)}
        came_about |= {e.code for e in effects if isinstance(e, Task)}
        for rule in self._heard[first_rule:]:
            rule_id = self._ids.get(id(rule))  # national rules are no part of a pack
            if rule_id and (rule_id.key not in _TIMERS or _TIMERS[rule_id.key] & came_about):
                self._exercised.add(rule_id)
        del self._heard[first_rule:]
