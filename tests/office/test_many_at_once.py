"""Work that is shared among processes, or synced together, comes out as it does one at a time."""

import os
from io import BytesIO

import pytest
from pypdf import PdfReader
from sqlalchemy import update

from lifecycle import FileTransport
from lifecycle.office import processes, sharing
from lifecycle.office.mailing import printing
from lifecycle.office.processes import Helper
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


@pytest.fixture
def helped(tmp_path, monkeypatch):
    """A desk whose helper is ready, and takes every batch."""
    for module in (processes, sharing):
        monkeypatch.setattr(module, "cores", lambda: 2)
    monkeypatch.setattr(processes, "_QUEUED", 100)
    desk = Desk(f"sqlite:///{tmp_path / 'book.db'}")
    desk.office.book.crew.call_up()[0].started.result()
    with desk.office:
        yield desk


def test_a_call_that_fails_or_kills_its_helper_gives_none():
    helper = Helper()
    calls = [(int, "x"), (lambda text: 1, ""), (int, "7"), (os._exit, 1), (int, "7")]
    assert [helper.submit(*call).result() for call in calls] == [None, None, 7, None, None]
    assert not helper.is_alive


def test_batches_come_back_in_order_and_a_helpers_failure_is_met_here(helped):
    crew = helped.office.book.crew
    assert list(crew.map(float, "123", elsewhere=str)) == [("1", "1"), ("2", "2"), ("3", "3")]
    assert list(crew.map(str.upper, "1x3", elsewhere=int)) == [("1", 1), ("x", "X"), ("3", 3)]
    assert list(crew.map(abs, [-1, -2], elsewhere=os._exit)) == [(-1, 1), (-2, 2)]
    with pytest.raises(ValueError, match="invalid literal"):
        list(crew.map(int, "1x"))


def test_closing_the_office_ends_its_helpers(helped):
    (helper,) = helped.office.book.crew.call_up()
    helped.office.close()
    assert helper.submit(int, "7").result() is None


def test_a_helper_finds_the_same_faults(helped, monkeypatch):
    office = invoiced(helped, 4).office
    with office.book.transaction(write=True) as transaction:
        transaction.connection.execute(update(t.ledger).where(t.ledger.c.contract == "C2").values(yen=999))
    monkeypatch.setattr(verifying, "BATCH_SIZE", 1)
    monkeypatch.delattr(verifying, "_batch_faults")  # so it was the helper that looked
    report = office.verify()
    assert report.checked == 4 and report.faults and all("contract C2" in each for each in report.faults)


@pytest.fixture
def two_to_a_file(monkeypatch):
    monkeypatch.setattr(printing, "LETTERS_PER_FILE", 2)


def test_letters_typeset_ahead_count_only_once_handed_over(helped, two_to_a_file, monkeypatch):
    files = invoiced(helped, 5, contact="post").office.print_letters()
    monkeypatch.delattr(printing, "print_batch")  # so it was the helper that made the file
    assert "見本1号" in text_of(next(files))
    files.close()
    assert helped.office.confirm_posting() == 2


def test_a_letter_that_changes_after_it_was_typeset_is_set_again(helped, two_to_a_file):
    files = invoiced(helped, 4, contact="post").office.print_letters()
    next(files)
    helped.record("change_details", "C3", customer={"address": "架空県転居市9-9"})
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
