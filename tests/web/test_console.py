import re
from datetime import date
from pathlib import Path
from typing import get_args

import pytest

from lifecycle.contract.core.effects import TaskCode
from lifecycle.contract.events import FACT_TYPES, parse_fact
from lifecycle.contract.events.paying.payment import Payment
from lifecycle.office.banking import suspense
from lifecycle.terms.loading import load_pack
from lifecycle.web.console import contracts, forms, labels
from tests.desk import ENEOS, POINT
from tests.web.support import MARKUP, READER, Clerk, app_of, client_of, hidden_in, text_of

TODAY = {"date": "2024-09-01"}
PAY = "/contracts/C1/enter/payment"
PAYMENT = {**TODAY, "yen": "5000"}
TERMS = load_pack("eneos").on(date(2024, 9, 1))


def balance(book):
    return book.office.contract("C1").balance


def test_no_page_opens_without_a_session_and_signing_out_ends_it(book, app, clerk):
    book.adopt()
    copied = dict(clerk.client.cookies)
    clerk.post("/sign-out")
    stranger = client_of(app)
    stranger.cookies.update(copied)
    for path in ("/", "/contracts", "/contracts/C1", PAY, "/new", "/letters", "/suspense", "/exports"):
        assert stranger.get(path).url.path == "/sign-in"


def test_the_api_takes_no_cookie(clerk):
    assert clerk.client.get("/api/contracts").status_code == 401


@pytest.mark.parametrize(
    ("fields", "headers"),
    [
        ({"csrf": ""}, {}),
        ({"csrf": "別物"}, {}),
        ({}, {"Origin": "http://localhost:9"}),
        ({}, {"Origin": "null"}),
        ({}, {"Sec-Fetch-Site": "same-site"}),
    ],
)
def test_a_forged_form_is_refused(book, clerk, fields, headers):
    book.adopt()
    genuine = {**PAYMENT, **hidden_in(clerk.post(PAY, PAYMENT)), "confirm": ""}
    assert clerk.post(PAY, genuine | fields, headers=headers).status_code == 403
    assert balance(book) == 0
    clerk.post(PAY, genuine, headers={"Origin": "http://localhost"})
    assert balance(book) == -5000


def test_a_reader_can_quote_and_change_nothing(book, app):
    book.adopt()
    reader = Clerk(app, READER)
    assert "-¥5,000" in text_of(reader.post(PAY, PAYMENT))
    assert reader.confirm(PAY, PAYMENT).status_code == 403
    for path in (
        *("/tasks/1/close", "/contracts/C1/erase", "/letters/print", "/letters/posted"),
        *("/suspense/1/assign", "/suspense/1/dismiss", "/run", "/deliver", "/imports", "/imports/1/undo"),
        *(
            "/imports/checked/1",
            "/market/fuel",
            "/market/withdraw",
            "/market/setting",
            "/causes/refund/close",
        ),
        *("/bills/release", "/clock", "/contracts/C1/notices/1/again", "/exports/debits"),
        *("/debits", "/debits/file", "/debits/withdraw", "/months/2024-08/close", "/customers/C1.1/calls"),
    ):
        assert reader.post(path).status_code == 403


def test_confirming_twice_records_once_under_the_operators_name(book, clerk):
    book.adopt()
    typed = {**TODAY, "yen": "１２，０００円"}
    quote = clerk.post(PAY, typed)
    assert balance(book) == 0
    for _ in range(2):
        assert "記録 2 として登録しました" in text_of(clerk.confirm(PAY, typed, quote))
    assert balance(book) == -12000
    assert "12,000 方法 口座振替 2024-09-01 desk1" in clerk.read("/contracts/C1?tab=facts")


def test_nothing_is_recorded_but_what_the_quote_showed(book, clerk):
    book.adopt()
    quote = clerk.post(PAY, PAYMENT)
    assert "見積りのあとで変わりました" in text_of(clerk.confirm(PAY, PAYMENT | {"yen": "9"}, quote))
    book.record("payment", yen=1)
    assert "見積りのあとで変わりました" in text_of(clerk.confirm(PAY, PAYMENT, quote))
    assert balance(book) == -1


def test_the_quote_of_a_cancellation_shows_the_fee_to_come_and_the_notice(book, clerk):
    book.adopt(options=["two_year"])
    assert "手数料は ¥1,100 。次に無料となるのは 2026-02-10 〜 2026-04-09" in clerk.read("/contracts/C1")
    quote = text_of(clerk.post("/contracts/C1/enter/cancel", {**TODAY, "end": "2024-09-20"}))
    assert re.search("2024-09-21 解約手数料 .*第6期間 ¥1,100", quote)
    assert "供給の最終日：2024年9月20日" in quote


