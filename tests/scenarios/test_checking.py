"""An `expect` can fail, and a failure says why."""

import json

import pytest
from typer.testing import CliRunner

from lifecycle.cli import app
from lifecycle.scenarios.checking import check
from lifecycle.scenarios.format import ScenarioReader

INVOICED = """pack: eneos
events:
  - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-12-10, type: invoice, yen: 10000}
"""
HELD = INVOICED.replace("invoice, yen: 10000", "usage, from: 2024-11-10, to: 2024-12-09, kwh: 260")


@pytest.fixture
def file(tmp_path):
    return tmp_path / "case.yaml"


def failure(file, text):
    file.write_text(text, encoding="utf-8")
    [scenario] = ScenarioReader().read(file)
    return check(scenario)


def test_an_empty_list_expects_none_and_a_missing_key_expects_nothing(file):
    assert "yen: 10000" in failure(file, INVOICED + "expect: {invoices: []}")
    assert "kind: invoice" in failure(file, INVOICED + "expect: {notices: []}")
    assert failure(file, INVOICED + "expect: {bills: [], warnings: [], tasks: []}") is None


def test_a_failure_names_the_figure_that_held_its_bill(file):
    last_line = failure(file, HELD + "expect: {bills: [{kwh: 260}]}").splitlines()[-1]
    assert last_line.startswith("the bill from 2024-11-10 is held") and "2024-07" in last_line
    assert "held" not in failure(file, INVOICED + "expect: {balance: 1}")


@pytest.mark.parametrize("expect", ["", "expect: {}", "expect: {dates: {}}"])
def test_a_scenario_that_expects_nothing_is_reported(file, expect):
    file.write_text(f"{INVOICED}{expect}\n---\n{INVOICED}expect: {{refused: []}}", encoding="utf-8")
    told = CliRunner().invoke(app, ["test", str(file)]).stdout
    assert f"NO EXPECT {file}:1" in told and "1 with no expect" in told
    report = json.loads(CliRunner().invoke(app, ["test", str(file), "--json"]).stdout)
    assert [each["line"] for each in report["no_expect"]] == [1]


def test_pytest_warns_of_a_scenario_that_expects_nothing(pytester):
    pytester.makefile(".yaml", mine=INVOICED)
    pytester.runpytest_inprocess().stdout.fnmatch_lines(["*mine.yaml:1*has no `expect`*"])
