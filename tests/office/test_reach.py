"""A corrected figure replays the contracts that used it, and no others."""

import pytest

from lifecycle.office.running.daily import run_batch
from lifecycle.office.running.forecasting import dry_run
from lifecycle.office.setup import sweeping
from lifecycle.store import contracts
from tests.office.staff import Staff

FUEL = {"crude": 80000, "lng": 90000, "coal": 25000}
DEARER = FUEL | {"lng": 95000}


@pytest.fixture
def staff():
    """C1 has bills for January and February, C2 is read on the 20th and has January's, and C3 has none."""
    staff = Staff()
    staff.office.enter_market({"fuel": dict.fromkeys(("2024-07", "2024-08", "2024-09"), FUEL)}, force=True)
    staff.adopt("C1", payment_method="transfer")
    staff.run("2024-12-20")
    staff.adopt("C2", payment_method="transfer", reading_day=20)
    staff.run("2025-02-10")
    staff.adopt("C3", payment_method="transfer")
    for id, first, last in (
        ("C1", "2024-12-10", "2025-01-09"),
        ("C1", "2025-01-10", "2025-02-09"),
        ("C2", "2024-12-20", "2025-01-19"),
    ):
        staff.record("usage", id, kwh=300, **{"from": first, "to": last})
    staff.run()
    return staff


@pytest.mark.parametrize(
    ("market", "reached"),
    [
        ({"fuel": {"2024-07": DEARER}}, []),
        ({"fuel": {"2024-08": DEARER}}, ["C1", "C2"]),
        ({"fuel": {"2024-09": DEARER}}, ["C1"]),
        ({"subsidy": {"2025-02": "1.1"}}, ["C1"]),
        ({"subsidy_by_use": {"2024-12": "1.1"}}, ["C1", "C2"]),
        ({"surcharge": {2024: "3.6"}}, ["C1", "C2"]),
        ({"surcharge": {2022: "3.6"}}, []),
        ({"true_ups": {"eo": {"2025-01": {"per_kw": 1, "per_month": 1}}}}, []),
        ({"reading_dates": {"tokyo": {20: ["2025-02-21"]}}}, ["C2"]),
        ({"reading_dates": {"kansai": {10: ["2025-01-11"]}}}, []),
    ],
)
def test_only_those_that_used_a_figure_are_replayed(staff, market, reached):
    assert staff.office.enter_market(market, force=True) == 1
    assert stale_ids(staff) == reached
    staff.run()
    assert not staff.office.verify().faults  # which replays them all


def test_a_batch_of_the_run_has_few_replays(staff, monkeypatch):
    monkeypatch.setattr("lifecycle.office.running.daily.MOST_REPLAYS", 1)
    staff.office.enter_market({"fuel": {"2024-08": DEARER}}, force=True)
    assert [run_batch(staff.office.book).worked for _ in range(3)] == [1, 1, 0]


def stale_ids(staff):
    with staff.office.book.transaction(write=False) as transaction:
        return [each.id for each in contracts.page(transaction.connection) if each.stale]


def test_contracts_are_marked_a_batch_at_a_time(staff, monkeypatch):
    monkeypatch.setattr(sweeping, "BATCH_SIZE", 1)
    staff.office.enter_market({"fuel": {"2024-08": DEARER}}, force=True)
    assert stale_ids(staff) == ["C1", "C2"]


def test_the_run_finishes_the_marking_that_a_crash_cut_short(staff, monkeypatch):
    with monkeypatch.context() as crash:
        crash.setattr(sweeping, "finish", lambda book: None)
        staff.office.enter_market({"fuel": {"2024-08": DEARER}}, force=True)
    report = staff.office.verify()
    assert (stale_ids(staff), report.faults, report.awaiting_run) == ([], (), 3)
    assert dry_run(staff.office.book).corrections == 2
    assert staff.office.run().worked == 2
    report = staff.office.verify()
    assert (report.faults, report.awaiting_run) == ((), 0)
