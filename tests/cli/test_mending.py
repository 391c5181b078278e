"""A day of slips in a new deployment, through the command line."""

import json
import sys

import pytest

from lifecycle.cli import main

PLAN = "plan=tokyo_v amperes=30 reading_day=10 supply_start=2024-04-15"


@pytest.fixture
def lifecycle(tmp_path, monkeypatch, capsys):
    """Gives a command's exit status, its output and its errors."""
    monkeypatch.chdir(tmp_path)

    def run(line, file=""):
        (tmp_path / "file.csv").write_text(file)
        monkeypatch.setattr(sys, "argv", ["lifecycle", *line.split()])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capsys.readouterr()

    assert run("init .")[0] == 0
    return run


def test_a_fuel_price_ten_times_its_neighbours_is_queried_and_can_be_taken_back(lifecycle):
    lifecycle("sample --contracts 1")
    before, slip = (
        lifecycle("figures list fuel/2024-08")[1],
        "month,crude,lng,coal\n2024-08,78000,930000,22500\n",
    )
    status, _, errors = lifecycle("import market file.csv", slip)
    assert (status, "file.csv:2: fuel/2024-08: lng is 930,000" in errors) == (1, True)
    assert lifecycle("import market file.csv --force", slip)[0] == 0
    assert [each["kind"] for each in json.loads(lifecycle("imports --json")[1])] == ["market"]
    assert "import 1 (market, file.csv) is undone" in lifecycle("undo")[1]
    assert (lifecycle("figures list fuel/2024-08")[1], lifecycle("undo 1")[0], lifecycle("undo")[0]) == (
        before,
        1,
        2,
    )
    assert [lifecycle("figures withdraw fuel/2024-08")[0] for _ in range(2)] == [0, 2]
    assert (
        lifecycle("import market file.csv", "month,pack,formula,fuel_unit\n2024-08,eneos,tokio,1\n")[0] == 2
    )


def test_an_impossible_reading_is_shown_held_and_released(lifecycle):
    lifecycle("sample --contracts 20")
    lifecycle(f"record C adopt --pack eneos date=2024-11-10 {PLAN}")
    reading = "contract,from,to,kwh\nC,2024-11-10,2024-12-09,99999\n"
    assert "電気料金（2024年12月分）" in lifecycle("quote C usage from=2024-11-10 to=2024-12-09 kwh=260")[1]
    assert "outlier, held: C from 2024-11-10" in lifecycle("import usage file.csv --check", reading)[1]
    _, printed, errors = lifecycle("import usage file.csv --check --json", reading)
    assert (list(json.loads(printed)), "1 impossible_usage" in errors) == (["rows", "errors"], True)

    lifecycle("import usage file.csv", reading)
    assert "to bill: 20," in lifecycle("run --dry-run")[1]
    assert json.loads(lifecycle("run --dry-run --json")[1])["held"] == {"impossible_usage": 1}
    lifecycle("run")
    assert "99,999kWh" in lifecycle("bills held")[1]
    assert (lifecycle("bills release")[0], lifecycle("bills release --all")[1]) == (
        2,
        "0 released, 1 still held\n",
    )
    assert lifecycle("bills release C")[1] == "1 released, 0 still held\n"
    assert "to bill: 1," in lifecycle("run --dry-run")[1]
