"""Erasing waits for the last bill, keeps the invoice copies, and leaves nothing else."""

import sqlite3
from contextlib import closing
from datetime import date

import pytest
from sqlalchemy import update

from lifecycle import ConflictError
from lifecycle.store import tables
from tests.desk import Desk
from tests.safeguards.support import ISSUER, deploy, open_with

ACCOUNT = {"bank": "9999", "branch": "999", "number": "7654321", "holder_kana": "オツカワ ハナコ"}
PERSON = {"name": "乙川 花子", "address": "架空県旧居町5", "phone": "090-0000-4321", "bank_account": ACCOUNT}
SECRETS = ["7654321", "オツカワ", "ｵﾂｶﾜ", "0000-4321", "00004321", "新居町", "内緒"]


def finished(desk, tmp_path):
    """Its one invoice went on 10 September 2024."""
    office = desk.office
    desk.on("2024-09-10").adopt(customer=PERSON, contact="post", payment_method="debit", note="内緒")
    desk.record("invoice", yen=8000)
    desk.deliver().record("change_details", customer={"address": "架空県新居町7"})
    office.request_debits(date(2024, 10, 10))
    office.withdraw_debit_request(date(2024, 10, 10))
    (tmp_path / "paid.csv").write_text(
        "入金日,契約番号,金額,振込依頼人\n2024/9/10,内緒,8000,オツカワ ハナコ\n"
    )
    office.import_file("payments", tmp_path / "paid.csv")
    for receipt in office.suspense.waiting():
        office.suspense.assign(receipt.id, "C1")
    desk.record("cancel", end="2024-09-30")
    desk.on("2024-12-01").work_through("2024-12-01")
    with office.book.transaction(write=True) as transaction:
        task = {"key": "parked", "code": "parked", "source": "", "urgent": True, "opened": date(2024, 9, 10)}
        row = task | {"contract": "C1", "text": "ValueError: 内緒", "closed": date(2024, 9, 11)}
        transaction.connection.execute(tables.tasks.insert(), row)
        transaction.connection.execute(update(tables.outbox).values(subject="乙川 花子 様へのお知らせ"))
    return desk


@pytest.fixture
def guarded(desk, tmp_path):
    originator = '[originator]\ncode = "0000000001"\n[originator.account]\nbank = "9999"\nbranch = "999"\n'
    from_file = originator + 'number = "0000001"\nholder_kana = "カクウデンキ"\n'
    open_with(desk, deploy(tmp_path / "home", ISSUER + from_file))
    return desk


def everything(desk, tmp_path):
    """The bytes of a SQLite file and its WAL, or else every row."""
    if desk.database.startswith("sqlite"):
        return b"".join(file.read_bytes() for file in tmp_path.glob("book.db*")).decode(errors="ignore")
    with desk.office.book.transaction(write=False) as transaction:
        return str([transaction.connection.execute(e.select()).all() for e in tables.METADATA.sorted_tables])


def test_a_contract_with_a_bill_still_to_come_is_not_erased(guarded):
    guarded.adopt()
    guarded.record("cancel", end="2024-09-30")
    guarded.on("2024-12-01").work_through("2024-12-01")
    with pytest.raises(ConflictError, match="no bill for the period"):
        guarded.office.erase("C1")


def test_only_the_invoice_copy_is_left_and_it_goes_once_its_time_is_up(guarded, tmp_path):
    desk, other = finished(guarded, tmp_path), Desk(guarded.database)
    assert other.office.contract("C1").customer.name == PERSON["name"]
    erased = desk.office.erase("C1")
    # A tax year that holds September 2024 ends by August 2025. Two months and seven years follow.
    assert (erased.copies_kept, erased.kept_until, erased.is_scrubbed) == (1, date(2032, 10, 31), True)
    left = everything(desk, tmp_path)
    assert [secret for secret in SECRETS if secret in left] == [] and "乙川" in left
    for day, removed in ((date(2032, 10, 31), 0), (date(2032, 11, 1), 1)):
        desk.on(str(day)).office.upkeep.confirm_clock(day)
        assert desk.office.upkeep.purge().copies == removed
    left = everything(desk, tmp_path)
    assert "乙川" not in left and "旧居町" not in left
    other.office.close()


def test_a_purge_spares_the_copies_of_a_customer_who_was_not_erased(desk):
    desk.in_arrears().on("2040-01-01")
    assert desk.office.upkeep.purge().copies == 0


def test_without_the_safeguard_the_copies_go_too(guarded, tmp_path):
    desk = finished(guarded, tmp_path)
    desk.reopen(safeguards={"invoice_copies": False})
    assert desk.office.erase("C1").copies_kept == 0
    assert "乙川" not in everything(desk, tmp_path)


@pytest.mark.parametrize("database", ["sqlite"], indirect=True)
def test_the_command_says_what_it_keeps_and_when_a_reader_keeps_the_old_text(
    guarded, tmp_path, lifecycle, monkeypatch
):
    desk = finished(guarded, tmp_path)
    monkeypatch.setattr("lifecycle.store.database.READER_SECONDS", 0)
    monkeypatch.setattr("lifecycle.office.clock.MAX_IDLE_DAYS", 10**5)
    with closing(sqlite3.connect(tmp_path / "book.db")) as reader:
        reader.execute("BEGIN").execute("SELECT * FROM lifecycle_book").fetchall()
        status, said = lifecycle(f"erase C1 --db {desk.database}")
        assert status == 1 and "seven years" in said and "2032-10-31" in said and "still in the" in said
        reader.rollback()
        assert lifecycle(f"purge --db {desk.database}")[0] == 0
        assert "新居町" not in everything(desk, tmp_path)
