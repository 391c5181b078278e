"""Putting letters' files in a folder, so that each appears whole and outlasts a power cut."""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

_SYNCED_AT_ONCE = 6
Files = Mapping[str, bytes]  # one letter's, by name


def write_all(folder: Path, letters: Sequence[Files]) -> list[str | None]:
    """As durable as writing each, but they wait for the disk together. Gives the cause of each failure."""
    causes: list[str | None] = [None] * len(letters)
    # Each with the name of its draft. The next try takes over any that a crash has left.
    files = [[(f"{folder}/.{n}.part", f"{folder}/{n}", data) for n, data in e.items()] for e in letters]

    def attempt(step: Callable[[str, str, bytes], None], places: range) -> None:
        for place in (each for each in places if causes[each] is None):
            try:
                for file in files[place]:
                    step(*file)
            except OSError as error:
                causes[place] = str(error.strerror)
                for draft, _, _ in files[place]:
                    with suppress(OSError):
                        Path(draft).unlink()

    try:
        _make(folder)
    except OSError as error:
        return [str(error.strerror)] * len(letters)
    attempt(_draft, every := range(len(letters)))
    # The threads only wait for the disk. Any other work in them would fight for Python's lock.
    with ThreadPoolExecutor(_SYNCED_AT_ONCE) as threads:
        syncing = partial(attempt, lambda draft, *_: _sync(draft, os.O_WRONLY))
        shares = [every[first::_SYNCED_AT_ONCE] for first in every[:_SYNCED_AT_ONCE]]
        list((threads.map if len(letters) > 1 else map)(syncing, shares))
    attempt(lambda draft, path, _: os.replace(draft, path), every)  # noqa: PTH105
    _sync_names_in(folder)
    return causes


def _draft(draft: str, path: str, data: bytes) -> None:
    with open(draft, "wb") as file:  # noqa: PTH123  (making a Path takes as long as the writing)
        file.write(data)


def _sync(path: str | Path, mode: int) -> None:
    handle = os.open(path, mode)
    try:
        os.fsync(handle)
    finally:
        os.close(handle)


def _make(folder: Path) -> None:
    if not folder.is_dir() and folder != folder.parent:
        _make(folder.parent)
        folder.mkdir(exist_ok=True)
        _sync_names_in(folder.parent)


def _sync_names_in(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network file systems cannot
        _sync(folder, os.O_RDONLY)
