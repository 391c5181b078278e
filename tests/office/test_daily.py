from datetime import UTC, date, datetime, timedelta

import pytest
from sqlalchemy import select, update

from lifecycle import BackOffice, InputError
from lifecycle.office.book import make_sandbox
from lifecycle.store import tables as t
from tests.desk import ENEOS


def test_running_every_hour_and_after_a_restart_makes_one_fee_and_one_notice(desk):
    desk.office.set_setting("eo", "campaigns", False)
    desk.on("2024-08-05").record("apply", pack="eo", plan="standard", reading_day=20)
    desk.record("accept")
    desk.record("matched")
    midnight = desk.on("2024-08-20").now.replace(hour=0)
    for hour in range(24):
        desk.now = midnight + timedelta(hours=hour)
        desk.office.run()
        desk.deliver()
    desk.reopen().run()
    desk.deliver()
    assert desk.charges("admin_fee") == [("2024-08-20", 3300)]
    assert len(desk.postbox.of_kind("supply_start")) == 1


def test_after_an_outage_each_missed_charge_appears_once_on_its_legal_date(desk):
    fields = {"plan": "standard", "amperes": 30, "reading_day": 10, "options": ["support_pack"]}
    desk.on("2024-09-20").record("adopt", pack="ecolog", supply_start="2024-04-10", **fields)
    desk.record("cancel", end="2024-10-03")
    desk.work_through("2024-09-25").on("2024-10-06").work_through("2024-10-07")
    assert desk.charges("add_on") == [("2024-10-01", 4378)]
    assert desk.charges("cancellation_fee") == [("2024-10-04", 3850)]
    with desk.office.book.transaction(write=False) as transaction:
        assert set(transaction.connection.scalars(select(t.ledger.c.posted))) == {date(2024, 10, 6)}


def test_a_warning_missed_in_an_outage_goes_out_late_and_keeps_its_fifteen_days(desk):
    desk.in_arrears().on("2024-10-25").work_through("2024-10-26").on("2024-11-06").work_through("2024-11-21")
    (warning,) = desk.postbox.of_kind("termination_warning")
    assert (warning.date, desk.last_supply_day()) == (date(2024, 11, 6), "2024-11-21")
    assert "2024年11月21日" in warning.body
    assert desk.office.contract("C1").state == "active"
    desk.work_through("2024-11-22")
    assert desk.office.contract("C1").state == "terminated"


def test_a_host_in_utc_uses_the_japanese_date(database):
    with BackOffice(database, clock=lambda: datetime(2024, 8, 31, 15, 30, tzinfo=UTC)) as office:
        office.record(
            "C1", {"type": "adopt", "date": "2024-09-01", "supply_start": "2024-04-15", **ENEOS}, pack="eneos"
        )
        assert office.run().today == date(2024, 9, 1)


def test_a_contract_that_fails_is_parked_and_the_rest_go_on(desk):
    for id in ("C1", "C2", "C3"):
        desk.adopt(id)
    second = t.contracts.c.id == "C2"
    with desk.office.book.transaction(write=True) as transaction:
        good = transaction.connection.scalar(select(t.contracts.c.snapshot).where(second))
        transaction.connection.execute(update(t.contracts).where(second).values(snapshot="{"))
    first, again = desk.on("2024-09-10").office.run(), desk.office.run()
    assert (first.worked, first.parked, again.worked, again.parked) == (2, 1, 0, 1)
    assert [task.contract for task in desk.office.tasks(code="parked")] == ["C2"]

    with desk.office.book.transaction(write=True) as transaction:
        transaction.connection.execute(update(t.contracts).where(second).values(snapshot=good))
    assert desk.office.run().worked == 1
    assert desk.office.tasks(code="parked") == []


def test_only_a_sandbox_can_be_run_as_of_another_day(desk):
    with pytest.raises(InputError, match="sandbox"):
        desk.office.run(today=date(2030, 1, 1))
    make_sandbox(desk.office.book, date(2024, 1, 1))
    desk.office.run(today=date(2030, 1, 1))
    desk.office.run(today=date(2029, 1, 1))
    assert (desk.office.today(), desk.office.health().problems) == (date(2030, 1, 1), ())


def test_batches_of_any_size_work_each_contract_once(desk):
    for number in range(5):
        desk.adopt(f"C{number}")
    desk.on("2024-09-10")
    assert [desk.office.run_batch(size=2).worked for _ in range(4)] == [2, 2, 1, 0]


def test_a_snapshot_does_not_grow_with_age(desk):
    desk.adopt()
    sizes = []
    for year in (2025, 2026, 2027):
        for month in range(1, 13):
            desk.on(f"{year}-{month:02}-10").record("invoice", yen=5000)
            desk.record("payment", yen=5000)
        sizes.append(len(desk.office.contract("C1").snapshot.to_json()))
    assert sizes[2] <= sizes[0] + 40  # the room of a few more digits and one more date
