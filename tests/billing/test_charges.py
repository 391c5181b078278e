"""Basic, minimum and energy charges at their edges, whole and prorated."""

import pytest

from tests.billing.support import (
    D,
    amount,
    amounts,
    bill,
    calendar_month,
    day,
    held,
    own_prices,
    reading_period,
    revised,
    rulebook,
    worked,
)

BANDS = {"day": 50, "living": 150, "night": 200}
LAST_10_OF_30 = reading_period("2024-12", start="2024-11-30")


@pytest.mark.parametrize(
    ("kwh", "energy"),
    [
        (0, "0"),
        (120, "120*29.80"),
        ("120.49", "120*29.80"),
        ("120.5", "120*29.80 + 34.85"),
        (300, "120*29.80 + 180*34.85"),
        (301, "120*29.80 + 180*34.85 + 36.90"),
    ],
)
def test_a_tier_holds_its_last_kwh(kwh, energy):
    assert sum(amounts(bill("eneos", "tokyo_v", kwh, amperes=30), "energy")) == worked(energy)


@pytest.mark.parametrize(("kwh", "energy"), [(0, []), (15, []), (16, [D("21.51")])])
def test_a_minimum_charge_covers_its_block(kwh, energy):
    made = bill("eo", "renewable", kwh)
    assert (amount(made, "minimum"), amounts(made, "energy")) == (D("542.08"), energy)


@pytest.mark.parametrize(("kva", "yen"), [(6, 1400), (7, 2400), (10, 2400), (11, 2700)])
def test_a_step_holds_its_last_kva(kva, yen):
    assert amount(bill("eneos", "tokyo_self_consumption", 1, kva=kva), "basic") == yen


def test_zero_use_halves_the_basic_charge_only_where_the_terms_say_so():
    nothing = dict.fromkeys(BANDS, 0)
    assert amount(bill("eo", "all_electric", bands=nothing), "basic") == D("1144.465")
    assert amount(bill("eo", "all_electric", bands=nothing | {"day": 1}), "basic") == D("2288.93")
    assert amount(bill("ecolog", "standard", "0.4", kva=6), "basic") == D("940.50")
    assert amount(bill("ecolog", "standard", 0, amperes=5), "minimum") == D("248.71")
    assert amount(bill("eo", "standard", 0), "basic") == D("522.58")
    assert amount(bill("eneos", "tokyo_v", 0, amperes=30), "basic") == D("935.25")


def test_the_minimum_monthly_charge_replaces_everything_and_needs_no_figures():
    made = bill(rulebook("ecolog", bare=True), "standard", 0, amperes=15, benefits={"long_term": 1})
    assert [line.code for line in made.lines] == ["monthly_minimum", "rounding", "surcharge"]
    assert (made.yen, made.discounts) == (261, {})


def test_half_of_20_amperes_is_above_the_minimum_monthly_charge():
    assert bill("ecolog", "standard", 0, amperes=20).yen == 613  # 313.50 + 300.01


def test_the_minimum_monthly_charge_is_prorated():
    assert bill("ecolog", "standard", 0, amperes=10, period=LAST_10_OF_30).yen == 87  # 261.80 ÷ 3
    assert not amounts(bill("ecolog", "standard", 1, amperes=10, period=LAST_10_OF_30), "monthly_minimum")


@pytest.mark.parametrize(
    ("kwh", "kw", "factor", "basic"),
    [
        (1, 2, 86, "2*1227.05*0.95"),
        (1, 2, 85, "2*1227.05"),
        (1, 2, 84, "2*1227.05*1.05"),
        (1, 2, None, "2*1227.05"),
        (0, 2, 100, "1227.05"),
        (1, "0.5", 85, "613.525"),
    ],
)
def test_the_power_factor_moves_the_basic_charge(kwh, kw, factor, basic):
    assert amount(bill("ecolog", "power", kwh, kw=kw, power_factor=factor), "basic") == worked(basic)


@pytest.mark.parametrize(
    ("max_kw", "peaks", "kw_above_10"),
    [
        ("10.49", {}, 0),
        ("10.5", {}, 1),
        (3, {"2024-01-01": 14}, 4),
        (3, {"2023-12-01": 14}, 0),
        (3, {"2025-01-01": 14}, 0),
        (3, {"2024-12-01": 14}, 0),
        (15, {"2024-11-01": 14}, 5),
        (None, {"2024-11-01": 14}, 4),
        (None, {}, 0),
    ],
)
def test_demand_is_the_highest_of_this_month_and_the_eleven_before(max_kw, peaks, kw_above_10):
    peaks = {day(month): D(kw) for month, kw in peaks.items()}
    made = bill("eo", "all_electric", bands=BANDS, max_kw=max_kw, peaks=peaks)
    assert amount(made, "basic") == worked(f"2288.93 + {kw_above_10}*396.09")
    assert ("記録" in made.lines[0].working) == (max_kw is None)


