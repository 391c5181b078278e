"""Contracts, events and figures, and what holds for every kind of import."""

import json
import subprocess
import sys
from datetime import date

import pytest

from lifecycle.contract.core.fact import is_decided
from lifecycle.contract.events import FACT_TYPES
from lifecycle.exchange import job
from lifecycle.exchange.importing import import_file
from lifecycle.exchange.retailer import events
from tests.exchange.clerk import EXAMPLES, SAMPLES, errors_in, point

BOOK = "contract,pack,date,plan,amperes,reading_day,supply_point,supply_start,open_yen,open_due\n"


def contract(id, number, *, plan="tokyo_v", day="2024-12-01", owed=","):
    return f"{id},eneos,{day},{plan},30,10,{point(number)},2024-04-10,{owed}\n"


def test_the_sample_book_arrives_with_its_customers_and_open_invoices(clerk):
    taro = clerk.office.contract("C-1002")
    assert (taro.state, taro.balance, taro.customer.name) == ("active", 9350 + 12480, "見本 太郎")
    assert [each.part.due for each in taro.snapshot.account.dues()] == [date(2024, 10, 10), date(2024, 11, 9)]
    assert taro.customer.bank_account.number == "1000002"
    assert clerk.office.contract("C-1006").state == "applied"
    assert {each.pack for each in clerk.office.search()} == {"eo", "energy_power", "eneos", "ecolog"}


@pytest.mark.parametrize("today", ["2024-12-10", "2041-06-01"])
def test_every_sample_imports_on_any_day_and_a_second_time_changes_nothing(desk, today):
    book = desk.on(today).office.book
    first = [import_file(book, kind, EXAMPLES / name) for name, kind in SAMPLES.items()]
    assert [(report.stored, report.errors) for report in first] == [(True, [])] * len(SAMPLES)
    cursor = desk.office.feed(limit=10_000)[-1].cursor
    again = [import_file(book, kind, EXAMPLES / name) for name, kind in SAMPLES.items()]
    assert {(report.new, report.in_suspense, report.failed_debits) for report in again} == {(0, 0, 0)}
    assert desk.office.feed(after=cursor) == [] and not desk.office.verify().faults


def test_a_check_changes_nothing(clerk):
    before = clerk.everything()
    reports = [clerk.sample(name, check=True) for name in SAMPLES if name != "contracts.csv"]
    assert all(report.new + report.in_suspense and not report.stored for report in reports)
    assert clerk.everything() == before


BAD_BOOK = (
    BOOK
    + contract("N1", 11)
    + contract("N2", 12, day="2024-13-01")
    + contract("N3", 13, plan="no_such")
    + contract("N4", 11)
    + contract("N1", 15)
    + contract("C-1002", 16)
    + contract("N5", 17, owed="500,")
    + contract("N6", 18, owed="500,2024-11-20")
)


def test_every_bad_row_is_listed_and_nothing_is_stored(clerk, monkeypatch):
    monkeypatch.setattr(job, "BATCH_SIZE", 2)
    before = clerk.everything()
    report = clerk.take("contracts", BAD_BOOK)
    assert [(fault.problem.line, fault.problem.field, fault.code) for fault in report.errors] == [
        (3, "date", "unusable"),
        (4, None, "not_eligible"),
        (5, None, "not_eligible"),
        (6, "contract", "unusable"),
        (7, None, "conflict"),
        (8, "open_due", "unusable"),
    ]
    assert clerk.everything() == before


def test_the_good_rows_are_taken_on_request_and_a_mended_file_adds_the_rest(clerk):
    assert clerk.take("contracts", BAD_BOOK, skip_bad=True).new == 2
    mended = clerk.take("contracts", BOOK + contract("N2", 12) + contract("N6", 18, owed="500,2024-11-20"))
    assert (mended.new, mended.repeated, clerk.balance("N6")) == (1, 1, 500)


def test_an_edited_open_invoice_is_not_added_to_the_first(clerk):
    clerk.take("contracts", BOOK + contract("N1", 11, owed="500,2024-11-20"))
    report = clerk.take("contracts", BOOK + contract("N1", 11, owed="600,2024-11-20"))
    assert "other open invoices" in errors_in(report)[0][1] and clerk.balance("N1") == 500


