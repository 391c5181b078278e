"""What a late fact or a void does to letters that are still waiting."""

from tests.desk import CUSTOMER


def test_a_payment_learned_of_late_comes_off_the_waiting_invoice(desk):
    desk.adopt()
    desk.on("2024-09-10").record("invoice", yen=12000)
    desk.on("2024-09-12").record("payment", date="2024-09-08", yen=5000, method="transfer")
    desk.deliver()
    (letter,) = desk.postbox.of_kind("invoice")
    assert "7,000円" in letter.body
    assert not desk.office.verify().faults


def test_a_late_switch_that_is_voided_leaves_no_letter_about_its_fee(desk):
    desk.office.set_setting("energy_power", "cancellation_fee", 2200)
    plan = {"plan": "custom", "area": "kansai", "prices": {"fixed": 800, "per_kwh": 25}, "reading_day": 10}
    desk.on("2024-10-09").record(
        "adopt", pack="energy_power", supply_start="2024-04-15", customer=CUSTOMER, **plan
    )
    late = desk.on("2024-11-06").record("switch_out", date="2024-11-01", new_start="2024-11-03")
    desk.office.run()
    assert desk.charges("cancellation_fee") == [("2024-11-03", 2200)]
    desk.record("void", fact=late.number)
    desk.office.run()
    assert desk.deliver().postbox.letters == []


def test_a_refund_that_is_asked_back_is_not_the_oldest_invoice(desk):
    desk.adopt()
    desk.on("2024-09-10").record("invoice", yen=12000)
    desk.deliver().record("payment", yen=12000, method="transfer")
    waiver = desk.on("2024-09-11").record("waive", kind="external", invoice="1", yen=12000)
    desk.record("refund")
    desk.on("2024-09-12").record("invoice", yen=3000)
    desk.deliver().on("2024-09-13").record("void", fact=waiver.number)
    desk.deliver().record("extend_due", due="2024-11-29")
    (letter,) = desk.deliver().postbox.of_kind("payment_plan")
    assert "3,000円" in letter.body
