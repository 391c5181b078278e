"""A finished letter, what it takes to send one, and the transport that leaves it in a folder."""

import datetime
import hashlib
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

from lifecycle.basics.errors import LifecycleError
from lifecycle.contract.core.customer import Channel, Customer
from lifecycle.letters import email_parts
from lifecycle.letters.files import write_all
from lifecycle.letters.issuer import Issuer

_UNSAFE = re.compile("[^A-Za-z0-9_-]")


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
        return self.folder / f"{_stem(letter)}.txt"

    def send(self, letter: Letter) -> None:
        path = self.path_of(letter)
        if cause := write_all(path.parent, [files_of(letter, path.name)])[0]:
            raise TemporaryFailure(f"cannot write to {self.folder}: {cause}")


def files_of(letter: Letter, name: str | None = None) -> dict[str, bytes]:
    """What a `FileTransport` writes. The text has that `name`, or else the usual one."""
    name = name or f"{_stem(letter)}.txt"
    files = {f"{name.removesuffix('.txt')}_{each.name}": each.content for each in letter.attachments}
    return files | {name: f"{letter.subject}\n\n{letter.body}".encode()}


def _stem(letter: Letter) -> str:
    contract, kind = (_UNSAFE.sub("_", name)[:64] for name in (letter.contract_id, letter.kind))
    return f"{letter.date}_{contract}_{kind}_{fingerprint(letter)[:12]}"