def test_a_customer_number_belongs_to_one_contract(clerk):
    row = contract("N1", 11).replace("\n", ",70001\n")
    report = clerk.take("contracts", BOOK.replace("\n", ",customer_number\n") + row)
    assert "C-1001 has the customer number" in errors_in(report)[0][1]


def test_an_import_that_is_interrupted_leaves_nothing(clerk, monkeypatch):
    def interrupt(row):
        if row["contract"] == "N3":
            raise KeyboardInterrupt

    monkeypatch.setattr(job, "BATCH_SIZE", 1)
    before = clerk.everything()
    with pytest.raises(KeyboardInterrupt):
        clerk.take(
            "contracts", BOOK + "".join(contract(f"N{n}", 10 + n) for n in range(4)), understood=interrupt
        )
    assert clerk.everything() == before


def test_events_are_recorded_in_order_by_id_or_supply_point(clerk):
    report = clerk.take(
        "events",
        "contract,supply_point,date,type,pack,plan,amperes,reading_day,parts\n"
        f"N1,{point(11)},2024-12-02,apply,eneos,tokyo_v,30,10,\n"
        f",{point(11)},2024-12-03,承諾,,,,,\n"
        "N1,,2024-12-04,matched,,,,,\n"
        "C-1003,,2024-12-04,agree_instalments,,,,,"
        '"[{due: 2025-01-10, yen: 20000}, {due: 2025-02-10, yen: 3100}]"\n',
    )
    assert (report.new, report.errors) == (4, [])
    # Wednesday's match, one business day and two more days.
    assert clerk.office.contract("N1").dates["supply_start"] == date(2024, 12, 7)
    assert [each.part.unpaid for each in clerk.office.contract("C-1003").snapshot.account.dues()] == [
        20000,
        3100,
    ]


def test_an_event_says_which_column_is_wrong(reader):
    rows = [
        "C-1003,,2024-12-02,cancel,,",
        "C-1003,,2024-12-02,accept,5,",
        "C-9,,2024-12-02,accept,,",
        f"C-1003,{point(2)},2024-12-02,accept,,",
        "C-1003,,2024-12-02,change_details,,nobody",
    ]
    _, errors = reader.read("events", "contract,supply_point,date,type,yen,email\n" + "\n".join(rows))
    assert [cause.partition(" (got")[0][:42] for _, cause in errors] == [
        "end: is empty, and needs a value",
        "yen: must be empty for this type",
        "there is no contract C-9",
        "supply_point: is not that of contract C-10",
        "email: String should match pattern '^([\\w.",
    ]


def test_every_field_of_every_event_has_a_column():
    fields = {
        field.alias or name
        for kind in FACT_TYPES.values()
        for name, field in kind.model_fields.items()
        if not is_decided(field)
    }
    assert fields - events.COLUMNS.keys() == {"customer", "prices", "debited"}


def test_market_figures_read_alike_from_yaml_toml_and_csv(reader):
    toml = "[market]\nfuel.2024-07 = {crude = 82000, lng = 94000.0, coal = 23000}\nsurcharge.2027 = 4.10"
    yaml = "fuel: {2024-07: {crude: 82000, lng: 94000, coal: 23000}}\nsurcharge: {2027: 4.1}"
    table = '年月,原油(円/kl),LNG,石炭,年度,再エネ賦課金\n2024年7月,"82,000",94000,23000,,\n,,,,2027,4.10'
    rows = [
        {"figure": "fuel/2024-07", "value": "82000 94000 23000"},
        {"figure": "surcharge/2027", "value": "4.1"},
    ]
    for name, content in {"m.toml": toml, "m.YML": yaml, "m.csv": table}.items():
        assert reader.read("market", content, name=name) == (rows, [])


def test_a_subsidy_by_use_and_an_areas_figure_are_read_from_a_table(reader):
    headings = "month,subsidy_by_use,pack,エリア,setting,area_figure\n"
    assert reader.read("market", headings + "2027-07,2.0,energy_power,東京,wheeling_unit,7.45")[0] == [
        {"figure": "area_figure/energy_power/wheeling_unit/tokyo/2027-07", "value": "7.45"},
        {"figure": "subsidy_by_use/2027-07", "value": "2"},
    ]


