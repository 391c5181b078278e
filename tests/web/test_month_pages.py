"""The pages on which staff run the month. `test_whole_month` goes through them in a browser."""

import re
from datetime import date
from decimal import Decimal
from threading import Event

import pytest

from lifecycle.contract.core.effects import Task
from lifecycle.contract.events.paying.payment import Payment
from lifecycle.office.banking import suspense
from lifecycle.office.book import make_sandbox
from lifecycle.web.console.charts import chart
from lifecycle.web.console.jobs import Done
from tests.desk import CUSTOMER, FUEL
from tests.web.support import MARKUP, READER, Clerk, text_of

PAYMENTS = "契約番号,入金日,金額\nC1,2024/9/1,700\n"
ACCOUNT = {"bank": "9999", "branch": "999", "number": "1", "holder_kana": "ミホン ハナコ"}
PRICES = {"month": "2024-08", "crude": "８２，０００", "lng": "93000", "coal": "23000"}


def balance(book, id="C1"):
    return book.office.contract(id).balance


@pytest.mark.parametrize("path", ["/", "/months", "/months/2024-09/billed", "/imports", "/market", "/debits"])
def test_an_empty_book_has_every_page_for_a_reader_too(app, path):
    assert "ログアウト" in Clerk(app, READER).read(path)


def test_an_upload_is_checked_stored_once_and_undone(book, clerk):
    book.adopt()
    checked = clerk.upload("payments", PAYMENTS, name="..\\../入金<1>.csv")
    assert "新しく登録 1 件" in text_of(checked) and balance(book) == 0
    assert "取り込みました" in text_of(clerk.submit(checked, "/imports/checked", {"store": ""}))
    assert "取込み済み" in text_of(clerk.submit(checked, "/imports/checked", {"store": ""}))
    assert (balance(book), book.office.imports.history()[0].file) == (-700, "入金_1_.csv")
    asked = clerk.post("/imports/1/undo")
    assert "記録 1 件" in text_of(asked) and balance(book) == -700
    assert "取り消しました" in text_of(clerk.submit(asked, "/imports/1/undo", {"sure": ""}))
    assert balance(book) == 0


def test_an_upload_that_waits_is_removed_when_the_server_stops(book, app, clerk):
    book.adopt()
    with clerk.client:
        clerk.upload("payments", PAYMENTS)
        path = app.state.console.jobs.find(1).outcome.values["upload"].path
        assert path.exists()
    assert not path.parent.exists()


def test_bad_rows_are_listed_and_left_out_only_on_request(book, clerk):
    book.adopt()
    checked = clerk.upload("payments", PAYMENTS + "C1,2024/9/1,<b>\n")
    assert re.search("3 金額.* '<b>' は数値として読めません", text_of(checked)) and "<b>'" not in checked.text
    clerk.submit(checked, "/imports/checked", {"store": ""})
    assert balance(book) == 0
    clerk.submit(checked, "/imports/checked", {"store": "", "skip_bad": "on"})
    assert balance(book) == -700


def test_an_upload_needs_its_token_its_origin_a_kind_and_a_size_within_the_limit(clerk, monkeypatch):
    def status(fields, **options):
        files = {"file": ("a.csv", b"x")}
        return clerk.post("/imports", {"kind": "usage", **fields}, files=files, **options).status_code

    assert status({"csrf": "x"}) == status({}, headers={"Origin": "http://localhost:9"}) == 403
    assert status({"kind": "x"}) == clerk.post("/imports", {"kind": "usage"}).status_code == 400
    monkeypatch.setattr("lifecycle.web.console.importing.MAX_UPLOAD_BYTES", 100)
    assert status({}) == 413


def test_long_work_shows_its_progress_to_anyone_and_is_not_started_twice(book, app, clerk):
    begun, go_on = Event(), Event()

    def work(job):
        job.advance(0.4)
        begun.set()
        go_on.wait(60)
        return Done("終わりました。", "/")

    job = app.state.console.jobs.start("日次処理", work, by="desk2", back="/")
    begun.wait(60)
    assert "処理しています（40%）" in Clerk(app, READER).read("/jobs/1")
    assert "日次処理 を処理しています（desk2）" in clerk.read("/contracts")
    assert clerk.post("/run").status_code == 409
    go_on.set()
    job.finished.wait(60)
    assert "終わりました" in clerk.read("/jobs/1")
    book.on("2024-09-02")
    assert clerk.client.get("/jobs/1").status_code == 409