@pytest.mark.parametrize(
    ("month", "end", "price"),
    [
        ("2024-07", "2024-06-30", "25.57"),
        ("2024-07", "2024-07-01", "27.14"),
        ("2024-10", "2024-09-30", "27.14"),
        ("2024-10", "2024-10-01", "25.57"),
    ],
)
def test_the_periods_last_day_decides_the_season(month, end, price):
    made = bill("eneos", "tokyo_power", 1, kw=1, period=reading_period(month, end=end))
    assert amount(made, "energy") == D(price)


def test_each_prorated_tier_width_is_rounded_by_itself():
    # Half of 15, 105 and 180 kWh is 8, 53 and 90.
    made = bill("eo", "standard", 200, period=calendar_month("2024-11", end="2024-11-15"))
    assert amounts(made, "energy") == [0, worked("53*20.21"), worked("90*25.61"), worked("49*28.59")]
    assert amount(made, "basic") == D("261.29")


def test_a_prorated_amount_is_exact_until_the_one_rounding():
    # 467.46 ÷ 3 = 155.82 and 57.92 ÷ 3 = 19.306…, then 5 kWh above the block of 5: 295.47…
    made = bill("eneos", "kansai_a", 10, period=LAST_10_OF_30)
    assert (amount(made, "minimum"), amount(made, "fuel"), made.yen) == (D("155.82"), D("38.60"), 295 + 34)


def test_a_contract_of_no_size_holds_a_plan_priced_by_size():
    assert "契約容量" in str(held("eneos", "tokyo_v", 100))


def test_a_contract_without_its_own_prices_holds():
    assert "prices" in str(held("energy_power", "custom", 100))


def test_energy_power_prorates_the_fixed_charge_but_no_tier():
    made = bill(
        "energy_power", "custom", 150, prices=own_prices("900", (120, "20"), "25"), period=LAST_10_OF_30
    )
    assert (amount(made, "basic"), amounts(made, "energy")) == (300, [2400, 750])


@pytest.mark.parametrize(("area", "fixed", "unit"), [("kansai", 900, "3.86"), ("tokyo", 300, "4.48")])
def test_included_kwh_are_free_of_the_energy_price_alone(area, fixed, unit):
    prices = own_prices("900", (10, "99"), "20", included_kwh=15)
    made = bill("energy_power", "custom", 100, area=area, prices=prices, period=LAST_10_OF_30)
    assert (amount(made, "basic"), amount(made, "energy")) == (fixed, 85 * 20)
    assert amount(made, "fuel") == 100 * D(unit)


NEW_PRICES = "[tariffs.simple]\nbasic.per_contract = 2000\nper_kwh = 30\n"


def test_a_price_revision_is_shared_by_days(tmp_path):
    made = bill(
        revised(tmp_path, "eo", "2024-11-11", NEW_PRICES), "simple", 300, period=calendar_month("2024-11")
    )
    assert amounts(made, "basic") == [D("625.09"), D("1333.33")]
    assert amounts(made, "energy") == [100 * D("23.52"), 200 * 30]
    assert amount(made, "fuel") == 1158
    assert made.yen == 11468 + 1047
    assert ["2024-08-01" in line.source for line in made.lines[:2]] == [True, False]


def test_a_revision_inside_a_first_month_shares_the_prorated_charge(tmp_path):
    period = calendar_month("2024-11", start="2024-11-21")
    made = bill(revised(tmp_path, "eo", "2024-11-30", NEW_PRICES), "simple", 0, period=period)
    assert made.yen == 629  # (1,875.27 × 9 + 2,000) ÷ 30


@pytest.mark.parametrize(("effective", "basic"), [("2024-12-01", "2000"), ("2025-01-01", "1875.27")])
def test_a_revision_at_a_periods_edge_does_not_split_it(tmp_path, effective, basic):
    assert amount(bill(revised(tmp_path, "eo", effective, NEW_PRICES), "simple", 300), "basic") == D(basic)


def test_a_revision_of_another_plan_changes_nothing(tmp_path):
    assert bill(revised(tmp_path, "eo", "2024-12-11", NEW_PRICES), "standard", 260) == bill(
        "eo", "standard", 260
    )


def test_a_revision_may_bring_in_a_setting(tmp_path):
    toml = '[settings.unit]\nassumed = "x"\ntype = "number"\n[tariffs.simple]\nper_kwh = { setting = "unit" }'
    rules = rulebook(revised(tmp_path, "eo", "2024-12-31", toml), settings={"unit": "30"})
    assert amounts(bill(rules, "simple", 31), "energy") == [30 * D("23.52"), 30]


def test_a_pack_without_tariffs_is_valid_and_holds_every_bill(tmp_path):
    hold = held(revised(tmp_path, "eo", "2024-12-01", "tariffs = false"), "simple", 1)
    assert (hold.code, "tariffs.simple" in str(hold)) == ("missing_figure", True)
