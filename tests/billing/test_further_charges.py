"""The lines that a pack composes itself, beyond the recipes of the docs."""

import csv
import io
from datetime import timedelta
from fractions import Fraction
from random import Random

import pytest
from msgspec.structs import replace

from lifecycle.terms.market import jepx_figures
from tests.billing.support import (
    D,
    amount,
    amounts,
    bill,
    calendar_month,
    day,
    held,
    metered,
    revised,
    rulebook,
    spot_days,
)

JUNE = calendar_month("2025-06")
HALF_HOURLY = 'market = "area"\nunit = [{ loss = 0.069 }, { tax = true }]\n'
TEN_YEN = spot_days("kansai", "2025-06", ["10"] * 48)


@pytest.fixture
def with_charge(tmp_path):
    def rules(keys, *, tariff="", **more):
        toml = f'[tariffs.simple]\ncharges = ["x"]\n{tariff}\n[charges.x]\nclause = "1"\nname = "電源料金"\n'
        return rulebook(revised(tmp_path, "eo", "2025-01-01", toml + keys), **more)

    return rules


def test_a_month_is_billed_from_a_file_in_jepxs_layout(with_charge):
    random, days = Random(1), [JUNE.start + timedelta(n) for n in range(30)]
    sen = {(each, slot): random.randint(1, 4000) for each in days for slot in range(48)}
    wh = {key: random.randint(0, 900) for key in sen}
    areas = "北海道 東北 東京 中部 北陸 関西 中国 四国 九州".split()  # noqa: SIM905
    file = "受渡日,時刻コード,売り入札量(kWh),買い入札量(kWh),約定総量(kWh),システムプライス(円/kWh),"
    file += "".join(f"エリアプライス{name}(円/kWh)," for name in areas) + "売りブロック入札総量(kWh)\r\n"
    for (each, slot), price in sen.items():
        file += f"{each:%Y/%m/%d},{slot + 1},3,2,1,{'50.00,' * 6}{D(price) / 100},{'60.00,' * 3}7\r\n"
    rules = with_charge(HALF_HOURLY, figures=jepx_figures(csv.reader(io.StringIO(file)), file="spot.csv"))
    texts = tuple(" ".join(str(D(wh[each, slot]) / 1000) for slot in range(48)) for each in days)

    made = bill(rules, "simple", period=JUNE, usage=[metered(JUNE.start, JUNE.end, half_hours=texts)])
    cost = Fraction(sum(sen[key] * wh[key] for key in sen), 100_000) * 1100 / 931
    assert amount(made, "market") == D(int(cost * 100)) / 100
    kwh = (sum(wh.values()) + 500) // 1000
    assert made.yen == int(Fraction(187527 + (2352 + 386) * kwh, 100) + cost) + 398 * kwh // 100


def test_the_line_shows_its_arithmetic(with_charge):
    figures = spot_days("kansai", "2025-06", ["10", "30"] + ["99"] * 46)
    rules, period = with_charge(HALF_HOURLY, figures=figures), calendar_month("2025-06", start="2025-06-30")
    made = bill(rules, "simple", period=period, profile=["0.5", "1.5"] + ["0"] * 46)
    assert [line.working for line in made.lines if line.code == "market"] == [
        "30分ごとのご使用量 × 単価の合計 ¥59.07…（単価は30分ごとのJEPX関西エリアプライス、"
        "(1 − 損失率0.069)で割る、消費税10%を加える。2.00kWhの、市場価格のままの合計は ¥50.00）"
    ]


def test_a_day_without_prices_or_half_hours_holds_the_bill(with_charge):
    figures = {key: prices for key, prices in TEN_YEN.items() if not key.endswith("-17")}
    rules = with_charge(HALF_HOURLY, figures=figures)
    for _ in range(2):
        assert "jepx_day/kansai の 2025-06-17" in str(held(rules, "simple", period=JUNE, profile=["1"] * 48))
    assert held(rules, "simple", 100, period=JUNE).code == "missing_usage"