def test_work_that_breaks_says_so_without_its_message(book, clerk, monkeypatch):
    monkeypatch.setattr(book.office, "run", lambda today: {}["見本 花子"])
    page = text_of(clerk.post("/run"))
    assert "エラー" in page and "花子" not in page


def test_one_missing_price_is_one_line_with_its_form(book, clerk):
    for id in ("C1", "C2", "C3", "C4"):
        book.on("2024-11-10").adopt(id)
        book.on("2024-12-10").record("usage", id, kwh=100, **{"from": "2024-11-10", "to": "2024-12-09"})
    clerk.post("/run")
    page = clerk.client.get("/")
    assert text_of(page).count("燃料価格") == 1 and "燃料価格 請求 4件が保留中" in text_of(page)
    assert 'href="/market?kind=fuel&amp;month=2024-07"' in page.text
    book.office.enter_market(FUEL)
    assert "請求 ¥" in text_of(clerk.post("/run/check"))
    assert "対応を待つものはありません" in text_of(clerk.post("/run"))


def test_closing_all_of_a_cause_spares_newer_tasks_and_those_that_close_by_themselves(book, clerk):
    def raise_task(key):
        with book.office.book.transaction(write=True) as transaction:
            transaction.writer.open_task("", Task(key, date(2024, 9, 1), "", key, "debit_failed"))

    book.on("2024-09-10")
    raise_task("a")
    raise_task("b")
    shown = clerk.client.get("/")
    raise_task("c")
    assert "2件を対応済み" in text_of(clerk.submit(shown, "/causes/debit_failed"))
    assert [each.text for each in book.office.tasks()] == ["c"]
    with book.office.book.transaction(write=True) as transaction:
        suspense.add(transaction, Payment(date="2024-09-10", yen=1), key="a", payer="", quoted="")
    assert "0件を対応済み" in text_of(clerk.post("/causes/suspense/close", {"through": "99"}))


def test_unusual_bills_are_released_together_if_they_are_those_that_were_seen(book, app, clerk):
    app.state.console.office = book.reopen(safeguards={"review_bills": True})
    book.office.enter_market({"fuel": dict.fromkeys(("2024-06", "2024-07"), FUEL["fuel"]["2024-07"])})
    book.on("2024-10-10").adopt(amperes=60)
    for month, kwh in ((11, 100), (12, 2500)):
        period = {"from": f"2024-{month - 1}-10", "to": f"2024-{month}-09"}
        book.on(f"2024-{month}-10").record("usage", kwh=kwh, **period)
        page = clerk.post("/run")
    assert "保留中の請求 1 件" in clerk.read("/months")
    assert "承認していません" in text_of(clerk.submit(page, "/bills/release", {"seen": "2"}))
    assert "1件を承認しました" in text_of(clerk.submit(page, "/bills/release"))
    clerk.post("/run")
    assert len(book.charges("electricity")) == 2


def test_after_a_long_pause_the_date_is_confirmed(book, app, clerk):
    app.state.console.office = book.reopen(safeguards={"clock": True})
    book.adopt()
    book.on("2025-09-01")
    assert "日付を確認して再開する" in clerk.read("/")
    assert "時計の日付は" in text_of(clerk.post("/clock", {"day": "2025-08-31"}))
    assert "日付を確認して再開する" not in text_of(clerk.post("/clock", {"day": "2025-09-01"}))


