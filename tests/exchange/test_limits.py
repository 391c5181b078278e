import io
import zipfile

import pytest

from lifecycle.exchange.tables import limits
from tests.exchange.clerk import EXAMPLES
from tests.exchange.forms import table, workbook, zipped

HEADINGS = "date,contract,yen,note\n"
XML = (EXAMPLES / "usage-grid.xml").read_text("utf-8")
ENTITIES = '<!DOCTYPE SBD-MSG [<!ENTITY a "202412"><!ENTITY b "&a;&a;&a;&a;">]>'


def with_sheet(change):
    """The payments sample as a workbook, with the XML of its sheet changed."""
    with zipfile.ZipFile(io.BytesIO(workbook(table("payments.csv")))) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    members["xl/worksheets/sheet2.xml"] = change(members["xl/worksheets/sheet2.xml"])
    return zipped(**members)


@pytest.mark.parametrize(
    ("kind", "content", "cause"),
    [
        ("payments", HEADINGS + "2024-12-01,C-1003,1," + "a" * 200_000, "longer than the limit of 100,000"),
        ("payments", HEADINGS + '"a\n",' * 50_000, "longer than the limit of 100,000"),
        ("payments", "date,contract,yen" + "," * 500, "limit of 500 columns"),
        ("payments", "title\n" * 51 + HEADINGS, "no row of headings"),
        (
            "payments",
            with_sheet(lambda xml: ENTITIES + xml[xml.index("<worksheet") :]),
            "DOCTYPE or entities",
        ),
        ("payments", with_sheet(lambda xml: "<a>" * 33), "limit of 32 levels"),
        (
            "usage",
            XML.replace("<SBD-MSG>", ENTITIES + "<SBD-MSG>").replace("202412<", "&a;<"),
            "DOCTYPE or entities",
        ),
        ("usage", zipped(**{"W51220.xml": ENTITIES + "<SBD-MSG/>"}), "DOCTYPE or entities"),
        ("usage", XML.replace("202412<", "&a;<"), "undefined entity"),
        ("usage", "<a>" * 33, "limit of 32 levels"),
        ("usage", f"<a b='{'c' * 200_000}'/>", "longer than the limit of 100,000"),
        ("usage", zipped(**{"inner.zip": zipped(**{"W51220.xml": XML})}), "only the grid operator's XML"),
        ("usage", zipped(**{f"{n}.xml": "" for n in range(1001)}), "limit of 1,000 files"),
        (
            "events",
            "contract,date,type,parts\nC-1003,2024-12-01,agree_instalments," + "[" * 999,
            "limit of 16 levels",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_input_past_a_limit_is_refused(reader, kind, content, cause):
    rows, [(_, found)] = reader.read(kind, content)
    assert cause in found and not rows


@pytest.mark.parametrize(
    ("limit", "figure", "kind", "content"),
    [
        ("FILE_BYTES", 5000, "usage", XML),
        ("UNZIPPED_BYTES", 5000, "usage", zipped(**{"W51220.xml": XML})),
        ("WORKBOOK_BYTES", 5000, "payments", workbook(table("payments.csv"))),
        (
            "SHEET_ROWS",
            100,
            "payments",
            with_sheet(lambda xml: xml.replace('<row r="4"', '<row r="999999999"')),
        ),
        (
            "UNFINISHED_DAYS",
            2,
            "usage",
            "contract,date,slot,kwh\n" + "".join(f"C{n},2024-12-01,1,0\n" for n in "123"),
        ),
        ("ERRORS", 3, "payments", HEADINGS + "2024-12-01,C-1003,1,\n" + "never,C-1003,1,\n" * 9),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isupper() and len(value) < 20 else "",
)
def test_a_file_past_a_limit_stores_nothing_even_if_good_rows_are_wanted(
    reader, monkeypatch, limit, figure, kind, content
):
    monkeypatch.setattr(limits, limit, figure)
    before = reader.everything()
    report = reader.take(kind, content, skip_bad=True)
    assert any(f"the limit of {figure:,}" in fault.problem.cause for fault in report.errors)
    assert not report.stored and reader.everything() == before


def test_the_docs_state_each_limit():
    page = (EXAMPLES.parent / "docs" / "files.md").read_text("utf-8").partition("## Limits")[2]
    assert [name for name in dir(limits) if name.isupper() and f"{getattr(limits, name):,}" not in page] == []
