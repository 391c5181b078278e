"""A finished letter, what it takes to send one, and the transport that leaves it in a folder."""

import datetime
import hashlib
import os
import re
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple, Protocol

from lifecycle.basics.errors import LifecycleError
from lifecycle.contract.core.customer import Channel, Customer
from lifecycle.letters import email_parts
from lifecycle.letters.issuer import Issuer

_FILES_AT_ONCE = 16


class Attachment(NamedTuple):
    """A PDF. Its `name` is safe in a path or a header."""

    name: str
    content: bytes


@dataclass(frozen=True, kw_only=True, slots=True)
class Letter:
    """`id` is unique, and the same at every attempt. The repr leaves personal data out, for logs."""

    id: str
    contract_id: str
    kind: str
    channel: Channel
    date: datetime.date
    subject: str = field(repr=False)
    body: str = field(repr=False)
    customer: Customer = field(repr=False)
    issuer: Issuer = field(repr=False)
    attachments: tuple[Attachment, ...] = field(default=(), repr=False)

    @property
    def text(self) -> str:
        """The body for a screen, without its marks for print."""
        return email_parts.plain_text(self.body)

    @property
    def html(self) -> str:
        return email_parts.html(self.subject, self.body)


class TemporaryFailure(LifecycleError):
    """The letter did not go, and may if it is tried again. The message holds no personal data."""


class SenderFailure(TemporaryFailure):
    """The fault is the sender's own, such as a refused login or a spent quota, so every letter would meet it.

    The message has the server's words, with any address taken out.
    """


class PermanentFailure(LifecycleError):
    """The letter cannot go this way. The message holds no personal data."""


class Transport(Protocol):
    def send(self, letter: Letter) -> None:
        """Return once the letter has gone, or raise one of the failures. A letter may come twice."""


def fingerprint(letter: Letter) -> str:
    """The letter's id, in characters that are safe in a file name or a header."""
    return hashlib.sha256(letter.id.encode(errors="backslashreplace")).hexdigest()[:32]


class FileTransport:
    """Writes each letter as UTF-8 text, with any PDF beside it. Sending again replaces them.

    A file appears whole. It is on the disk before `send` returns, since the book then counts it as sent.
    """

    def __init__(self, folder: Path | str) -> None:
        self.folder = Path(folder)

    def path_of(self, letter: Letter) -> Path:
        names = (re.sub(r"[^A-Za-z0-9_-]", "_", name)[:64] for name in (letter.contract_id, letter.kind))
        return self.folder / f"{letter.date}_{'_'.join(names)}_{fingerprint(letter)[:12]}.txt"

    def send(self, letter: Letter) -> None:
        if failure := self.send_all([letter])[0]:
            raise failure

    def send_all(self, letters: Sequence[Letter]) -> list[TemporaryFailure | None]:
        """As durable as sending each, but the files wait for the disk together. Gives each one's failure."""
        drafts: list[dict[Path, Path]] = [{} for _ in letters]  # each letter's, with the names that they get
        failures: list[TemporaryFailure | None] = [None] * len(letters)

        def attempt(step: Callable[[dict[Path, Path]], None], place: int) -> None:
            try:
                if not failures[place]:
                    step(drafts[place])
            except OSError as error:
                failures[place] = TemporaryFailure(f"cannot write to {self.folder}: {error.strerror}")
                for draft in drafts[place]:
                    with suppress(OSError):
                        draft.unlink()

        for place, letter in enumerate(letters):
            attempt(partial(self._write, letter), place)
        # The threads only wait for the disk. Any other work in them would fight for Python's lock.
        with ThreadPoolExecutor(_FILES_AT_ONCE) as threads:
            list((threads.map if len(letters) > 1 else map)(partial(attempt, _sync), range(len(letters))))
        for place in range(len(letters)):
            attempt(_name, place)
        _sync_names_in(self.folder)
        return failures

    def _write(self, letter: Letter, drafts: dict[Path, Path]) -> None:
        path = self.path_of(letter)
        files = {path.with_name(f"{path.stem}_{each.name}"): each.content for each in letter.attachments}
        files[path] = f"{letter.subject}\n\n{letter.body}".encode()
        _make_folder(self.folder)
        for name, content in files.items():
            draft = self.folder / f".{fingerprint(letter)}.{len(drafts)}.part"  # the next try takes it over
            drafts[draft] = name
            draft.write_bytes(content)


def _sync(drafts: dict[Path, Path]) -> None:
    for draft in drafts:
        handle = os.open(draft, os.O_WRONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def _name(drafts: dict[Path, Path]) -> None:
    for draft, name in drafts.items():
        draft.replace(name)


def _make_folder(folder: Path) -> None:
    if not folder.is_dir() and folder != folder.parent:
        _make_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        _sync_names_in(folder.parent)


def _sync_names_in(folder: Path) -> None:
    with suppress(OSError):  # Windows and some network file systems cannot
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
