"""Plans, estimates and what a customer asks about their contract."""

from datetime import date
from decimal import Decimal

import pytest
from typer.testing import CliRunner

import lifecycle
from lifecycle import InputError, NotFoundError, Refusal
from lifecycle.cli import app
from tests.desk import FUEL

V30 = {"plan": "tokyo_v", "amperes": 30}
NOVEMBER = {"from": "2024-11-10", "to": "2024-12-09"}
# 935.25 + 120 × 29.80 + 180 × 34.85 = 10,784.25. Fuel: (51,500 − 86,100) × 0.183 ÷ 1,000 = −6.33 a kWh,
# which leaves 8,885.25. The surcharge is 300 × 3.49 = 1,047.
BILL, WITHOUT_FUEL = 8885 + 1047, 10784 + 1047


@pytest.fixture
def office(tmp_desk):
    tmp_desk.on("2024-11-10").office.enter_market(FUEL)
    return tmp_desk.office


def test_plans_are_those_of_the_area_with_their_prices(office):
    plans = {each.plan: each for each in office.plans("eneos", area="tokyo")}
    assert all(name.startswith("tokyo_") for name in plans)
    (table,) = plans["tokyo_v"].prices
    assert [(e.above, e.up_to, str(e.yen)) for e in table.energy] == [
        (0, 120, "29.80"),
        (120, 300, "34.85"),
        (300, None, "36.90"),
    ]
    assert [(e.per, e.size, str(e.yen)) for e in table.basic] == [
        ("amperes", 15, "467.63"),
        ("10_amperes", None, "311.75"),
        ("kva", None, "311.75"),
    ]
    assert [(e.band, str(e.yen)) for e in plans["tokyo_ev"].prices[0].energy] == [
        ("basic", "35.40"),
        ("ev", "27.85"),
    ]
    assert "two_year" in plans["tokyo_v"].options and table.adjustments == ("fuel",)
    simple = office.plans("eo", area="kansai")[0]
    assert (simple.name, simple.minimum_term_months, simple.cancellation_fee) == (
        "eo電気シンプルプラン",
        12,
        3300,
    )


def test_an_area_that_is_not_served_has_no_plans_and_an_unknown_one_is_an_error(office):
    assert office.plans("eo", area="tokyo") == []
    with pytest.raises(InputError, match="no grid area"):
        office.plans("eo", area="edo")
    with pytest.raises(NotFoundError):
        office.plans("nobody", area="tokyo")


@pytest.mark.parametrize("usage", [NOVEMBER, {}, {"from": "2024-11-10"}, {"to": "2024-12-09"}])
def test_an_estimate_needs_only_the_plan_its_size_and_the_usage(office, usage):
    bill = office.estimate("eneos", V30, usage | {"kwh": 300})
    assert (bill.yen, bill.left_out, bill.end) == (BILL, (), date(2024, 12, 9))
    assert sum(line.amount for line in bill.lines) == BILL and office.search() == []


def test_an_estimate_takes_options_and_readings_that_have_moved(office):
    assert office.estimate("eneos", V30 | {"options": ["two_year"]}, {"kwh": 300}).yen == BILL - 60
    for last in ("2024-12-07", "2024-12-12"):
        assert office.estimate("eneos", V30, NOVEMBER | {"to": last, "kwh": 300}).yen == BILL


def test_with_no_dates_it_goes_back_to_a_month_whose_figures_are_known(office, tmp_desk):
    tmp_desk.on("2025-01-10")
    bill = office.estimate("eneos", V30, {"kwh": 300})
    assert (bill.yen, bill.start) == (BILL, date(2024, 11, 10))


def test_an_adjustment_with_no_figures_is_left_out_and_named(tmp_desk):
    bill = tmp_desk.office.estimate("eneos", V30, NOVEMBER | {"kwh": 300})
    assert (bill.yen, bill.left_out) == (WITHOUT_FUEL, ("燃料費調整額",))
    assert (bill.lines[-1].code, bill.lines[-1].amount) == ("fuel", 0)


def test_part_of_a_period_is_estimated_as_it_would_be_billed(office, tmp_desk):
    used = {"from": "2024-11-25", "to": "2024-12-09", "kwh": 150}
    tmp_desk.on("2024-11-25").adopt(supply_start="2024-11-25")
    tmp_desk.on("2024-12-10").record("usage", **used)
    office.run()
    (billed,) = office.usage("C1")
    assert office.estimate("eneos", V30 | {"reading_day": 10}, used).yen == billed.yen < BILL // 2 + 200