@pytest.mark.parametrize(("keys", "agreed"), [("", True), ("spread_totals = true", False)])
def test_a_total_that_is_spread_pays_the_average_price(with_charge, keys, agreed):
    figures = spot_days("kansai", "2025-06", ["10"] * 24 + ["20"] * 24)
    rules = with_charge(f'market = "area"\n{keys}', figures=figures)
    assert amount(bill(rules, "simple", 100, period=JUNE, agreed=agreed), "market") == 1500


def test_a_later_record_replaces_only_its_own_days(with_charge):
    rules = with_charge('market = "area"', figures=TEN_YEN)
    usage = [
        metered(JUNE.start, JUNE.end, profile=["1"] * 48),
        metered(JUNE.end, JUNE.end, kwh=8, agreed=True),
    ]
    assert amount(bill(rules, "simple", period=JUNE, usage=usage), "market") == (29 * 48 + 8) * 10


@pytest.mark.parametrize(
    ("operations", "yen"),
    [
        ('{ round = "down" }', "10"),
        ('{ round = "half_up", to = 0.1 }', "10.5"),
        ('{ round = "up", to = 10 }', "20"),
        ('{ minus = 20.9 }, { round = "half_up", to = 0.1 }', "-10.5"),
        ('{ minus = 20.9 }, { round = "down" }', "-10"),
        ('{ minus = 20.9 }, { round = "up" }', "-11"),
        ("{ at_least = 11 }, { plus = 1 }", "12"),
        ("{ at_most = 11 }, { times = 2 }", "20.9"),
        ("{ refund_below = 11 }", "-0.55"),
        ("{ refund_below = 10 }", "0"),
        ("{ refund_below = 10, charge_above = 10.45 }", "0"),
    ],
)
def test_each_operation(with_charge, operations, yen):
    rules = with_charge(f"yen = 10.45\namount = [{operations}]")
    assert amount(bill(rules, "simple", 0, period=JUNE), "charge") == D(yen)


def test_an_impossible_setting_holds_the_bill(with_charge):
    keys = (
        'yen = 1\namount = [{ loss = { setting = "loss" } }]\n[settings.loss]\nclause = "1"\ntype = "number"'
    )
    assert "損失率" in str(held(with_charge(keys, settings={"loss": 1}), "simple", 0, period=JUNE))


def test_an_average_of_the_days_billed_takes_only_those(with_charge):
    figures = TEN_YEN | {"jepx_day/kansai/2025-06-30": " ".join(["40"] * 48)}
    rules = with_charge('market = "area"\naverage.days_billed = true', figures=figures)
    last_three = calendar_month("2025-06", start="2025-06-28")
    assert [amount(bill(rules, "simple", 1, period=each), "procurement") for each in (JUNE, last_three)] == [
        11,
        20,
    ]


def test_a_discount_can_be_of_a_packs_own_charge_and_fall_in_one_month(with_charge):
    discount = '[discounts.y]\nclause = "1"\nname = "y"\npercent = 10\nof = ["x", "basic"]\nin_months = [6]'
    rules = with_charge(f"per_kwh = 5\n{discount}", tariff='discounts = ["y"]')
    assert amount(bill(rules, "simple", 100, period=JUNE), "discount") == -(500 + D("1875.27")) / 10
    assert amounts(bill(rules, "simple", 100, period=calendar_month("2025-05")), "discount") == []


def test_a_monthly_sum_is_prorated_if_it_says_so(with_charge):
    rules, half = with_charge("yen = 300\nprorated = true"), replace(JUNE, start=day("2025-06-16"))
    assert amount(bill(rules, "simple", 0, period=half), "charge") == 150


def test_a_monthly_minimum_counts_the_half_hours(with_charge):
    rules = with_charge('market = "area"', tariff="per_kwh = 0\nmonthly_minimum = 3000", figures=TEN_YEN)
    low, high = (bill(rules, "simple", period=JUNE, profile=[each] * 48) for each in ("0.05", "0.1"))
    assert (amounts(low, "monthly_minimum"), amounts(high, "monthly_minimum")) == ([3000], [])
