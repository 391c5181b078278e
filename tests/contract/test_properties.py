"""What must hold after every step of any life, however odd."""

import os
from datetime import timedelta

import pytest

from lifecycle.contract import engine
from lifecycle.contract.core.effects import Entry, Invoice, Notice
from lifecycle.contract.core.journal import NoticeGiven, SupplyCut
from lifecycle.contract.events.joining.notice_dispatched import NoticeDispatched
from lifecycle.office.reports.verifying import replay_faults
from lifecycle.scenarios.format import Event, Scenario
from lifecycle.scenarios.playing import play
from tests.contract.lives import Life

LIVES = int(os.environ.get("LIFECYCLE_LIVES", "100"))
seeds = pytest.mark.parametrize("seed", range(LIVES))


def assert_ledger_balances(stage):
    account = stage.contract.account
    entries = [effect for effect in stage.effects if isinstance(effect, Entry)]
    owed = sum(each.unpaid for each in account.receivables) + sum(item.unowed for item in account.waiting)
    assert sum(e.yen for e in entries if e.kind != "deposit") == account.balance == owed - account.credit
    assert sum(e.yen for e in entries if e.kind.startswith("deposit")) == account.deposit
    assert account.credit >= 0 and all(each.unpaid or each.written_off for each in account.receivables)
    assert all(each.unpaid == sum(line.unpaid for line in each.lines) for each in account.receivables)
    assert not (account.credit and account.receivables)
    numbers = [effect.number for effect in stage.effects if isinstance(effect, Invoice)]
    assert len(set(numbers)) == len(numbers)


def assert_supply_was_never_cut_on_short_notice(stage):
    given = {entry.number: entry.item for entry in stage.journal if isinstance(entry.item, NoticeGiven)}
    sent = {e.item.notice: e.item.date for e in stage.journal if isinstance(e.item, NoticeDispatched)}
    for cut in (entry.item for entry in stage.journal if isinstance(entry.item, SupplyCut)):
        assert cut.last_day >= given[cut.notice].date
        if given[cut.notice].cause != "vacancy":
            assert cut.last_day >= sent[f"termination_warning#{cut.notice}"] + timedelta(days=15)


@seeds
def test_the_ledger_balances_and_replay_gives_the_snapshot(seed):
    life = Life(seed)
    stage, replayed_at = life.stage, 0
    for _ in life.steps():
        assert_ledger_balances(stage)
        if len(stage.journal) > replayed_at:
            assert list(replay_faults(*stage.ending(), life.rules)) == []
            replayed_at = len(stage.journal)
    assert list(replay_faults(*stage.ending(), life.rules)) == []
    assert_supply_was_never_cut_on_short_notice(stage)
    again = engine.run(stage.contract, rules=life.rules, today=life.today)
    assert (again.contract, again.effects, again.journal) == (stage.contract, [], [])


@pytest.mark.parametrize("seed", range(LIVES // 2))
def test_jumping_from_due_day_to_due_day_equals_running_every_day(seed):
    life = Life(seed)
    for _ in life.steps():
        pass
    events = [Event(*event) for event in life.events]
    scenario = Scenario("", "", 1, life.rules.pack, False, {}, {}, events, life.today, None)
    daily = play(scenario, rules=life.rules, every_day=True)
    assert daily.contract == life.stage.contract
    assert daily.history.effects == life.stage.effects


def test_the_lives_reach_the_corners_that_the_properties_are_about():
    seen = set()
    for life in map(Life, range(60)):
        for _ in life.steps():
            seen.add(life.stage.contract.state)
        seen |= {entry.type for entry in life.stage.journal}
        seen |= {effect.kind for effect in life.stage.effects if isinstance(effect, Entry | Notice)}
    assert {
        "supply_cut",
        "termination_withdrawn",
        "correction",
        "late_interest",
        "electricity",
        "closed",
    } <= seen
