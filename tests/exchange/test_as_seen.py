"""A file is read as its author saw it, or refused with the cause."""

import io
import re
from datetime import date

import openpyxl
import pytest

from lifecycle.exchange.job import key_of
from lifecycle.exchange.tables.number_formats import displayed
from tests.exchange.clerk import EXAMPLES, errors_in, point
from tests.exchange.forms import saved

HEADINGS = ["契約番号", "約款", "日付", "プラン", "検針日", "供給開始日", "契約電流"]
ROW = ["N1", "eneos", "2024/12/10", "tokyo_v", 10, "2024/4/15", 30]


def contract(reader, **changed):
    """One row as understood, and its errors. A column given as None is left out."""
    row = {k: v for k, v in (dict(zip(HEADINGS, ROW, strict=True)) | changed).items() if v is not None}
    rows, errors = reader.read("contracts", saved([list(row), list(row.values())]))
    return rows[0] if rows else None, [cause for _, cause in errors]


def xlsx(rows, *, merged=(), formats=None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    for cell, number_format in (formats or {}).items():
        book.active[cell].number_format = number_format
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("heading", "cell", "size"),
    [
        ("契約容量(A)", "30", {"amperes": 30}),
        ("契約容量【アンペア】", "30", {"amperes": 30}),
        ("契約容量_A", "30", {"amperes": 30}),
        ("契約電力（kVA）", "8", {"kva": "8"}),
        ("契約容量(kW)", "8", {"kw": "8"}),
        ("契約容量", "30A", {"amperes": 30}),
        ("契約容量", "8", {"kva": "8"}),
    ],
)
def test_the_unit_says_which_size_is_meant(reader, heading, cell, size):
    row, _ = contract(reader, 契約電流=None, **{heading: cell})
    assert {name: row[name] for name in ("amperes", "kva", "kw") if name in row} == size


@pytest.mark.parametrize(
    ("kind", "top", "cause"),
    [
        ("usage", "契約番号,開始日,終了日,使用量(Wh)", "says wh, and kwh is read in kwh"),
        ("usage", "契約番号,開始日,終了日,使用量 MWh", "says mwh"),
        ("usage", "契約番号,開始日,終了日,使用量\n,,,Wh", "says wh"),
        ("usage", "契約番号,日付,00:00(kW)", "says kw"),
        ("contracts", "契約番号,約款,未収金額（千円）", "says 千円"),
        ("contracts", "契約番号,約款,従量単価(税抜)", "says 税抜"),
        ("payments", "入金一覧,,（単位：千円）\n入金日,契約番号,金額", "said to be in 千円"),
        ("market", "年月,原油(ドル/bbl),LNG(円/t)", "says ドル/bbl"),
    ],
)
def test_a_unit_that_is_not_the_columns_own_is_refused(reader, kind, top, cause):
    [(_, found)] = reader.read(kind, top + "\n")[1]
    assert cause in found


@pytest.mark.parametrize(
    ("upper", "lower", "merged"),
    [
        (
            ["契約情報", *[None] * 6, "未収金額", "未収金支払期日"],
            [*HEADINGS, None, None],
            "A1:G1 H1:H2 I1:I2",
        ),
        ([*HEADINGS, "未収金", None], [*[None] * 7, "未収金額", "支払期日"], "A1:A2 B1:B2 H1:I1"),
        ([*HEADINGS, "未収", None], [*[None] * 7, "金額", "支払期日"], "A1:A2 H1:I1"),
        ([*HEADINGS, "未収金額", "支払期日"], [*[None] * 6, "A", "（円）", None], "A1:A2"),
    ],
)
def test_headings_merged_over_two_rows_are_read_in_a_workbook_and_in_its_csv(reader, upper, lower, merged):
    rows = [["契約一覧"], upper, lower, [*ROW, 9000, "2024/11/30"]]
    for file in (xlsx(rows[1:], merged=merged.split()), saved(rows)):
        [row], errors = reader.read("contracts", file)
        assert (row["amperes"], row["open_yen"], row["open_due"], errors) == (
            30,
            9000,
            date(2024, 11, 30),
            [],
        )


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (123, "000000", "000123"),
        (1234567, "0000", "1234567"),
        (123, '"C-"0000', "C-0123"),
        (600001, r"[<=999]000;[<=9999]000\-00;000\-0000", "060-0001"),
        (9000000001, "000-0000-0000", "090-0000-0001"),
        (2024.1, "0.00", "2024.10"),
        (0.85, "0%", "85%"),
        (0.125, "0.0", "0.125"),
        (12, "0.000", "12"),
        (8140, '"¥"#,##0;[Red]"¥"-#,##0', "8140"),
        (-5, "0_);(0)", "-5"),
        (5, "0_);(0)", "5"),
    ],
)
def test_a_number_is_what_its_cell_shows_and_is_never_rounded(value, number_format, text):
    assert displayed(value, number_format) == text


def test_a_workbook_gives_its_ids_and_months_as_it_shows_them(reader):
    [row], _ = reader.read("contracts", xlsx([HEADINGS, [123, *ROW[1:]]], formats={"A2": "000000"}))
    assert row["contract"] == "000123"
    october = [["month", "subsidy"], [2024.1, 2.5]]
    [row], _ = reader.read("market", xlsx(october, formats={"A2": "0.00"}))
    assert row["figure"].endswith("2024-10")
    assert "may be October" in reader.read("market", xlsx(october))[1][0][1]


