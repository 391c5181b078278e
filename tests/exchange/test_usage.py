from datetime import date, timedelta
from decimal import Decimal
from hashlib import blake2b
from random import Random

import pytest

from lifecycle.exchange.grid.half_hours import TIMES
from tests.exchange.clerk import EXAMPLES, errors_in, point
from tests.exchange.forms import zipped

TARO = point(2)
XML = (EXAMPLES / "usage-grid.xml").read_text("utf-8")


def monthly(kwh, first="2024-11-10", last="2024-12-09"):
    return f"supply_point,from,to,kwh\n{TARO},{first},{last},{kwh}\n"


def days(first, count):
    return [date.fromisoformat(first) + timedelta(n) for n in range(count)]


def wide(first, count, kwh="0.25", times=TIMES[:-1]):
    rows = (f"{TARO},{day},{','.join([kwh] * 48)}\n" for day in days(first, count))
    return f"supply_point,date,{','.join(times)}\n" + "".join(rows)


def long_rows(first, count):
    return [f"{TARO},{day},{slot},0.{slot:02}" for day in days(first, count) for slot in range(1, 49)]


def long(rows):
    return "supply_point,date,slot,kwh\n" + "\n".join(rows)


def billed_kwh(clerk):
    clerk.sample("market.yaml")
    clerk.office.run()
    return [e.bill.kwh for e in clerk.office.contract("C-1002").effects if getattr(e, "bill", None)][-1]


def spans(clerk, contract):
    return [(str(fact.start), str(fact.end)) for fact in clerk.facts(contract, "usage")]


def test_half_hours_become_one_fact_and_one_bill(clerk):
    assert clerk.take("usage", wide("2024-11-10", 30)).new == 1
    assert billed_kwh(clerk) == 30 * 48 / 4


def test_band_totals_and_peak_demand_are_taken(clerk):
    clerk.sample("usage-monthly.csv")
    [fact] = clerk.facts("C-1005", "usage")
    assert (fact.bands, fact.max_kw) == ({"day": 45, "living": 210, "night": 330}, Decimal("5.2"))


def test_the_long_form_reads_the_same_in_any_order_and_by_the_clock(reader):
    rows = long_rows("2024-12-01", 3)
    day = " ".join(f"0.{slot:02}".rstrip("0") for slot in range(1, 49))
    expected = [
        {"supply_point": TARO, "from": date(2024, 12, 1), "to": date(2024, 12, 3), "half_hours": [day] * 3}
    ]
    stamped = [
        f"{p},{d} {TIMES[int(slot) - 1]},{kwh}" for p, d, slot, kwh in (row.split(",") for row in rows)
    ]
    forms = [long(rows), long(Random(1).sample(rows, len(rows))), long(rows + rows[:48])]
    for form in [*forms, "供給地点特定番号,日時,使用量(kWh)\n" + "\n".join(stamped)]:
        assert reader.read("usage", form) == (expected, [])


def test_columns_may_be_headed_by_number_or_by_their_end(reader):
    expected = reader.read("usage", wide("2024-12-01", 1))
    for times in (TIMES[1:], [str(number) for number in range(1, 49)]):
        assert reader.read("usage", wide("2024-12-01", 1, "0.250", times)) == expected


ROWS = long_rows("2024-12-01", 2)


@pytest.mark.parametrize(
    ("content", "errors"),
    [
        (long(ROWS[:50] + ROWS[51:]), [(50, "2024-12-02 lacks 1 of its 48 half-hours, the first at 01:00")]),
        (long(ROWS[:3] + ROWS[2:]), [(5, "2024-12-01 01:00 is given twice")]),
        (long([*ROWS[:95], ROWS[95].replace(TARO, point(3))]), [(50, "lacks 1 of"), (97, "lacks 47 of")]),
        (long([*ROWS[:95], ROWS[95] + "x"]), [(50, "lacks 1 of"), (97, "kwh: '0.48x' is not a number")]),
        (wide("2024-12-01", 1).replace("0.25\n", "\n"), [(2, "23:30: is empty")]),
        (
            wide("2024-12-01", 2) + wide("2024-12-02", 1, "1").partition("\n")[2],
            [(4, "2024-12-02 is given twice")],
        ),
        (wide("2024-12-01", 1, times=[*TIMES[:47], "合計"]), [(1, "a column is missing: 23:30")]),
        (wide("2024-12-10", 2), [(2, "after today")]),
        (monthly(1, "2024-01-10", "2024-02-09"), [(2, "no contract supplied")]),
        (monthly(1) + f"{TARO},2024-12-01,2024-12-09,2", [(3, "line 2 also has usage of C-1002")]),
        (
            XML.replace("<JP06424>0.3</JP06424>", "", 1),
            [(13, "lacks 1 of its 48 half-hours, the first at 06:00")],
        ),
        (XML.replace(">0.3<", ">x<", 1), [(28, "JP06424: 'x' is not a number")]),
        ("\n".join(XML.split("\n")[:52]), [(52, "not well-formed XML")]),
    ],
    ids=lambda value: value[0][1][:30] if isinstance(value, list) else "",
)
def test_usage_with_a_gap_or_a_clash_is_refused(reader, content, errors):
    found = reader.read("usage", content)[1]
    assert [line for line, _ in found] == [line for line, _ in errors]
    assert all(words in cause for (_, cause), (_, words) in zip(found, errors, strict=True))


