from datetime import date

import pytest
from pydantic import ValidationError

from lifecycle.basics.errors import InputError
from lifecycle.terms.market import Market, MarketInput, alters_past_bills, jepx_figures

HEADER = ["受渡日", "時刻コード", "約定総量(kWh)", "システムプライス(円/kWh)", "エリアプライス東北(円/kWh)"]


def spot_rows(day="2024/11/01"):
    return [[day, str(code), "100", "10.50", f"{code}.00"] for code in range(1, 49)]


def test_the_stored_form_of_every_figure():
    entered = {
        "fuel": {"2024-07": {"crude": "82043", "lng": "93635.0", "coal": 23200}},
        "fuel_units": {
            "demo": {"kansai": {"2024-12": "-3.86", "2025-01": {"per_kwh": "1", "block": "15.5"}}}
        },
        "island_units": {"demo": {"kyushu": {"2024-12": "0.01"}}},
        "jepx_average": {"2024-11": "12.50", "2024-12": {"tokyo": "14"}},
        "surcharge": {"2027": "4.2"},
        "subsidy": {"2025-02": "2.5"},
        "subsidy_by_use": {"2027-07": "2"},
        "area_figures": {"mine": {"tokyo": {"2024-11": {"loss_rate": "0.069"}}}},
        "jepx": {"system": {"2024-11-01": {"12:00-24:00": "2", "00:00-12:00": "1"}}},
        "true_ups": {"demo": {"2025-03": {"per_kw": "-10", "per_month": "0"}}},
        "reading_dates": {"tokyo": {"10": ["2024-11-12"]}},
    }
    assert MarketInput.model_validate(entered).figures() == {
        "fuel/2024-07": "82043 93635 23200",
        "fuel_unit/demo/kansai/2024-12": "-3.86",
        "fuel_unit/demo/kansai/2025-01": "1 15.5",
        "island_unit/demo/kyushu/2024-12": "0.01",
        "jepx_average/2024-11": "12.5",
        "jepx_average/tokyo/2024-12": "14",
        "surcharge/2027": "4.2",
        "subsidy/2025-02": "2.5",
        "subsidy_by_use/2027-07": "2",
        "area_figure/mine/loss_rate/tokyo/2024-11": "0.069",
        "jepx_day/system/2024-11-01": " ".join(["1"] * 24 + ["2"] * 24),
        "true_up/demo/2025-03": "-10 0",
        "reading/tokyo/10/2024-11": "2024-11-12",
    }


@pytest.mark.parametrize(
    "entered",
    [
        {"fuels": {}},
        {"fuel": {"2024-13": {"crude": 1, "lng": 1, "coal": 1}}},
        {"fuel": {"2024-07": {"crude": 1, "lng": 1}}},
        {"jepx_average": {"2024-07": "nan"}},
        {"jepx_average": {"2024-07": {"okinawa": 1}}},
        {"subsidy": {"2024-07": "-1"}},
        {"jepx": {"tokyo": {"2024-07": {"00:00-12:00": 1}}}},
        {"jepx": {"tokyo": {"2024-07": {"00:00-12:00": 1, "06:00-18:00": 1}}}},
        {"jepx": {"tokyo": {"2024-07-01": [1] * 47}}},
        {"jepx": {"tokyo": {"2024-13": [1] * 48}}},
        {"surcharge": {"27": "1"}},
        {"true_ups": {"a/b": {}}},
        {"reading_dates": {"tokyo": {"32": []}}},
        {"reading_dates": {"tokyo": {"10": ["2024-11-10", "2024-11-11"]}}},
    ],
)
def test_a_faulty_figure_is_refused(entered):
    with pytest.raises(ValidationError):
        MarketInput.model_validate(entered)


def test_a_reading_date_is_known_only_for_its_area_day_and_month():
    market, november = Market({"reading/tokyo/10/2024-11": "2024-11-12"}), date(2024, 11, 1)
    assert market.reading_date("tokyo", 10, november) == date(2024, 11, 12)
    assert market.reading_date("tokyo", 11, november) is None
    assert market.reading_date("chubu", 10, november) is None
    assert market.reading_date("tokyo", 10, date(2024, 12, 1)) is None


