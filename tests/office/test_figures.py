"""Nothing that contracts are worked by changes the past in silence."""

import shutil
from datetime import date

import pytest

from lifecycle import ConflictError
from lifecycle.basics.data import shipped
from lifecycle.office.setup.figures import accept_pack
from tests.desk import FUEL

# 935.25 + 120 × 29.80 + 140 × 34.85 − 260 × 6.33 = 7,744.45, and 260 × 3.49 = 907.4
BILL = 7744 + 907


def with_usage(desk):
    desk.on("2024-11-10").adopt()
    desk.on("2024-12-10").record("usage", **{"from": "2024-11-10", "to": "2024-12-09", "kwh": 260})
    return desk


def billed(desk):
    with_usage(desk).office.enter_market(FUEL)
    return desk.work_through("2024-12-10")


def test_a_held_bill_follows_by_itself_once_its_figure_comes(desk):
    with_usage(desk).work_through("2024-12-12")
    (task,) = desk.office.tasks()
    assert (task.code, "2024-07" in task.text, desk.charges("electricity")) == ("missing_figure", True, [])
    with pytest.raises(ConflictError, match="by itself"):
        desk.office.close_task(task.id)

    assert (desk.office.enter_market(FUEL), desk.office.enter_market(FUEL)) == (1, 0)
    desk.office.run()
    assert (desk.charges("electricity"), desk.office.tasks()) == ([("2024-12-10", BILL)], [])
    assert "2025-01-09" in desk.office.explain("C1", "invoice")[0].working  # from the reading day


def test_a_corrected_price_gives_a_corrected_invoice(desk):
    billed(desk).on("2024-12-15").office.enter_market(
        {"fuel": {"2024-07": {"crude": 82043, "lng": 93635, "coal": 24728}}}
    )
    assert desk.office.verify().awaiting_run == 1
    desk.work_through("2024-12-16")
    # The average rises by 1,000 to 52,500, so the unit is −6.15, and 7,744.45 + 260 × 0.18 = 7,791.25.
    assert [yen for _, yen in desk.charges("electricity")] == [BILL, -BILL, 7791 + 907]
    assert [yen for _, yen in desk.charges("invoice")] == [BILL, 47]
    assert (len(desk.postbox.of_kind("correction")), desk.office.verify().faults) == (1, ())


def test_an_imported_reading_calendar_moves_a_planned_start(desk):
    desk.record("apply", pack="eo", plan="standard", reading_day=10)
    desk.record("accept")
    desk.record("matched")
    desk.office.enter_market({"reading_dates": {"kansai": {10: ["2024-09-12"]}}})
    desk.office.run()
    assert desk.office.contract("C1").dates["supply_start"] == date(2024, 9, 12)


def test_a_setting_edited_in_the_file_holds_from_the_next_day(desk):
    desk.record("adopt", pack="eo", plan="standard", reading_day=10, supply_start="2024-08-10")
    desk.reopen(settings={"eo": {"due_days": 10}})
    dues = [desk.on(day).record("invoice", yen=1).effects[1].due for day in ("2024-09-01", "2024-09-02")]
    assert dues == [date(2024, 10, 1), date(2024, 9, 12)]
    assert desk.office.verify().faults == ()


def test_a_backdated_setting_posts_the_difference(desk):
    desk.record("apply", pack="eo", plan="standard", reading_day=10, route="move_in")
    desk.record("accept")
    desk.on("2024-09-05").office.set_setting("eo", "campaigns", False, since=date(2024, 1, 1))
    desk.work_through("2024-09-05")
    assert (desk.charges("admin_fee"), len(desk.postbox.of_kind("correction"))) == ([("2024-09-01", 3300)], 1)


@pytest.fixture
def edit(tmp_path):
    """Edits a deployment's own copy of a shipped pack."""
    version = tmp_path / "rules/eneos/2024-04-01"
    shutil.copytree(shipped("rules") / "eneos/2024-04-01", version)

    def replace(file, old, new):
        text = (version / file).read_text(encoding="utf-8")
        assert old in text
        (version / file).write_text(text.replace(old, new), encoding="utf-8")

    return replace


def test_editing_an_applied_version_stops_the_pack_until_it_is_accepted(desk, edit, tmp_path):
    billed(desk)
    edit("tariffs.toml", "34.85", "34.95")
    office = desk.on("2025-01-20").reopen(folder=tmp_path)
    assert "rules accept eneos" in office.run().blocked[0]
    assert [task.code for task in office.tasks()] == ["pack_edited"]
    assert office.verify().faults
    with pytest.raises(ConflictError):
        desk.record("payment", yen=1)

    with office.book.transaction(write=True, alone=True) as transaction:
        assert accept_pack(transaction, "eneos") == 1
    assert office.run().blocked == ()
    assert [yen for _, yen in desk.charges("electricity")] == [BILL, -BILL, BILL + 14]
    assert (office.verify().faults, office.tasks(code="pack_edited")) == ((), [])


def test_mending_a_citation_is_no_edit(desk, edit, tmp_path):
    billed(desk)
    edit("terms.toml", "供給条件 12", "供給条件 第12項")
    assert desk.reopen(folder=tmp_path).run().blocked == ()


@pytest.mark.parametrize(("effective", "blocked"), [("2024-12-10", True), ("2024-12-11", False)])
def test_a_new_version_may_not_start_in_the_past(desk, tmp_path, effective, blocked):
    billed(desk)
    (folder := tmp_path / "rules/eneos/next").mkdir(parents=True)
    (folder / "terms.toml").write_text(f"effective = {effective}\nslip_fee.yen = 660\n")
    assert bool(desk.reopen(folder=tmp_path).run().blocked) is blocked
    assert bool(desk.on("2024-12-12").office.run().blocked) is blocked
