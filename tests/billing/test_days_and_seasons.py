"""Proration over other spans than the period, and seasons by day of use."""

import pytest
from msgspec.structs import replace

from tests.billing.support import D, amount, amounts, bill, day, metered, reading_period, revised, rulebook

BY_USE = '[seasons.summer]\nby = "day_of_use"\n'
JULY = reading_period("2025-07")  # 21 days of June, and 9 of July


def eneos(folder, toml):
    return rulebook(revised(folder, "eneos", "2025-01-01", toml))


@pytest.mark.parametrize(
    ("keys", "start", "end", "days", "over"),
    [
        ('over = "month_of_reading"', "2025-07-01", "2025-07-09", 9, 30),
        ('over = "calendar_month"', "2025-07-01", "2025-07-09", 9, 31),
        ('over = "30_days"\nfrom_difference = 5', "2025-06-14", "2025-07-09", 1, 1),
        ('over = "30_days"\nfrom_difference = 5', "2025-06-15", "2025-07-09", 25, 30),
        ('over = "30_days"\nwhole_from_difference = 5', "2025-06-10", "2025-07-13", 1, 1),
        ('over = "30_days"\nwhole_from_difference = 5', "2025-06-10", "2025-07-14", 35, 30),
    ],
)
def test_the_days_that_count_as_a_month(tmp_path, keys, start, end, days, over):
    rules = eneos(tmp_path, f"[proration]\n{keys}\n[tariffs.tokyo_v]\nbasic.by_amperes.30 = 930")
    period = replace(JULY, start=day(start), end=day(end), whole_end=day(end))
    assert amount(bill(rules, "tokyo_v", 1, amperes=30, period=period), "basic") == 930 * days // over


def seasonal(folder, usual="20", summer="30"):
    return eneos(folder, f"{BY_USE}[tariffs.tokyo_v]\nper_kwh = {usual}\nin_season.summer.per_kwh = {summer}")


def test_half_hours_go_to_the_season_of_their_day(tmp_path):
    usage = [
        metered(JULY.start, JULY.end, profile=["0.25"] * 48),
        metered("2025-07-01", JULY.end, profile=["1"] * 48),
    ]
    made = bill(seasonal(tmp_path), "tokyo_v", amperes=30, period=JULY, usage=usage)
    assert [(line.label, line.amount) for line in made.lines if line.code == "energy"] == [
        ("電力量料金（夏季）", 9 * 48 * 30),
        ("電力量料金（その他季）", 21 * 12 * 20),
    ]


def test_sharing_a_total_loses_no_kwh(tmp_path):
    rules = seasonal(tmp_path, "1", "1")
    for kwh in range(40):
        assert sum(amounts(bill(rules, "tokyo_v", kwh, amperes=30, period=JULY), "energy")) == kwh


def test_each_season_has_its_share_of_every_tier(tmp_path):
    rules = seasonal(
        tmp_path, "[{ up_to = 100, yen = 1 }, { yen = 2 }]", "[{ up_to = 100, yen = 3 }, { yen = 4 }]"
    )
    made = bill(rules, "tokyo_v", 300, amperes=30, period=JULY)
    assert amounts(made, "energy") == [30 * 3, 60 * 4, 70 * 1, 140 * 2]


def test_only_a_band_with_a_seasons_price_is_shared(tmp_path):
    toml = BY_USE + "[tariffs.tokyo_all_electric]\nbands = { day = 30, night = 20 }\n"
    toml += "in_season.summer.bands.day = 40"
    bands = {"day": "200", "night": "100"}
    made = bill(eneos(tmp_path, toml), "tokyo_all_electric", amperes=30, period=JULY, bands=bands)
    assert amounts(made, "energy") == [60 * 40, 140 * 30, D(100 * 20)]
