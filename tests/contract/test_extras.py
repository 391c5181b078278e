"""A retailer's own charges, credits and notices, declared as docs/extras.md shows."""

import csv
from collections import Counter
from pathlib import Path

import pytest

from lifecycle import Deployment, InputError, Refusal
from lifecycle.api.deployment import check_templates
from lifecycle.effects import Invoice, in_force
from lifecycle.scenarios.previewing import preview
from tests.desk import FUEL, Desk

PAGE = (Path(__file__).parents[2] / "docs/extras.md").read_text(encoding="utf-8")
EXTRAS, OUTAGE = (PAGE.split(f"```{kind}\n")[1].split("```")[0] for kind in ("toml", "jinja"))
BILL = 9932  # of 300 kWh from 10 November 2024


@pytest.fixture
def home(tmp_path):
    for name, text in {
        "rules/eneos/2024-08-01/extras.toml": f"effective = 2024-08-01\n{EXTRAS}",
        "templates/extras/outage.j2": OUTAGE,
        "lifecycle.toml": "",
    }.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path


@pytest.fixture
def desk(home):
    desk = Desk("sqlite://", "2024-11-10")
    desk.reopen(folder=home).enter_market(FUEL)
    desk.adopt()
    yield desk
    assert not desk.office.verify().faults
    assert accounts(desk)["売掛金"] == desk.office.contract("C1").balance


def bill(desk, kwh=300):
    desk.on("2024-12-10").record("usage", kwh=kwh, **{"from": "2024-11-10", "to": "2024-12-09"})
    desk.work_through("2024-12-10")
    return list(in_force(desk.office.contract("C1").effects, Invoice).values())[-1]


def accounts(desk):
    totals = Counter()
    for row in csv.DictReader(b"".join(desk.office.export("journal")).decode("utf-8-sig").splitlines()):
        totals[row["debit"]] += int(row["yen"])
        totals[row["credit"]] -= int(row["yen"])
    return totals


def test_a_charge_and_a_credit_go_on_the_next_invoice_with_their_tax(desk):
    desk.record("extra", extra="meter_test")
    desk.record("extra", extra="referral", yen=2000)
    invoice = bill(desk)
    assert [(e.label, e.yen) for e in invoice.lines[1:]] == [("計器試験費用", 3300), ("ご紹介特典", -2000)]
    assert (invoice.yen, invoice.taxes[0].tax) == (11232, 1021)
    assert accounts(desk) == {"売掛金": 11232, "売上高": -10211, "仮受消費税": -1021}
    (told,) = desk.postbox.of_kind("extra")
    assert told.subject == "計器試験費用のお知らせ" and "3,300円" in told.body


def test_a_credit_larger_than_the_bill_stays_as_credit(desk):
    desk.record("extra", extra="referral", yen=12000)
    bill(desk)
    assert desk.office.contract("C1").balance == BILL - 12000
    assert [each.outstanding for each in desk.office.invoices("C1")] == [0]


def test_extras_survive_a_corrected_bill_and_can_be_late_voided_or_waived(desk):
    desk.record("extra", extra="referral", yen=2000, ref="friend")
    bill(desk, kwh=200)
    bill(desk)
    assert desk.office.contract("C1").balance == BILL - 2000
    desk.record("extra", extra="meter_test", date="2024-11-20")
    desk.record("void", fact="friend")
    assert desk.office.contract("C1").balance == BILL + 3300
    desk.record("waive", kind="extra_charge")
    assert sum(each.outstanding for each in desk.office.invoices("C1")) == BILL


def test_a_credit_after_the_last_bill_is_owed_to_the_customer(desk):
    desk.record("cancel", end="2024-12-09")
    bill(desk)
    desk.record("payment", yen=BILL)
    desk.record("extra", extra="referral", yen=500)
    desk.work_through("2024-12-11").record("refund")
    assert desk.charges("refund") == [("2024-12-11", 500)]


def test_monthly_charges_and_credits_are_options(desk):
    desk.record("add_option", option="repairs")
    desk.record("add_option", option="paperless")
    assert bill(desk).yen == BILL - 55 + 330


def test_a_notice_has_its_own_template_and_no_amount(desk, home):
    desk.record("extra", extra="outage")
    (letter,) = desk.deliver().postbox.of_kind("extra")
    assert letter.subject == "計画停電のお知らせ" and "設備の点検" in letter.body
    assert desk.office.contract("C1").balance == 0
    assert "設備の点検" in preview(Deployment.load(home), "extras/outage").body


@pytest.mark.parametrize(
    ("fields", "says"),
    [
        ({"extra": "other"}, "定められていません"),
        ({"extra": "referral"}, "が必要です"),
        ({"extra": "referral", "yen": 20001}, "20,000 まで"),
        ({"extra": "meter_test", "yen": 1}, "指定できません"),
        ({"extra": "outage", "yen": 1}, "指定できません"),
    ],
)
def test_what_the_pack_does_not_allow_is_refused(desk, fields, says):
    with pytest.raises(Refusal, match=says):
        desk.record("extra", **fields)


def test_a_pack_without_extras_does_not_offer_the_event(tmp_desk):
    tmp_desk.adopt()
    assert "extra" not in tmp_desk.office.events_taken("C1")


def test_a_misnamed_template_is_found(home):
    check_templates(Deployment.load(home))
    (home / "templates/extras/outage.j2").rename(home / "templates/extras/outrage.j2")
    with pytest.raises(InputError, match=r"(?s)needs this template.*no pack has \[extras.outrage\]"):
        check_templates(Deployment.load(home))
