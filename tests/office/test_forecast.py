"""Saying what would be billed or corrected, before it is."""

from datetime import date

import pytest

from lifecycle import InputError
from tests.office.test_figures import BILL
from tests.office.test_review import NOVEMBER, billed_kwh, read, with_history

DEARER = "month,crude,lng,coal\n2024-07,82043,93635,24728\n"  # 47 yen more for 260 kWh


def check(desk, folder, kind, text):
    (folder / "file.csv").write_text(text)
    return desk.office.import_file(kind, folder / "file.csv", check=True).forecast


def test_a_dry_run_gives_the_totals_by_plan_and_stores_nothing(desk):
    with_history(desk, 260, contracts=("C1", "C2", "C3", "C4")).adopt("C5")
    last_month = desk.charges("electricity")[0][1]
    for contract, kwh in (("C1", 260), ("C2", 2600), ("C3", 99999), ("C5", 260)):
        desk.on("2024-12-10").record("usage", contract, kwh=kwh, **NOVEMBER)
    feed = desk.office.feed(limit=1000)

    forecast = desk.office.dry_run()
    (plan,) = forecast.plans
    assert (forecast.bills, forecast.yen, plan.pack, plan.plan) == (2, 2 * BILL, "eneos", "tokyo_v")
    assert (plan.compared, plan.compared_yen, plan.last_month_yen) == (1, BILL, last_month)
    assert forecast.held == {"impossible_usage": 1, "missing_usage": 1, "unusual_bill": 1}
    assert [(each.contract, each.outcome) for each in forecast.outliers] == [("C2", "held"), ("C3", "held")]
    assert desk.office.feed(limit=1000) == feed
    assert billed_kwh(desk.work_through("2024-12-10")) == [260, 260]


def test_it_names_an_outlier_that_nothing_would_hold(tmp_desk):
    desk = with_history(tmp_desk, 260, review=False).on("2024-12-10")
    desk.record("usage", kwh=2600, **NOVEMBER)
    assert [(e.contract, e.period, e.outcome) for e in desk.office.dry_run().outliers] == [
        ("C1", date(2024, 11, 10), "billed")
    ]


def test_it_looks_at_a_later_day_but_not_an_earlier(tmp_desk):
    desk = with_history(tmp_desk).on("2024-12-09")
    desk.record("usage", kwh=260, **NOVEMBER)
    assert (desk.office.dry_run().yen, desk.office.dry_run(today=date(2024, 12, 10)).yen) == (0, BILL)
    with pytest.raises(InputError, match="before today"):
        desk.office.dry_run(today=date(2024, 12, 8))


def test_a_check_of_usage_tells_of_that_files_bills_and_corrections(desk, tmp_path):
    read(with_history(desk, contracts=("C1", "C2", "C3"), review=False), 12, 260)
    desk.record("usage", "C3", kwh=260, **NOVEMBER)
    rows = "contract,from,to,kwh\nC1,2024-11-10,2024-12-09,2600\nC2,2024-11-10,2024-12-09,260\n"
    forecast = check(desk, tmp_path, "usage", rows)
    assert (forecast.bills, forecast.yen, forecast.corrections) == (1, BILL, 1)
    assert [(each.contract, each.outcome) for each in forecast.outliers] == [("C1", "corrected")]
    desk.record("usage", kwh=2600, **NOVEMBER)
    assert desk.office.contract("C1").balance == BILL + forecast.corrected_yen


def test_a_check_of_figures_tells_of_the_corrections_and_leaves_the_old_prices(desk, tmp_path):
    read(with_history(desk), 12, 260)
    forecast = check(desk, tmp_path, "market", DEARER)
    assert (forecast.bills, forecast.corrections, forecast.corrected_yen, forecast.outliers) == (0, 1, 47, ())
    assert desk.office.dry_run().plans == ()
    assert desk.office.verify().faults == ()


def test_a_quote_for_usage_shows_its_bill_or_why_it_would_be_held(tmp_desk):
    office = with_history(tmp_desk).on("2024-12-09").office
    usage = {"type": "usage", "date": "2024-12-09", **NOVEMBER}
    assert [each.yen for each in office.quote("C1", usage | {"kwh": 260}).bills] == [BILL]
    assert [each.code for each in office.quote("C1", usage | {"kwh": 99999}).bills] == ["impossible_usage"]
    seal = office.preview("C1", usage | {"kwh": 260}).seal
    assert office.confirm("C1", usage | {"kwh": 260}, seal=seal).number == 2