def test_published_units_and_true_ups_are_read_from_a_table(reader):
    headings = "month,pack,formula,fuel_unit,fuel_block,true_up_per_kw,true_up_per_month\n"
    assert reader.read("market", headings + "2024-12,eo,kansai,△0.05,-0.74,-3,1.5")[0] == [
        {"figure": "fuel_unit/eo/kansai/2024-12", "value": "-0.05 -0.74"},
        {"figure": "true_up/eo/2024-12", "value": "-3 1.5"},
    ]


@pytest.mark.parametrize(
    ("kind", "name", "content", "line", "cause"),
    [
        (
            "market",
            "m.yaml",
            "subsidy: {}\nfuel:\n  2024-07: {crude: x, lng: 1, coal: 1}",
            3,
            "fuel.2024-07.crude",
        ),
        ("market", "m.toml", "", 1, "no figures"),
        ("market", "m.csv", "month,crude,lng,coal\n2024-07,1,2,", 2, "coal: is empty"),
        (
            "market",
            "m.csv",
            "month,subsidy\n2025-02,2.5\n2025-02,1.3",
            3,
            "another value for subsidy/2025-02",
        ),
        ("calendar", "c.csv", "area,reading_day,date\n東京,1,2025-02-28", 2, "give its `month`"),
        (
            "jepx",
            "j.csv",
            "題\n受渡日,時刻コード,システムプライス\n2024/4/1,1,8\n\n2024/4/1,1,9",
            5,
            "another price",
        ),
    ],
)
def test_a_bad_figure_is_named_with_its_line(reader, kind, name, content, line, cause):
    [(found_line, found)] = reader.read(kind, content, name=name)[1]
    assert found_line == line and cause in found


def test_the_calendar_moves_the_end_of_a_reading_period(clerk):
    clerk.sample("calendar.csv")
    clerk.desk.on("2025-01-20").office.run()
    periods = clerk.office.contract("C-1002").snapshot.metering.open
    assert (periods[-1].period.start, periods[-1].period.end) == (date(2024, 12, 10), date(2025, 1, 13))


def test_a_day_of_spot_prices_that_lacks_a_half_hour_is_left_out_with_a_note(reader):
    report = reader.take("jepx", (EXAMPLES / "jepx.csv").read_text("utf-8") + "2024/11/02,1,0,9,9,9\n")
    assert report.new == 3 and "2024-11-02" in report.notes[0].cause


def test_the_command_prints_rows_and_errors_and_its_status_says_what_kind(tmp_path):
    def lifecycle(content, *options):
        (tmp_path / "book.csv").write_text(BOOK + content)
        command = [sys.executable, "-m", "lifecycle", "import", "contracts", "book.csv", "--json", *options]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
        return done.returncode, json.loads(done.stdout)

    status, printed = lifecycle(contract("N1", 1) + contract("N2", 2, day="someday"), "--check")
    assert (status, list(printed), printed["errors"][0]["line"]) == (2, ["rows", "errors"], 3)
    assert printed["rows"] == [
        {"contract": "N1", "pack": "eneos", "type": "adopt", "date": "2024-12-01", "plan": "tokyo_v"}
        | {"amperes": 30, "reading_day": 10, "supply_point": point(1), "supply_start": "2024-04-10"}
    ]
    assert lifecycle("", "--check") == (0, {"rows": [], "errors": []})
    status, printed = lifecycle(contract("N1", 1) + contract("N2", 1))
    assert (status, printed["stored"], printed["errors"][0]["code"]) == (1, False, "not_eligible")


def test_an_open_invoice_among_events_takes_its_old_number_by_the_japanese_heading(clerk):
    rows = "契約番号,日付,種別,金額,支払期日,旧請求番号\nC-1001,2024-12-10,open_invoice,500,2024-11-30,A-77\n"
    assert clerk.take("events", rows).new == 1
    assert clerk.facts("C-1001", "open_invoice")[-1].old_number == "A-77"
