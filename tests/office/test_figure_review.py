"""Market figures that are hard to believe, are for nothing, or are withdrawn."""

import pytest

from lifecycle import ConflictError, InputError, NotFoundError
from tests.desk import FUEL
from tests.office.test_figures import BILL, billed

JULY = FUEL["fuel"]["2024-07"]
KNOWN = FUEL | {
    "jepx_average": {"2024-07": 14},
    "jepx": {"tokyo": {"2024-07-30": [12] * 48, "2024-07-31": [14] * 48}},
    "fuel_units": {"eneos": {"tokyo": {"2024-07": "-6.09"}}},
}


@pytest.fixture
def office(tmp_desk):
    office = tmp_desk.reopen(safeguards={"review_figures": True})
    office.enter_market(KNOWN)
    return office


@pytest.mark.parametrize(
    ("market", "cause"),
    [
        ({"fuel": {"2024-08": JULY | {"lng": 930000}}}, "lng is 930,000, outside"),
        ({"fuel": {"2020-01": JULY | {"crude": 8204}}}, "crude is 8,204, outside"),
        ({"fuel": {"2024-08": JULY | {"lng": 39635}}}, "far from its neighbours, such as 93,635"),
        ({"fuel_units": {"eneos": {"tokyo": {"2024-08": "6.31"}}}}, "far from"),
        ({"jepx_average": {"2024-08": 1450}}, "outside"),
        ({"jepx": {"tokyo": {"2024-08-01": [130] * 48}}}, "far from"),
        ({"jepx": {"tokyo": {"2024-08-01": [13] * 47 + [1300]}}}, "highest is 1,300"),
        ({"surcharge": {2027: "34.9"}}, "outside"),
        ({"subsidy_by_use": {"2027-07": 25}}, "outside"),
    ],
)
def test_an_unlikely_figure_is_refused_until_it_is_forced(office, market, cause):
    before = office.figures.current()
    with pytest.raises(ConflictError, match=cause) as raised:
        office.enter_market(market)
    assert "ご確認ください" in raised.value.japanese and office.figures.current() == before
    assert (office.enter_market(market, force=True), office.enter_market(market)) == (1, 0)


def test_ordinary_movements_pass_and_so_does_anything_without_the_safeguard(office, tmp_desk):
    assert (
        office.enter_market({"fuel": {"2024-08": JULY | {"lng": 120000}}, "jepx_average": {"2024-08": 25}})
        == 2
    )
    assert tmp_desk.reopen().enter_market({"fuel": {"2024-09": JULY | {"lng": 930000}}}) == 1


def test_in_a_file_the_slip_is_named_by_its_line_and_its_neighbours_are_not(office, tmp_path):
    (file := tmp_path / "market.csv").write_text("month,jepx_average\n2024-08,15\n2024-09,70\n2024-10,13\n")
    report = office.import_file("market", file)
    assert ([(each.problem.line, each.code) for each in report.errors], report.stored) == (
        [(3, "implausible")],
        False,
    )
    assert office.import_file("market", file, skip_bad=True).new == 2
    assert office.import_file("market", file, force=True).new == 1


@pytest.mark.parametrize(
    ("market", "cause"),
    [
        ({"fuel_units": {"enoes": {"tokyo": {"2024-08": 1}}}}, "no pack is called 'enoes'"),
        ({"fuel_units": {"eneos": {"tokio": {"2024-08": 1}}}}, "no fuel.tokio. There are: .*tokyo"),
        ({"island_units": {"eo": {"tokyo": {"2024-08": 0}}}}, "no island.tokyo"),
        ({"area_figures": {"ecolog": {"tokyo": {"2024-08": {"colour": 1}}}}}, "no settings.colour"),
        ({"true_ups": {"nobody": {"2024-08": {"per_kw": 1, "per_month": 1}}}}, "no pack is called"),
    ],
)
def test_a_figure_for_nothing_is_always_an_error(tmp_desk, market, cause):
    with pytest.raises(InputError, match=cause):
        tmp_desk.office.enter_market(market, force=True)


def test_withdrawing_a_published_unit_corrects_the_bill_by_the_fuel_prices(desk):
    desk.office.enter_market({"fuel_units": {"eneos": {"tokyo": {"2024-12": "-5.33"}}}})
    assert billed(desk).office.contract("C1").balance == BILL + 260  # the prices give −6.33
    desk.office.figures.withdraw("fuel_unit/eneos/tokyo/2024-12")
    assert desk.work_through("2024-12-11").office.contract("C1").balance == BILL
    assert (len(desk.postbox.of_kind("correction")), desk.office.verify().faults) == (1, ())


def test_a_bill_whose_figure_is_withdrawn_is_taken_back_and_held_until_another_comes(desk):
    with pytest.raises(NotFoundError, match="fuel/2024-06"):
        billed(desk).office.figures.withdraw("fuel/2024-07", "fuel/2024-06")
    desk.office.figures.withdraw("fuel/2024-07")
    assert desk.office.dry_run().corrected_yen == -BILL
    desk.work_through("2024-12-11")
    assert (desk.office.contract("C1").balance, [each.code for each in desk.office.tasks()]) == (
        0,
        ["missing_figure"],
    )
    desk.office.enter_market(FUEL)
    assert desk.work_through("2024-12-11").office.contract("C1").balance == BILL
    assert desk.office.verify().faults == ()