def test_a_figure_in_doubt_is_asked_about_and_can_be_withdrawn(book, app, clerk):
    app.state.console.office = book.reopen(safeguards={"review_figures": True})
    clerk.post("/market/fuel", PRICES)
    asked = clerk.post("/market/fuel", PRICES | {"month": "2024-09", "crude": "820000"})
    assert "正しいですか" in text_of(asked) and list(book.office.figures.current()) == ["fuel/2024-08"]
    assert "2024年9月 原油（円/kl） 820,000" in text_of(clerk.submit(asked, "/market/fuel", {"force": ""}))
    clerk.post("/market/withdraw", {"key": "fuel/2024-09"})
    assert book.office.figures.current() == {"fuel/2024-08": "82000 93000 23000"}


@pytest.mark.parametrize(
    ("kind", "typed", "key"),
    [
        ("jepx_average", {"market": "tokyo", "value": "12"}, "jepx_average/tokyo/2024-08"),
        ("subsidy_by_use", {"value": "12"}, "subsidy_by_use/2024-08"),
        ("surcharge", {"year": "2030", "value": "12"}, "surcharge/2030"),
        ("true_up", {"pack": "ecolog", "per_kw": "-1", "per_month": "12"}, "true_up/ecolog/2024-08"),
    ],
)
def test_each_shape_of_figure_is_entered_and_listed(book, clerk, kind, typed, key):
    assert "12 取り下げる" in text_of(clerk.post(f"/market/{kind}", {"month": "2024-08", **typed}))
    assert list(book.office.figures.current()) == [key]


def test_a_setting_is_changed(book, clerk):
    clerk.post("/market/setting", {"pack": "eneos", "name": "auto_terminate", "value": "true"})
    assert book.office.packs.settings("eneos")["auto_terminate"].value is True


def test_a_debit_request_is_made_only_for_the_total_that_was_seen(book, clerk):
    make_sandbox(book.office.book, date(2024, 9, 10))
    book.on("2024-09-10").adopt(payment_method="debit", customer=CUSTOMER | {"bank_account": ACCOUNT})
    book.adopt("C2", payment_method="debit")
    for id in ("C1", "C2"):
        book.record("invoice", id, yen=12000)
    seen = clerk.post("/debits", {"day": "2024-10-10"})
    assert re.search("件数 1 件 合計 ¥12,000 ほかに1件", text_of(seen))
    assert (book.office.agenda.debit_requests(), book.office.tasks()) == ([], [])
    book.record("payment", yen=2000)
    again = clerk.submit(seen, "/debits")
    assert "変わったため" in text_of(again) and book.office.agenda.debit_requests() == []
    assert "1件、10,000円）を作成しました" in text_of(clerk.submit(again, "/debits"))
    assert b"0000010000" in clerk.post("/debits/file", {"day": "2024-10-10"}).content
    assert clerk.post("/debits/file", {"day": "2024-10-11"}).status_code == 404
    assert "まだありません" in text_of(clerk.post("/debits/withdraw", {"day": "2024-10-10"}))


def test_a_script_gets_a_debit_request_in_one_post(book, clerk):
    make_sandbox(book.office.book, date(2024, 9, 10))
    book.on("2024-09-10").adopt(payment_method="debit", customer=CUSTOMER | {"bank_account": ACCOUNT})
    book.record("invoice", yen=12000)
    assert b"0000012000" in clerk.post("/exports/debits", {"debit_day": "2024-10-10"}).content
    assert "の形で" in text_of(clerk.post("/exports/debits"))


def test_a_receipt_is_split_once_and_the_rest_waits(book, clerk):
    book.adopt()
    book.adopt("C2")
    with book.office.book.transaction(write=True) as transaction:
        suspense.add(transaction, Payment(date="2024-09-01", yen=9000), key="a", payer=MARKUP, quoted="")
    assert "<script>alert" not in clerk.client.get("/suspense/1").text
    assert clerk.post("/suspense/1/check", {"contract": "C1", "yen": "9001"}).status_code == 422
    seen = clerk.post(
        "/suspense/1/check", {"contract": "C1", "yen": "1,000", "contract2": "C2", "yen2": "500"}
    )
    for _ in range(2):
        clerk.submit(seen, "/suspense/1/assign")
    assert (balance(book), balance(book, "C2"), book.office.suspense.waiting()[0].yen) == (-1000, -500, 7500)


