from datetime import date
from pathlib import Path

import pytest
import yaml

from lifecycle import Deployment
from lifecycle.scenarios.coverage import coverage
from lifecycle.scenarios.format import ScenarioReader
from lifecycle.terms.loading import pack_names
from tests.fifth import DEARER, HOME, add_version, deployment_in

ADOPT = {"date": "2025-06-01", "type": "adopt", **HOME}
JUNE = {"date": "2025-07-01", "type": "usage", "from": "2025-06-01", "to": "2025-06-30", "kwh": 260}


@pytest.fixture
def home(tmp_path):
    return deployment_in(tmp_path)


def report_of(home, *files):
    reader = ScenarioReader(Deployment.load(home))
    [report] = coverage([scenario for file in files for scenario in reader.read(file)])
    return report


def missed(home, *events, pack="kakuu", **more):
    file = home / "one.yaml"
    file.write_text(yaml.safe_dump({"pack": pack, "events": list(events), **more}))
    return {rule.key for rule in report_of(home, file).unexercised}


def test_the_scenarios_exercise_every_rule_of_the_shipped_packs():
    reader, files = ScenarioReader(), sorted(Path(__file__).parent.rglob("*.yaml"))
    reports = coverage([scenario for file in files for scenario in reader.read(file)])
    assert {report.pack: report.unexercised for report in reports} == {name: [] for name in pack_names()}


def test_a_held_bill_exercises_no_tariff_and_an_issued_one_does(home):
    assert "tariffs.everyday" in missed(home, ADOPT, until="2025-07-01")
    assert "tariffs.everyday" not in missed(home, ADOPT, JUNE)


def test_a_setting_that_times_a_notice_counts_once_the_notice_goes(home):
    assert "settings.reminder_days" in missed(home, ADOPT, JUNE, until="2025-07-28")
    assert "settings.reminder_days" not in missed(home, ADOPT, JUNE, until="2025-07-29")


def test_a_refusal_exercises_only_the_rule_that_it_cites(home):
    left = missed(home, ADOPT | {"amperes": 10})
    assert "capacities.home" not in left
    assert {"plans.everyday", "service_area"} <= left


def test_settings_that_the_pack_can_never_consult_do_not_count(home):
    left = missed(home, ADOPT)
    assert not {"settings.campaigns", "settings.subsidy", "settings.due_days"} & left
    assert "settings.postal_days" in left


def test_a_campaign_counts_when_its_discount_is_given(home):
    add_version(
        home,
        '[campaigns.hello]\nclause = "x"\nname = "x"\n[discounts.hello]\nclause = "x"\nyen = 1',
        effective="2025-01-15",
    )
    assert "campaigns.hello" in missed(home, ADOPT)
    assert "campaigns.hello" not in missed(home, ADOPT, JUNE)


def test_a_later_version_adds_only_the_rules_that_it_changes(home):
    files = sorted((home / "scenarios").iterdir())
    before = report_of(home, *files)
    add_version(home, DEARER + '[formation]\nclause = "約款 第2条の2"', effective="2028-01-01")
    after = report_of(home, *files)
    assert (before.unexercised, after.rules) == ([], before.rules + 1)
    assert [(rule.key, rule.since) for rule in after.unexercised] == [("tariffs.everyday", date(2028, 1, 1))]
