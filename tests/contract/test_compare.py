from datetime import date

import pytest
import yaml

from lifecycle import Deployment
from lifecycle.contract.reports.compare import compare
from lifecycle.scenarios.format import ScenarioReader
from lifecycle.scenarios.playing import play
from tests.desk import FUEL
from tests.fifth import DEARER, HOME, add_version, deployment_in

ADOPT = {"date": "2025-04-01", "type": "adopt", **HOME}
# 12 kWh a day. April 2025 has 8 days of weekend, and May 9.
APRIL = {
    "date": "2025-05-01",
    "type": "usage",
    "from": "2025-04-01",
    "to": "2025-04-30",
    "profile": [0.25] * 48,
}
MAY = APRIL | {"date": "2025-06-01", "from": "2025-05-01", "to": "2025-05-31"}


@pytest.fixture
def home(tmp_path):
    return deployment_in(tmp_path)


def played(home, *events, pack="kakuu", **more):
    (home / "one.yaml").write_text(yaml.safe_dump({"pack": pack, "events": list(events), **more}))
    [scenario] = ScenarioReader(Deployment.load(home)).read(home / "one.yaml")
    return play(scenario), scenario.until


def compared(home, *events, periods=12, **more):
    life, today = played(home, *events, **more)
    found = compare(life.contract, life.history, rules=life.rules, today=today, periods=periods)
    return {plan.plan: plan for plan in found.plans}, found.not_open


def test_each_plan_is_priced_on_the_same_usage_with_the_options_that_carry_over(home):
    plans, _ = compared(home, ADOPT | {"options": ["paperless"]}, APRIL, MAY)
    # 1,000 + 5,600 + 160 × 33 − 110 + 1,256, and 1,000 + 5,600 + 172 × 33 − 110 + 1,480.
    assert plans["everyday"].bills == (13026, 13646)
    # 900 + 264 × 34 + 96 × 22 + 1,256, and 900 + 264 × 34 + 108 × 22 + 1,480.
    assert plans["weekend"].bills == (13244, 13732)
    assert list(plans) == ["everyday", "weekend"]
    assert plans["weekend"].options_lost == ("paperless",)
    assert "スマートメーター" in plans["weekend"].requirement


def test_only_the_last_periods_count_and_at_the_prices_that_a_change_would_bring(home):
    add_version(home, DEARER, effective="2025-07-01")
    plans, _ = compared(home, ADOPT, APRIL, MAY, periods=1)
    assert plans["everyday"].bills == (1000 + 5600 + 6106 + 1480,)


def test_a_plan_with_bands_cannot_be_priced_on_a_total(home):
    plans, _ = compared(home, ADOPT, {**APRIL, "profile": None, "kwh": 100})
    assert plans["weekend"].yen is None
    assert "合計値だけ" in plans["weekend"].unpriced


def test_the_first_free_day_is_the_one_on_which_a_real_request_stops_costing(home):
    weekend = compared(home, ADOPT, APRIL, MAY)[0]["weekend"]
    assert (weekend.now.starts, weekend.now.fee) == (date(2025, 7, 1), 2000)
    # The minimum term ends on 1 August, so the change must start in September.
    assert (weekend.free.asked, weekend.free.starts) == (date(2025, 7, 16), date(2025, 9, 1))
    for day, fees in (("2025-07-15", [2000]), ("2025-07-16", [])):
        life, _ = played(
            home, ADOPT, {"date": day, "type": "change_plan", "plan": "weekend"}, until="2025-09-01"
        )
        assert [e.yen for e in life.history.effects if getattr(e, "kind", "") == "cancellation_fee"] == fees


def test_a_lock_refuses_now_and_moves_the_free_day(home):
    plans, _ = compared(home, ADOPT | {"plan": "weekend", "supply_start": "2025-04-01"})
    assert "2025-06-30 まで" in plans["everyday"].now.refused
    assert plans["everyday"].free.asked == date(2025, 5, 16)


def test_a_free_window_years_ahead_is_found(home):
    adopt = {**ADOPT, "plan": "standard", "area": "tohoku", "reading_day": 10, "supply_start": "2024-04-10"}
    plans, not_open = compared(home, adopt, pack="ecolog")
    # Months 36 and 37 are March and April 2027. The day after February's reading leads to March's.
    assert (plans["e_lighting"].now.fee, plans["e_lighting"].free.asked) == (3850, date(2027, 2, 11))
    assert set(not_open) == {"power", "e_power", "hiho_power", "epark_power"}


def test_plans_of_other_areas_and_sizes_are_not_offered(home):
    adopt = {
        "date": "2024-11-10",
        "type": "adopt",
        "plan": "tokyo_v",
        "amperes": 30,
        "reading_day": 10,
        "supply_start": "2024-05-10",
        "options": ["two_year"],
    }
    usage = {"date": "2024-12-10", "type": "usage", "from": "2024-11-10", "to": "2024-12-09", "kwh": 260}
    plans, not_open = compared(home, adopt, usage, pack="eneos", market=FUEL)
    assert set(not_open) == {"tokyo_a", "tokyo_power", "tokyo_self_consumption"}  # 5 A, kW and kVA
    assert all(name.startswith("tokyo_") for name in plans)
    life, _ = played(home, adopt, usage, pack="eneos", market=FUEL)
    assert plans["tokyo_v"].yen == life.contract.account.balance > 0


def test_a_closed_plan_is_kept_and_adopted_but_not_applied_for_or_changed_to(home):
    add_version(
        home, "[plans.weekend]\nclosed = true\n[options.paperless]\nclosed = true", effective="2025-03-01"
    )
    assert "受付を終了" in compared(home, ADOPT)[1]["weekend"]
    apply = {
        "date": "2025-04-01",
        "type": "apply",
        "plan": "weekend",
        "area": "kyushu",
        "amperes": 30,
        "reading_day": 1,
    }
    change = {"date": "2025-04-02", "type": "change_plan", "plan": "weekend"}
    option = {"date": "2025-04-02", "type": "add_option", "option": "paperless"}
    life, _ = played(home, apply, ADOPT, change, option)
    assert [each.fact.type for each in life.refused] == ["apply", "change_plan", "add_option"]
    resize = {"date": "2025-04-02", "type": "change_capacity", "amperes": 50}
    assert played(home, ADOPT | {"plan": "weekend"}, resize)[0].refused == []
