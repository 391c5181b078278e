"""Work that is shared among processes, or synced together, comes out as it does one at a time."""

import os
import pickle
from io import BytesIO

import pytest
from pypdf import PdfReader
from sqlalchemy import update

from lifecycle import FileTransport
from lifecycle.office.mailing import printing
from lifecycle.office.processes import Processes
from lifecycle.office.reports import verifying
from lifecycle.store import tables as t
from tests.desk import CUSTOMER, Desk


def invoiced(desk, count, **fields):
    for number in range(count):
        desk.adopt(f"C{number}", customer=CUSTOMER | {"name": f"見本{number}号"}, **fields)
        desk.record("invoice", f"C{number}", yen=1000)
    return desk


def text_of(pdf):
    return "".join("".join(page.extract_text().split()) for page in PdfReader(BytesIO(pdf)).pages)


def test_a_call_that_fails_or_kills_its_process_gives_none():
    with Processes(1) as processes:
        calls = [(os.getpid,), (int, "x"), (int, "7"), (os._exit, 1), (int, "7")]
        pid, *others = [processes.submit(*call).result() for call in calls]
    assert pid not in (None, os.getpid())
    assert others == [None, 7, None, None]


def test_another_process_finds_the_same_faults(tmp_path, monkeypatch):
    desk = invoiced(Desk(f"sqlite:///{tmp_path / 'book.db'}"), 4)
    office = desk.office
    with office.book.transaction(write=True) as transaction:
        transaction.connection.execute(update(t.ledger).values(yen=999))
    alone = office.verify()
    opening = (desk.database, pickle.dumps(office.book.cache.given), desk.now)
    with Processes(1) as processes:
        assert processes.submit(verifying._check_elsewhere, opening, ("C0", "C3")).result() == alone
    for name, value in {"BATCH_SIZE": 1, "BATCHES_FOR_A_PROCESS": 1, "cores": lambda: 2}.items():
        monkeypatch.setattr(verifying, name, value)
    assert alone.faults and office.verify() == alone
    office.close()


@pytest.fixture
def two_to_a_file(monkeypatch):
    monkeypatch.setattr(printing, "LETTERS_PER_FILE", 2)
    monkeypatch.setattr(printing, "cores", lambda: 2)


def test_letters_typeset_ahead_count_only_once_handed_over(tmp_desk, two_to_a_file, monkeypatch):
    files = invoiced(tmp_desk, 5, contact="post").office.print_letters()
    monkeypatch.delattr(printing, "_print")  # so it was another process that made the file
    assert "見本1号" in text_of(next(files))
    files.close()
    assert tmp_desk.office.confirm_posting() == 2


def test_a_letter_that_changes_after_it_was_typeset_is_set_again(tmp_desk, two_to_a_file):
    files = invoiced(tmp_desk, 4, contact="post").office.print_letters()
    next(files)
    tmp_desk.record("change_details", "C3", customer={"address": "架空県転居市9-9"})
    assert "架空県転居市9-9" in text_of(next(files))


def test_files_sent_together_are_each_synced_and_then_their_folder(desk, tmp_path, monkeypatch):
    synced, folder = [], tmp_path / "mail"
    office = invoiced(desk, 5).office
    folder.mkdir()
    monkeypatch.setattr(os, "fsync", lambda handle: synced.append(os.fstat(handle).st_ino))
    assert office.deliver(email=FileTransport(folder)).sent == 5
    assert {file.stat().st_ino for file in folder.iterdir()} == set(synced) - {folder.stat().st_ino}
    assert (len(synced), synced[-1]) == (5 + 2, folder.stat().st_ino)


def test_a_file_that_cannot_be_written_holds_up_no_other(desk, tmp_path):
    class Blocked(FileTransport):
        def send(self, letter):
            if letter.contract_id == "C2":
                self.path_of(letter).mkdir(parents=True)
            raise OSError

    office = invoiced(desk, 5).office
    office.deliver(email=Blocked(tmp_path / "mail"))
    report = office.deliver(email=FileTransport(tmp_path / "mail"), retry_now=True)
    assert (report.sent, report.deferred) == (4, 1)
