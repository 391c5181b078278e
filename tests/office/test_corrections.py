"""A correction reaches all that its fact touched: the customer, letters, grid, bank and accounts."""

from contextlib import suppress
from datetime import date

import pytest

from lifecycle import Refusal
from tests.office.staff import HANAKO, PLAN, TARO, TAROS_ACCOUNT, Staff


@pytest.fixture
def staff():
    return Staff()


def test_voiding_a_change_of_holder_restores_the_customer_and_their_bank_account(staff):
    staff.adopt()
    staff.record("invoice", yen=8000)
    staff.record("change_holder", customer=HANAKO, ref="wrong")
    staff.record("void", fact="wrong")
    staff.run()
    assert staff.office.contract("C1").customer.name == TARO["name"]
    assert staff.request("2025-01-09") == [(TAROS_ACCOUNT, 8000)]


def test_an_invoice_in_the_outbox_goes_to_the_holder_it_was_made_for(staff):
    staff.record(
        "adopt", pack="eo", plan="standard", reading_day=10, supply_start="2022-04-15", customer=TARO
    )
    staff.record("invoice", yen=1000)
    staff.record("change_holder", how="transfer", customer=HANAKO)
    staff.run()
    assert [letter.customer.name for letter in staff.sent("invoice")] == [TARO["name"]]


def test_a_corrected_capacity_is_filed_with_the_grid(staff):
    staff.adopt()
    staff.record("change_capacity", amperes=60, ref="wrong")
    staff.record(
        "void", fact="wrong", instead={"type": "change_capacity", "date": "2024-12-10", "amperes": 40}
    )
    filed = [
        each for each in staff.effects("grid_request") if each.action == "capacity" and not each.called_off
    ]
    assert filed[-1].text == "40A"


def test_voiding_an_assigned_receipt_frees_it_for_the_right_contract(staff):
    staff.adopt("C1")
    staff.adopt("C2")
    staff.book.load("payments", "contract,date,yen\nNOBODY,2024-12-10,5000\n")
    staff.record("void", fact=staff.book.assign(1, "C1"))
    staff.book.assign(1, "C2")
    assert (staff.balance("C1"), staff.balance("C2")) == (0, -5000)


def test_cooling_off_leaves_neither_sales_nor_tax_in_the_accounts(staff):
    staff.record("apply", pack="eneos", route="move_in", channel="door", customer=TARO, **PLAN)
    staff.record("accept")
    staff.run()
    staff.record("invoice", yen=11000)  # 10,000 and 1,000 of tax
    staff.run("2024-12-15")
    staff.record("cool_off")
    accounts = staff.book.accounts()
    assert (accounts["売上高"], accounts["仮受消費税"]) == (0, 0)


def test_an_adoption_redated_past_a_payment_keeps_the_money_and_the_invoice_numbers(staff):
    staff.adopt()
    staff.record("invoice", yen=12000)
    staff.record("payment", yen=12000)
    staff.run("2024-12-20")
    later = {"type": "adopt", "date": "2024-12-15", "supply_start": "2024-04-15", **PLAN}
    with suppress(Refusal):  # which loses nothing either
        staff.record("void", fact=1, instead=later)
    staff.record("invoice", yen=8000)
    numbers = [invoice.number for invoice in staff.effects("invoice")]
    assert len(set(numbers)) == len(numbers)
    assert staff.book.accounts()["普通預金"] == 12000


def test_the_contract_notice_goes_again_when_the_application_is_corrected(staff):
    terms = {"route": "move_in", "wanted": "2025-01-06", **PLAN}
    staff.record("apply", pack="eneos", customer=TARO, **terms)
    staff.record("accept")
    staff.run("2024-12-12")
    staff.record("void", fact=1, instead={"type": "apply", "date": "2024-12-10", **terms, "amperes": 60})
    staff.run()
    assert "60A" in staff.sent("contract")[-1].body


def test_a_reminder_that_has_not_gone_is_dropped_when_the_payment_is_found(staff):
    staff.adopt(payment_method="card")
    staff.record("invoice", yen=12000)
    staff.run()
    staff.run("2025-01-16", deliver=False)  # 9 January + 7 days
    assert "payment_reminder" in [notice.kind for notice in staff.effects("notice")]
    staff.record("payment", yen=12000, date="2025-01-08")
    staff.run("2025-01-17")
    assert staff.sent("payment_reminder") == []


def test_a_cancellation_corrected_to_a_move_applies_for_the_new_home(staff):
    staff.adopt()
    staff.record("cancel", end="2024-12-31", ref="wrong")
    home = {
        "contract": "C2",
        "supply_point": "0300111001234567890123",
        "reading_day": 5,
        "start": "2025-01-01",
    }
    move = {"type": "move_house", "date": "2024-12-10", "end": "2024-12-31", "to": home}
    staff.record("void", fact="wrong", instead=move)
    assert staff.office.contract("C2").supply_point == home["supply_point"]


def test_an_instalment_is_not_debited_for_yen_that_are_already_at_the_bank(staff):
    staff.adopt()
    staff.record("invoice", yen=8000)
    staff.run()
    staff.run("2025-01-09")
    staff.request("2025-01-09")
    staff.hear_from_the_bank(collected=False)
    staff.record("invoice", yen=10000)
    staff.run()
    staff.run("2025-02-05")
    assert staff.request("2025-02-10") == [(TAROS_ACCOUNT, 10000)]
    parts = [{"due": "2025-02-12", "yen": 12000}, {"due": "2025-03-12", "yen": 6000}]
    staff.record("agree_instalments", parts=parts)
    # Of the 18,000 owed, 10,000 waits for the bank's answer.
    assert sum(debit.yen for debit in staff.request("2025-02-12")) <= 8000


def test_a_request_exported_again_keeps_the_account_it_was_made_for(staff):
    staff.adopt()
    staff.record("invoice", yen=8000)
    staff.run()
    assert staff.request("2025-01-09") == [(TAROS_ACCOUNT, 8000)]
    first = staff.file
    staff.record("change_holder", customer={"name": HANAKO["name"], "address": TARO["address"]})
    assert staff.book.debit_request("2025-01-09") == first


def test_a_debit_that_paid_two_invoices_bounces_as_one_payment(staff):
    staff.adopt()
    staff.record("invoice", yen=8000)
    staff.record("invoice", yen=5000)
    staff.run()
    staff.run("2025-01-09")
    staff.request("2025-01-09")
    staff.hear_from_the_bank(collected=True)
    assert staff.balance() == 0
    assert staff.record("reverse_payment").balance == 8000 + 5000


def move(staff, start="2025-01-01", **fields):
    to = {"contract": "C2", "supply_point": "0300000000000000000001", "reading_day": 5, "start": start}
    return {"type": "move_house", "date": staff.book.today, "end": "2024-12-31", "to": to, **fields}


def test_voiding_a_move_takes_back_the_application_for_the_new_home(staff):
    staff.adopt()
    staff.office.record("C1", move(staff, ref="wrong"))
    staff.record("void", fact="wrong")
    staff.run("2025-01-05")
    assert [staff.office.contract(id).state for id in ("C1", "C2")] == ["active", "withdrawn"]


def test_correcting_a_move_corrects_the_application_for_the_new_home(staff):
    staff.adopt()
    staff.office.record("C1", move(staff, ref="wrong"))
    staff.record("void", fact="wrong", instead=move(staff, start="2025-01-08"))
    staff.record("accept", "C2")
    assert staff.office.contract("C2").dates["supply_start"] == date(2025, 1, 8)
