from datetime import date, timedelta
from io import BytesIO

import pytest
from pypdf import PdfReader

from lifecycle import InputError, PermanentFailure, TemporaryFailure
from tests.desk import CUSTOMER, Postbox


def warned(desk, **fields):
    """The warning is made on 31 October, and has not gone out."""
    desk.in_arrears(**fields).on("2024-10-17").work_through("2024-10-17").on("2024-10-31").office.run()
    return desk


def printed(desk, **day):
    pages = [page for pdf in desk.office.print_letters(**day) for page in PdfReader(BytesIO(pdf)).pages]
    return "".join("".join(page.extract_text().split()) for page in pages)


def test_supply_does_not_end_on_a_warning_that_never_went_out(desk):
    warned(desk).on("2025-01-31").office.run()
    assert (desk.office.contract("C1").state, desk.last_supply_day()) == ("active", None)


def test_a_delayed_warning_states_the_date_that_holds(desk):
    warned(desk).on("2024-11-04").deliver()
    assert desk.last_supply_day() == "2024-11-19"
    assert "2024年11月19日" in desk.postbox.of_kind("termination_warning")[0].body


def test_a_failed_email_is_tried_again_after_ever_longer_waits(desk):
    down, waits = Postbox(TemporaryFailure("down")), []
    assert warned(desk).office.deliver(email=down).deferred == 1
    for _ in range(3):
        waits.append(0)
        while not desk.office.deliver(email=down).deferred:
            desk.now += timedelta(minutes=1)
            waits[-1] += 1
    assert waits == [1, 2, 4]
    assert desk.office.deliver(email=desk.postbox, retry_now=True).sent == 1
    assert desk.last_supply_day() == "2024-11-15"


def test_an_email_that_keeps_failing_goes_by_post(desk):
    warned(desk)
    reports = [
        desk.office.deliver(email=Postbox(TemporaryFailure("down")), retry_now=True) for _ in range(10)
    ]
    assert [report.moved_to_post for report in reports] == [0] * 9 + [1]


def test_a_permanent_failure_falls_back_to_post_and_moves_the_deadline(desk):
    report = warned(desk).office.deliver(email=Postbox(PermanentFailure("no such user")), post=desk.postbox)
    (warning,) = desk.postbox.of_kind("termination_warning")
    assert (report.moved_to_post, warning.channel, desk.last_supply_day()) == (1, "post", "2024-11-18")
    assert "2024年11月18日" in warning.body


def test_no_email_goes_to_a_customer_who_has_withdrawn_consent(desk):
    warned(desk).record("change_details", contact="post")
    email = Postbox()
    desk.office.deliver(email=email, post=desk.postbox)
    assert email.letters == [] and len(desk.postbox.of_kind("termination_warning")) == 1


def test_a_warning_paid_off_before_it_went_out_is_never_sent(desk):
    warned(desk).record("payment", yen=12000)
    assert desk.office.deliver(email=desk.postbox).dropped == 2
    assert not desk.postbox.of_kind("termination_warning") + desk.postbox.of_kind("termination_withdrawn")


def test_a_printed_warning_counts_from_the_confirmed_posting(desk):
    assert "2024年11月19日" in printed(warned(desk, contact="post"), posting_day=date(2024, 11, 1))
    with pytest.raises(InputError, match="before that day"):
        desk.office.confirm_posting(printed_for=date(2024, 11, 1))
    assert desk.last_supply_day() is None
    assert desk.on("2024-11-02").office.confirm_posting(printed_for=date(2024, 11, 1)) == 1
    assert (desk.last_supply_day(), printed(desk)) == ("2024-11-19", "")
    assert desk.office.verify().faults == ()


def test_a_printed_warning_whose_day_is_missed_is_reissued(desk):
    assert "2024年11月18日" in printed(warned(desk, contact="post"))
    assert "2024年11月23日" in printed(desk.on("2024-11-05"))
    assert desk.office.confirm_posting(printed_for=date(2024, 10, 31)) == 0
    assert (desk.office.confirm_posting(), desk.last_supply_day()) == (1, "2024-11-23")


def test_a_warning_posted_on_another_day_than_it_states_does_not_count(desk):
    printed(warned(desk, contact="post"))
    office = desk.on("2024-11-01").office
    assert office.confirm_posting(printed_for=date(2024, 10, 31), posted_on=date(2024, 11, 1)) == 0
    assert desk.last_supply_day() is None and "2024年11月19日" in printed(desk)


def test_a_letter_with_no_address_waits_with_a_task_while_the_rest_are_printed(desk):
    for id, customer in (("C1", {"name": "見本 一郎"}), ("C2", CUSTOMER)):
        desk.adopt(id, contact="post", customer=customer)
        desk.record("invoice", id, yen=100)
    text = printed(desk)
    assert "花子" in text and "一郎" not in text
    assert [task.contract for task in desk.office.tasks(code="unprintable")] == ["C1"]
    desk.record("change_details", customer={"address": "架空県見本市9"})
    assert "一郎" in printed(desk) and desk.office.tasks(code="unprintable") == []
