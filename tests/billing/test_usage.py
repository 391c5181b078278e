import pytest

from lifecycle.billing.model import BillHeld
from lifecycle.billing.usage import ALL_HOURS, kwh_by_band, peak_kw
from tests.billing.support import D, bill, day, held, metered, pack

DECEMBER = (day("2024-12-01"), day("2024-12-31"))
FLAT = ["1"] * 48


def december(first, last, **fields):
    return metered(f"2024-12-{first:02}", f"2024-12-{last:02}", **fields)


def billed_kwh(records, start, end):
    return kwh_by_band(records, start, end, None)[ALL_HOURS]


def bands(name, timetable, records, start, end):
    return kwh_by_band(records, day(str(start)), day(str(end)), pack(name).versions[0].timetables[timetable])


@pytest.mark.parametrize(
    ("records", "kwh"),
    [
        ([december(1, 31, kwh=100), december(1, 31, kwh=90)], "90"),
        ([december(1, 10, kwh="0.3"), december(11, 31, kwh="0.3")], "1"),  # added, then rounded
        ([december(5, 10, kwh=7), december(1, 20, kwh=50), december(21, 31, kwh=40)], "90"),
        ([december(1, 31, kwh=100), december(1, 20, kwh=50), december(21, 31, kwh=40)], "90"),
        ([december(1, 31, kwh=100), metered("2025-01-01", "2025-01-31", kwh=5)], "100"),
        ([metered("2024-11-20", "2024-12-05", kwh=5), december(1, 31, kwh=100)], "100"),
        ([metered("2024-11-01", "2025-02-01", profile=FLAT)], "1488"),
        ([december(1, 31, profile=FLAT), december(2, 31, kwh=10)], "58"),
        ([december(1, 31, profile=FLAT), december(9, 9, half_hours=(" ".join(["2"] * 48),))], "1536"),
        ([metered("2024-11-22", "2024-12-10", kwh=190, agreed=True), december(11, 31, kwh=1)], "101"),
        ([december(1, 31, bands={"day": "1.4", "night": "2.4"})], "4"),
    ],
)
def test_each_day_counts_once_from_its_latest_record(records, kwh):
    assert billed_kwh(records, *DECEMBER) == D(kwh)


@pytest.mark.parametrize(
    ("records", "code", "named"),
    [
        ([], "missing_usage", "2024-12-01〜2024-12-31"),
        (
            [december(2, 10, kwh=1), december(14, 31, kwh=1)],
            "missing_usage",
            "2024-12-01、2024-12-11〜2024-12-13",
        ),
        ([metered("2024-11-30", "2024-12-31", kwh=1)], "usage_conflict", "2024-11-30〜2024-12-31"),
        ([metered("2024-12-01", "2025-01-01", kwh=1)], "usage_conflict", "2024-12-01〜2025-01-01"),
        ([december(1, 15, kwh=1), december(15, 31, kwh=1)], "usage_conflict", "2024-12-01〜2024-12-15"),
        ([december(1, 31, kwh=1), december(9, 9, profile=FLAT)], "usage_conflict", "2024-12-01〜2024-12-31"),
    ],
)
def test_a_gap_or_a_total_that_would_be_cut_holds_the_bill(records, code, named):
    with pytest.raises(BillHeld, match=named) as caught:
        billed_kwh(records, *DECEMBER)
    assert caught.value.code == code


def test_half_hours_are_found_by_their_day():
    record = metered("2024-11-30", "2024-12-02", half_hours=tuple(" ".join([n] * 48) for n in "123"))
    assert billed_kwh([record], day("2024-12-01"), day("2024-12-01")) == 96


@pytest.mark.parametrize("usage", [{"kwh": 100}, {"bands": {"basic": 1}}, {"bands": {"day": 1, "night": 1}}])
def test_a_banded_plan_needs_each_of_its_bands(usage):
    assert "basic、ev" in str(held("eneos", "tokyo_ev", amperes=30, **usage))