@pytest.mark.parametrize(
    ("contract", "usage", "error", "says"),
    [
        ({"plan": "tokyo_v"}, {"kwh": 1}, Refusal, "契約容量"),
        (V30 | {"plan": "none"}, {"kwh": 1}, Refusal, "ありません"),
        (V30 | {"ampere": 30}, {"kwh": 1}, InputError, "ampere"),
        (V30, {"kwh": -1}, InputError, "kwh"),
        (V30, {}, InputError, "kwh"),
        (V30, 300, InputError, "usage"),
        (V30, {"from": "soon", "kwh": 1}, InputError, "from"),
        (V30, {"from": "2024-11-10", "to": "2024-11-01", "kwh": 1}, InputError, "366"),
        (V30, {"from": "2024-11-10", "to": "2025-11-09", "kwh": 1}, InputError, "one billing period"),
        (V30, {"from": "2020-01-10", "kwh": 1}, Refusal, "約款がありません"),
        (V30 | {"plan": "tokyo_ev"}, {"kwh": 1}, InputError, "時間帯"),
    ],
)
def test_what_cannot_be_estimated_says_why(office, contract, usage, error, says):
    with pytest.raises(error, match=says):
        office.estimate("eneos", contract, usage)


@pytest.mark.parametrize("pack", ["eo", "ecolog", "eneos", "regulated"])
def test_every_plan_on_offer_can_be_estimated_in_an_empty_book(tmp_desk, pack):
    for plan in tmp_desk.office.plans(pack):
        if any(price.yen is None for table in plan.prices for price in table.energy):
            continue  # the terms do not publish it
        sizes = plan.sizes
        unit, offered = ("kva", sizes.kva) if sizes.kva else ("kw", sizes.kw)
        size = {"amperes": sizes.amperes[-1]} if sizes.amperes else {unit: max(offered.at_least, 1)}
        bill = tmp_desk.office.estimate(pack, {"plan": plan.plan, **size}, {"profile": ["0.25"] * 48})
        assert 20 * bill.kwh < bill.yen < 60 * bill.kwh, plan.plan


def test_usage_by_month_and_half_hour_follows_corrections(office, tmp_desk):
    tmp_desk.adopt()
    tmp_desk.on("2024-12-10").record("usage", **NOVEMBER, profile=["0.2"] * 48)
    office.run()
    day = {"from": "2024-11-11", "to": "2024-11-11"}
    tmp_desk.record("usage", **day, half_hours=[["0.45"] * 48])  # 12 kWh more than the 288
    assert [(e.month, e.kwh, e.yen) for e in office.usage("C1")] == [(date(2024, 12, 1), 300, BILL)]
    days = office.half_hours("C1", first=date(2024, 11, 9), last=date(2024, 11, 11))
    assert [(each.date.day, each.kwh) for each in days] == [(10, Decimal("9.6")), (11, Decimal("21.6"))]
    tmp_desk.record("usage", **NOVEMBER, kwh=310)
    assert office.half_hours("C1", first=date(2024, 11, 9), last=date(2024, 11, 11)) == []
    with pytest.raises(InputError):
        office.half_hours("C1", first=date(2024, 1, 1), last=date(2025, 6, 1))


def test_the_cost_of_leaving_depends_on_the_day_and_stores_nothing(office, tmp_desk):
    tmp_desk.adopt(options=["two_year"])
    cost = office.leaving_cost("C1", date(2024, 12, 31))
    assert (cost.yen, [fee.kind for fee in cost.fees]) == (1100, ["cancellation_fee"])
    assert office.leaving_cost("C1", date(2026, 3, 20)).yen == 0  # the 24th period is free
    assert office.leaving_cost("C1", date(2024, 12, 31), reason="moving_with_us").yen == 0
    assert office.contract("C1").dates["last_supply_day"] is None


def test_a_fee_that_a_campaign_waives_is_noted(tmp_desk):
    tmp_desk.record("adopt", pack="eo", plan="standard", reading_day=10, supply_start="2024-09-01")
    cost = tmp_desk.office.leaving_cost("C1", date(2025, 1, 1))
    assert (cost.yen, [note.topic for note in cost.notes]) == (0, ["cancellation_fee", "works"])


def test_the_version_is_the_packages():
    assert lifecycle.__version__[0].isdigit()
    assert CliRunner().invoke(app, ["--version"]).output == f"denki-lifecycle {lifecycle.__version__}\n"
