"""A book that any release stored opens whole. Add a file for each new format, and never make one again."""

import gzip
import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

from lifecycle import BackOffice

BOOKS = sorted(Path(__file__).parent.glob("format-*.db.gz"))
KEPT = ("contracts", "customers", "journal", "effects", "ledger", "outbox", "tasks", "receipts", "debits")


def counts(file):
    with closing(sqlite3.connect(file)) as connection:
        return [connection.execute(f"SELECT count(*) FROM lifecycle_{name}").fetchone()[0] for name in KEPT]


def test_the_first_format_is_among_them():
    assert BOOKS[0].name == "format-0001.db.gz"


@pytest.mark.parametrize("book", BOOKS, ids=lambda book: book.name)
def test_a_stored_book_opens_replays_and_runs_on(book, tmp_path):
    file = tmp_path / "book.db"
    file.write_bytes(gzip.decompress(book.read_bytes()))
    stored = counts(file)
    with BackOffice(f"sqlite:///{file}") as office:
        assert all(stored) and counts(file) == stored
        assert (office.verify().checked, office.verify().faults) == (7, ())
        assert office.contract("D-1").customer.name == "見本 花子"
        assert [each.yen for each in office.explain("D-6", "discount_clawback")] == [12 * 10 * 330]

        report = office.run(today=date(2026, 8, 21))
        assert (report.parked, report.blocked, office.verify().faults) == (0, (), ())
        assert office.contract("D-7").state == "terminated"  # it had given notice for the 20th
