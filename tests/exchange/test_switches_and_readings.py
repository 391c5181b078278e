"""What a switch needs of an application, and the next reading in the grid operator's file."""

from datetime import date

import pytest

from tests.exchange.clerk import EXAMPLES, errors_in, point

APPLICATION = f"""contract,pack,date,plan,amperes,supply_point,氏名,現小売電気事業者,現お客さま番号
C-9,eneos,2024-11-18,tokyo_v,30,{point(9)},見本 九郎,架空でんき,012-345
"""


def grid_file(number, next_reading):
    xml = (EXAMPLES / "usage-grid.xml").read_text("utf-8")
    return xml.replace("0600111222333344440005", point(number)).replace("20250105", next_reading)


@pytest.fixture
def switched(clerk):
    assert errors_in(clerk.take("contracts", APPLICATION)) == []
    clerk.desk.record("accept", "C-9", date="2024-11-18")
    clerk.desk.record("matched", "C-9", date="2024-11-18")
    return clerk


def test_the_present_retailer_is_filed_with_the_start_and_kept_out_of_the_journal(switched):
    [row] = (row for row in switched.table("grid") if row["contract"] == "C-9")
    assert (row["present_retailer"], row["present_number"]) == ("架空でんき", "012-345")
    assert "012-345" not in str(switched.facts("C-9", "apply"))


def test_it_belongs_to_that_contract_alone(switched):
    switched.desk.adopt("C-10", customer_id="C-9.1", customer=None)
    customer = switched.office.contract("C-10").customer
    assert (customer.name, customer.present_number) == ("見本 九郎", "")


def test_the_next_reading_closes_the_period(clerk):
    for _ in range(2):
        assert clerk.take("usage", grid_file(2, "20250108")).stored
    assert [fact.reading for fact in clerk.facts("C-1002", "schedule_reading")] == [date(2025, 1, 8)]
    clerk.desk.on("2025-01-08").office.run()
    assert clerk.office.contract("C-1002").snapshot.metering.period_start == date(2025, 1, 8)


def test_a_contract_with_no_reading_day_takes_it_from_the_file(switched):
    assert [task.code for task in switched.office.tasks(contract="C-9")] == ["no_reading_day"]
    report = switched.take("usage", grid_file(9, "20250107"))
    assert any("day 7 is taken" in note.cause for note in report.notes)
    assert [fact.reading_day for fact in switched.facts("C-9", "change_reading_day")] == [7]
    assert "no_reading_day" not in [task.code for task in switched.office.tasks(contract="C-9")]


@pytest.mark.parametrize(
    ("written", "recorded", "note"),
    [
        ("20250110", 0, None),
        ("20250120", 1, "check its"),
        ("20251310", 0, "JP06446"),
        ("20260110", 0, "too far"),
    ],
)
def test_an_odd_next_reading_gets_a_note_and_the_usage_is_taken(reader, written, recorded, note):
    report = reader.take("usage", grid_file(2, written))
    assert (report.new, len(reader.facts("C-1002", "schedule_reading"))) == (1, recorded)
    notes = [each.cause for each in report.notes if point(2) in each.cause]
    assert [note in each for each in notes] == ([True] if note else [])
