"""A finished letter, what it takes to send one, and the transport that leaves it in a folder."""

import datetime
import hashlib
import os
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

from lifecycle.basics.errors import LifecycleError
from lifecycle.contract.core.customer import Channel, Customer
from lifecycle.letters import email_parts
from lifecycle.letters.issuer import Issuer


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
        path = self.path_of(letter)
        for attachment in letter.attachments:
            self._write(letter, path.with_name(f"{path.stem}_{attachment.name}"), attachment.content)
        self._write(letter, path, f"{letter.subject}\n\n{letter.body}".encode())

    def _write(self, letter: Letter, path: Path, content: bytes) -> None:
        draft = self.folder / f".{fingerprint(letter)}.part"  # the next try takes over what a crash left
        try:
            _make_folder(self.folder)
            with draft.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
            _sync_names_in(self.folder)
        except OSError as error:
            with suppress(OSError):
                draft.unlink()
            raise TemporaryFailure(f"cannot write to {self.folder}: {error.strerror}") from None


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
