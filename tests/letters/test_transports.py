import os

import pytest

from lifecycle.letters.transports import FileTransport, TemporaryFailure
from tests.letters.support import letter


def test_a_letter_is_one_utf8_file_however_often_it_is_sent(tmp_path):
    transport = FileTransport(tmp_path / "new" / "folder")
    transport.send(letter(body="𠮷田 様\n"))
    transport.send(letter(body="𠮷田 様\n"))
    (file,) = transport.folder.iterdir()
    assert file.name.startswith("2024-12-10_C-1_invoice_") and file.suffix == ".txt"
    assert file.read_bytes() == "電気料金等ご請求書\n\n𠮷田 様\n".encode()


def test_odd_ids_stay_inside_the_folder_and_never_share_a_file(tmp_path):
    ids = ["../up", "..\\up", "a/b", "a_b", "A_B", "NUL", "契約", "x\x00\n", "x" * 999, ""]
    for each in ids:
        FileTransport(tmp_path / "out").send(letter(id=each, contract_id=each))
    assert [file.parent.name for file in tmp_path.rglob("*.txt")] == ["out"] * len(ids)


def test_a_write_that_fails_is_temporary_and_leaves_no_part_behind(tmp_path):
    transport = FileTransport(tmp_path)
    transport.path_of(letter()).mkdir()
    with pytest.raises(TemporaryFailure, match="cannot write"):
        transport.send(letter())
    assert list(tmp_path.iterdir()) == [transport.path_of(letter())]


def test_a_letter_and_then_its_name_are_on_the_disk_before_it_counts_as_sent(tmp_path, monkeypatch):
    synced, transport = [], FileTransport(tmp_path)
    monkeypatch.setattr(os, "fsync", lambda handle: synced.append(os.fstat(handle)))
    transport.send(letter())
    file = transport.path_of(letter()).stat()
    assert [each.st_ino for each in synced] == [file.st_ino, tmp_path.stat().st_ino]
    assert synced[0].st_size == file.st_size


def test_a_logged_letter_shows_no_personal_data():
    assert "太郎" not in repr(letter()) and "example.com" not in repr(letter())
