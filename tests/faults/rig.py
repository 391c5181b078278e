"""Real processes to disturb. Each is forked from the test, which saves it a second or two of imports."""

import logging
import multiprocessing
import os
import signal
import socket
import sys
import tempfile
import time
from functools import partial
from itertools import count
from pathlib import Path

from sqlalchemy import Engine, event, text

from lifecycle import BackOffice, cli
from lifecycle.exchange.exporting import export
from lifecycle.office.mailing import delivery
from lifecycle.office.running import daily
from lifecycle.store.database import open_engine

CONTRACTS = 60
BATCH = 5  # so that a small book takes many transactions
KILLED = -signal.SIGKILL
PATIENCE = 60  # seconds, after which something is taken to hang
FORK = multiprocessing.get_context("fork")


class Process:
    """Calls `work` in a child, after each of `twists`. Have no SQLite connection open when it starts."""

    started = []

    def __init__(self, work, *twists):
        handle, name = tempfile.mkstemp(dir=".", suffix=".out")
        os.close(handle)
        self._log = Path(name)
        self._process = FORK.Process(target=self._child, args=(work, twists))
        self._process.start()
        self.started.append(self._process)

    def _child(self, work, twists):
        sys.stdout = sys.stderr = self._log.open("w", buffering=1)
        logging.root.handlers.clear()  # pytest's
        daily.run_batch, daily.BATCH_SIZE = partial(daily.run_batch, size=BATCH), BATCH
        delivery.BATCH_SIZE = delivery.FILE_BATCH_SIZE = BATCH
        for twist in twists:
            twist()
        work()

    @property
    def output(self):
        return self._log.read_text()

    @property
    def is_alive(self):
        return self._process.is_alive()

    def status(self):
        self._process.join(PATIENCE)
        assert not self.is_alive, f"it hangs:\n{self.output}"
        return self._process.exitcode

    def succeeds(self):
        assert self.status() == 0, self.output
        return self.output

    def signal(self):
        self._process.terminate()

    def stop(self):
        self.signal()
        return self.succeeds()


class Site:
    """A book, and the commands that an operator runs on it."""

    def __init__(self, url):
        self.url = url

    def start(self, command, *twists):
        def main():
            sys.argv = ["lifecycle", "--db", self.url, *command.split()]
            cli.main()

        return Process(main, *twists)

    def do(self, *commands):
        return [self.start(command).succeeds() for command in commands][-1]

    def call(self, work, *twists, **options):
        """Start a process that gives `work` an office of its own."""
        return Process(lambda: work(BackOffice(self.url, **options)), *twists)

    def sql(self, statement, **values):
        engine = open_engine(self.url)
        try:
            with engine.begin() as connection:
                result = connection.execute(text(statement), values)
                return result.scalar() if result.returns_rows else None
        finally:
            engine.dispose()

    def notices(self, status=None):
        where = f"WHERE status = '{status}'" if status else ""
        return self.sql(f"SELECT count(*) FROM lifecycle_outbox {where}")

    def waiting_for_locks(self):
        ours = "datname = current_database() AND wait_event_type = 'Lock'"
        return self.sql(f"SELECT count(*) FROM pg_stat_activity WHERE {ours}")

    def results(self):
        """The two exports, of a book that `verify` finds clean."""
        with BackOffice(self.url) as office:
            report = office.verify()
            assert (report.faults, report.awaiting_run) == ((), 0)
            return [b"".join(export(office.book, kind)).decode() for kind in ("charges", "notices")]


class Gate:
    """Holds a process at a chosen point, until the test has done something else."""

    def __init__(self):
        self._reached, self._opened = FORK.Event(), FORK.Event()

    def hold(self):
        self._reached.set()
        assert self._opened.wait(PATIENCE)

    def reached(self):
        assert self._reached.wait(PATIENCE), "no process came to the gate"

    def open(self):
        self._opened.set()


def after_statement(words, number, action):
    """A twist: act after the process's nth SQL statement that has those words, before it is committed."""
    seen = count(1)

    def look(connection, cursor, statement, *rest):
        if words in statement and next(seen) == number:
            action()

    return lambda: event.listen(Engine, "after_cursor_execute", look)


def in_batch(number, action):
    """A twist: act in the run's nth batch, with its contracts locked and written but not committed."""
    return after_statement("INSERT INTO lifecycle_outbox", number, action)


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def until(condition):
    give_up = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < give_up, "it never happened"
        time.sleep(0.05)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]