def test_a_market_does_not_change():
    figures = {"surcharge/2027": "4"}
    market = Market(figures)
    figures.clear()
    with pytest.raises(TypeError):
        market.figures["surcharge/2027"] = "5"
    assert market.numbers("surcharge/2027") == [4]


@pytest.mark.parametrize(
    ("key", "when_new", "month"),
    [
        ("fuel/2024-08", False, date(2025, 1, 1)),
        ("jepx_day/tokyo/2024-11-30", False, date(2024, 11, 1)),
        ("jepx_average/2024-11", False, date(2024, 11, 1)),
        ("fuel_unit/demo/kansai/2024-12", True, date(2024, 12, 1)),
        ("surcharge/2025", True, date(2025, 5, 1)),
        ("subsidy/2025-02", True, date(2025, 2, 1)),
        ("true_up/demo/2025-03", True, date(2025, 3, 1)),
        ("reading/tokyo/10/2024-11", True, date(2024, 11, 1)),
    ],
)
def test_which_bills_a_figure_could_change(key, when_new, month):
    assert alters_past_bills(key, was_known=True) == month
    assert alters_past_bills(key, was_known=False) == (month if when_new else None)


def test_a_first_average_changes_bills_that_were_rated_from_the_daily_prices():
    market = Market({"jepx_day/tokyo/2024-11-30": "1"})
    assert alters_past_bills("jepx_average/2024-11", was_known=False, market=market) == date(2024, 11, 1)
    assert alters_past_bills("jepx_average/2024-12", was_known=False, market=market) is None


def test_jepxs_file_gives_a_figure_for_each_whole_day_and_market():
    rows = [HEADER, *reversed(spot_rows()), [], *spot_rows("2024/11/02")[:47]]
    assert jepx_figures(rows, file="spot.csv") == {
        "jepx_day/system/2024-11-01": " ".join(["10.5"] * 48),
        "jepx_day/tohoku/2024-11-01": " ".join(map(str, range(1, 49))),
    }


def test_a_file_saved_again_by_a_spreadsheet_gives_the_same_figures():
    header = ["\ufeff受渡日", *(cell.replace("(", "（") for cell in HEADER[1:]), ""]
    rows = [[*row[:3], "10.5", row[1], ""] for row in spot_rows("2024/11/1")]
    assert jepx_figures([header, *rows], file="a") == jepx_figures([HEADER, *spot_rows()], file="b")


def test_a_blank_price_leaves_out_that_markets_day():
    rows = spot_rows()
    rows[5][4] = ""
    assert list(jepx_figures([HEADER, *rows], file="spot.csv")) == ["jepx_day/system/2024-11-01"]


@pytest.mark.parametrize(
    ("row", "field"),
    [
        (["2024/11/31", "1", "1", "1", "1"], "受渡日"),
        (["2024/11/02", "49", "1", "1", "1"], "時刻コード"),
        (["2024/11/02", "1", "1", "1", "NaN"], "エリアプライス東北"),
        (["2024/11/01", "1", "1", "11", "1"], "システムプライス"),
        (["2024/11/02", "1", "1", "1"], None),
    ],
)
def test_a_faulty_row_is_named_by_its_line(row, field):
    with pytest.raises(InputError) as caught:
        jepx_figures([HEADER, *spot_rows(), row], file="spot.csv")
    assert [(each.file, each.line, each.field) for each in caught.value.problems] == [("spot.csv", 50, field)]


@pytest.mark.parametrize("rows", [[], [HEADER], [["date", "price"], ["2024/11/01", "1"]]])
def test_a_file_without_spot_prices_is_refused(rows):
    with pytest.raises(InputError, match=r"spot\.csv"):
        jepx_figures(rows, file="spot.csv")
