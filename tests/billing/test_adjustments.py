"""Fuel, island, procurement, the capacity fee, discounts and the surcharge."""

from dataclasses import replace

import pytest

from tests.billing.support import (
    FUEL,
    SETTINGS,
    D,
    amount,
    amounts,
    bill,
    calendar_month,
    day,
    held,
    own_prices,
    reading_period,
    rulebook,
    spot_days,
)

LAST_10_OF_30 = reading_period("2024-12", start="2024-11-30")
PRICES = own_prices("858", "21.5")


def with_crude(crude):
    return rulebook("eneos", market={"fuel": {"2024-07": FUEL | {"crude": crude}}})


@pytest.mark.parametrize(
    ("crude", "unit"),
    [
        ("79300", "0"),
        ("84249", "0.01"),  # 84,200: 0.0147
        ("84249.5", "0.02"),  # 84,250, so 84,300: 0.015
        ("74349", "-0.02"),  # 74,300: -0.015
        ("119000", "0.12"),
        ("200000", "0.12"),
    ],
)
def test_the_island_unit_rounds_half_away_from_zero_and_is_capped(crude, unit):
    assert amount(bill(with_crude(crude), "kyushu_v", 1, amperes=30), "island") == D(unit)


@pytest.mark.parametrize(
    ("plan", "island"),
    [("hokkaido_a", ["4.00"]), ("tohoku_a", ["4.00"]), ("chugoku_a", ["4.07"]), ("tokyo_a", [])],
)
def test_the_island_adjustment_of_each_area_at_its_cap(plan, island):
    # 39.7 × 0.001 a kWh. Chugoku's block has 39.7 × 0.017, and 85 kWh are above it.
    assert amounts(bill(with_crude("130000"), plan, 100), "island") == list(map(D, island))


def test_what_an_unfilled_block_pays_differs_by_retailer():
    def fuel_and_surcharge(name, plan, **fields):
        made = bill(name, plan, 3, **fields)
        return amount(made, "fuel"), made.surcharge

    assert fuel_and_surcharge("eo", "renewable") == (3 * D("3.86"), 10)
    assert fuel_and_surcharge("eneos", "tokyo_a") == (8 * D("-6.33"), 10)
    assert fuel_and_surcharge("eneos", "kansai_a") == (D("57.92"), 10)
    assert fuel_and_surcharge("ecolog", "standard", amperes=5) == (7 * D("2.28"), 24)


def test_the_fuel_coefficient_applies_before_the_one_rounding():
    # 4.5526 × 3 = 13.6578. Rounded first, 4.55 × 3 would be 13.65.
    rules = rulebook("ecolog", settings={"fuel_coefficient": "3"})
    assert amount(bill(rules, "standard", 1, amperes=30), "fuel") == D("13.66")


@pytest.mark.parametrize(("month", "window"), [("2025-04", "2024-11"), ("2025-06", "2025-01")])
def test_a_bill_waits_for_the_window_that_starts_five_months_before(month, window):
    assert f"fuel/{window}" in str(held(rulebook("eo", bare=True), "simple", 1, period=calendar_month(month)))


def test_a_published_unit_wins_and_needs_no_fuel_prices():
    market = {"fuel_units": {"eneos": {"kansai": {"2024-12": "-1.5"}}}}
    for bare in (True, False):
        assert amount(bill(rulebook("eneos", market=market, bare=bare), "kansai_b", 10, kva=6), "fuel") == -15
    assert amount(bill(rulebook("eo", market=market), "simple", 10), "fuel") == D("38.60")


def test_a_blocks_own_amount_is_published_or_else_worked_out():
    def rules(unit, bare):
        return rulebook("eneos", market={"fuel_units": {"eneos": {"kansai": {"2024-12": unit}}}}, bare=bare)

    assert amount(bill(rules({"per_kwh": 2, "block": 31}, True), "kansai_a", 20), "fuel") == 41
    assert amount(bill(rules(2, False), "kansai_a", 20), "fuel") == D("67.92")
    assert "fuel/2024-07" in str(held(rules(2, True), "kansai_a", 20))


def test_a_published_island_unit_wins():
    rules = rulebook("eneos", market={"island_units": {"eneos": {"tohoku": {"2024-12": "0.07"}}}})
    assert amount(bill(rules, "tohoku_a", 100), "island") == 7


