"""Putting letters' files in a folder, so that each appears whole and outlasts a power cut."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

Files = Mapping[str, bytes]  # by name. If one fails, the rest of them are given up


class _Draft:
    """A file under another name until it is whole. The next try takes over any that a crash has left."""

    def __init__(self, folder: Path, name: str, data: bytes) -> None:
        # As text, since making a `Path` takes as long as the writing.
        self._draft, self._path, self._data = f"{folder}/.{name}.part", f"{folder}/{name}", data
        self._file: BinaryIO | None = None

    def write(self) -> None:
        self._file = open(self._draft, "wb")  # noqa: PTH123, SIM115
        self._file.write(self._data)
        self._file.flush()
        with suppress(AttributeError, OSError):  # Linux then starts on the disk, for all the drafts at once
            os.posix_fadvise(self._file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)

    def sync(self) -> None:
        assert self._file
        os.fsync(self._file.fileno())
        self._file.close()

    def name(self) -> None:
        os.replace(self._draft, self._path)  # noqa: PTH105

    def discard(self) -> None:
        with suppress(OSError):
            if self._file:
                self._file.close()
        with suppress(OSError):
            Path(self._draft).unlink()


def write_all(folder: Path, groups: Sequence[Files]) -> list[str | None]:
    """As durable as writing each, but they wait for the disk together. Gives the cause of each failure."""
    try:
        _make(folder)
    except OSError as error:
        return [str(error.strerror)] * len(groups)
    drafts = [[_Draft(folder, *file) for file in files.items()] for files in groups]
    causes: list[str | None] = [None] * len(groups)
    for step in (_Draft.write, _Draft.sync, _Draft.name):
        for place, own in enumerate(drafts):
            try:
                for draft in own if causes[place] is None else ():
                    step(draft)
            except OSError as error:
                causes[place] = str(error.strerror)
                for draft in own:
                    draft.discard()
    _sync_names_in(folder)
    return causes


def _make(folder: Path) -> None:
    if not folder.is_dir() and folder != folder.parent:
        _make(folder.parent)
        folder.mkdir(exist_ok=True)
        _sync_names_in(folder.parent)


def _sync_names_in(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network file systems cannot
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
