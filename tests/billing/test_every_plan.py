"""One bill for every plan, with its arithmetic written out from the retailers' documents.

Scenarios compare whole yen. These compare the exact amount, so a price that is a sen out shows.
Each uses 400 kWh, which reaches every tier. The surcharge is 400 × 3.49 = 1,396.
"""

from math import floor

import pytest

from tests.billing.support import (
    D,
    amount,
    before_rounding,
    bill,
    calendar_month,
    own_prices,
    pack,
    reading_period,
    rulebook,
    worked,
)

SURCHARGE = 1396


def check(made, arithmetic):
    assert before_rounding(made) == worked(arithmetic)
    assert made.yen == floor(worked(arithmetic)) + SURCHARGE


EO = {
    ("simple", False): "1875.27 + 400*23.52",
    ("simple", True): "1856.52 + 400*23.28",
    ("standard", False): "522.58 + 15*0 + 105*20.21 + 180*25.61 + 100*28.59",
    ("standard", True): "0 + 15*34.55 + 105*20.01 + 180*25.35 + 100*28.30",
    ("all_electric", False): "2288.93 + 2*396.09 + 50*24.92 + 150*21.66 + 200*14.60",
    ("all_electric", True): "2178.93 + 2*396.09 + 50*24.92 + 150*21.66 + 200*14.60",
    ("renewable", False): "542.08 + 105*21.51 + 180*26.91 + 100*29.89",
    ("renewable", True): "537.75 + 105*21.31 + 180*26.65 + 100*29.60",
}
EO_USAGE = {"bands": {"day": 50, "living": 150, "night": 200}, "max_kw": 12}


@pytest.mark.parametrize(("plan", "net_set"), EO)
def test_eo(plan, net_set):
    made = bill("eo", plan, benefits={"net_set": 1} if net_set else {}, **EO_USAGE)
    check(made, f"{EO[plan, net_set]} + 400*3.86")


@pytest.mark.parametrize(("benefits", "basic"), [({}, "2288.93"), ({"net_set": 1}, "2178.93")])
def test_eo_all_electric_in_summer(benefits, basic):
    made = bill("eo", "all_electric", benefits=benefits, period=calendar_month("2024-07"), **EO_USAGE)
    check(made, f"{basic} + 2*396.09 + 50*27.42 + 150*21.66 + 200*14.60 + 400*3.86")


