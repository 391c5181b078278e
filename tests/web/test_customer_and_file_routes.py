"""The routes for customers' pages, and for files."""

from lifecycle.web import file_routes
from tests.desk import CUSTOMER, FUEL
from tests.web.support import READER, WRITER, app_of, client_of, text_of

ACCOUNT = {"bank": "9999", "branch": "001", "number": "1234567", "holder_kana": "ミホン ハナコ"}
ORIGINATOR = {"code": "0000000001", "account": ACCOUNT}
PAYMENTS = "contract,date,yen\nC1,2024-09-01,500\n"


def test_a_sign_up_form_can_list_plans_and_estimate(book, app):
    book.on("2024-11-10").office.enter_market(FUEL)
    api = client_of(app, READER)
    plans = {each["plan"]: each for each in api.get("/api/packs/eneos/plans?area=tokyo").json()}
    assert plans["tokyo_v"]["prices"][0]["energy"][0]["yen"] == "29.80"
    asked = {"contract": {"plan": "tokyo_v", "amperes": 30}, "usage": {"kwh": 300}}
    assert api.post("/api/packs/eneos/estimate", json=asked).json()["yen"] == 9932
    refused = api.post("/api/packs/eneos/estimate", json=asked | {"contract": {"plan": "tokyo_v"}})
    assert (refused.status_code, refused.json()["code"]) == (409, "not_eligible")
    assert api.get("/api/packs/nobody/plans").status_code == 404


def test_a_quote_for_usage_has_its_bill(book, api):
    book.on("2024-11-10").office.enter_market(FUEL)
    book.adopt()
    book.on("2024-12-10")
    usage = {"type": "usage", "date": "2024-12-10", "from": "2024-11-10", "to": "2024-12-09", "kwh": 300}
    assert [each["yen"] for each in api.post("/api/contracts/C1/quote", json=usage).json()["bills"]] == [9932]


def test_a_customers_page_can_be_made_from_the_routes(book, api, clerk):
    book.on("2024-11-10").office.enter_market(FUEL)
    book.adopt(customer_id="M-1", options=["two_year"])
    book.on("2024-12-10").record("usage", profile=["0.25"] * 48, **{"from": "2024-11-10", "to": "2024-12-09"})
    book.office.run()

    def get(path):
        return api.get(f"/api/contracts/C1/{path}").json()

    assert [each["id"] for each in api.get("/api/customers/M-1").json()["contracts"]] == ["C1"]
    (invoice,), (month,) = get("invoices"), get("usage")
    assert (invoice["due"], invoice["status"], invoice["outstanding"]) == (
        "2025-01-09",
        "issued",
        month["yen"],
    )
    assert api.get(f"/api/invoices/{invoice['reference']}/pdf").content.startswith(b"%PDF")
    assert api.get("/api/invoices/none/pdf").status_code == 404
    assert month["kwh"] == 360
    assert [day["kwh"] for day in get("half-hours?first=2024-12-09&last=2024-12-10")] == ["12.00"]
    assert get("leaving-cost?last_day=2024-12-31")["fees"][0]["yen"] == 1100
    assert [each["yen"] for each in get("comparison")["plans"] if each["is_present"]] == [month["yen"]]
    assert "cancel" in get("events-taken")
    regulated = f"¥{get('comparison')['regulated']['yen']:,}"
    assert f"によるものです。 {regulated}" in text_of(clerk.client.get("/contracts/C1?tab=plans"))


def test_a_file_is_checked_imported_exported_and_undone(book, api):
    book.adopt()
    assert api.post("/api/imports/payments?check=true", content=PAYMENTS).json()["stored"] is False
    done = api.post("/api/imports/payments?name=入金.csv", content=PAYMENTS.encode("cp932")).json()
    assert (done["stored"], done["new"], book.office.contract("C1").balance) == (True, 1, -500)
    assert [(each["file"], each["by"]) for each in api.get("/api/imports").json()] == [("入金.csv", "desk1")]
    assert "普通預金,売掛金,500" in api.get("/api/exports/journal?first=2024-09-01").text
    assert api.post(f"/api/imports/{done['id']}/undo").json()["facts"] == 1
    assert book.office.contract("C1").balance == 0


def test_a_bad_upload_names_its_line_and_stores_nothing(book, app, api, monkeypatch):
    book.adopt()
    (error,) = api.post("/api/imports/payments", content=PAYMENTS + "C1,2024-09-01,much\n").json()["errors"]
    assert (error["file"], error["line"], error["field"]) == ("upload.csv", 3, "yen")
    assert api.post("/api/imports/payments?name=../a.csv", content=PAYMENTS).status_code == 422
    assert api.post("/api/imports/nothing", content=PAYMENTS).status_code == 404
    assert client_of(app, READER).post("/api/imports/payments", content=PAYMENTS).status_code == 403
    monkeypatch.setattr(file_routes, "MAX_UPLOAD_BYTES", 10)
    assert api.post("/api/imports/payments", content=iter([PAYMENTS.encode()])).status_code == 413
    assert book.office.contract("C1").balance == 0


def test_a_debit_request_is_made_and_withdrawn(book):
    book.reopen(originator=ORIGINATOR)
    book.adopt(payment_method="debit", customer=CUSTOMER | {"bank_account": ACCOUNT})
    book.record("invoice", yen=12000)
    book.deliver()
    api = client_of(app_of(book), WRITER)
    file = api.post("/api/debit-requests/2024-10-01")
    assert file.content.startswith(b"191") and b"0000012000" in file.content
    assert api.get("/api/debit-requests").json() == [{"day": "2024-10-01", "answered": False}]
    assert api.delete("/api/debit-requests/2024-10-01").status_code == 204
    assert api.get("/api/debit-requests").json() == []
