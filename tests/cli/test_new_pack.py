import pytest
from typer.testing import CliRunner

from lifecycle.cli import app

BILL = """
pack: mine
events:
  - {date: 2025-05-10, type: adopt, plan: standard, amperes: 30, reading_day: 10, supply_start: 2025-04-10}
  - {date: 2025-06-10, type: usage, from: 2025-05-10, to: 2025-06-09, kwh: 100}
expect: {bills: [{yen: 4198}]}  # 900 + 100 × 29, + 398
"""


@pytest.fixture
def lifecycle(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda command: CliRunner().invoke(app, command.split(), catch_exceptions=False)


def test_a_new_pack_is_checked_and_bills_at_once(lifecycle, tmp_path):
    (tmp_path / "bill.yaml").write_text(BILL, encoding="utf-8")
    for command in ("init .", "rules new mine --effective 2025-04-01", "rules check mine", "test bill.yaml"):
        assert lifecycle(command).exit_code == 0, command


def test_outside_a_deployment_it_says_how_to_check_the_folder(lifecycle):
    check = lifecycle("rules new mine").output.rpartition("lifecycle ")[2]
    assert lifecycle(check).output.startswith("mine: ok")