# The average fuel price, its distance from the base, and the unit. Kyushu's island unit is 0.01.
ENEOS_FUEL = {
    "hokkaido": "400*-5.83",  # 47,100: -33.7 × 0.173
    "tohoku": "400*-7.23",  # 46,800: -36.7 × 0.197
    "tokyo": "400*-6.33",  # 51,500: -34.6 × 0.183
    "chubu": "400*2.59",  # 57,000: 11.1 × 0.233
    "hokuriku": "400*-6.67",  # 39,400: -40.4 × 0.165
    "kansai": "400*3.86",  # 50,500: 23.4 × 0.165
    "chugoku": "400*-8.44",  # 40,500: -39.8 × 0.212
    "shikoku": "400*-5.90",  # 41,700: -38.3 × 0.154
    "kyushu": "400*2.09 + 400*0.01",  # 42,800: 15.4 × 0.136
    "kansai_a": "57.92 + 385*3.86",  # 23.4 × 2.475
    "chugoku_a": "-126.76 + 385*-8.44 + 0.05",  # -39.8 × 3.185, and 2.7 × 0.017 for the islands
    "shikoku_a": "-64.88 + 389*-5.90",  # -38.3 × 1.694
}
# The price of 10 A (or 1 kVA), that of 15 A, and the energy charge.
ENEOS_BY_AMPERES = {
    "hokkaido_v": ("418", "627", "120*35.51 + 160*40.47 + 120*42.86"),
    "hokkaido_ev": ("418", "627", "310*42.25 + 90*26.62"),
    "hokkaido_all_electric": ("439.56", "659.34", "150*38.21 + 250*29.43"),
    "tohoku_v": ("369.60", "554.40", "120*29.47 + 180*35.66 + 100*38.46"),
    "tohoku_ev": ("369.60", "554.40", "310*36.36 + 90*29.85"),
    "tokyo_v": ("311.75", "467.63", "120*29.80 + 180*34.85 + 100*36.90"),
    "tokyo_ev": ("311.75", "467.63", "310*35.40 + 90*27.85"),
    "tokyo_all_electric": ("280.57", "420.85", "150*35.75 + 250*27.85"),
    "chubu_v": ("320.78", "481.17", "120*20.99 + 180*24.91 + 100*26.63"),
    "chubu_ev": ("321.14", "481.71", "310*26.87 + 90*16.51"),
    "hokuriku_v": ("302.50", "453.75", "120*30.70 + 180*34.20 + 100*34.93"),
    "hokuriku_ev": ("302.50", "453.75", "310*34.74 + 90*26.97"),
    "kyushu_v": ("315.79", "473.69", "120*18.30 + 180*23.27 + 100*24.99"),
    "kyushu_ev": ("316.24", "474.36", "310*25.64 + 90*14.58"),
}
ENEOS_OF_ANY_SIZE = {
    "hokkaido_a": "427.95 + 391*35.68",
    "tohoku_a": "358.95 + 393*29.61",
    "tokyo_a": "328.08 + 392*29.79",
    "chubu_a": "274.59 + 392*21.17",
    "hokuriku_a": "315.71 + 392*30.85",
    "kyushu_a": "325.27 + 388*18.36",
    "kansai_a": "467.46 + 105*20.21 + 180*23.90 + 100*26.70",
    "chugoku_a": "759.68 + 105*32.58 + 180*38.71 + 100*39.72",
    "shikoku_a": "666.89 + 109*30.64 + 180*36.62 + 100*38.61",
    "kansai_ev_a": "522.58 + 310*25 + 90*15.36",  # 25 and 37 are the tests' settings
    "chugoku_ev_a": "759.68 + 310*39.42 + 90*28.42",
    "shikoku_ev_a": "666.89 + 310*37 + 90*28.49",
}
ENEOS_AT_12_KVA = {
    "tohoku_all_electric": "4138.91 + 2*413.82 + 150*36.85 + 250*29.85",
    "hokkaido_self_consumption": "2954 + 2*415.40 + 400*36.14",
    "tohoku_self_consumption": "2300 + 2*360 + 400*36",
    "tokyo_self_consumption": "2400 + 2*300 + 400*32.50",
    "kansai_b": "12*423.71 + 120*16.19 + 180*19.57 + 100*21.82",
    "chugoku_b": "12*447.97 + 120*29.90 + 180*35.55 + 100*36.44",
    "shikoku_b": "12*397.10 + 120*27.11 + 180*31.84 + 100*34.34",
    "kansai_ev_b": "12*447.21 + 120*17.80 + 180*21.01 + 10*22.39 + 90*15.36",
    "chugoku_ev_b": "12*447.97 + 120*30.05 + 180*36.14 + 10*38.01 + 90*28.42",
    "shikoku_ev_b": "12*397.10 + 120*27.24 + 180*32.77 + 10*35.29 + 90*28.49",
}
# Per kW, then per kWh in summer and in the rest of the year.
ENEOS_POWER = {
    "hokkaido_power": ("1303.06", "28.95", "28.95"),
    "tohoku_power": ("1190.89", "27.09", "25.64"),
    "tokyo_power": ("1045.84", "27.14", "25.57"),
    "chubu_power": ("1090.37", "16.84", "15.29"),
    "hokuriku_power": ("1116.50", "26.12", "25.06"),
    "kansai_power": ("1025.06", "14.33", "12.84"),
    "chugoku_power": ("1053.92", "26.80", "25.51"),
    "shikoku_power": ("1073.71", "25.97", "24.53"),
    "kyushu_power": ("913.62", "17.40", "15.71"),
}


def check_eneos(plan, arithmetic, **fields):
    bands = {"day": 150, "night": 250} if plan.endswith("all_electric") else {"basic": 310, "ev": 90}
    fuel = ENEOS_FUEL.get(plan) or ENEOS_FUEL[plan.split("_")[0]]
    check(bill("eneos", plan, bands=bands, **fields), f"{arithmetic} + {fuel}")


@pytest.mark.parametrize("plan", ENEOS_BY_AMPERES)
def test_eneos_by_amperes_or_kva(plan):
    unit, fifteen, energy = ENEOS_BY_AMPERES[plan]
    check_eneos(plan, f"4*{unit} + {energy}", amperes=40)
    check_eneos(plan, f"{fifteen} + {energy}", amperes=15)
    check_eneos(plan, f"8*{unit} + {energy}", kva=8)


@pytest.mark.parametrize("plan", ENEOS_OF_ANY_SIZE)
def test_eneos_with_one_charge_a_contract(plan):
    check_eneos(plan, ENEOS_OF_ANY_SIZE[plan])


@pytest.mark.parametrize("plan", ENEOS_AT_12_KVA)
def test_eneos_by_kva(plan):
    check_eneos(plan, ENEOS_AT_12_KVA[plan], kva=12)


@pytest.mark.parametrize(("area", "yen"), [("hokkaido", "1792.40"), ("tohoku", "1650"), ("tokyo", "1400")])
def test_eneos_self_consumption_in_its_first_step(area, yen):
    assert amount(bill("eneos", f"{area}_self_consumption", 400, kva=6), "basic") == D(yen)