@pytest.mark.parametrize(
    ("average", "yen"),
    [
        ("6.06", -1),  # 7.9992 is cut to 7.99, and 50 × -0.01 rounds away from zero
        ("6.061", 0),  # 8.00
        ("9.098", 0),  # 12.009 is cut to 12.00
        ("9.099", 1),  # 12.01
        ("5", -70),
    ],
)
def test_ecologs_procurement_at_its_thresholds(average, yen):
    rules = rulebook("ecolog", market={"jepx_average": {"2024-12": average}})
    assert amount(bill(rules, "standard", 50, amperes=30), "procurement") == yen


def test_energy_powers_procurement_is_never_negative():
    rules = rulebook("energy_power", market={"jepx_average": {"2024-11": 5}})
    assert amount(bill(rules, "custom", 300, prices=PRICES), "procurement") == 0


def with_spot(name, figures):
    return rulebook(
        name, settings=SETTINGS[name], market={"fuel": {"2024-07": FUEL}}, figures=figures, bare=True
    )


def test_energy_power_averages_last_months_prices_from_8_to_22():
    prices = ["99"] * 16 + ["30"] + ["15"] * 26 + ["28"] + ["99"] * 4  # 448 ÷ 28 = 16
    rules = with_spot("energy_power", spot_days("tokyo", "2024-11", prices))
    assert amount(bill(rules, "custom", 1, prices=PRICES), "procurement") == D("3.89")


def test_ecolog_averages_the_bill_months_whole_days_exactly():
    # 500 ÷ 48 × 1.32 is exactly 13.75. From an average cut to any length, it would be 13.74.
    rules = with_spot("ecolog", spot_days("tohoku", "2024-12", ["10"] * 47 + ["30"]))
    assert amount(bill(rules, "standard", 100, amperes=30), "procurement") == 175


def test_an_incomplete_jepx_month_holds_the_bill_and_names_the_days():
    figures = spot_days("tohoku", "2024-12", ["10"] * 48)
    del figures["jepx_day/tohoku/2024-12-30"], figures["jepx_day/tohoku/2024-12-31"]
    hold = held(with_spot("ecolog", figures), "standard", 100, amperes=30)
    assert (hold.code, "2024-12-30〜2024-12-31" in str(hold)) == ("missing_figure", True)


def test_one_hold_names_all_that_is_missing_each_time_it_is_asked():
    rules = rulebook("ecolog", bare=True)
    for _ in range(2):
        message = str(held(rules, "standard", 100, amperes=30, period=reading_period("2030-05")))
        figures = ["fuel/2029-12", "jepx_average/2030-05", "surcharge/2030"]
        assert [key for key in [*figures, *SETTINGS["ecolog"]] if key not in message] == [
            "capacity_per_month"
        ]


@pytest.mark.parametrize("plan", ["kansai_ev_a", "shikoku_ev_a"])
def test_a_price_that_the_terms_lack_holds_the_bill(plan):
    rules = rulebook("eneos", market={"fuel": {"2024-07": FUEL}}, bare=True)
    assert f"{plan}_basic_time_price" in str(held(rules, plan, bands={"basic": 1, "ev": 1}))


@pytest.mark.parametrize(
    ("name", "plan", "setting", "value"),
    [
        ("energy_power", "custom", "loss_rate", "1"),
        ("energy_power", "custom", "wheeling_unit", "-1"),
        ("ecolog", "standard", "refund_below", "13"),
    ],
)
def test_an_impossible_setting_holds_the_bill(name, plan, setting, value):
    assert setting in str(held(rulebook(name, settings={setting: value}), plan, 1, amperes=30, prices=PRICES))


def test_a_setting_is_read_on_the_periods_first_day():
    usual = rulebook("ecolog")
    dated = {"capacity_per_kw": [(day("2024-01-01"), D(100)), (day("2024-11-11"), D(200))]}
    rules = replace(usual, settings={**usual.settings, **dated})
    for month, yen in (("2024-12", 330), ("2025-01", 660)):
        assert amount(bill(rules, "standard", 1, amperes=30, period=reading_period(month)), "capacity") == yen


@pytest.mark.parametrize(("month", "fees"), [("2024-04", []), ("2024-05", [D("450.02")])])
def test_the_capacity_fee_starts_with_the_april_2024_reading_day(month, fees):
    assert (
        amounts(bill("ecolog", "standard", 9, amperes=30, period=reading_period(month)), "capacity") == fees
    )


