from datetime import date

import pytest

from lifecycle.exchange.bank import zengin
from lifecycle.exchange.grid import half_hours
from lifecycle.exchange.tables import cells


@pytest.mark.parametrize(
    "cell",
    [
        *(
            "2024-04-01",
            "2024/4/1",
            "2024.04.01",
            "20240401",
            "2024年4月1日",
            "２０２４／４／１",
            "2024年 4月 1日",
        ),
        *("令和6年4月1日", "令和０６年４月１日", "㋿6年4月1日", "R6.4.1", "r06/04/01", "R.6.4.1"),
        *("2024/4/1 0:00", "2024-04-01T13:05:00+09:00", "2024年4月1日（月）"),
    ],
)
def test_a_day_is_read_however_it_is_spelled(cell):
    assert cells.day(cell) == date(2024, 4, 1)


def test_a_name_is_never_cut_between_a_kana_and_its_mark():
    for name, cut in (("ｱ" * 29 + "ｶﾞ", "ｱ" * 29 + " "), ("ｱ" * 28 + "ﾊﾟｲ", "ｱ" * 28 + "ﾊﾟ")):
        assert zengin.DATA.write(holder=name)[50:80].decode("cp932") == cut


def test_an_era_starts_at_its_first_year():
    assert (cells.day("令和元年5月1日"), cells.day("H31.4.30")) == (date(2019, 5, 1), date(2019, 4, 30))


@pytest.mark.parametrize(
    "cell", ["1234", "1,234", "¥1,234", "￥１，２３４", "\\1,234", "1,234円", "1234.0", "1.234E+3"]
)
def test_yen_are_read_however_they_are_spelled(cell):
    assert cells.yen(cell) == 1234


@pytest.mark.parametrize(
    ("read", "cell", "value"),
    [
        (cells.yen, "△500", -500),
        (cells.month, "令和6年4月", "2024-04"),
        (cells.number("円"), "(1.23)", "-1.23"),
        (cells.yen, "¥（1,500）", -1500),
        (cells.share, "80%", "0.8"),
        (cells.phone, "300000001", "0300000001"),
        (cells.phone, "819000000001", "819000000001"),
        (cells.month, "Aug-24", "2024-08"),
        (cells.month, "September 2024", "2024-09"),
        (cells.month, "202404", "2024-04"),
        (cells.month, "2024/4/1", "2024-04"),
        (cells.number("kwh"), "1,215.50 kWh", "1215.5"),
        (cells.digits(4), "1", "0001"),
        (cells.postal_code, "〒１２３－４５６７", "123-4567"),
        (cells.supply_point, "03-0011-1222-3333-4444-5555", "0300111222333344445555"),
        (cells.supply_point, "０３ー００１１ １２２２－３３３３‐４４４４−５５５５", "0300111222333344445555"),
        (cells.supply_point, '="0300111222333344445555"', "0300111222333344445555"),
        (cells.text, "カ\u3099ス \ufa19田", "ガス \ufa19田"),
        (half_hours.slot, "48", 47),
        (half_hours.slot, "9:30～10:00", 19),
        (zengin.kana, "みほん　きょうこ", "ﾐﾎﾝ ｷﾖｳｺ"),
        (zengin.kana, "カ）パーツ・ヴィラa", "ｶ)ﾊﾟ-ﾂ.ｳﾞｲﾗA"),
        (zengin.kana, "みほん　かをり", "ﾐﾎﾝ ｶｵﾘ"),
        (zengin.kana, "「Mihon」Co.,Ltd./B", "MIHON CO. LTD. B"),
        (zengin.kana, "見本", None),
    ],
)
def test_a_cell_is_understood(read, cell, value):
    assert read(cell) == value


@pytest.mark.parametrize(
    ("read", "cell", "cause"),
    [
        (cells.day, "01/02/2024", "whole year first"),
        (cells.day, "6/4/1", "whole year first"),
        (cells.day, "2024-04-01T20:00:00Z", "whole year first"),
        (cells.day, "45383", "serial number"),
        (cells.day, "2023/2/29", "not in the calendar"),
        (cells.day, "R0.4.1", "not in the calendar"),
        (cells.day, "1989-12-31", "outside the years"),
        (cells.month, "2024/4/2", "not a month"),
        (cells.month, "24-Aug", "not a month"),
        (cells.yen, "(-5)", "not a number"),
        (cells.yen, "12,5", "with a point"),
        (cells.yen, "12.000", "not a whole number"),
        (cells.yen, "1.23E+06", "rounded"),
        (cells.yen, "NaN", "not a number"),
        (cells.supply_point, "3.00111E+20", "spreadsheet"),
        (cells.supply_point, "300111222333344000000", "spreadsheet"),
        (cells.supply_point, "0300", "22 digits"),
        (half_hours.slot, "24:00", "its start"),
        (half_hours.figure, "1,250", "no comma"),
        (half_hours.figure, "-0.1", "0 to 9999"),
    ],
)
def test_a_cell_that_could_be_misread_is_refused_with_the_cause(read, cell, cause):
    with pytest.raises(ValueError, match=cause):
        read(cell)
