import pytest

from lifecycle.billing.subsidy import unknown_month
from tests.billing.support import (
    D,
    amount,
    amounts,
    bill,
    calendar_month,
    day,
    own_prices,
    reading_period,
    rulebook,
)

ON = {"subsidy": True}


def off_one_kwh(month, rules=None):
    """By calendar month for eo, and for a pack that goes by reading period, on the bill of that month."""
    if rules is None:
        return -sum(amounts(bill("eo", "simple", 1, period=calendar_month(month)), "subsidy"))
    return -sum(amounts(bill(rules, "tokyo_v", 1, amperes=30, period=reading_period(month)), "subsidy"))


@pytest.mark.parametrize(
    ("used", "billed", "unit"),
    [
        ("2024-07", "2024-08", "0"),
        ("2024-08", "2024-09", "4"),
        ("2024-10", "2024-11", "2.5"),
        ("2024-11", "2024-12", "0"),
        ("2025-03", "2025-04", "1.3"),
        ("2025-08", "2025-09", "2.4"),
        ("2026-02", "2026-03", "4.5"),
        ("2026-09", "2026-10", "3.5"),
        ("2026-12", "2027-01", "1"),
        ("2027-02", "2027-03", "4.5"),
        ("2027-03", "2027-04", "0"),
    ],
)
def test_the_subsidy_goes_by_the_month_of_use(used, billed, unit):
    assert off_one_kwh(used) == off_one_kwh(billed, rulebook("eneos", settings=ON)) == D(unit)


def test_it_has_a_line_of_its_own_that_names_the_month():
    made = bill("eo", "simple", 100, period=calendar_month("2024-08"))
    [line] = [line for line in made.lines if line.code == "subsidy"]
    assert (amount(made, "fuel"), line.amount) == (386, -400)
    assert (line.label, line.working) == ("国の支援による値引き", "100kWh × ¥4.00（2024年8月使用分）")
    assert line.source.startswith("酷暑乗り切り緊急支援")


def test_an_entered_round_wins_and_a_bill_month_wins_over_a_month_of_use():
    market = {"subsidy_by_use": {"2024-08": 1, "2024-09": 2, "2024-10": 0}, "subsidy": {"2024-10": 3}}
    rules = rulebook("eneos", market=market, settings=ON)
    assert [off_one_kwh(month, rules) for month in ("2024-09", "2024-10", "2024-11")] == [1, 3, 0]


def test_a_pack_takes_it_only_when_set_and_then_off_a_whole_block():
    market = {"subsidy": {"2024-12": "2.5"}}
    assert amounts(bill(rulebook("eneos", market=market), "kansai_a", 20), "subsidy") == []
    rules = rulebook("eneos", market=market, settings=ON)
    assert [amount(bill(rules, "kansai_a", kwh), "subsidy") for kwh in (20, 3)] == [-50, D("-37.5")]
    assert amount(bill(rules, "tokyo_a", 3), "subsidy") == -20  # its block is 8 kWh


def test_procurement_does_not_take_it_back():
    market = {"subsidy": {"2024-12": "2.5"}, "jepx_average": {"2024-11": 16}}
    made = bill(
        rulebook("energy_power", market=market, settings=ON), "custom", 1, prices=own_prices("0", "0")
    )
    assert [amount(made, code) for code in ("fuel", "subsidy", "procurement")] == [
        D("4.48"),
        D("-2.5"),
        D("3.89"),
    ]


def test_a_month_is_unknown_until_it_or_a_later_one_is_entered():
    def unknown(**more):
        return unknown_month(rulebook("eneos", **more), reading_period("2030-06"))

    assert (unknown(settings=ON), unknown()) == (day("2030-05-01"), None)
    assert unknown(settings=ON, market={"subsidy_by_use": {"2030-04": 0}}) == day("2030-05-01")
    assert unknown(settings=ON, market={"subsidy_by_use": {"2030-08": 0}}) is None
    assert unknown(settings=ON, market={"subsidy": {"2030-06": 0}}) is None
