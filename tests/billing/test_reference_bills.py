"""Bills and units whose values come from outside the engine."""

import pytest

from tests.billing.support import (
    TEST_PACKS,
    D,
    amount,
    bill,
    calendar_month,
    own_prices,
    reading_period,
    rulebook,
)

INCUMBENTS = TEST_PACKS / "incumbents"


@pytest.mark.parametrize(
    ("name", "plan", "kwh", "fields", "yen"),
    [
        ("eo", "standard", 260, {}, 8140),
        (
            "eo",
            "renewable",
            140,
            {"period": calendar_month("2024-12", start="2024-12-18"), "benefits": {"net_set": 1, "start": 1}},
            4029,
        ),
        ("eo", "all_electric", None, {"profile": ["0.6"] * 14 + ["0.25"] * 32 + ["0.6"] * 2}, 16252),
        ("eneos", "tokyo_v", 260, {"amperes": 30, "benefits": {"two_year": 4}}, 8599),
        ("eneos", "chugoku_a", 310, {}, 10010),
        ("ecolog", "standard", 260, {"amperes": 30, "period": reading_period("2024-11")}, 10286),
        ("ecolog", "standard", 0, {"amperes": 10}, 261),
        ("energy_power", "custom", 300, {"area": "tokyo", "prices": own_prices("858", "21.5")}, 10305),
    ],
)
def test_the_acceptance_bills(name, plan, kwh, fields, yen):
    # JEPX's averages for November 2024: Tohoku all day, and Tokyo from 08:00 to 22:00.
    rules = rulebook(name, market={"jepx_average": {"2024-11": {"tohoku": "13.8114", "tokyo": "14.4180"}}})
    assert bill(rules, plan, kwh, **fields).yen == yen


def test_tepcos_model_bill():
    assert bill(INCUMBENTS, "tepco", 260, amperes=30).yen == 8868


def test_kepcos_model_bill_with_its_capped_fuel_price():
    assert bill(INCUMBENTS, "kepco", 260, benefits={"direct_debit": 1}).yen == 7664


def fuel(window, crude, lng, coal):
    return {"fuel": {window: {"crude": crude, "lng": lng, "coal": coal}}}


def test_kepcos_negative_units_of_february_2020():
    rules = rulebook(INCUMBENTS, market=fuel("2019-09", 43888, 52866, 10744))
    period = reading_period("2020-02")
    assert amount(bill(rules, "kepco", 15, period=period), "fuel") == D("-0.74")
    assert amount(bill(rules, "kepco", 16, period=period), "fuel") == D("-0.74") + D("-0.05")


@pytest.mark.parametrize(
    ("month", "market", "kansai", "tokyo"),
    [
        ("2023-03", fuel("2022-10", 90114, 141672, 55946), "10.54", "11.69"),
        ("2023-06", fuel("2023-01", 72625, 117760, 47001), "8.07", "7.91"),
        ("2024-12", fuel("2024-07", 82043, 93635, 23209), "3.86", "4.48"),
    ],
)
def test_the_published_fuel_units(month, market, kansai, tokyo):
    rules = rulebook("energy_power", market=market)
    for area, unit in (("kansai", kansai), ("tokyo", tokyo)):
        made = bill(rules, "custom", 1, area=area, prices=own_prices("0", "0"), period=reading_period(month))
        assert amount(made, "fuel") == D(unit)