@pytest.mark.parametrize(
    ("type", "typed", "status", "said"),
    [
        ("payment", {"yen": "1,5"}, 422, "整数で入力してください"),
        ("payment", {"yen": "0"}, 422, "0 より大きい値"),
        ("payment", {"yen": "1", "date": "2024-09-02"}, 422, "今日より先の日"),
        ("agree_instalments", {"parts": "2024-10-01"}, 422, "1行に2つの値"),
        ("change_capacity", {"kva": "6", "kw": "6"}, 422, "1つだけ入力"),
        ("accept", {}, 409, "契約が「供給中」です"),
    ],
)
def test_a_mistake_is_explained_in_japanese_and_what_was_typed_stays(book, clerk, type, typed, status, said):
    book.adopt()
    response = clerk.post(f"/contracts/C1/enter/{type}", {**TODAY, "note": "お電話にて", **typed})
    assert response.status_code == status
    assert said in text_of(response)
    assert 'value="お電話にて"' in response.text


def test_a_fact_is_corrected_corrected_again_and_voided(book, clerk):
    book.adopt()
    book.record("payment", yen=500)
    assert 'value="500"' in clerk.client.get(f"{PAY}?replaces=2").text
    clerk.confirm(f"{PAY}?replaces=2", PAYMENT)
    assert 'value="5000"' in clerk.client.get(f"{PAY}?replaces=2").text
    clerk.confirm(f"{PAY}?replaces=2", PAYMENT | {"yen": "6000"})
    assert balance(book) == -6000
    clerk.confirm("/contracts/C1/enter/void", {**TODAY, "fact": "2"})
    assert balance(book) == 0
    assert "replaces=2" not in clerk.client.get("/contracts/C1?tab=facts").text


def test_a_void_strikes_the_fact_of_that_number_though_another_has_it_for_a_ref(book, clerk):
    book.adopt()
    book.record("payment", yen=500)
    book.record("payment", yen=70, ref="2")
    clerk.confirm("/contracts/C1/enter/void", {**TODAY, "fact": "2"})
    assert balance(book) == -70


def test_an_application_is_taken_and_corrected_without_losing_the_customer(book, clerk):
    typed = {**TODAY, "plan": "tokyo_v", "amperes": "30", "reading_day": "10", "options.two_year": "on"}
    typed["supply_point"] = "03-0000-0000-0000-0000-0001"
    clerk.confirm(
        "/new/eneos/apply",
        {**typed, "contract": "C1", "customer.name": "見本　花子", "customer.address": "架空県"},
    )
    clerk.confirm("/contracts/C1/enter/apply?replaces=1", typed | {"amperes": "40"})
    view = book.office.contract("C1")
    assert (view.state, view.supply_point, view.customer.name) == ("applied", POINT, "見本　花子")
    assert (view.snapshot.tariff.capacity.amperes, view.snapshot.options[0].name) == (40, "two_year")


def test_every_task_has_a_japanese_name():
    assert set(labels.TASKS) == set(get_args(TaskCode))


def test_every_type_of_event_has_a_form_with_japanese_labels(book, clerk):
    book.adopt()
    assert set(labels.EVENTS) == set(FACT_TYPES)
    for type in FACT_TYPES:
        assert "結果を確認する" in clerk.read(f"/contracts/C1/enter/{type}")
        for field in forms.fields_of(type, TERMS):
            assert [word for word in (field.label, *field.choices.values()) if word.isascii()] == []


@pytest.mark.parametrize(
    "event",
    [
        {
            "type": "adopt",
            **ENEOS,
            "supply_start": "2024-04-15",
            "corporate": True,
            "options": ["two_year"],
            "cancellation_fee": 0,
            "option_starts": {"two_year": "2024-05-10"},
            "prices": {"fixed": "0", "tiers": [{"up_to": 120, "per_kwh": "29.80"}, {"per_kwh": "36.40"}]},
        },
        {"type": "usage", "from": "2024-08-01", "to": "2024-08-31", "bands": {"day": "1.5", "night": 0}},
        {"type": "usage", "from": "2024-08-01", "to": "2024-08-02", "half_hours": [["0.1"] * 48] * 2},
        {"type": "usage", "from": "2024-08-01", "to": "2024-08-02", "profile": ["0.1"] * 48},
        {"type": "agree_instalments", "parts": [{"due": "2024-10-01", "yen": 5}] * 2},
        {"type": "spread_adjustment", "adjustment": "true_up", "month": "2024-08", "bills": 0},
        {"type": "revise", "effective": "2025-01-01", "changes": ["単価 （１）", "期日"]},
    ],
    ids=lambda event: event["type"],
)
def test_a_form_filled_from_a_fact_gives_that_fact_back(event):
    fact, fields = parse_fact(TODAY | event), forms.fields_of(event["type"], TERMS)
    assert forms.read(fact.type, fields, forms.filled(fields, fact)) == fact