def test_zeros_that_a_spreadsheet_dropped_are_put_back(reader):
    row, errors = contract(reader, 郵便番号="600001", 電話番号="9000000001")
    assert (row["postal_code"], row["phone"], errors) == ("060-0001", "09000000001", [])
    assert "7 digits" in contract(reader, 郵便番号="600-001")[1][0]


def test_a_row_that_was_stored_without_its_zeros_is_still_a_repeat(clerk):
    event = {"type": "payment", "date": date(2024, 12, 2), "yen": 500, "ref": "17"}
    clerk.office.record("C-1003", event, key=key_of("event", {"contract": "C-1003", **event}, 1))
    report = clerk.take("events", "contract,type,date,yen,ref\nC-1003,payment,2024-12-02,500,0017\n")
    assert (report.new, report.repeated) == (0, 1)


@pytest.mark.parametrize(
    ("pack", "plan", "ids"),
    [
        ("ENEOSでんき", "東京Ｖプラン", ("eneos", "tokyo_v")),
        ("eneos", "東京 V", ("eneos", "tokyo_v")),
        ("eo電気", "スタンダードプラン", ("eo", "standard")),
        ("eo電気契約約款", "eo電気シンプルプラン", ("eo", "simple")),
        ("エコログ", "スタンダード", ("ecolog", "standard")),
    ],
)
def test_a_pack_and_a_plan_go_by_their_japanese_names(reader, pack, plan, ids):
    row, _ = contract(reader, 約款=pack, プラン=plan)
    assert (row["pack"], row["plan"]) == ids


def test_a_name_that_fits_no_pack_or_plan_or_several_is_refused(reader):
    assert "does not name one of" in contract(reader, 約款="エ")[1][0]
    assert "no name in this contract's pack" in contract(reader, プラン="eo電気シンプルプラン")[1][0]


def test_an_option_goes_by_its_name_with_the_spaces_in_it(reader):
    assert contract(reader, オプション="にねん とく²割")[0]["options"] == ["two_year"]


def test_an_event_finds_its_plans_name_in_its_contracts_pack(reader):
    rows, _ = reader.read(
        "events", "契約番号,日付,種別,プラン\nC-1001,2024/12/10,プラン変更,シンプルプラン\n"
    )
    assert rows[0]["plan"] == "simple"


@pytest.mark.parametrize(
    ("payer", "encoding", "read"),
    [("ﾐｷ", "cp932", "ミキ"), ("ﾂｼ ﾕｳ", "cp932", "ツシ ユウ"), ("Zoë", "utf-8", "Zoë"), ("¥", "utf-8", "¥")],
)
def test_half_width_kana_is_told_from_utf8_with_the_same_bytes(reader, payer, encoding, read):
    content = f"date,yen,payer\n2024-12-02,100,{payer}\n".encode(encoding)
    content.decode("utf-8")
    assert reader.read("payments", content)[0][0]["payer"] == read


def test_a_japan_post_passbooks_numbers_are_refused_with_that_cause(reader):
    account = {"金融機関コード": "9900", "支店コード": "10000", "口座番号": "10000001", "口座名義": "ミホン"}
    [cause] = contract(reader, **account)[1]
    assert "ゆうちょ" in cause and "記号" in cause


def test_every_type_of_account_is_read(reader):
    account = {"金融機関コード": "9999", "支店コード": "1", "口座番号": "1", "口座名義": "ミホン"}
    read = [contract(reader, 預金種目=type, **account) for type in ("納税準備", "9")]
    assert [(row["account_type"], errors) for row, errors in read] == [("tax_reserve", []), ("other", [])]


def total_alone(*, next_reading="20250110", days=""):
    xml = (EXAMPLES / "usage-grid.xml").read_text("utf-8")
    xml = xml.replace("0600111222333344440005", point(2)).replace("20250105", next_reading)
    return re.sub("(?s)<JPM00013>.*</JPM00013>", days, xml)


def test_a_total_alone_is_for_the_period_read_in_the_files_month(clerk):
    report = clerk.take("usage", total_alone())
    [usage] = clerk.facts("C-1002", "usage")
    assert (usage.start, usage.end, usage.kwh) == (date(2024, 11, 10), date(2024, 12, 9), 35)
    assert any("only a total" in note.cause for note in report.notes)
    assert clerk.take("usage", total_alone()).repeated == 1


def test_a_total_alone_is_for_the_days_that_the_file_lists(reader):
    days = "".join(f"<JPMR00013><JP06423>2024120{n}</JP06423></JPMR00013>" for n in (1, 2, 3))
    [row], _ = reader.read("usage", total_alone(days=days))
    assert (row["from"], row["to"]) == (date(2024, 12, 1), date(2024, 12, 3))


def test_a_total_alone_whose_period_is_in_doubt_is_refused(clerk):
    assert (
        "where the book has 2025-01-10"
        in errors_in(clerk.take("usage", total_alone(next_reading="20250125")))[0][1]
    )
    clerk.desk.record("cancel", "C-1002", end="2024-12-20")
    clerk.desk.on("2024-12-25").office.run()
    assert "more than one period" in errors_in(clerk.take("usage", total_alone()))[0][1]
