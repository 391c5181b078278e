"""A host's own SQLite engine, and that neither waiting nor printing holds anyone up."""

import io
import pickle
import sqlite3
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Semaphore

import pytest
from fastapi import FastAPI
from fastapi.testclient import TestClient
from sqlalchemy import create_engine
from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import Session

from lifecycle import LifecycleError
from lifecycle.exchange import exporting
from lifecycle.web import api_router
from lifecycle.web.turns import MAX_WRITERS
from tests.desk import Desk
from tests.safeguards.support import ADOPT

PAYMENT = {"type": "payment", "date": "2024-09-01", "yen": 100}


@pytest.fixture
def host(tmp_path):
    desk = Desk(create_engine(f"sqlite:///{tmp_path}/host.db", connect_args={"timeout": 0.05}))
    desk.adopt()
    yield desk
    desk.database.dispose()


def served(office, writer=lambda: "desk1"):
    app = FastAPI()
    app.include_router(api_router(office, reader=lambda: None, writer=writer))
    return TestClient(app)


@pytest.mark.parametrize(("end", "balance"), [("rollback", 0), ("commit", -100)])
def test_a_payment_made_in_a_savepoint_shares_the_fate_of_the_hosts_transaction(host, end, balance):
    with Session(host.database) as session:
        with session.begin_nested():
            host.office.within(session).record("C1", PAYMENT)
        getattr(session, end)()
    assert host.office.contract("C1").balance == balance


def test_a_busy_database_gives_our_own_error(host, tmp_path):
    with closing(sqlite3.connect(tmp_path / "host.db")) as other, Session(host.database) as session:
        other.execute("BEGIN IMMEDIATE")
        for office in (host.office, host.office.within(session)):
            with pytest.raises(LifecycleError, match="busy") as raised:
                office.record("C1", PAYMENT)
        error = pickle.loads(pickle.dumps(raised.value))
        assert isinstance(error, OperationalError) and error.code == "busy" and "使用中" in error.japanese
        assert served(host.office).post("/contracts/C1/events", json=PAYMENT).status_code == 503
    assert host.office.record("C1", PAYMENT).balance == -100


def test_waiting_writers_leave_connections_and_threads_to_readers(desk):
    desk.adopt()
    arrived = Semaphore(0)
    with served(desk.office, lambda: arrived.release() or "desk1") as client, ThreadPoolExecutor(51) as pool:
        with desk.office.book.transaction(write=True, alone=True):
            writes = [pool.submit(client.post, "/contracts/C1/events", json=PAYMENT) for _ in range(50)]
            assert all(arrived.acquire(timeout=20) for _ in range(MAX_WRITERS))
            assert not arrived.acquire(timeout=0.3)
            assert pool.submit(client.get, "/health").result(timeout=20).status_code == 200
        assert {each.result().status_code for each in writes} == {201}
    assert desk.office.contract("C1").balance == -5000


def test_opening_with_a_new_deployment_does_not_wait_for_a_writer(desk):
    reader = Desk(desk.database)
    with desk.office.book.transaction(write=True, alone=True):
        assert "clock" not in reader.reopen(safeguards={"clock": True}).health().safeguards_off
    reader.adopt()
    assert "clock" not in desk.office.health().safeguards_off
    reader.office.close()


@pytest.mark.parametrize("command", ["import payments paid.csv --check", "export charges", "export journal"])
def test_no_command_holds_a_lock_while_it_prints(lifecycle, tmp_path, monkeypatch, command):
    lifecycle(ADOPT)
    lifecycle("record C1 invoice yen=8000")
    (tmp_path / "here/paid.csv").write_text("入金日,契約番号,金額\n2024/12/10,X,4000\n")
    were_free = []

    class Pager(io.BytesIO):
        def write(self, data):
            with closing(sqlite3.connect("lifecycle.db", timeout=0, isolation_level=None)) as other:
                other.execute("UPDATE lifecycle_book SET revision = revision + 1")
                were_free.append(other.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0] == 0)
            return len(data)

    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Pager(), write_through=True))
    assert lifecycle(command)[0] == 0
    assert were_free and all(were_free)


def test_a_failed_export_leaves_the_old_file(lifecycle, tmp_path, monkeypatch):
    def failing(*_):
        yield b"half"
        raise OSError(28, "No space left on device")

    old = tmp_path / "charges.csv"
    old.write_text("old")
    old.chmod(0o600)
    with monkeypatch.context() as patch:
        patch.setattr(exporting, "_csv", failing)
        assert lifecycle(f"export charges --out {old}") == (2, f"{old}: No space left on device\n")
    assert old.read_text() == "old" and list(tmp_path.glob(".*")) == []
    assert lifecycle(f"export charges --out {old}")[0] == 0
    assert "contract" in old.read_text() and old.stat().st_mode & 0o777 == 0o600