@pytest.mark.parametrize(
    "events",
    [(), ("accept",), ("accept", "matched"), ("reject",), ("withdraw",), ("accept", "matched", "cool_off")],
    ids=lambda events: events[-1] if events else "apply",
)
def test_every_tab_opens_whatever_the_state(book, clerk, events):
    book.record("apply", pack="eneos", **ENEOS, channel="door")
    for type in events:
        book.record(type)
    for tab in get_args(contracts.Tab):
        assert "見本 花子" in clerk.read(f"/contracts/C1?tab={tab}")


def test_a_contract_that_does_not_replay_still_has_its_page(book, clerk, monkeypatch):
    book.adopt()
    monkeypatch.setattr("lifecycle.api.records.spans", lambda *args, **kwargs: 1 / 0)
    assert "年表を表示できません" in clerk.read("/contracts/C1")


def test_today_lists_applications_and_then_starts_and_ends_by_date(desk):
    for id, end in (("LATE", "2024-10-01"), ("FAR", "2024-10-02"), ("SOON", "2024-09-05")):
        desk.adopt(id)
        desk.record("cancel", id, end=end)
    desk.record("apply", "NEW", pack="eneos", **ENEOS)
    desk.record("apply", "START", pack="eneos", **ENEOS, route="move_in", wanted="2024-09-20")
    desk.record("accept", "START")
    page = Clerk(app_of(desk)).read("/")
    assert re.findall("(NEW|START|SOON|LATE|FAR) 見本", page) == ["NEW", "SOON", "START", "LATE"]
    assert "2024-09-20（金） あと19日 供給開始" in page


def test_search_goes_straight_to_an_id_and_pages_through_names(book, clerk, monkeypatch):
    monkeypatch.setattr(contracts, "PAGE_SIZE", 2)
    for id in ("C1", "C2", "C3", "C4"):
        book.adopt(id, **({"customer": "架空 一郎"} if id == "C3" else {}))
    assert clerk.post("/search", {"words": "ｃ２"}).url.path == "/contracts/C2"
    first = clerk.post("/search", {"words": "花子"})
    following = re.search('href="([^"]+)" rel="next"', first.text)[1].replace("&amp;", "&")
    assert re.findall(r"C\d", text_of(first) + clerk.read(following)) == ["C1", "C2", "C4"]


def test_a_receipt_in_suspense_is_assigned_after_a_look_at_the_name(book, clerk):
    book.adopt()
    with book.office.book.transaction(write=True) as transaction:
        for key in "ab":
            suspense.add(transaction, Payment(**TODAY, yen=700), key=key, payer=MARKUP, quoted="C9")
    assert "<script>alert" not in clerk.client.get("/suspense").text
    assert "見本 花子" in text_of(clerk.post("/suspense/1/check", {"contract": "C1"}))
    clerk.post("/suspense/1/assign", {"contract": "C1"})
    assert "仮受金はありません" in text_of(clerk.post("/suspense/2/dismiss"))
    assert balance(book) == -700


def test_an_export_is_downloaded_and_a_bad_day_is_explained(book, clerk):
    book.adopt()
    book.record("invoice", yen=12000)
    response = clerk.post("/exports/charges", {"first": "2024-09-01", "last": ""})
    assert response.headers["content-disposition"] == 'attachment; filename="charges-2024-09-01.csv"'
    assert response.text.startswith("\ufeff契約番号,日付,記帳日,種類,名称,金額,課税区分")
    assert ",電気料金,12000,課税," in response.text
    assert "の形で" in text_of(clerk.post("/exports/charges", {"first": "soon"}))


def test_erasing_asks_for_the_contracts_id(book, clerk):
    book.record("apply", pack="eneos", **ENEOS)
    book.record("withdraw")
    book.deliver()
    assert "見本 花子" in text_of(clerk.post("/contracts/C1/erase", {"sure": "C2"}))
    assert "見本 花子" not in text_of(clerk.post("/contracts/C1/erase", {"sure": "C1"}))


def test_the_manual_has_every_task_under_its_name():
    manual = (Path(__file__).parents[2] / "docs/manual.ja.md").read_text(encoding="utf-8")
    assert [code for code, name in labels.TASKS.items() if f"| {name} | `{code}` |" not in manual] == []
