"""Nobody is chased for an invoice that went late or waits for its debit.

Under these terms an invoice is due in 30 days, is reminded of 7 days later, and calls for a warning after 21.
"""

from datetime import date

import pytest

from lifecycle import ConflictError, TemporaryFailure
from tests.laws.book import empty_book
from tests.office.staff import TAROS_ACCOUNT, Staff


def invoiced(*, deliver=True, method="debit", **deployment):
    staff = Staff(empty_book(**deployment))
    staff.adopt(payment_method=method)
    staff.record("invoice", yen=8000, ref="bill")
    staff.run(deliver=deliver)
    return staff


def days_of(staff, kind):
    return [str(letter.date) for letter in staff.sent(kind)]


def test_an_invoice_that_goes_eleven_days_late_gets_a_whole_period():
    staff = invoiced(deliver=False, late_invoices=True)
    staff.run("2024-12-21")
    assert "2025年1月20日" in staff.sent("invoice")[0].body
    staff.work_through("2025-01-20")
    staff.record("payment", yen=8000)
    assert (staff.sent("payment_reminder"), staff.balance()) == ([], 0)


def test_an_invoice_that_goes_ten_days_late_keeps_its_due_date():
    staff = invoiced(deliver=False, late_invoices=True)
    staff.run("2024-12-20")
    assert [each.due for each in staff.office.invoices("C1")] == [date(2025, 1, 9)]


def test_without_the_safeguard_the_due_date_stays_but_the_warning_waits():
    staff = invoiced(deliver=False)
    staff.run("2024-12-21")
    assert "2025年1月9日" in staff.sent("invoice")[0].body
    staff.work_through("2025-02-12")
    assert days_of(staff, "termination_warning") == ["2025-02-10"]  # 21 days after 20 January


@pytest.mark.parametrize("late_invoices", [True, False])
def test_a_warning_that_waited_behind_its_invoice_does_not_go_with_it(late_invoices):
    staff = invoiced(deliver=False, late_invoices=late_invoices)
    staff.run("2025-02-05", deliver=False)
    staff.run("2025-02-06")
    staff.work_through("2025-03-01")
    assert (days_of(staff, "invoice"), days_of(staff, "termination_warning")) == (["2025-02-06"], [])
    assert staff.office.contract("C1").dates["last_supply_day"] is None


def test_supply_does_not_end_for_an_invoice_that_is_stuck_in_another_channel():
    class Down:
        def send(self, letter):
            raise TemporaryFailure("no answer")

    staff = Staff()
    staff.adopt(contact="email")
    staff.record("invoice", yen=8000)
    for staff.book.today in (date(2024, 12, 10), date(2025, 1, 30), date(2025, 3, 20)):
        staff.office.run()
        staff.office.deliver(email=Down(), post=staff.book)
    view = staff.office.contract("C1")
    assert (view.state, view.dates["last_supply_day"]) == ("active", None)


def test_an_invoice_waits_for_its_first_debit_and_then_bears_no_interest():
    staff = invoiced(debit_days=(27,))
    staff.work_through("2025-01-22")
    assert staff.request("2025-01-27") == [(TAROS_ACCOUNT, 8000)]
    staff.work_through("2025-01-31")
    staff.hear_from_the_bank(collected=True)
    assert [letter.kind for letter in staff.book.letters] == ["invoice"]
    assert (staff.balance(), staff.tasks()) == (0, [])


@pytest.mark.parametrize("differing", [{"debit_days": ()}, {"debit_days": (27,), "method": "slip"}])
def test_an_invoice_that_waits_for_no_debit_is_chased(differing):
    staff = invoiced(**differing)
    staff.work_through("2025-01-20")
    assert days_of(staff, "payment_reminder") == ["2025-01-16"]


def test_with_no_days_named_an_invoice_in_a_request_waits_and_staff_hear_if_the_bank_is_silent():
    staff = invoiced()
    staff.request("2025-01-27")
    staff.work_through("2025-02-10")
    assert (staff.sent("payment_reminder"), staff.tasks()) == ([], ["debit_unanswered"])


