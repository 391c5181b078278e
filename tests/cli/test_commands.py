import json
import shutil
import subprocess
import sys

import pytest

from lifecycle.basics.data import shipped
from lifecycle.cli import main

SCENARIO = """\
name: a late payment
pack: eo
events:
  - {date: 2024-09-01, type: adopt, plan: standard, reading_day: 20, supply_start: 2024-08-20}
  - {date: 2024-10-01, type: invoice, yen: 10000, due: 2024-10-31}
  - {date: 2024-11-11, type: payment, yen: 10000}
  - {date: 2024-11-12, type: resume}
expect:
  charges: {late_interest: 39}
  refused: [{code: wrong_state}]
"""
ADOPT = "record C1 adopt --pack eneos plan=tokyo_v amperes=30 reading_day=10 supply_start=2024-04-15"


@pytest.fixture
def lifecycle(tmp_path, monkeypatch, capsys):
    """Runs a command in an empty folder, and gives its exit status and all that it printed."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "story.yaml").write_text(SCENARIO)

    def run(line):
        monkeypatch.setattr(sys, "argv", ["lifecycle", *line.split()])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, "".join(capsys.readouterr())

    return run


def test_simulate_prints_a_timeline_or_json_and_a_refusal_is_no_failure(lifecycle):
    status, timeline = lifecycle("simulate story.yaml")
    assert status == 0 and "¥10,000 × 14.5% × 10日 (11/1–11/10) ÷ 365 = 39.72…, 切り捨て" in timeline
    result = json.loads(lifecycle("simulate story.yaml --json")[1])
    assert result["charges"][1] | {"working": ""} == {
        "date": "2024-11-11",
        "kind": "late_interest",
        "yen": 39,
        "source": "約款 第30条・一部仮定 (eo, 2024-08-01)",
        "working": "",
    }


@pytest.mark.parametrize(
    ("old", "new", "row"),
    [
        ("late_interest: 39", "late_interest: 40", ["charges.late_interest", "40", "39"]),
        ("charges: {late_interest: 39}", "state: null", ["state", "null", "active"]),
        (
            "charges: {late_interest: 39}",
            "invoices: [{yen: 1}]",
            ["invoices", "{yen:", "1}", "[{yen:", "10000}]"],
        ),
        ("  refused: [{code: wrong_state}]\n", "", ["refused", "[]"]),
    ],
)
def test_a_failure_shows_expected_beside_actual(lifecycle, tmp_path, old, new, row):
    assert lifecycle("test .") == (0, "1 passed, 0 failed\n")
    (tmp_path / "story.yaml").write_text(SCENARIO.replace(old, new))
    status, printed = lifecycle("test story.yaml")
    assert status == 1 and any(line.split()[: len(row)] == row for line in printed.splitlines())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("yen: 10000}", "yen: lots}", "story.yaml:6: events.2.yen: "),
        ("yen: 10000}", "yen: 1, yen: 2}", "story.yaml:6: the key 'yen' is given twice"),
        ("2024-11-11", "2100-01-01", "story.yaml:6: events.2.date: 2100-01-01 is outside"),
        ("2024-11-11", "2024-02-30", "story.yaml:6: events.2.date: "),
        ("2024-11-11", "2024-11-11, recorded: 2024-11-10", "story.yaml:6: events.2.recorded: "),
        ("type: resume", "type: restart", "story.yaml:7: events.3.type: 'restart' is not"),
        ("late_interest: 39", "tip: 39", "story.yaml:9: expect.charges.tip: "),
        ("pack: eo", "pack: nobody", "story.yaml:2: pack: no pack is called"),
        ("pack: eo", "pack: eo\nsettings: {colour: 1}", "story.yaml:3: settings.colour: eo has no such"),
        ("pack: eo", "pack: eo\nsettings: {due_days: -1}", "story.yaml:3: settings.due_days: "),
        ("pack: eo", "pack: eo\nx: " + "[" * 17 + "]" * 17, "story.yaml:3: nested deeper than"),
        ("pack: eo", "pack: eo\nx: " + "[" * 100_000, "story.yaml:3: "),
        ("pack: eo", "pack: &a [*a]", "past the limit"),
        ("pack: eo", "pack: [eo", "not valid YAML"),
        ("  charges", "\tcharges", "indented with spaces"),
        (SCENARIO, "", "there is no scenario"),
        (SCENARIO, "- 1", "a scenario is a mapping"),
    ],
    ids=lambda value: value[:30],
)
def test_an_unusable_scenario_names_file_line_field_and_cause(lifecycle, tmp_path, old, new, message):
    (tmp_path / "story.yaml").write_text(SCENARIO.replace(old, new))
    status, printed = lifecycle("simulate story.yaml")
    assert status == 2 and message in printed


def test_a_wide_or_unbreakable_space_after_a_colon_is_a_space(lifecycle, tmp_path):
    typed = SCENARIO.replace("pack: ", "pack:\u3000").replace("yen: ", "yen:\u00a0")
    (tmp_path / "story.yaml").write_text(typed, encoding="utf-16")
    assert lifecycle("test story.yaml") == (0, "1 passed, 0 failed\n")


def test_a_contract_is_recorded_quoted_shown_and_explained(lifecycle):
    assert lifecycle(ADOPT + " date=2024-09-01 options=[two_year]")[0] == 0
    quoted = json.loads(lifecycle("quote C1 switch_out date=2024-09-02 new_start=2024-10-01 --json")[1])
    assert (quoted["state"], quoted["balance"]) == ("terminated", 1100)
    assert json.loads(lifecycle("show C1 --json")[1])["state"] == "active"
    assert "2026-04-09" in lifecycle("explain C1 discount_term_end")[1]
    assert "tokyo_v" in lifecycle("show C1")[1]
    assert lifecycle("record C1 resume")[0] == 1
    assert json.loads(lifecycle("record C1 resume --json")[1])["refused"]["code"] == "wrong_state"
    assert "missing_usage" in lifecycle("run")[1] + lifecycle("tasks")[1]
    assert lifecycle("verify") == (0, "1 contracts checked, 0 faults\n")


@pytest.mark.parametrize(
    "line",
    [
        "run --today 2024-01-01",
        "run --today tomorrow",
        "run --db nonsense",
        "run --db sqlite:///story.yaml",
        "run --db sqlite:///no/such/folder.db",
        "run --home nowhere",
        "show nobody",
        "record C1 payment 100",
        "simulate missing.yaml",
        "rules show nobody",
        "scheduler --at 25:00",
    ],
)
def test_unusable_input_exits_with_2_and_a_message(lifecycle, line):
    status, printed = lifecycle(line)
    assert status == 2 and printed.strip()


@pytest.mark.parametrize(
    ("line", "package", "extra"),
    [("serve", "uvicorn", "web"), ("worker", "procrastinate", "postgres"), ("letters print", "typst", "pdf")],
)
def test_a_command_names_the_extra_that_it_lacks(lifecycle, monkeypatch, line, package, extra):
    monkeypatch.setitem(sys.modules, package, None)
    status, printed = lifecycle(line)
    assert status == 2 and f"denki-lifecycle[{extra}]" in printed


def test_the_post_is_printed_and_confirmed_once(lifecycle, tmp_path):
    lifecycle("sample --contracts 1")
    lifecycle("run --today 2024-12-10")
    lifecycle("record S0000001 change_details contact=post")
    (file,) = json.loads(lifecycle("letters print --json")[1])["files"]
    assert (tmp_path / file).read_bytes().startswith(b"%PDF")
    assert json.loads(lifecycle("letters posted --json")[1])["dispatched"] > 0
    assert json.loads(lifecycle("letters posted --json")[1]) == {"dispatched": 0}


def test_a_sample_book_bills_every_contract_and_is_the_same_for_a_seed(lifecycle):
    exports = []
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        db = f"--db sqlite:///{name}.db"
        assert lifecycle(f"sample --contracts 40 --seed {seed} {db}")[0] == 0
        assert json.loads(lifecycle(f"{db} run --today 2024-12-10 --json")[1])["worked"] == 40
        assert json.loads(lifecycle(f"deliver --json {db}")[1])["sent"] == 40
        exports.append(lifecycle(f"export charges {db}")[1])
    assert exports[0] == exports[1] != exports[2]
    assert lifecycle(f"sample {db}")[0] == 1


def test_a_deployment_starts_with_its_own_book_and_settings(lifecycle, tmp_path):
    assert (lifecycle("init shop")[0], lifecycle("init shop")[0]) == (0, 1)
    with (tmp_path / "shop/lifecycle.toml").open("a") as file:
        file.write("[settings.eo]\ndue_days = 20\n")
    assert "due_days = 20\n" in lifecycle("settings eo --home shop")[1]
    assert "[from 2099-01-01: 25]" in lifecycle("settings eo due_days=25 --since 2099-01-01 --home shop")[1]
    assert (tmp_path / "shop/lifecycle.db").exists()


def test_rules_are_checked_and_shown_with_their_sources(lifecycle, tmp_path):
    assert lifecycle("rules check") == lifecycle(f"rules check {shipped('rules')}")
    assert lifecycle("rules check")[0] == 0
    assert "[late_interest]  約款 第30条\n    annual_rate = 0.145\n" in lifecycle("rules show eo")[1]
    terms = shutil.copytree(shipped("rules") / "eo", tmp_path / "greedy") / "2024-08-01/terms.toml"
    terms.write_bytes(terms.read_bytes().replace(b"0.145", b"0.147"))
    status, printed = lifecycle("rules check greedy")
    assert (
        status == 1
        and "terms.toml:" in printed
        and "late_interest.annual_rate: 0.147 is above 14.6%" in printed
    )


def test_the_demo_leaves_a_folder_that_is_not_its_own_alone(lifecycle, tmp_path):
    (tmp_path / "lifecycle.db").write_text("a real book")
    assert lifecycle("demo --out .")[0] == 1
    assert (tmp_path / "lifecycle.db").read_text() == "a real book"


def test_help_loads_nothing_heavy():
    code = (
        "import sys, lifecycle.cli; print(*{'sqlalchemy', 'pydantic', 'jinja2', 'rich'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.strip() == b""


def test_pytest_runs_a_retailers_own_scenario_files(pytester):
    pytester.makefile(".yaml", mine=f"{SCENARIO}---\n{SCENARIO.replace('39', '40')}", other="services: {}")
    result = pytester.runpytest_subprocess()
    result.assert_outcomes(passed=1, failed=1)
    result.stdout.fnmatch_lines(["*charges.late_interest*40*39*"])
