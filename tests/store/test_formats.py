"""A book that any release stored opens whole. Add a file for each new format, and never make one again."""

import gzip
from contextlib import contextmanager
from datetime import date
from pathlib import Path

import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy import MetaData, func, select

from lifecycle import BackOffice
from lifecycle.store.database import MIGRATIONS, VERSION_TABLE, open_engine

BOOKS = sorted(Path(__file__).parent.glob("format-*.db.gz"))
KEPT = ("contracts", "customers", "journal", "effects", "ledger", "outbox", "tasks", "receipts", "debits")


@contextmanager
def connected(url):
    engine = open_engine(url)
    with engine.begin() as connection:
        yield connection
    engine.dispose()


def counts(url):
    with connected(url) as connection:
        return [
            connection.exec_driver_sql(f"SELECT count(*) FROM lifecycle_{name}").scalar() for name in KEPT
        ]


def copy_in_its_own_format(source, target):
    with connected(source) as old, connected(target) as new:
        config = Config(attributes={"connection": new})
        config.set_main_option("script_location", str(MIGRATIONS))
        command.upgrade(config, old.exec_driver_sql(f"SELECT * FROM {VERSION_TABLE}").scalar())
        tables = MetaData()
        tables.reflect(new, only=lambda name, _: name != VERSION_TABLE)
        for table in tables.sorted_tables:
            new.execute(table.delete())
            if rows := old.execute(select(table)).mappings().all():
                new.execute(table.insert(), rows)
            if (serial := table.autoincrement_column) is not None:
                new.execute(
                    select(
                        func.setval(func.pg_get_serial_sequence(table.name, serial.name), func.max(serial))
                    )
                )


def test_the_first_format_is_among_them():
    assert BOOKS[0].name == "format-0001.db.gz"


@pytest.mark.parametrize("book", BOOKS, ids=lambda book: book.name)
def test_a_stored_book_opens_replays_and_runs_on(book, database, tmp_path):
    (tmp_path / "stored.db").write_bytes(gzip.decompress(book.read_bytes()))
    url = f"sqlite:///{tmp_path}/stored.db"
    stored = counts(url)
    if database.startswith("postgresql"):
        copy_in_its_own_format(url, database)
        url = database
    with BackOffice(url) as office:
        assert all(stored) and counts(url) == stored
        assert (office.verify().checked, office.verify().faults) == (7, ())
        assert office.contract("D-1").customer.name == "見本 花子"
        assert [each.yen for each in office.explain("D-6", "discount_clawback")] == [12 * 10 * 330]

        report = office.run(today=date(2026, 8, 21))
        assert (report.parked, report.blocked, office.verify().faults) == (0, (), ())
        assert office.contract("D-7").state == "terminated"  # it had given notice for the 20th