@pytest.mark.parametrize("plan", ENEOS_POWER)
def test_eneos_power_in_both_seasons(plan):
    per_kw, summer, other = ENEOS_POWER[plan]
    check_eneos(plan, f"5*{per_kw} + 400*{summer}", kw=5, period=reading_period("2024-08"))
    check_eneos(plan, f"5*{per_kw} + 400*{other}", kw=5)


# Class A's minimum charge, the price of 10 A or 1 kVA, and the three tiers.
ECOLOG_LIGHTING = {
    "standard": ("248.71", "313.50", "18.58", "25.33", "29.28"),
    "double": ("235.62", "297", "18.58", "25.33", "29.28"),
    "business": ("261.80", "330", "18.58", "25.33", "28.40"),
    "e_lighting": ("235.62", "297", "16.72", "22.80", "26.35"),
}
# Fuel: 20.6 × 0.221 × 0.5. Procurement: 12.5 × 1.2 × 1.1 - 12.
ECOLOG_ADJUSTMENTS = "400*2.28 + 400*4.50"
# 136.37 × 1.1 = 150.007 a kW, cut at 0.01.
ECOLOG_CAPACITY_FEES = {10: "150", 15: "225.01", 20: "300.01", 30: "450.02", 40: "600.02", 50: "750.03"}
ECOLOG_CAPACITY_FEES[60] = "900.04"


@pytest.mark.parametrize("plan", ECOLOG_LIGHTING)
def test_ecolog_lighting_in_each_class(plan):
    minimum, unit, first, second, third = ECOLOG_LIGHTING[plan]
    rest = f"120*{first} + 180*{second} + 100*{third} + {ECOLOG_ADJUSTMENTS}"
    check(bill("ecolog", plan, 400, amperes=5), f"{minimum} + 393*{first} + {ECOLOG_ADJUSTMENTS} + 125*1.1")
    for amperes, fee in ECOLOG_CAPACITY_FEES.items():
        check(bill("ecolog", plan, 400, amperes=amperes), f"{amperes}*0.1*{unit} + {rest} + {fee}")
    check(bill("ecolog", plan, 400, kva=8), f"8*{unit} + {rest} + 1200.05")
    assert amount(bill("ecolog", plan, 0, amperes=10), "monthly_minimum") == D("261.80")


@pytest.mark.parametrize("plan", ["power", "e_power"])
@pytest.mark.parametrize(("month", "price"), [("2024-08", "15.95"), ("2024-12", "14.50")])
def test_ecolog_power_in_both_seasons(plan, month, price):
    made = bill("ecolog", plan, 400, kw=5, power_factor=90, period=reading_period(month))
    check(made, f"5*1227.05*0.95 + 400*{price} + {ECOLOG_ADJUSTMENTS} + 750.03")


# The fuel unit, then spot × 1.1 ÷ 0.93 + 7.45 - 18 - the fuel unit.
ENERGY_POWER = {
    "tokyo": ("4.48", "3.89"),  # 63,500: 19.3 × 0.232; spot 16
    "chubu": ("2.59", "4.60"),  # 57,000: 11.1 × 0.233; spot 15
    "hokuriku": ("3.78", "2.23"),  # 45,400: 23.5 × 0.161; spot 14 from here on
    "kansai": ("3.86", "2.15"),  # 50,500: 23.4 × 0.165
    "chugoku": ("5.32", "0.69"),  # 47,700: 21.7 × 0.245
    "shikoku": ("4.10", "1.91"),  # 46,900: 20.9 × 0.196
    "kyushu": ("2.09", "3.92"),  # 42,800: 15.4 × 0.136
}


@pytest.mark.parametrize("area", ENERGY_POWER)
def test_energy_power(area):
    rules = rulebook(
        "energy_power", market={"jepx_average": {"2024-11": {"tokyo": 16, "chubu": 15, "system": 14}}}
    )
    made = bill(rules, "custom", 400, area=area, prices=own_prices("858", (120, "20"), "21.5"))
    fuel, procurement = ENERGY_POWER[area]
    check(made, f"858 + 120*20 + 280*21.5 + 400*{fuel} + 400*{procurement}")


def test_no_plan_is_left_without_a_case():
    cases = {
        "eo": {plan for plan, _ in EO},
        "eneos": {*ENEOS_BY_AMPERES, *ENEOS_OF_ANY_SIZE, *ENEOS_AT_12_KVA, *ENEOS_POWER},
        "ecolog": {*ECOLOG_LIGHTING, "power", "e_power"},
    }
    plans = {name: pack(name).versions[0].plans for name in cases}
    assert cases == {name: {plan.priced_as or key for key, plan in plans[name].items()} for name in cases}
    assert set(ENERGY_POWER) == set(pack("energy_power").versions[0].service_area.areas)
