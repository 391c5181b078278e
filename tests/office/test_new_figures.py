"""Customers hear beforehand of figures and instalments, where the pack says so."""

import pytest

from tests.desk import ENEOS

ECOLOG = {**ENEOS, "plan": "standard", "supply_start": "2024-04-10"}


@pytest.fixture
def ecolog(desk):
    desk.office.set_setting("ecolog", "fuel_coefficient", "1.0")
    desk.record("adopt", pack="ecolog", **ECOLOG)
    return desk.on("2024-09-20").work_through("2024-09-20")


def change(desk, name, value):
    desk.office.set_setting("ecolog", name, value, since=desk.now.date().replace(month=10, day=1))


def test_a_new_figure_is_announced_once_with_the_reading_day_from_which_it_applies(ecolog):
    change(ecolog, "fuel_coefficient", "1.2")
    [letter] = ecolog.work_through("2024-09-20").postbox.of_kind("revision")
    assert "燃料費調整適用係数：（改定前）1.0 →（改定後）1.2" in letter.body
    assert "実施日：2024年10月10日" in letter.body
    ecolog.on("2024-10-12").record("change_details", date="2024-09-15")  # a replay
    assert len(ecolog.work_through("2024-10-13").postbox.of_kind("revision")) == 1


def test_a_figure_that_is_changed_again_is_announced_again(ecolog):
    for value in ("1.2", "1.3"):
        change(ecolog, "fuel_coefficient", value)
        ecolog.work_through("2024-09-20")
    assert "1.0 →（改定後）1.3" in ecolog.postbox.of_kind("revision")[1].body


def test_a_first_value_another_setting_and_a_customer_who_leaves_need_no_notice(ecolog):
    ecolog.office.set_setting("ecolog", "capacity_per_kw", "100")
    change(ecolog, "reminder_days", 10)
    ecolog.work_through("2024-09-21").record("cancel", end="2024-10-09")
    change(ecolog, "fuel_coefficient", "1.2")
    assert ecolog.work_through("2024-10-02").postbox.of_kind("revision") == []


def test_instalments_are_announced_with_their_month_and_number(ecolog):
    ecolog.record("spread_adjustment", adjustment="procurement", month="2024-10", bills=3)
    [letter] = ecolog.deliver().postbox.of_kind("details_change")
    assert "2024年10月分の調達調整費は、その月から3回の料金に" in letter.body
