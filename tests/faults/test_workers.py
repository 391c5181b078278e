"""`lifecycle worker`, and a database that goes away."""

import json
import logging
import os
import shutil
import subprocess
import sys
import tempfile
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

import pytest
from procrastinate.schema import SchemaManager

from lifecycle.office.running.worker import Worker
from lifecycle.store.database import open_engine
from tests.faults.rig import (
    BATCH,
    CONTRACTS,
    FORK,
    KILLED,
    PATIENCE,
    Gate,
    Site,
    die,
    free_port,
    in_batch,
    until,
)


def jobs_schema(site):
    return site.sql("SELECT max(nspname) FROM pg_namespace WHERE nspname ^@ 'lifecycle_jobs_'")


def test_two_workers_that_start_together_share_the_day_and_leave_a_hosts_jobs_alone(
    postgres_site, undisturbed
):
    site, engine = postgres_site, open_engine(postgres_site.url)
    with engine.begin() as connection:
        connection.exec_driver_sql(SchemaManager.get_schema(), execution_options={"no_parameters": True})
    engine.dispose()
    site.sql("INSERT INTO procrastinate_jobs (queue_name, task_name) VALUES ('lifecycle_run', 'run')")
    together = FORK.Barrier(2, timeout=PATIENCE)
    workers = [
        site.start("worker --once --json", together.wait, in_batch(1, together.wait)) for _ in range(2)
    ]
    shifts = [json.loads("{" + worker.succeeds().partition("{")[2]) for worker in workers]
    assert all(shift["worked"] for shift in shifts)
    assert sum(shift["worked"] for shift in shifts) == sum(shift["sent"] for shift in shifts) == CONTRACTS
    assert site.sql("SELECT string_agg(status::text, ' ') FROM procrastinate_jobs") == "todo"
    assert site.results() == undisturbed("run", "deliver")


def test_an_idle_worker_joins_a_run_that_another_has_begun(postgres_site, undisturbed):
    site, together = postgres_site, FORK.Barrier(2, timeout=PATIENCE)
    site.sql("UPDATE lifecycle_contracts SET next_due = next_due + 1000")
    workers = [site.start("worker", in_batch(2, together.wait)) for _ in range(2)]
    until(lambda: site.sql("SELECT count(*) FROM lifecycle_runs") >= 2)
    site.sql("UPDATE lifecycle_contracts SET next_due = next_due - 1000")
    jobs = jobs_schema(site)
    site.sql(
        f"SET search_path = {jobs};"
        "INSERT INTO procrastinate_jobs (queue_name, task_name) VALUES ('lifecycle_run', 'run')"
    )
    until(lambda: site.notices("sent") == CONTRACTS)
    assert not any("Traceback" in worker.stop() for worker in workers)
    assert not together.broken
    assert site.results() == undisturbed("run", "deliver")


def test_the_job_of_a_killed_worker_is_done_by_another(postgres_site, undisturbed):
    site = postgres_site
    assert site.start("worker --once", in_batch(3, die)).status() == KILLED
    jobs = jobs_schema(site)
    assert site.notices() == 2 * BATCH
    site.sql(f"UPDATE {jobs}.procrastinate_workers SET last_heartbeat = now() - interval '31 seconds'")
    assert "(run) had stalled" in site.do("worker --once")
    assert site.sql(f"SELECT count(*) FROM {jobs}.procrastinate_jobs") == 0
    assert site.results() == undisturbed("run", "deliver")


def test_a_worker_that_is_told_to_stop_finishes_its_batch_and_hands_the_run_back(postgres_site, undisturbed):
    site, gate = postgres_site, Gate()
    verbose = partial(logging.getLogger("procrastinate").setLevel, logging.INFO)
    worker = site.start("worker", verbose, in_batch(2, gate.hold))
    gate.reached()
    worker.signal()
    until(lambda: "Aborting" in worker.output)
    gate.open()
    worker.succeeds()
    assert 2 * BATCH <= site.notices() < CONTRACTS
    assert (
        site.sql(f"SELECT count(*) FROM {jobs_schema(site)}.procrastinate_jobs WHERE status <> 'todo'") == 0
    )
    site.do("worker --once")
    assert site.results() == undisturbed("run", "deliver")


@pytest.mark.parametrize(
    ("utc", "jobs"),
    [
        ("21:30", ["run"]),  # 06:30 in Japan
        ("14:30", ["run"]),  # 23:30
        ("15:30", ["deliver"]),  # 00:30
        ("20:30", ["deliver"]),  # 05:30
        ("21:35", ["deliver"]),
        ("21:31", []),
    ],
)
def test_the_jobs_keep_japan_time(utc, jobs):
    moment = datetime.fromisoformat(f"2024-12-09T{utc}").replace(tzinfo=UTC)
    assert Worker(None, print, hour=6, minute=30).jobs_at(int(moment.timestamp())) == jobs


def test_a_worker_says_what_it_lacks(tmp_path):
    def uninstall():
        del sys.modules["lifecycle.office.running.worker"]
        sys.modules["procrastinate"] = None

    on_sqlite = Site(f"sqlite:///{tmp_path}/book.db").start("worker")
    assert on_sqlite.status() == 2 and "needs a PostgreSQL book" in on_sqlite.output
    assert not (tmp_path / "book.db").exists()
    bare = Site(f"postgresql:///book?host={tmp_path}").start("worker", uninstall)
    assert bare.status() == 2 and "install denki-lifecycle[postgres]" in bare.output


class Server:
    """A PostgreSQL server of this test's own."""

    def __init__(self, tools, folder):
        self._tools, self._folder, self._port = tools, folder, free_port()
        self._owner = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
        if self._owner:
            shutil.chown(folder, self._owner)
        self._call("initdb", "--username=postgres", "--auth=trust", "-EUTF8", "--no-locale", "--no-sync")
        self.url = f"postgresql://postgres@127.0.0.1:{self._port}/postgres"

    def _call(self, tool, *arguments, check=True):
        command = [self._tools / tool, "-D", "data", *arguments]
        subprocess.run(command, cwd=self._folder, user=self._owner, check=check, stdout=subprocess.DEVNULL)

    def start(self):
        options = f"-p {self._port} -k {self._folder} -c listen_addresses=127.0.0.1 -c fsync=off"
        self._call("pg_ctl", "-w", "-l", "log", "-o", options, "start")

    def crash(self, check=True):
        self._call("pg_ctl", "-w", "-m", "immediate", "stop", check=check)


@pytest.fixture
def server(postgres_server):
    """It takes `postgres_server` only to be skipped when the other PostgreSQL tests are."""
    found = [*sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")), shutil.which("initdb")][0]
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("PostgreSQL's initdb is not installed")
    with tempfile.TemporaryDirectory() as folder:
        server = Server(Path(found).parent, folder)
        try:
            server.start()
            yield server
        finally:
            server.crash(check=False)


def test_when_the_database_crashes_a_run_says_so_and_a_worker_carries_on(server, sample_at, undisturbed):
    site, gates = sample_at(server.url), [Gate(), Gate()]
    run = site.start("run", in_batch(2, gates[0].hold))
    gates[0].reached()
    worker = site.start("worker", in_batch(2, gates[1].hold))
    gates[1].reached()
    server.crash()
    for gate in gates:
        gate.open()
    assert run.status() == 2 and "the database cannot be used" in run.output, run.output
    assert "Traceback" not in run.output
    until(lambda: "waiting for the database" in worker.output)
    server.start()
    until(lambda: site.notices("sent") == CONTRACTS)
    worker.stop()
    assert site.results() == undisturbed("run", "deliver")
