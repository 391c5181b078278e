"""The spans that the timeline draws. Their days are worked from each retailer's terms."""

from datetime import date

from lifecycle.contract.reports.spans import spans


def drawn(desk, *kinds):
    view = desk.office.contract("C1")
    with desk.office.book.transaction(write=False) as transaction:
        found = spans(view.journal, rules=transaction.rules(view.pack), today=transaction.today)
    return [(str(each.first), str(each.last), each.label) for each in found if each.kind in kinds]


def test_months_36_and_37_are_free_and_the_renewed_term_has_its_own(tmp_desk):
    tmp_desk.record(
        "adopt", pack="ecolog", plan="standard", amperes=30, reading_day=10, supply_start="2024-04-10"
    )
    tmp_desk.on("2027-06-01")
    assert [span[:2] for span in drawn(tmp_desk, "term")][:2] == [
        ("2024-04-10", "2027-04-30"),
        ("2027-05-01", "2030-04-30"),
    ]
    assert drawn(tmp_desk, "fee", "free")[:4] == [
        ("2024-09-01", "2027-02-28", "¥3,850"),
        ("2027-03-01", "2027-04-30", "無料"),
        ("2027-05-01", "2030-03-31", "¥3,850"),
        ("2030-04-01", "2030-05-31", "無料"),
    ]


def test_periods_23_and_24_of_a_commitment_are_free(tmp_desk):
    tmp_desk.adopt(options=["two_year"])  # period 1 runs from the reading of 10 April 2024
    assert drawn(tmp_desk, "free") == [("2026-02-10", "2026-04-09", "無料")]


def test_a_plan_change_still_to_come_restarts_the_minimum_term(tmp_desk):
    tmp_desk.office.set_setting("eo", "campaigns", False, since=date(2024, 8, 1))
    tmp_desk.record("adopt", pack="eo", plan="standard", reading_day=20, supply_start="2024-08-20")
    assert drawn(tmp_desk, "fee") == [("2024-09-01", "2025-08-30", "¥3,300")]
    tmp_desk.record("change_plan", plan="simple")
    assert [span[:2] for span in drawn(tmp_desk, "minimum_term")] == [
        ("2024-08-20", "2024-09-30"),
        ("2024-10-01", "2025-09-30"),
    ]


def test_the_plan_stops_with_supply_and_a_voided_cancellation_leaves_no_mark(tmp_desk):
    tmp_desk.adopt()
    whole = drawn(tmp_desk, "plan")
    cancelled = tmp_desk.record("cancel", end="2024-09-20")
    assert [span[:2] for span in drawn(tmp_desk, "plan")] == [("2024-04-15", "2024-09-20")]
    tmp_desk.record("void", fact=cancelled.number)
    assert drawn(tmp_desk, "plan") == whole
