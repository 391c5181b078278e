import re
from decimal import Decimal

import pytest
from fastapi import FastAPI, HTTPException
from fastapi.testclient import TestClient

from lifecycle.contract.core.effects import Task
from lifecycle.contract.events import FACT_TYPES
from lifecycle.web import api_router
from tests.desk import ENEOS, POINT
from tests.web.support import MARKUP, READER, WRITER, app_of, client_of

TODAY = "2024-09-01"
PAYMENT = {"type": "payment", "date": TODAY, "yen": 5000}
EVENTS = "/api/contracts/C1/events"


def problem(response, status):
    assert (response.status_code, response.headers["content-type"]) == (status, "application/problem+json")
    assert response.json()["status"] == status
    return response.json()


def test_an_application_opens_a_contract_and_names_who_entered_it(api):
    event = {"type": "apply", "date": TODAY, **ENEOS, "supply_point": POINT, "customer": {"name": MARKUP}}
    response = api.post(EVENTS, params={"pack": "eneos"}, json=event)
    assert (response.status_code, response.json()["state"]) == (201, "applied")
    assert api.get("/api/contracts/C1").json()["customer"]["name"] == MARKUP
    [entered] = api.get(EVENTS).json()["items"]
    assert (entered["by"], entered["event"]["type"], entered["event"]["customer"]) == ("desk1", "apply", None)


def test_a_quote_is_what_recording_then_does_and_stores_nothing(book, api):
    book.adopt()
    quote = api.post("/api/contracts/C1/quote", json=PAYMENT).json()
    assert (quote["balance"], api.get("/api/contracts/C1").json()["balance"]) == (-5000, 0)
    assert api.post(EVENTS, json=PAYMENT).json() == quote
    assert quote["effects"][0].items() >= {"effect": "entry", "yen": -5000, "reversal": False}.items()


def test_a_key_records_once_and_cannot_be_used_for_something_else(book, api):
    book.adopt()
    key = {"Idempotency-Key": "receipt-1"}
    first, again = (api.post(EVENTS, json=PAYMENT, headers=key).json() for _ in range(2))
    assert again == first | {"repeated": True}
    assert problem(api.post(EVENTS, json=PAYMENT | {"yen": 1}, headers=key), 409)["code"] == "conflict"
    assert book.office.contract("C1").balance == -5000


def test_a_refusal_gives_its_code_its_clause_and_the_earliest_day(book, api):
    book.adopt()
    book.on("2024-09-10").record("invoice", yen=12000)  # due on 10 October, and grounds 21 days later
    event = {"type": "terminate", "date": "2024-09-10", "reason": "non_payment"}
    refusal = problem(api.post(EVENTS, json=event), 409)
    assert (refusal["code"], refusal["earliest"]) == ("no_grounds", "2024-10-31")
    assert "15" in refusal["source"]


def test_a_json_decimal_keeps_digits_that_a_float_would_lose(book, api):
    book.adopt()
    book.on("2024-09-10")
    usage = (
        '{"type":"usage","date":"2024-09-10","from":"2024-08-10","to":"2024-09-09","kwh":260.499999999999999}'
    )
    assert api.post(EVENTS, content=usage, headers={"Content-Type": "application/json"}).status_code == 201
    assert Decimal(api.get(EVENTS).json()["items"][-1]["event"]["kwh"]) == Decimal("260.499999999999999")