def test_a_payments_form_has_the_contracts_method_and_what_is_due(book, clerk):
    book.on("2024-09-10").adopt(payment_method="slip")
    book.record("invoice", yen=12000)
    page = clerk.client.get("/contracts/C1/enter/payment").text
    assert '<option value="slip" selected>' in page and 'value="12000"' in page


def test_details_are_shown_to_edit_and_only_what_changed_is_recorded(book, clerk):
    book.adopt(contact="post", customer=CUSTOMER | {"phone": "000-1"})
    path = "/contracts/C1/enter/change_details"
    typed = dict(re.findall(r'<input name="([\w.]+)"[^>]* value="([^"]*)"', clerk.client.get(path).text))
    assert typed["customer.name"] == "見本 花子"
    assert "空欄にはできません" in text_of(clerk.post(path, typed | {"customer.address": " "}))
    clerk.confirm(path, typed | {"customer.phone": "", "contact": "post"})
    customer = book.office.contract("C1").customer
    assert (customer.name, customer.phone) == ("見本 花子", "")
    assert book.office.records.events("C1")[-1].event.contact is None


def test_a_new_contract_gets_a_number_the_plans_of_its_area_and_needs_a_name_and_address(book, clerk):
    plans = re.findall(r'<option value="(\w+)_v"', clerk.client.get("/new/eneos/apply?area=tokyo").text)
    assert plans == ["tokyo"]
    typed = {"date": "2024-09-01", "plan": "tokyo_v", "amperes": "30", "reading_day": "10"}
    assert clerk.post("/new/eneos/apply", typed).text.count("入力してください") == 2
    typed |= {"customer.name": "見本", "customer.address": "架空県"}
    quotes = [clerk.post("/new/eneos/apply", typed) for _ in range(2)]
    for _ in range(2):
        assert clerk.confirm("/new/eneos/apply", typed, quotes[0]).url.path == "/contracts/C2409000001"
    again = clerk.confirm("/new/eneos/apply", typed, quotes[1])
    assert "採番し直しました" in text_of(again)
    assert clerk.confirm("/new/eneos/apply", typed, again).url.path == "/contracts/C2409000002"


def test_a_customers_page_has_their_contracts_use_documents_and_calls(book, clerk):
    book.office.enter_market(FUEL)
    book.on("2024-11-10").adopt()
    book.adopt("C2", customer_id="C1.1")
    book.on("2024-12-10").record("usage", kwh=321, **{"from": "2024-11-10", "to": "2024-12-09"})
    book.office.run()
    page = clerk.post("/customers/C1.1/calls", {"contract": "C2", "text": MARKUP})
    assert "<script>alert" not in page.text
    for said in ("C2 ", "2024年12月 使用量（kWh） 321", "09:00 desk1 C2 <img", "ご請求"):
        assert said in text_of(page)
    assert 'value="見本 花子"' in clerk.client.get("/new/eneos/apply?customer=C1.1").text


def test_a_notice_that_has_gone_is_sent_again(book, clerk):
    book.on("2024-09-10").adopt()
    book.record("invoice", yen=12000)
    (sent,) = book.deliver().office.records.notices("C1")
    path = f"/contracts/C1/notices/{sent.seq}"
    clerk.submit(clerk.client.get(path), f"{path}/again")
    assert ["12,000" in letter.body for letter in book.deliver().postbox.letters] == [True, True]


@pytest.mark.parametrize(
    ("values", "scale"),
    [
        ([], ["0", "1"]),
        ([Decimal("0.7")], ["0", "0.2", "0.4", "0.6", "0.8"]),
        ([-100, 250], ["-100", "0", "100", "200", "300"]),
        ([130_000_000], ["0", "5,000万", "1億", "1.5億"]),
    ],
)
def test_a_charts_scale_is_round_and_holds_every_value(values, scale):
    months = [date(2024, 1, 1), date(2024, 2, 1)]
    drawn = chart(months, {"a": dict(zip(months, values, strict=False))}, side_by_side=True)
    assert [text for _, text in drawn.scale] == scale
