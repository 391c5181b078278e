"""The bill, the documents on request and a move, as they leave the office."""

import io
import re
from datetime import date

import pytest
from pypdf import PdfReader

from lifecycle import FileTransport, NotFoundError, Refusal
from lifecycle.basics.days import DAY, month_start
from lifecycle.basics.references import reference_of
from lifecycle.letters.issuer import SAMPLE_ISSUER
from tests.desk import CUSTOMER, FUEL, POINT, Desk
from tests.exchange.clerk import ORIGINATOR

ACCOUNT = {"bank": "9999", "branch": "999", "number": "1234567", "holder_kana": "ミホン ハナコ"}
KWH = (310, 240, 230, 280, 390, 420, 330, 250, 270, 360, 430, 380, 300)


def pages(pdf):
    return ["".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def last(desk, kind):
    return desk.deliver().postbox.of_kind(kind)[-1]


@pytest.fixture
def desk(tmp_desk):
    tmp_desk.reopen(originator=ORIGINATOR | {"debit_days": [27]})
    return tmp_desk


def a_year(desk, **fields):
    """Thirteen bills, from May 2024 to May 2025. The size goes up on the day of the last."""
    prices = FUEL["fuel"]["2024-07"]
    desk.on("2024-04-10").office.enter_market(
        {"fuel": {f"{month_start(date(2023, 12, 1), n):%Y-%m}": prices for n in range(14)}}
    )
    desk.office.set_setting("eneos", "subsidy", True, since=date(2024, 4, 10))
    customer = CUSTOMER | {"bank_account": ACCOUNT, "postal_code": "0000001"}
    desk.adopt(supply_start="2024-04-10", supply_point=POINT, customer=customer, **fields)
    for n, kwh in enumerate(KWH):
        first, day = (month_start(date(2024, 4, 1), n + k).replace(day=10) for k in (0, 1))
        if n == 12:
            desk.on("2025-04-20").record("change_capacity", amperes=40)
        desk.on(str(day)).record("usage", **{"from": first, "to": day - DAY, "kwh": kwh})
        desk.office.run()
        desk.deliver()
        if n < 12:
            desk.record("payment", yen=desk.office.contract("C1").balance)
    return desk


def invoiced(desk, **fields):
    """8,140 yen, invoiced on 10 September 2024 and due on 10 October."""
    desk.adopt(**fields)
    desk.on("2024-09-10").record("invoice", yen=8140)
    return desk.deliver()


def test_a_bill_has_what_a_meter_readers_slip_has_on_one_page(desk):
    letter = last(a_year(desk, payment_method="debit", place="架空県別荘町7"), "invoice")
    for said in (
        "料金プラン：東京Vプラン　30A",
        "ご使用場所：架空県別荘町7",
        "300kWh（4月10日〜5月9日、30日間）",
        "前月：380kWh（今回は80kWh減）\n前年同月：310kWh（今回は10kWh減）",
        "次回の検針予定日：2025年6月10日",
        "振替日：2025年6月27日",
        "下3桁 567",
    ):
        assert said in letter.text
    assert "お振込先" not in letter.text and not re.search("[\u2500-\u257f◇◆▥]", letter.text)
    assert re.search(r"├ .*支援.* …… -1,075\.00円", desk.postbox.of_kind("invoice")[10].body)  # 430 × 2.5
    assert len(pages(desk.office.invoice_pdf(reference_of("C1", "11")))) == 1  # three tiers and the subsidy
    [page] = pages(desk.office.invoice_pdf(reference_of("C1", "13")))
    assert "".join(map(str, KWH)) in page

    desk.record("issue_document", document="usage_history")
    assert f"（{sum(KWH[1:])}kWh）" in last(desk, "usage_history").text


@pytest.mark.parametrize(
    ("method", "said", "unsaid"),
    [
        ("card", "クレジットカード", "見本銀行"),
        ("transfer", "見本銀行", "口座振替"),
        ("none", "見本銀行", "カード"),
    ],
)
def test_a_bill_says_how_this_customer_pays(desk, method, said, unsaid):
    text = last(invoiced(desk, payment_method=method), "invoice").text
    assert said in text and unsaid not in text and reference_of("C1", "1") in text


def test_a_reminder_names_the_month_and_a_way_to_pay_even_to_a_customer_who_pays_by_card(desk):
    invoiced(desk, payment_method="card").on("2024-10-20").office.run()
    text = last(desk, "payment_reminder").text
    assert "電気料金（2024年9月請求分） 請求番号 1：8,140円" in text
    assert "見本銀行" in text and f"「{reference_of('C1', '1')}」" in text


def test_instalments_are_counted_in_words_and_an_invoice_follows_them(desk):
    parts = [{"due": "2024-10-31", "yen": 4000}, {"due": "2024-11-29", "yen": 4140}]
    invoiced(desk).record("agree_instalments", parts=parts)
    text = last(desk, "payment_plan").text
    assert "分割払い 第2回 請求番号 1：4,140円" in text and "1/2" not in text
    desk.record("payment", yen=4000)
    [invoice] = desk.office.invoices("C1")
    assert (invoice.yen, invoice.outstanding, str(invoice.due), invoice.status) == (
        8140,
        4140,
        "2024-11-29",
        "issued",
    )
    desk.record("payment", yen=4140)
    assert [(each.outstanding, each.status) for each in desk.office.invoices("C1")] == [(0, "paid")]


def test_an_invoice_that_went_is_shown_as_it_went(tmp_path):
    desk = Desk(f"sqlite:///{tmp_path}/book.db")
    reference = invoiced(desk).office.invoices("C1")[0].reference
    before = pages(desk.office.invoice_pdf(reference))
    desk.on("2024-09-20").record("change_details", customer={"name": "改姓 花子", "address": "転居県"})
    assert pages(desk.office.invoice_pdf(reference.lower())) == before
    desk.reopen(issuer=SAMPLE_ISSUER.model_copy(update={"name": "新社名", "phone": "0120-999-999"}))
    [page] = pages(desk.office.invoice_pdf(reference))
    assert "見本花子" in page and not re.search("改姓|転居|新社名|999-999", page)
    desk.office.close()


@pytest.mark.parametrize(
    "reference", ["", "C1-1", "C1-1-99", reference_of("C1", "2"), "\x00-1-1", "9" * 9999]
)
def test_a_reference_that_is_no_invoices_is_not_found(desk, reference):
    with pytest.raises(NotFoundError):
        invoiced(desk).office.invoice_pdf(reference)


def test_a_receipt_is_made_as_a_pdf_and_a_second_says_so(desk, tmp_path):
    invoiced(desk).record("payment", yen=8140, method="transfer")
    for subject in ("領収書", "領収書（再発行）"):
        desk.record("issue_document", document="receipt")
        letter = last(desk, "receipt")
        assert letter.subject == subject and "8,140円" in pages(letter.attachments[0].content)[0]
    assert desk.office.contract("C1").balance == 2 * 275
    FileTransport(tmp_path / "out").send(letter)
    assert sorted(each.suffix for each in (tmp_path / "out").iterdir()) == [".pdf", ".txt"]
    assert desk.office.verify().faults == ()


def test_a_receipt_that_still_waits_is_dropped_if_its_payment_bounces(desk):
    invoiced(desk).record("payment", yen=8140)
    desk.record("issue_document", document="receipt")
    desk.record("reverse_payment")
    assert desk.deliver().postbox.of_kind("receipt") == []


def test_a_certificate_has_the_payments_of_its_period_and_of_its_holder_alone(desk):
    invoiced(desk).record("payment", yen=1000)
    desk.on("2024-09-11").record("change_holder", customer=CUSTOMER | {"name": "後継 一郎"})
    for day, yen in (("2024-09-12", 2000), ("2024-09-13", 3000), ("2024-09-14", 500)):
        desk.on(day).record("payment", yen=yen)
    desk.record(
        "issue_document", document="payment_certificate", **{"from": "2024-09-01", "to": "2024-09-13"}
    )
    assert "合計（税込）：5,000円" in last(desk, "payment_certificate").text
    with pytest.raises(Refusal):
        desk.record("issue_document", document="invoice_copy")


def test_a_copy_repeats_the_invoice_for_the_present_address_with_no_fee_where_the_pack_has_none(desk):
    original = last(invoiced(desk), "invoice")
    desk.on("2024-09-20").record("change_details", customer={"address": "転居県"}, payment_method="card")
    desk.record("issue_document", document="invoice_copy", invoice="1")
    first = last(desk, "copy")
    assert first.body.endswith(original.body.partition("═\n")[2].lstrip()) and first.body.startswith("転居県")
    desk.office.records.send_again("C1", desk.office.records.notices("C1")[-1].seq)
    second = last(desk, "copy")
    assert (second.subject, second.body) == (first.subject, first.body) and second.id != first.id
    assert desk.office.contract("C1").balance == 8140


def moving(desk):
    home = {"contract": "C2", "supply_point": POINT, "reading_day": 10, "start": "2024-09-21"}
    invoiced(desk).record("move_house", end="2024-09-20", to=home, customer={"address": "転居県"})
    return desk


def test_a_move_keeps_the_old_address_until_its_day_and_links_the_contracts(desk):
    assert "転居先のご契約番号：C2" in last(moving(desk), "cancellation").text
    assert "お引越し前のご契約番号：C1" in last(desk, "pre_contract").text
    assert (desk.office.contract("C1").moved_to, desk.office.contract("C2").moved_from) == ("C2", "C1")
    desk.work_through("2024-09-20")
    assert {each.customer.address for each in desk.postbox.letters} == {CUSTOMER["address"]}
    desk.work_through("2024-09-21")
    assert {desk.office.contract(id).customer.address for id in ("C1", "C2")} == {"転居県"}
    desk.on("2024-12-20").office.run()
    assert "C2" in last(desk, "final_statement").text and desk.office.verify().faults == ()
    assert not any("これまで当社" in each.body for each in desk.postbox.letters)


@pytest.mark.parametrize(
    ("event", "address"),
    [
        ({"type": "withdraw_cancellation"}, CUSTOMER["address"]),
        ({"type": "change_details", "customer": {"address": "実家県"}}, "実家県"),
    ],
)
def test_a_move_gives_way_to_what_the_customer_says_later(desk, event, address):
    invoiced(desk).record("move_house", end="2024-09-20", customer={"address": "転居県"})
    desk.record(**event)
    assert desk.on("2024-09-21").work_through("2024-09-21").office.contract("C1").customer.address == address


def test_a_customers_text_stays_text_in_html(desk):
    html = last(invoiced(desk, customer=CUSTOMER | {"name": "<script>x</script>"}), "invoice").html
    assert "<script" not in html and "&lt;script&gt;" in html and "8,140円" in html


def test_a_years_certificate_asked_for_on_a_leap_day_starts_on_the_first_of_march(desk):
    invoiced(desk)
    for day, yen in (("2027-02-28", 100), ("2027-03-01", 20), ("2028-02-29", 3)):
        desk.on(day).record("payment", yen=yen)
    desk.record("issue_document", document="payment_certificate")
    assert "合計（税込）：23円" in last(desk, "payment_certificate").text