def test_every_invalid_field_is_named(book, api):
    errors = problem(api.post(EVENTS, json={"type": "payment", "date": "1/9", "yen": 0.5, "x": 1}), 422)
    assert {each["field"] for each in errors["errors"]} == {"date", "yen", "x"}
    assert problem(api.get("/api/contracts?limit=0"), 422)["errors"][0]["field"] == "limit"


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        (b"{", 400, "not JSON"),
        (b"\xff", 400, "UTF-8"),
        (b'{"note": "\\ud800"}', 400, "UTF-8"),
        (b'{"yen": 1, "yen": 2}', 400, "twice"),
        (b'{"yen": NaN}', 400, "not a number"),
        (b'{"yen": 1e999999999}', 400, "not a number"),
        (b'{"yen": ' + b"9" * 5000 + b"}", 400, "not a number"),
        (b"[" * 11 + b"]" * 11, 400, "nested"),
        (b"[" * 100_000, 400, "nested"),
        (b"[" * 10 + b"]" * 10, 422, "JSON object"),
        (b" " * 1_000_001, 413, "bytes at most"),
        ([b" " * 600_000] * 2, 413, "bytes at most"),  # in chunks, with no length declared
        (b"", 422, "required"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_body_is_refused_with_its_cause(api, body, status, cause):
    response = api.post(EVENTS, content=body, headers={"Content-Type": "application/json"})
    assert cause in problem(response, status)["detail"]


def test_other_errors_are_problems_too(api):
    assert problem(api.post(EVENTS, data={"type": "accept"}), 415)["code"] == "not_json"
    assert problem(api.get("/api/contracts/C9"), 404)["code"] == "not_found"
    assert problem(api.get("/api/nothing"), 404)["code"] == "not_found"
    assert problem(api.put("/api/contracts"), 405)["code"] == "method_not_allowed"
    assert "sandbox" in problem(api.post("/api/run", json={"today": "2025-01-01"}), 422)["detail"]


def pages_of(api, path):
    page = api.get(path, params={"limit": 2}).json()
    while page["next"] is not None:
        yield page["items"]
        page = api.get(path, params={"limit": 2, "after": page["next"]}).json()
    yield page["items"]


def test_lists_come_in_pages_and_the_feed_goes_on_from_its_cursor(desk):
    api = client_of(app_of(desk), WRITER)
    for number in range(1, 5):
        desk.adopt(f"C{number}")
    ids = [[each["id"] for each in page] for page in pages_of(api, "/api/contracts")]
    assert ids == [["C1", "C2"], ["C3", "C4"]]
    cursor = api.get("/api/effects").json()["next"]
    assert api.get("/api/effects", params={"after": cursor}).json() == {"items": [], "next": cursor}
    for yen in (1, 2, 3):
        desk.record("payment", "C2", yen=yen)
    news = api.get("/api/effects", params={"after": cursor}).json()["items"]
    assert [(each["contract"], each["effect"]["yen"]) for each in news] == [("C2", -yen) for yen in (1, 2, 3)]
    assert [len(page) for page in pages_of(api, "/api/contracts/C2/events")] == [2, 2]
    explained = [each for page in pages_of(api, "/api/contracts/C2/explanations") for each in page]
    assert [each["yen"] for each in explained if each["topic"] == "payment"] == [-1, -2, -3]


def test_tasks_are_paged_with_the_urgent_first_and_none_is_skipped_when_one_closes(desk):
    api = client_of(app_of(desk), WRITER)
    with desk.office.book.transaction(write=True) as transaction:
        for name in "aBcDE":
            transaction.writer.open_task("", Task(name, transaction.today, "", name, "chore", name.isupper()))
    seen = ""
    for page in pages_of(api, "/api/tasks"):
        seen += "".join(task["text"] for task in page)
        assert api.post(f"/api/tasks/{page[-1]['id']}/close").status_code == 204
    assert seen == "BDEac"
    assert [task["text"] for task in api.get("/api/tasks").json()["items"]] == ["B", "E"]


def test_search_takes_its_words_in_the_body(book, api):
    book.adopt()
    book.adopt("C2", customer="架空 一郎")
    assert [each["id"] for each in api.post("/api/search", json={"words": "見本花子"}).json()["items"]] == [
        "C1"
    ]


def test_only_a_finished_contract_is_erased(book, api):
    book.record("apply", pack="eneos", **ENEOS)
    problem(api.delete("/api/contracts/C1/customer"), 409)
    book.record("withdraw")
    book.deliver()
    assert api.delete("/api/contracts/C1/customer").status_code == 204
    assert api.get("/api/contracts/C1").json()["customer"]["name"] == ""
    assert not book.office.verify().faults


def test_every_route_needs_a_token_and_a_reader_changes_nothing(book, app):
    book.adopt()
    nobody, reader = client_of(app), client_of(app, READER)
    routes = [(verb, path) for path, verbs in app.openapi()["paths"].items() for verb in verbs]
    denied = set()
    for verb, path in routes:
        filled = re.sub(r"\{\w+\}", "1", path)
        assert problem(nobody.request(verb, filled), 401)["code"] == "unauthorized"
        if reader.request(verb, filled).status_code == 403:
            denied.add(f"{verb} {path.removeprefix('/api')}")
    assert denied == {
        "post /contracts/{id}/events",
        "delete /contracts/{id}/customer",
        "post /tasks/{id}/close",
        "post /run",
        "post /imports/{kind}",
        "post /imports/{id}/undo",
        "post /debit-requests/{day}",
        "delete /debit-requests/{day}",
    }
    assert [nobody.get(path).status_code for path in ("/metrics", "/api/openapi.json")] == [401, 401]


def test_openapi_types_every_event_and_effect_and_has_no_loose_reference(api):
    response = api.get("/api/openapi.json")
    schemas = response.json()["components"]["schemas"]
    assert set(re.findall(r'"#/components/schemas/([^"]+)"', response.text)) <= set(schemas)
    body = response.json()["paths"]["/api/contracts/{id}/events"]["post"]["requestBody"]
    assert set(body["content"]["application/json"]["schema"]["discriminator"]["mapping"]) == set(FACT_TYPES)
    assert schemas["EntryEffect"]["properties"]["yen"]["type"] == "integer"


def test_a_host_keeps_its_own_errors(book):
    def turn_away():
        raise HTTPException(401, "the host's words")

    host = FastAPI()
    host.include_router(api_router(book.office, reader=lambda: None, writer=turn_away), prefix="/power")

    @host.get("/own")
    def own(number: int):
        return number

    client = TestClient(host)
    assert client.post("/power/run").json() == {"detail": "the host's words"}
    assert client.get("/own").headers["content-type"] == "application/json"
    problem(client.get("/power/effects?after=x"), 422)
