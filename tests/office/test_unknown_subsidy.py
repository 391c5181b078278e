"""Bills for a month beyond the national figures: the subsidy is known up to February 2027's use."""

import pytest

from tests.desk import CUSTOMER

HOME = {"plan": "simple", "reading_day": 15, "supply_start": "2025-08-15", "customer": CUSTOMER}
WITHOUT = 4227 + 418  # 1,875.27 + 100 × 23.52, and the surcharge


@pytest.fixture
def office(desk):
    office = desk.on("2027-03-01").office
    office.enter_market({"fuel_units": {"eo": {"kansai": {"2027-03": 0}}}})
    for id in ("A", "B"):
        office.record(id, {"type": "adopt", "date": "2027-03-01", **HOME}, pack="eo")
    desk.on("2027-04-02")
    for id in ("A", "B"):
        office.record(
            id, {"type": "usage", "date": "2027-04-02", "from": "2027-03-01", "to": "2027-03-31", "kwh": 100}
        )
    assert office.tasks(code="subsidy_unknown") == []
    desk.on("2027-05-01").office.run()
    return office


def balances(office):
    return [office.contract(id).balance for id in ("A", "B")]


def test_they_go_out_without_it_and_raise_one_task_for_the_book(office):
    [task] = office.tasks(code="subsidy_unknown")
    assert not task.contract and "2027年3月使用分以降" in task.text
    assert balances(office) == [WITHOUT] * 2
    assert office.verify().faults == ()


@pytest.mark.parametrize(
    ("market", "yen"),
    [
        ({"subsidy_by_use": {"2027-03": 2}}, WITHOUT - 200),
        ({"subsidy": {"2027-03": 2}}, WITHOUT - 200),
        ({"subsidy_by_use": {"2027-03": 0}}, WITHOUT),
        ({"subsidy_by_use": {"2028-03": 0}}, WITHOUT),
    ],
)
def test_entering_a_round_corrects_them_and_closes_the_task(office, market, yen):
    office.enter_market(market)
    office.run()
    assert (balances(office), office.tasks(code="subsidy_unknown")) == ([yen] * 2, [])
    assert office.verify().faults == ()
