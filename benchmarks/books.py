"""The books that the benchmarks run on."""

import os
import shutil
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from datetime import date
from pathlib import Path
from uuid import uuid4

from sqlalchemy import make_url

from lifecycle import BackOffice
from lifecycle.basics.days import month_start
from lifecycle.contract.core.state import Contract
from lifecycle.contract.events import parse_fact
from lifecycle.office.entering.recording import Recorder, Submission
from lifecycle.scenarios.sample import BILL_DAY, fill_sample
from lifecycle.store import contracts
from lifecycle.store.database import open_engine


def url_of(file: Path) -> str:
    return f"sqlite:///{file}"


def sample_book(file: Path, size: int) -> Path:
    with BackOffice(url_of(file)) as office:
        fill_sample(office, contracts=size, seed=1)
    return file


def copy_of(book: Path, name: str = "copy") -> Path:
    """Flushed to disk first, so that the copying is not charged to whoever commits next."""
    copy = shutil.copyfile(book, book.with_name(f"{name}.db"))
    with copy.open("rb+") as file:
        os.fsync(file.fileno())
    return copy


def count_rows(book: Path, table: str) -> int:
    with closing(sqlite3.connect(book)) as connection:
        return connection.execute(f"SELECT count(*) FROM lifecycle_{table}").fetchone()[0]


def grow_older(book: Path, *, months: int) -> date:
    """Bill, pay and meter a sample book month after month. Returns the day on which its next bills wait."""
    day = BILL_DAY
    with BackOffice(url_of(book)) as office:
        office.enter_market({"surcharge": dict.fromkeys(range(2027, 2032), "4.00")})
        for _ in range(months):
            office.run(today=day)
            _record_for_each(office, _payments)
            day = month_start(day, 1).replace(day=day.day)
            office.run(today=day)
            _record_for_each(office, _readings)
    return day


def _payments(contract: Contract, today: date) -> list[dict]:
    return [{"type": "payment", "yen": each.unpaid} for each in contract.account.receivables]


def _readings(contract: Contract, today: date) -> list[dict]:
    periods = [each.period for each in contract.metering.open if each.bill_day <= today]
    return [{"type": "usage", "from": each.start, "to": each.end, "kwh": 300} for each in periods]


def _record_for_each(office: BackOffice, events: Callable[[Contract, date], list[dict]]) -> None:
    with office.book.transaction(write=True) as transaction:
        submissions = [
            Submission(stored.id, parse_fact(event | {"date": transaction.today}))
            for stored in contracts.page(transaction.connection)
            for event in events(stored.contract, transaction.today)
        ]
        recorder = Recorder(transaction)
        recorder.prepare(submissions)
        for submission in submissions:
            recorder.record(submission)


@contextmanager
def scratch_database(server: str, *, copy_of: str | None = None) -> Iterator[str]:
    """The URL of a new database on that PostgreSQL server, which is dropped afterwards."""
    engine, name = open_engine(server), f"lifecycle_bench_{uuid4().hex[:8]}"
    template = make_url(copy_of).database if copy_of else "template1"
    with engine.execution_options(isolation_level="AUTOCOMMIT").connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name} TEMPLATE {template}")
        connection.exec_driver_sql("CHECKPOINT")
        try:
            yield engine.url.set(database=name).render_as_string(hide_password=False)
        finally:
            connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