@pytest.mark.parametrize(("amperes", "fee", "true_up"), [(30, "150.00", "-11.16"), (5, "45.83", "-3.30")])
def test_the_capacity_fee_and_its_true_up_are_prorated_then_cut(amperes, fee, true_up):
    rules = rulebook(
        "ecolog", market={"true_ups": {"ecolog": {"2024-12": {"per_kw": "-10.15", "per_month": -9}}}}
    )
    made = bill(rules, "standard", 50, amperes=amperes, period=LAST_10_OF_30)
    assert (amount(made, "capacity"), amount(made, "true_up")) == (D(fee), D(true_up))


@pytest.mark.parametrize(
    ("name", "plan", "benefit", "number", "taken"),
    [
        ("eo", "simple", "start", 12, "550"),
        ("eo", "simple", "start", 13, None),
        ("eo", "simple", "fee_waiver", 1, None),
        ("eneos", "tokyo_v", "two_year", 24, "20"),
        ("eneos", "tokyo_v", "two_year", 25, "30"),
        ("eneos", "tokyo_v", "card_cb", 99, "100"),
        ("eneos", "tokyo_v", "gas_set", 1, "100"),
        ("ecolog", "standard", "long_term", 12, "940.50"),
        ("ecolog", "standard", "long_term", 13, None),
    ],
)
def test_a_discount_follows_the_number_of_the_bill(name, plan, benefit, number, taken):
    made = bill(name, plan, 100, amperes=30, benefits={benefit: number})
    assert made.discounts == ({benefit: D(taken)} if taken else {})
    assert amounts(made, "discount") == ([-D(taken)] if taken else [])


def test_a_discount_never_comes_off_the_surcharge():
    made = bill("eo", "standard", 10, benefits={"net_set": 1, "start": 1})
    assert (made.discounts, made.yen) == ({"start": D("384.10")}, 34)


def test_discounts_share_what_room_there_is():
    made = bill(
        "eneos", "tokyo_v", 0, amperes=10, period=LAST_10_OF_30, benefits={"gas_set": 1, "card_cb": 1}
    )
    assert (made.discounts, made.yen) == ({"card_cb": 100, "gas_set": D("3.91")}, 0)


def test_the_long_term_discount_is_the_basic_charge_as_billed():
    def taken(kwh, **fields):
        return bill("ecolog", "standard", kwh, benefits={"long_term": 1}, **fields).discounts

    assert taken(50, amperes=30, period=LAST_10_OF_30) == {"long_term": D("313.50")}
    assert taken(0, amperes=30) == {"long_term": D("470.25")}
    assert taken(50, amperes=5) == {}


@pytest.mark.parametrize(("month", "yen"), [("2025-04", 352), ("2025-05", 401)])
def test_a_fiscal_years_surcharge_starts_with_mays_bill(month, yen):
    assert bill("eneos", "tokyo_a", 101, period=reading_period(month)).surcharge == yen


def test_an_entered_surcharge_wins():
    assert bill(rulebook("eo", market={"surcharge": {"2024": "5"}}), "simple", 100).surcharge == 500


def test_the_surcharge_and_its_reduction_are_each_rounded_down():
    made = bill("ecolog", "standard", 260, amperes=30, surcharge_reduction=D("0.8"))
    assert (amount(made, "surcharge"), amount(made, "surcharge_reduction"), made.surcharge) == (
        907,
        -725,
        182,
    )


def test_energy_powers_bill_shows_the_fuel_and_procurement_units_added():
    rules = rulebook("energy_power", market={"jepx_average": {"2024-11": 16}})
    [line] = [line for line in bill(rules, "custom", 1, prices=PRICES).lines if line.code == "procurement"]
    assert "燃料費等調整単価は ¥8.37（うち電源調達分 ¥3.89）" in line.working  # 4.48 + 3.89


def test_each_area_is_billed_on_its_own_figures():
    figures = {area: {"2024-11": {"wheeling_unit": yen}} for area, yen in (("kansai", 20), ("kyushu", 30))}
    fuel = {area: {"2024-12": 0} for area in figures}
    market = {"area_figures": {"energy_power": figures}, "fuel_units": {"energy_power": fuel}}
    rules = rulebook("energy_power", market=market, settings={"loss_rate": 0})
    units = [amount(bill(rules, "custom", 1, area=area, prices=PRICES), "procurement") for area in figures]
    assert units == [D("15.75"), D("25.75")]  # 12.5 × 1.1 + wheeling − 18