def test_a_failed_debit_is_told_and_chased_and_its_task_closes_on_payment():
    staff = invoiced(debit_days=(27,))
    staff.request("2025-01-27")
    staff.run("2025-01-28")
    staff.hear_from_the_bank(collected=False)
    staff.run()
    assert days_of(staff, "payment_failed") == days_of(staff, "payment_reminder") == ["2025-01-28"]
    assert staff.tasks() == ["debit_failed"]
    staff.request("2025-02-27", "--retry")
    staff.run("2025-02-27")
    staff.hear_from_the_bank(collected=True)
    assert staff.charged("late_interest") == 107  # 8,000 × 10% × 49 days ÷ 365
    assert staff.tasks() == []


def test_undoing_a_file_of_results_lets_the_right_one_in():
    staff = invoiced()
    staff.request("2025-01-09")
    staff.run("2025-01-10")
    staff.hear_from_the_bank(collected=False)
    staff.book.command("undo", 1)
    staff.hear_from_the_bank(collected=True)
    staff.run()
    assert (staff.balance(), staff.tasks(), staff.sent("payment_failed")) == (0, [], [])


def test_a_dispute_stops_a_debit():
    staff = invoiced()
    staff.record("hold", reason="dispute")
    with pytest.raises(ConflictError, match="nothing to debit"):
        staff.request("2025-01-09")
    staff.record("release_hold", reason="dispute")
    assert staff.request("2025-01-09") == [(TAROS_ACCOUNT, 8000)]


@pytest.mark.parametrize(
    "event",
    [
        {"type": "payment", "yen": 8000, "method": "transfer"},
        {"type": "waive", "kind": "external", "yen": 500},
        {"type": "void", "fact": "bill", "instead": {"type": "invoice", "date": "2024-12-10", "yen": 7000}},
        {"type": "hold", "reason": "dispute"},
    ],
    ids=lambda event: event["type"],
)
def test_changing_an_invoice_that_is_at_the_bank_raises_a_task_until_the_request_is_withdrawn(event):
    staff = invoiced()
    staff.request("2025-01-09")
    staff.record(**event)
    assert "debit_outdated" in staff.tasks()
    staff.book.debit_request("2025-01-09", "--withdraw")
    assert "debit_outdated" not in staff.tasks()


def test_a_large_overpayment_raises_a_task_until_it_is_refunded():
    staff = invoiced()
    staff.record("payment", yen=8500)
    assert staff.tasks() == []
    staff.record("payment", yen=80000)
    assert staff.tasks() == ["overpayment"]
    staff.record("refund")
    assert "overpayment" not in staff.tasks()


def test_an_invoice_whose_due_date_had_passed_when_it_was_made_gets_a_whole_period():
    staff = Staff(empty_book(late_invoices=True))
    staff.adopt()
    staff.record("invoice", yen=8000, due="2024-01-10")
    staff.run()
    assert [letter.kind for letter in staff.book.letters] == ["invoice"]
    assert "2025年1月9日" in staff.sent("invoice")[0].body


def test_a_customer_who_has_paid_since_is_not_told_that_the_debit_failed():
    staff = invoiced()
    staff.request("2025-01-09")
    staff.run("2025-01-10")
    staff.hear_from_the_bank(collected=False)
    staff.record("payment", yen=8000, method="transfer")
    staff.run()
    assert staff.sent("payment_failed") == []


@pytest.mark.parametrize(
    ("event", "codes"),
    [
        ({"type": "invoice", "yen": 12_000_000}, ["unlikely"]),
        ({"type": "charge_works", "yen": 1_000_000}, ["unlikely"]),
        ({"type": "charge_works", "yen": 999_999}, []),
        ({"type": "cancel", "end": "2052-12-31"}, ["unlikely"]),
        ({"type": "cancel", "end": "2025-11-30"}, []),
    ],
)
def test_staff_are_warned_of_a_sum_or_a_year_that_looks_mistyped(event, codes):
    staff = invoiced()
    staff.record(**event)
    assert [each.code for each in staff.effects("warning")] == codes
