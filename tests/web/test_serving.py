import json
import logging
from hashlib import sha256

import pytest
from sqlalchemy.exc import OperationalError
from typer.testing import CliRunner

from lifecycle import BackOffice, Deployment, InputError
from lifecycle.cli import app as command
from lifecycle.contract import engine
from lifecycle.web.access import Authenticator, operators_of
from lifecycle.web.app import create_app
from tests.web.support import WRITER, Clerk, app_of, client_of


def operators(environment, **named):
    found = operators_of(Deployment(operators=named).operators, environment)
    return {digest.hex(): tuple(operator) for digest, operator in found.items()}


def hashed(token):
    return sha256(token.encode()).hexdigest()


def test_tokens_come_from_the_environment_or_are_known_by_their_hash():
    found = operators(
        {"LIFECYCLE_TOKEN": "a" * 16, "DESK": "b" * 16},
        desk={"role": "write", "token_env": "DESK"},
        audit={"role": "read", "token_sha256": hashed("c")},
    )
    assert found == {
        hashed("a" * 16): ("operator", "write"),
        hashed("b" * 16): ("desk", "write"),
        hashed("c"): ("audit", "read"),
    }


def test_a_reader_given_the_default_variable_does_not_become_a_writer():
    found = operators({"LIFECYCLE_TOKEN": "a" * 16}, audit={"role": "read", "token_env": "LIFECYCLE_TOKEN"})
    assert list(found.values()) == [("audit", "read")]


@pytest.mark.parametrize(
    ("environment", "cause"),
    [
        ({}, "DESK: must hold"),
        ({"DESK": "a" * 15}, "16 or more"),
        ({"DESK": "a" * 16, "LIFECYCLE_TOKEN": "a" * 16}, "same token"),
    ],
)
def test_a_missing_short_or_shared_token_stops_the_server(environment, cause):
    with pytest.raises(InputError, match=cause):
        operators(environment, desk={"role": "write", "token_env": "DESK"})


def test_only_a_made_up_token_signs_in_by_link(book, app):
    authenticator = Authenticator({})
    made_up = client_of(create_app(book.office, authenticator=authenticator))
    assert made_up.get("/sign-in?token=wrong").status_code == 401
    assert made_up.get(f"/sign-in?token={authenticator.link_token}").url.path == "/"
    assert client_of(app).get(f"/sign-in?token={WRITER}").url.path == "/sign-in"


def test_ten_wrong_tokens_shut_an_address_out_for_a_minute(book):
    now = [0]
    app = app_of(book, seconds=lambda: now[0])
    signed_in, right, wrong = Clerk(app), client_of(app, WRITER), client_of(app, "wrong")
    for _ in range(9):
        assert wrong.get("/api/tasks").status_code == 401
    assert right.get("/api/tasks").status_code == 200
    assert wrong.post("/sign-in", data={"token": "wrong"}).status_code == 401
    assert right.get("/api/tasks").status_code == 429
    assert right.post("/sign-in", data={"token": WRITER}).status_code == 429
    assert "の業務" in signed_in.read("/")
    now[0] = 60
    assert right.get("/api/tasks").status_code == 200
    now[0] = 12 * 3600
    assert signed_in.client.get("/").url.path == "/sign-in"


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:8000", 200),
        ("[::1]:8000", 200),
        ("Desk.example.com", 200),
        ("example.com", 400),
        ("localhost.example.com", 400),
        ("[", 400),
    ],
)
def test_a_foreign_host_header_is_refused(book, host, status):
    client = client_of(create_app(book.office, authenticator=Authenticator({}), hosts=["desk.example.com"]))
    assert client.get("/health", headers={"Host": host}).status_code == status


def test_the_log_holds_no_personal_data_even_when_a_request_fails(book, api, clerk, caplog, monkeypatch):
    name = "Hanako"
    book.adopt(customer=name)

    def fail(*args, **kwargs):
        raise ValueError(name)

    with caplog.at_level(logging.INFO, "lifecycle"):
        assert name not in str(clerk.post("/search", {"words": name}).url)
        api.get(f"/api/contracts?q={name}")
        api.get(f"/api/contracts/{name}")
        api.get(f"/{name}")
        monkeypatch.setattr(BackOffice, "contract", fail)
        failed = api.get("/api/contracts/C1")
    logged = "\n".join(each.getMessage() for each in caplog.records if each.name.startswith("lifecycle"))
    assert (failed.status_code, failed.json()["code"]) == (500, "fault")
    assert "desk1 GET /api/contracts 200" in logged
    assert "ValueError" in logged
    assert name not in logged + failed.text


def test_health_shows_a_missed_run_and_a_stuck_outbox_until_they_clear(desk):
    api = client_of(app_of(desk), WRITER)
    desk.adopt()
    desk.on("2024-09-10").record("invoice", yen=12000)
    desk.office.run()
    assert desk.on("2024-09-11").office.health().problems == ()
    assert desk.on("2024-09-12").office.health().problems == ("run_overdue", "email_stuck")
    assert api.get("/health").json() == {"status": "warn"}
    assert set(api.get("/metrics").text.splitlines()) >= {
        "lifecycle_last_run_timestamp_seconds 1725926400",  # 2024-09-10 00:00 UTC
        'lifecycle_outbox_waiting{channel="email"} 1',
        'lifecycle_outbox_age_days{channel="email"} 2',
        'lifecycle_problem{name="post_stuck"} 0',
    }
    assert api.post("/api/run").json()["today"] == "2024-09-12"
    desk.deliver()
    assert api.get("/api/health").json()["problems"] == []
    assert api.get("/health").json() == {"status": "pass"}


def test_health_counts_parked_contracts(book, monkeypatch):
    book.adopt()
    monkeypatch.setattr(engine, "run", lambda *args, **kwargs: 1 / 0)
    book.on("2024-09-10").office.run()
    health = book.office.health()
    assert (health.parked, health.problems) == (1, ("contracts_parked",))


def test_a_database_that_is_down_gives_503(api, monkeypatch):
    def down(office):
        raise OperationalError("", (), Exception())

    monkeypatch.setattr(BackOffice, "health", down)
    assert [api.get(path).status_code for path in ("/health", "/api/health", "/metrics")] == [503] * 3


def test_the_health_command_exits_1_once_the_run_is_overdue(book):
    def health():
        result = CliRunner().invoke(command, ["health", "--json", "--db", book.database])
        return result.exit_code, json.loads(result.stdout)["problems"]

    assert health() == (0, [])
    book.adopt()  # due in September 2024, long before the real today
    assert health() == (1, ["run_overdue"])