def test_kwh_round_band_by_band_but_only_once_for_a_plan_without_bands():
    halves = {"basic": "10.5", "ev": "10.5"}
    assert bill("eneos", "tokyo_ev", bands=halves, amperes=30).kwh == 22
    assert bill("eneos", "tokyo_v", bands=halves, amperes=30).kwh == 21


@pytest.mark.parametrize(
    ("name", "timetable", "expected"),
    [
        ("eo", "all_electric", {"day": range(20, 34), "night": [*range(14), 46, 47]}),
        ("eneos", "ev", {"ev": range(2, 10)}),
        ("eneos", "tokyo_all_electric", {"night": range(2, 12)}),
        ("eneos", "hokkaido_all_electric", {"day": range(16, 44)}),
        ("eneos", "tohoku_all_electric", {"day": range(16, 44)}),
    ],
)
def test_each_half_hour_of_a_working_day_is_in_its_band(name, timetable, expected):
    record = december(2, 2, profile=[2**slot for slot in range(48)])
    found = bands(name, timetable, [record], record.start, record.end)
    assert {band: found[band] for band in expected} == {
        band: sum(2**slot for slot in slots) for band, slots in expected.items()
    }


@pytest.mark.parametrize(
    ("when", "off_for"),
    [
        ("2024-12-06", ""),
        ("2024-12-07", "eo tohoku"),  # Saturday
        ("2024-12-08", "eo tohoku hokkaido"),  # Sunday
        ("2024-11-04", "eo tohoku hokkaido"),  # a substitute holiday
        ("2025-12-29", "tohoku"),
        ("2027-01-04", "tohoku"),
        *(
            (f"2025-{each}", "eo tohoku hokkaido")
            for each in ("01-02", "01-03", "04-30", "05-01", "05-02", "12-30", "12-31")
        ),
    ],
)
def test_each_plan_has_its_own_days_off(when, off_for):
    records = [metered(when, when, profile=FLAT)]
    day_time = {"eo": bands("eo", "all_electric", records, when, when)["day"]}
    for area in ("tohoku", "hokkaido"):
        day_time[area] = bands("eneos", f"{area}_all_electric", records, when, when)["day"]
    assert [plan for plan, kwh in day_time.items() if kwh == 0] == off_for.split()


def test_an_agreed_total_lies_evenly_on_the_half_hours():
    # December 2024 has 20 working days under eo's calendar: 280, 712 and 496 of 1,488 half-hours.
    found = bands("eo", "all_electric", [december(1, 31, kwh=744, agreed=True)], *DECEMBER)
    assert found == {"day": 140, "living": 356, "night": 248}


def test_totals_agreed_by_band_lie_evenly_on_that_bands_half_hours():
    friday_and_saturday = december(6, 7, bands={"day": 10, "living": 50, "night": 8}, agreed=True)
    found = bands("eo", "all_electric", [friday_and_saturday], "2024-12-07", "2024-12-07")
    assert found == {"day": 0, "living": 32, "night": 4}


@pytest.mark.parametrize(
    ("records", "kw"),
    [
        ([december(1, 31, kwh=1)], None),
        ([december(1, 31, kwh=1, max_kw="7.5")], D("7.5")),
        ([december(1, 31, profile=["3.1", *FLAT[1:]])], D("6.2")),
        ([december(1, 31, profile=FLAT, max_kw=9)], 9),
        ([december(1, 31, kwh=1, max_kw=9), december(1, 31, kwh=1, max_kw=4)], 4),
        ([december(1, 5, kwh=1, max_kw=9), december(20, 31, kwh=1, max_kw=4)], 9),
        ([metered("2024-11-30", "2024-12-01", half_hours=("9 " * 48, "1 " * 48), max_kw=18)], 2),
        ([metered("2024-11-01", "2024-11-30", kwh=1, max_kw=9)], None),
    ],
)
def test_the_peak_is_the_stated_one_or_twice_the_highest_half_hour(records, kw):
    assert peak_kw(records, *DECEMBER) == kw
