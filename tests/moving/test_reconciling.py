"""The old system's bills against ours."""

import sys
from random import Random

import pytest

from lifecycle import BackOffice, InputError
from lifecycle.cli import main
from tests.moving import seeded

PERIOD = "2024-11-10,2024-12-09"


def test_each_seeded_cause_is_found_and_nothing_else(tmp_path):
    with BackOffice(f"sqlite:///{tmp_path}/book.db") as office:
        causes = seeded.seed(office, 120, Random(1))
        found = seeded.confusion(office, causes, tmp_path / "old.csv", with_fuel=True)
        assert found == {(cause, cause): 12 for cause in seeded.CAUSES}


@pytest.fixture
def yen(shadow):
    """Of the bills of C200, C300 and C400, each for so many kWh. HELD has no usage."""
    shadow.adopt("HELD")
    for kwh in (200, 300, 400):
        shadow.on("2024-11-10").adopt(f"C{kwh}")
    for kwh in (200, 300, 400):
        shadow.on("2024-12-10").record(
            "usage", f"C{kwh}", kwh=kwh, **{"from": "2024-11-10", "to": "2024-12-09"}
        )
    shadow.office.run()
    return {kwh: shadow.office.contract(f"C{kwh}").balance for kwh in (200, 300, 400)}


def causes(office, file):
    return {
        each.contract: cause for cause, group in office.reconcile(file).by_cause.items() for each in group
    }


def test_a_shift_of_the_unit_is_named_only_when_several_bills_show_it(shadow, yen, table):
    rows = [f"C{kwh},{PERIOD},{yen[kwh] + kwh // 2}" for kwh in yen]
    assert set(causes(shadow.office, table("contract,from,to,yen", *rows)).values()) == {"fuel_unit"}
    found = causes(shadow.office, table("contract,from,to,yen", *rows[:2]))
    assert found == {"C200": "unexplained", "C300": "unexplained", "C400": "not_in_file"}


def test_kwh_that_cannot_account_for_the_yen_are_not_blamed(shadow, yen, table):
    rows = [f"C200,{PERIOD},201,{yen[200] + 5000}", f"C300,{PERIOD},310,{yen[300] - 300}"]
    file = table("契約番号,開始日,終了日,使用量,請求額", *rows, f"C400,{PERIOD},410,{yen[400] + 380}")
    assert causes(shadow.office, file) == {"C200": "unexplained", "C300": "unexplained", "C400": "kwh"}


def test_the_command_lists_what_only_one_side_has(shadow, yen, table, tmp_path, monkeypatch, capsys):
    rows = [f"C{kwh},2024-11-10,2024-12-10,{yen[kwh]}" for kwh in yen]  # through the closing reading day
    file, out = (
        table("contract,from,to,yen", *rows, f"HELD,{PERIOD},7000", f"X,{PERIOD},900"),
        tmp_path / "out.csv",
    )
    monkeypatch.setattr(
        sys, "argv", ["lifecycle", "reconcile", str(file), "--out", str(out), "--db", shadow.database]
    )
    with pytest.raises(SystemExit, match="1"):
        main()
    assert "3 of 5 bills agree" in capsys.readouterr().out
    _, held, unknown = out.read_text(encoding="utf-8").splitlines()
    assert held.startswith(f"not_billed,HELD,{PERIOD},7000,,7000,5,") and "使用量" in held
    assert unknown == f"unknown_contract,X,{PERIOD},900,,900,6,"


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([], "no row below the headings"),
        ([f"C1,{PERIOD},"], "old.csv:2: yen: is empty"),
        (["C1,2024-12-09,2024-11-10,5"], "old.csv:2: to"),
        ([f"C1,{PERIOD},5", f"C1,{PERIOD},6"], "old.csv:3: from: line 2 is for the same"),
    ],
)
def test_a_bad_row_is_named(tmp_desk, table, rows, cause):
    with pytest.raises(InputError, match=cause):
        tmp_desk.office.reconcile(table("contract,from,to,yen", *rows))
