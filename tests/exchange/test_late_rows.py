"""One contract's backdated rows share a replay, and end as they would have one by one."""

from datetime import date, timedelta

import pytest

from lifecycle.contract import correcting
from tests.exchange.clerk import errors_in
from tests.office.staff import Staff


@pytest.fixture
def replays(monkeypatch):
    made, replay = [], correcting.replay
    monkeypatch.setattr(correcting, "replay", lambda *args, **more: made.append(1) or replay(*args, **more))
    return made


def in_arrears():
    staff = Staff()
    staff.adopt(payment_method="transfer")
    staff.record("invoice", yen=9000)
    staff.run("2025-01-25")
    staff.record("invoice", yen=7000)
    staff.run()
    return staff


def load(staff, tmp_path, days, **options):
    path = tmp_path / "events.csv"
    rows = [f"C1,{day},payment,{100 + place},transfer\n" for place, day in enumerate(days)]
    path.write_text("contract,date,type,yen,method\n" + "".join(rows))
    return staff.office.import_file("events", path, **options)


DAYS = [date(2025, 1, 20) - timedelta(days) for days in range(40)]


def test_forty_late_payments_take_one_replay_and_end_as_if_entered_one_by_one(tmp_path, replays):
    staff = in_arrears()
    assert load(staff, tmp_path, DAYS).new == 40
    assert len(replays) == 1
    assert staff.charged("payment") == -(40 * 100 + 780)
    assert sum(each.kind == "correction" for each in staff.effects("notice")) <= 1
    assert not staff.office.verify().faults
    together = (staff.balance(), staff.charged("interest"), staff.tasks())

    staff = in_arrears()
    for place, day in enumerate(DAYS):
        staff.record("payment", date=day, yen=100 + place, method="transfer")
    assert (staff.balance(), staff.charged("interest"), staff.tasks()) == together


def test_a_refused_row_among_them_has_its_own_error(tmp_path, replays):
    staff = in_arrears()
    report = load(staff, tmp_path, [*DAYS[:7], date(2024, 12, 1), *DAYS[7:]], skip_bad=True)
    assert (report.new, [line for line, _ in errors_in(report)]) == (40, [9])
    assert len(replays) < 15


def test_they_can_be_undone(tmp_path):
    staff = in_arrears()
    load(staff, tmp_path, DAYS[:3])
    assert staff.office.imports.undo().facts == 3
    assert staff.balance() == 16000
