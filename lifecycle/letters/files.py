"""Putting letters' files in a folder, so that each appears whole and outlasts a power cut."""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

_SYNCED_AT_ONCE = 8
Files = Mapping[str, bytes]  # one letter's, by name


def write_all(folder: Path, letters: Sequence[Files]) -> list[str | None]:
    """As durable as writing each, but they wait for the disk together. Gives the cause of each failure."""
    causes: list[str | None] = [None] * len(letters)

    def attempt(step: Callable[[str, str, bytes], None], place: int) -> None:
        # The next try takes over any draft that a crash has left.
        files = [
            (f"{folder}/.{name}.part", f"{folder}/{name}", data) for name, data in letters[place].items()
        ]
        try:
            for file in files if causes[place] is None else ():
                step(*file)
        except OSError as error:
            causes[place] = str(error.strerror)
            for draft, _, _ in files:
                with suppress(OSError):
                    Path(draft).unlink()

    try:
        _make(folder)
    except OSError as error:
        return [str(error.strerror)] * len(letters)
    for place in range(len(letters)):
        attempt(_draft, place)
    # The threads only wait for the disk. Any other work in them would fight for Python's lock.
    with ThreadPoolExecutor(_SYNCED_AT_ONCE) as threads:
        syncing = partial(attempt, lambda draft, *_: _sync(draft, os.O_WRONLY))
        list((threads.map if len(letters) > 1 else map)(syncing, range(len(letters))))
    for place in range(len(letters)):
        attempt(lambda draft, path, _: os.replace(draft, path), place)  # noqa: PTH105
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