def test_an_error_in_a_zip_names_its_member(reader):
    unknown = XML.replace("0600111222333344440005", point(99))
    report = reader.take(
        "usage", zipped(**{"a.xml": unknown, "b.xml": XML}), name="W51220.zip", skip_bad=True
    )
    assert [fault.problem.file.rpartition("W51220")[2] for fault in report.errors] == [".zip/a.xml"]
    assert report.new == 1


def test_days_go_to_the_contract_that_supplied_them(clerk):
    clerk.desk.record("cancel", "C-1002", end="2024-12-12")
    clerk.desk.on("2024-12-15").adopt("NEXT", supply_point=TARO, supply_start="2024-12-15")
    clerk.desk.on("2024-12-20")
    assert "cannot be split" in errors_in(clerk.take("usage", monthly(9, "2024-12-10", "2024-12-18")))[0][1]
    report = clerk.take("usage", wide("2024-12-10", 9))
    assert spans(clerk, "C-1002") == [("2024-12-10", "2024-12-12")]
    assert spans(clerk, "NEXT") == [("2024-12-15", "2024-12-18")]
    assert "2 of these days are outside our supply" in report.notes[0].cause


def test_months_of_half_hours_are_recorded_month_by_month(clerk):
    clerk.take("usage", wide("2024-10-20", 45))
    assert [first for first, _ in spans(clerk, "C-1002")] == ["2024-10-20", "2024-11-01", "2024-12-01"]


def test_an_old_file_undoes_a_correction_only_on_request(clerk):
    clerk.take("usage", monthly(260))
    assert billed_kwh(clerk) == 260
    clerk.take("usage", monthly(300))
    assert "--restore" in errors_in(clerk.take("usage", monthly(260)))[0][1]
    assert clerk.take("usage", monthly(300)).repeated == 1 and billed_kwh(clerk) == 300
    for kwh in (260, 300, 260):
        assert clerk.take("usage", monthly(kwh), restore=True).new == 1
        assert clerk.take("usage", monthly(kwh), restore=True).repeated == 1
        assert billed_kwh(clerk) == kwh


def test_later_usage_that_agrees_is_no_correction(clerk):
    for count in (10, 20):
        assert clerk.take("usage", wide("2024-11-10", count)).new == 1
    again = clerk.take("usage", wide("2024-11-10", 10))
    assert (again.repeated, again.errors) == (1, [])


def test_voided_usage_does_not_come_back_by_itself(clerk):
    clerk.take("usage", monthly(260))
    clerk.desk.record("void", "C-1002", fact=clerk.office.contract("C-1002").journal[-1].number)
    assert "corrected or voided" in errors_in(clerk.take("usage", monthly(260)))[0][1]


def test_half_hours_are_the_same_however_their_figures_are_written(clerk):
    assert clerk.take("usage", wide("2024-11-10", 30, "0.20")).new == 1
    for kwh in ("0.2", "0.200", "00.2000", '"0.2"', "0.2 kWh"):
        assert clerk.take("usage", wide("2024-11-10", 30, kwh)).repeated == 1
    again = wide("2024-11-10", 30, "0.20") + wide("2024-11-20", 2, "0.2").partition("\n")[2]
    assert clerk.take("usage", again).repeated == 1


def test_a_row_keeps_its_line_after_the_quick_path_ends(reader):
    rows = wide("2024-11-10", 4).splitlines()
    rows[2], rows[4] = rows[2].replace("0.25", '"0.25"', 1), rows[4].replace("0.25", "x", 1)
    rows[1] = rows[1].replace("0.25", "-1", 1)
    assert [line for line, _ in reader.read("usage", "\n".join(rows))[1]] == [2, 5]


def test_half_hours_that_the_first_release_imported_are_not_taken_again(clerk):
    day = " ".join(["0.2"] * 48)
    identity = f'["usage","C-1002","2024-11-10","2024-11-10",null,null,["{day}"],null]'.encode()
    usage = {"type": "usage", "date": "2024-12-10", "from": "2024-11-10", "to": "2024-11-10"}
    key = f"file:{blake2b(identity, digest_size=16).hexdigest()}"
    clerk.office.record("C-1002", usage | {"half_hours": [day]}, key=key)
    with clerk.office.book.transaction(write=True) as transaction:
        transaction.connection.exec_driver_sql(
            "UPDATE lifecycle_memory SET keyed_by_text_through = '2024-12-10'"
        )
    assert clerk.take("usage", wide("2024-11-10", 1, "0.20")).repeated == 1
