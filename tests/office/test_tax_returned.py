"""Consumption tax follows the money. An invoice of 22,000 yen holds 2,000 of it."""

import pytest

from tests.office.staff import Staff


def invoiced(**fields):
    staff = Staff()
    staff.adopt(**fields)
    staff.record("invoice", yen=22000, ref="bill")
    staff.run()
    return staff


def lowered(yen):
    return {"type": "void", "fact": "bill", "instead": {"type": "invoice", "date": "2024-12-10", "yen": yen}}


def tax_owed(staff):
    return -staff.book.accounts()["仮受消費税"]


@pytest.mark.parametrize(
    ("event", "left"),
    [
        ({"type": "waive", "kind": "external", "yen": 5500}, 1500),
        ({"type": "write_off"}, 0),
        (lowered(11000), 1000),
    ],
)
def test_what_is_given_up_takes_its_tax_back(event, left):
    staff = invoiced()
    staff.record(**event)
    assert tax_owed(staff) == left


def test_money_that_comes_after_a_write_off_brings_its_tax_back():
    staff = invoiced()
    staff.record("write_off")
    staff.record("payment", yen=3300)
    assert (tax_owed(staff), staff.balance()) == (300, 0)


def test_a_charge_whose_tax_class_is_corrected_is_taxed_as_corrected():
    staff = Staff()
    staff.adopt()
    staff.record("charge_works", yen=8000, tax="outside", ref="wrong")
    staff.record("invoice", yen=22000)
    staff.run()
    staff.record("void", fact="wrong", instead={"type": "charge_works", "date": "2024-12-10", "yen": 8800})
    staff.record("invoice", yen=1100)
    assert (tax_owed(staff), staff.balance()) == (2900, 31900)


@pytest.mark.parametrize("event", [{"type": "waive", "kind": "external", "yen": 11000}, lowered(11000)])
def test_a_business_gets_a_qualified_return_invoice(event):
    staff = invoiced(corporate=True)
    staff.record(**event)
    staff.run()
    (letter,) = staff.sent("credit_note")
    for required in (
        "適格返還請求書",
        letter.issuer.invoice_registration,
        "2024年12月10日",
        "11,000円",
        "1,000円",
        "10%",
    ):
        assert required in letter.subject + letter.body


@pytest.mark.parametrize(("corporate", "yen"), [(True, 9999), (False, 11000)])
def test_a_small_return_or_one_to_a_household_needs_none(corporate, yen):
    staff = invoiced(corporate=corporate)
    staff.record("waive", kind="external", yen=yen)
    staff.run()
    assert staff.sent("credit_note") == []
