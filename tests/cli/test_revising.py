import json
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from lifecycle.cli import app
from tests.fifth import EXAMPLE


@pytest.fixture
def lifecycle(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(EXAMPLE, tmp_path / "home", ignore=shutil.ignore_patterns("*.db*")))

    def lifecycle(command, status=0):
        result = CliRunner().invoke(app, command.split(), catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result.output

    return lifecycle


def test_the_fifth_retailers_readme_works_as_it_says(lifecycle):
    lines = (EXAMPLE / "README.md").read_text(encoding="utf-8").splitlines()
    printed = "".join(
        lifecycle(line.removeprefix("lifecycle ")) for line in lines if line.startswith("lifecycle ")
    )
    assert "¥9,614 → ¥9,764 (+150)" in printed
    assert "1–2% more │█" in printed
    assert "is now published" in printed

    report = json.loads(lifecycle("rules impact kakuu --months 120 --csv out.csv --json"))
    assert (report["difference"], report["last_notice_day"]) == (150, "2030-03-15")
    heading, row = Path("out.csv").read_text(encoding="utf-8").splitlines()
    assert heading.startswith("\ufeffcontract,")
    assert row == "K1,everyday,active,1,9614,9764,150,2030-03-15,"
    assert json.loads(lifecycle("compare K1 --json"))["plans"][0]["yen"] == 9614
    assert json.loads(lifecycle("close-business kakuu --json"))["notices"]["sent"] == 1


def test_coverage_fails_and_lists_the_rules_left_out(lifecycle):
    assert "not exercised: [suspension]" in lifecycle("test scenarios/bills.yaml --coverage", status=1)


@pytest.mark.parametrize("sides", ["", "2030-04-01", "2029-01-01 2031-01-01", "2025-01-01 rules/kakuu"])
def test_diff_takes_days_and_folders(lifecycle, sides):
    found = json.loads(lifecycle(f"rules diff kakuu {sides} --json"))["differences"]
    assert [each["key"] for each in found] == ["tariffs.everyday", "tariffs.weekend", "plans.weekend"]


def test_compare_takes_a_scenario_file(lifecycle, tmp_path):
    first = (EXAMPLE / "scenarios" / "bills.yaml").read_text(encoding="utf-8").split("---")[0]
    (tmp_path / "home" / "scenarios" / "one.yaml").write_text(first, encoding="utf-8")
    assert "6,456" in lifecycle("compare scenarios/one.yaml")


def test_compare_shows_the_regulated_plan_beside_the_retailers_own(lifecycle):
    Path("one.yaml").write_text(
        """
        pack: eneos
        market: {fuel: {2024-07: {crude: 82043, lng: 93635, coal: 23209}}}
        events:
          - {date: 2024-11-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10,
             supply_start: 2024-04-10}
          - {date: 2024-12-10, type: usage, from: 2024-11-10, to: 2024-12-09, kwh: 260}
        """
    )
    [row] = [line for line in lifecycle("compare one.yaml").splitlines() if "従量電灯B" in line]
    assert row.split()[-2:] == ["8,868", "+217"]  # 140 kWh at 36.40, and not at 34.85
    assert json.loads(lifecycle("compare one.yaml --json"))["regulated"]["yen"] == 8868


def test_diff_and_impact_take_a_composed_discount_and_an_invoice_fee(lifecycle):
    Path("rules/kakuu/2030-04-01/revision.toml").write_text(
        "effective = 2030-04-01\ndraft = true\n"
        'tariffs.everyday.discounts = ["x"]\n'
        'invoice_fees.paper = { clause = "1", name = "x", yen = 220 }\n'
        '[discounts.x]\nclause = "1"\nname = "x"\n'
        'percent = 8\nof = ["energy"]\namount = [{ at_most = 100 }]\n'
    )
    lines = (EXAMPLE / "README.md").read_text(encoding="utf-8").splitlines()
    steps = [line.removeprefix("lifecycle ") for line in lines if line.startswith("lifecycle ")]
    printed = "".join(lifecycle(step) for step in steps if not step.startswith("rules publish"))
    assert "[{at_most: 100}]" in printed
    assert "¥9,614 → ¥9,734 (+120)" in printed
