"""Whatever a file holds, an import ends in a report that places each error, and never in a crash."""

import io
import os
import zipfile
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from lifecycle.exchange.bank import statements, zengin
from lifecycle.exchange.grid import usage
from lifecycle.exchange.retailer import contracts, events, figures
from tests.desk import Desk
from tests.exchange.clerk import EXAMPLES, SAMPLES, Clerk
from tests.exchange.forms import saved, table, workbook, zipped

fuzz = settings(
    max_examples=int(os.environ.get("LIFECYCLE_FUZZ", 30)),
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
AWKWARD = [
    *("", " ", "0", "-1", "1e99", "1e-99", ".", "9" * 5000, "9999999999", "0.0000001", "NaN", "0" * 22),
    *("1990-01-01", "2099-12-31", "0000-00-00", "R元.1.1", "2024-02", "24:00", "²", "٣"),
    *("\0", '"', "\n", ",", "'", '=""', "<a>", "</JPMR00010>"),
    *("[", "[]", "{}", "{a: &x [*x]}", '["\\ud800"]', "{type: void}", "[[1]]", "{? [a]: b}"),
    *("adopt", "apply", "void", "usage", "move_house", "C-1002", "../eo", "あ" * 600),
]
cell = st.sampled_from(AWKWARD) | st.text(st.characters(codec="utf-8"), max_size=12)
splices = st.lists(
    st.tuples(st.integers(0, 999), st.integers(0, 30), st.binary(max_size=4) | cell.map(str.encode)),
    min_size=1,
    max_size=3,
)
FILES = {name: (kind, (EXAMPLES / name).read_bytes()) for name, kind in SAMPLES.items()}
FILES["usage.zip"] = ("usage", zipped(**{"W51220.xml": FILES["usage-grid.xml"][1]}))
FILES["payments.xlsx"] = ("payments", workbook(table("payments.csv")))
FILES["market.toml"] = ("market", b"[fuel.2024-06]\ncrude = 1\nlng = 2.5\ncoal = 3\n[surcharge]\n2027 = 4\n")
COLUMNS = {
    "contracts": contracts.COLUMNS,
    "events": events.COLUMNS,
    "payments": statements.COLUMNS,
    "usage": usage.COLUMNS,
    "market": figures.MARKET_COLUMNS,
    "jepx": figures.JEPX_COLUMNS,
    "calendar": figures.CALENDAR_COLUMNS,
}


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    return Clerk(Desk("sqlite://"), tmp_path_factory.mktemp("fuzzing"))


def spliced(content, edits):
    for thousandths, length, insert in edits:
        at = len(content) * thousandths // 1000
        content = content[:at] + insert + content[at + length :]
    return content


def ends_in_a_report(clerk, kind, content, name):
    report = clerk.take(kind, content, name=name, check=True)
    assert not report.stored
    assert all(problem.line >= 1 and problem.cause and problem.file for problem, _ in report.errors)


@pytest.mark.parametrize("name", FILES)
@fuzz
@given(edits=splices)
def test_a_damaged_file_ends_in_a_report(shared, name, edits):
    kind, content = FILES[name]
    ends_in_a_report(shared, kind, spliced(content, edits), name)


@pytest.mark.parametrize("name", [name for name in SAMPLES if name.endswith(".csv")])
@fuzz
@given(data=st.data())
def test_any_cell_in_any_column_ends_in_a_report(shared, name, data):
    kind, (headings, *rows) = SAMPLES[name], table(name)
    rows = [dict(zip(headings, row, strict=True)) for row in rows]
    row = data.draw(st.sampled_from(rows))
    if kind == "contracts":
        row |= {"contract": "N1", "supply_point": "", "customer_number": ""}
    row |= data.draw(
        st.dictionaries(st.sampled_from(headings) | st.sampled_from(list(COLUMNS[kind])), cell, max_size=2)
    )
    ends_in_a_report(
        shared, kind, saved([list(row), *([each.get(h, "") for h in row] for each in rows)]), name
    )


@fuzz
@given(edits=splices, data=st.data())
def test_a_workbook_damaged_inside_ends_in_a_report(shared, edits, data):
    with zipfile.ZipFile(io.BytesIO(FILES["payments.xlsx"][1])) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = data.draw(st.sampled_from(sorted(members)))
    ends_in_a_report(shared, "payments", zipped(**members | {name: spliced(members[name], edits)}), "a.xlsx")


@fuzz
@given(text=cell)
def test_a_cell_is_read_or_refused_with_a_cause(text):
    for read in {column.read for columns in COLUMNS.values() for column in columns.values()}:
        with suppress(ValueError):
            assert read(text) is not None


@fuzz
@given(name=cell | st.text("アガパヴャーｱﾞあ a（）", max_size=40))
def test_no_name_can_change_the_length_of_a_bank_record(name):
    assert len(zengin.DATA.write(holder=zengin.kana(name) or "")) == 120 + len("\r\n")
