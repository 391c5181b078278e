"""Each sample, saved again as offices save files, reads the same or is refused with the cause."""

import csv
import io
import re

import pytest

from lifecycle.exchange.retailer import contracts
from tests.exchange.clerk import EXAMPLES, SAMPLES
from tests.exchange.forms import VARIANTS, saved, table, workbook, zipped

TABLES = [name for name in SAMPLES if name.endswith(".csv")]


@pytest.mark.parametrize("name", TABLES)
def test_every_variant_of_a_sample_table_reads_the_same(reader, name):
    rows, errors = reader.read(SAMPLES[name], (EXAMPLES / name).read_bytes())
    assert rows and not errors
    for variant, save in VARIANTS.items():
        assert reader.read(SAMPLES[name], save(table(name))) == (rows, []), variant


@pytest.mark.parametrize("name", TABLES)
def test_a_sample_saved_in_another_form_on_a_later_day_changes_nothing(reader, name):
    assert reader.sample(name).stored
    before = reader.everything()
    reader.desk.on("2025-03-01")
    report = reader.take(SAMPLES[name], VARIANTS["xlsx"](table(name)))
    assert (report.new, report.errors, reader.everything()) == (0, [], before)


def test_japanese_headings_and_words_read_like_english_ones(reader):
    headings, *rows = table("contracts.csv")
    words = {"adopt": "引継ぎ", "apply": "新規", "debit": "口座振替", "post": "郵送", "ordinary": "普通"}
    words |= {"true": "法人", "8140": "￥8,140", "9350": "9,350円", "30": "30A"}
    japanese = [contracts.COLUMNS[heading].headings.split()[0] for heading in headings]
    translated = [japanese, *([words.get(cell, cell) for cell in row] for row in rows)]
    assert reader.read("contracts", saved(translated, "cp932")) == reader.read(
        "contracts", saved([headings, *rows])
    )


def test_every_form_of_the_grid_operators_file_reads_like_the_tables(reader):
    expected, _ = reader.read("usage", (EXAMPLES / "usage-48-columns.csv").read_bytes())
    xml = (
        (EXAMPLES / "usage-grid.xml")
        .read_text("utf-8")
        .replace("<JP06405>", "<JP06120>見本</JP06120><JP06405>")
    )
    forms = [
        xml,
        zipped(**{"W51220.xml": xml, "__MACOSX/._W51220.xml": "\0"}),
        xml.replace("UTF-8", "Shift_JIS").encode("cp932"),
        xml.replace("UTF-8", "UTF-16").encode("utf-16"),
        re.sub("<(/?)(?=[JS])", r"<\1m:", xml).replace("<m:SBD-MSG", '<m:SBD-MSG xmlns:m="urn:example"'),
        re.sub(r">\s+<", "><", xml),
        (EXAMPLES / "usage-long.csv").read_bytes(),
    ]
    assert [reader.read("usage", form) for form in forms] == [(expected, [])] * len(forms)


def test_debit_results_read_the_same_with_or_without_line_ends(reader):
    sample = (EXAMPLES / "debit-results.txt").read_bytes()
    forms = [
        sample,
        sample.replace(b"\r\n", b"") + b"\x1a",
        re.sub(rb" *\r\n", b"\n", sample),
        sample.decode("cp932").encode("utf-8-sig"),
    ]
    rows = [
        {"day": "11-29", "customer_number": "70001".zfill(20), "yen": 8140, "result": "0"},
        {"day": "11-29", "customer_number": "70002".zfill(20), "yen": 21830, "result": "1"},
    ]
    assert [reader.read("debits", form) for form in forms] == [(rows, [])] * len(forms)


CONTRACTS = (EXAMPLES / "contracts.csv").read_text("utf-8")
LOST_DIGITS = CONTRACTS.replace("0300111222333344440002", "3.00111E+20")
PAYMENTS = "date,contract,yen,payer\n"


@pytest.mark.parametrize(
    ("kind", "content", "line", "cause"),
    [
        ("contracts", LOST_DIGITS, 3, "supply_point: a spreadsheet turned this into '3.00111E+20'"),
        (
            "contracts",
            workbook(
                list(csv.reader(io.StringIO(LOST_DIGITS))), cell=lambda c: 3.00111e20 if "E+" in c else c
            ),
            3,
            "a spreadsheet turned",
        ),
        ("contracts", CONTRACTS.encode("euc_jp"), 2, "save it again as UTF-8"),
        ("contracts", CONTRACTS.encode().replace(b"jiro", b"jir\xf4"), 7, "save it again as UTF-8"),
        ("contracts", CONTRACTS.replace("open_due,", "open_dues,"), 1, "is nearly open_due"),
        ("contracts", CONTRACTS.replace("kana", "氏名"), 1, "two columns mean name"),
        ("contracts", CONTRACTS.replace(",pack,", ",担当,"), 1, "a column is missing: pack / 約款"),
        ("contracts", CONTRACTS.partition("\n")[2], 1, "no row of headings"),
        ("contracts", workbook(table("contracts.csv"), table("contracts.csv")), 1, "both fit"),
        ("contracts", b"", 1, "empty"),
        ("contracts", b"\xd0\xcf\x11\xe0", 1, "old .xls"),
        ("contracts", workbook(table("contracts.csv"))[:-30], 1, "damaged"),
        ("payments", PAYMENTS + "2024-12-01,C-1003,1,234,\n", 2, "put quotes round"),
        ("payments", PAYMENTS + "2024-12-01,C-1003,12", 2, "3 cells, where the headings have 4"),
        ("payments", PAYMENTS + '2024-12-01,C-1003,1,"a\nb"\n2024-12-01,C-1003,1,"a\n', 4, "quotation mark"),
        ("payments", PAYMENTS + "合計,,1234,\n", 2, "a row of totals"),
        ("payments", (PAYMENTS + "2024-12-01,C-1003,1,Zoëy\n").encode("cp1252"), 2, "save it again as UTF-8"),
        ("usage", zipped(**{"usage.csv": "a,b"}), 1, "unzip anything else"),
        ("usage", "<html></html>", 1, "not the grid operator's monthly usage"),
        ("debits", PAYMENTS, 1, "not a Zengin file"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_file_that_could_be_misread_is_refused_with_its_line_and_cause(reader, kind, content, line, cause):
    [(found_line, found_cause)] = reader.read(kind, content)[1]
    assert found_line == line and cause in found_cause
