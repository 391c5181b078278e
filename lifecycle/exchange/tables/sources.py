"""Opening a file by what is in it, whatever it is called: its form, its encoding and its members."""

import codecs
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Literal, cast

from lifecycle.basics.errors import InputError, Problem
from lifecycle.basics.messages import Message
from lifecycle.exchange.tables import limits

BLOCK_BYTES = 1 << 20
# What zipfile raises for a damaged, encrypted or oddly compressed archive.
ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    NotImplementedError,
    RuntimeError,
    OSError,
    ValueError,
)
_OTHER_FORMS = {
    b"\xd0\xcf\x11\xe0": Message("old_workbook"),
    b"%PDF": Message("file_is_pdf"),
    b"\x1f\x8b": Message("file_is_gzip"),
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# A byte that is no half-width kana, a yen sign, or an accented letter within a word.
_SURELY_UTF8 = re.compile(
    rb"[\x80-\xa0\xe0-\xff]|\xc2\xa5|[A-Za-z][\xc3-\xc8]|[\xc3-\xc8][\xa1-\xbf][A-Za-z]"
)
Form = Literal["text", "xml", "zip", "xlsx"]


@dataclass(frozen=True)
class Source:
    """A file, or a member of a zip. `advance` is told the share of it that has been read."""

    name: str
    size: int
    open: Callable[[], IO[bytes]]
    advance: Callable[[float], None]

    @classmethod
    def of(cls, path: Path, advance: Callable[[float], None] = lambda share: None) -> "Source":
        if not path.is_file():
            cause = Message("not_a_plain_file") if path.exists() else Message("file_not_there")
            raise InputError(Problem(cause, str(path), 1))
        source = cls(str(path), path.stat().st_size, lambda: path.open("rb"), advance)
        if source.size > limits.FILE_BYTES:
            raise source.fault(Message("file_too_large", most=limits.FILE_BYTES))
        return source

    def fault(self, cause: str, line: int = 1, field: str | None = None) -> InputError:
        return InputError(Problem(cause, self.name, line, field))

    def form(self) -> Form:
        with self.open() as file:
            start = file.read(1024)
        if not start:
            raise self.fault(Message("file_is_empty"))
        for signature, cause in _OTHER_FORMS.items():
            if start.startswith(signature):
                raise self.fault(cause)
        if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            with self.archive() as archive:
                return "xlsx" if "[Content_Types].xml" in archive.namelist() else "zip"
        return "xml" if start.lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith(b"<") else "text"

    @contextmanager
    def text(self, *, newline: str | None = "") -> Iterator[io.TextIOWrapper]:
        encoding = self._encoding()
        with self.open() as file:
            yield io.TextIOWrapper(file, encoding, newline=newline)

    def tell(self, text: io.TextIOWrapper) -> None:
        self.advance(cast(IO[bytes], text.buffer).tell() / self.size)

    @contextmanager
    def archive(self, limit: int | None = None) -> Iterator[zipfile.ZipFile]:
        """zipfile never reads past a member's stated size, so the stated sizes are what is limited."""
        limit = limit or limits.UNZIPPED_BYTES
        try:
            with self.open() as file, zipfile.ZipFile(file) as archive:
                if len(archive.infolist()) > limits.ZIP_MEMBERS:
                    raise self.fault(Message("zip_too_many", most=limits.ZIP_MEMBERS))
                if sum(member.file_size for member in archive.infolist()) > limit:
                    raise self.fault(Message("zip_too_large", most=limit))
                # Other methods can swell without bound in a single read.
                if any(
                    m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
                    for m in archive.infolist()
                ):
                    raise self.fault(Message("zip_unusual"))
                yield archive
        except ZIP_FAULTS as error:
            raise self.fault(Message("zip_damaged", error=error)) from None

    def members(self, archive: zipfile.ZipFile) -> Iterator["Source"]:
        files = [
            m for m in archive.infolist() if not re.search(r"/$|^__MACOSX/|(^|/)\.DS_Store$", m.filename)
        ]
        for index, member in enumerate(sorted(files, key=lambda member: member.filename)):
            advance = partial(self._advance_within, index, len(files))
            yield Source(
                f"{self.name}/{member.filename}", member.file_size, partial(archive.open, member), advance
            )

    def _advance_within(self, index: int, count: int, share: float) -> None:
        self.advance((index + share) / count)

    def _encoding(self) -> str:
        """The whole file decides, since the first Japanese name may come late."""
        with self.open() as file:
            start = file.read(4096)
        marked = next((name for mark, name in _MARKS.items() if start.startswith(mark)), None)
        if marked is None and start.count(0) > len(start) // 5:
            marked = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
        line = self._undecodable_line(marked or "utf-8")
        if line is None:
            return marked or ("cp932" if self._is_half_width_kana() else "utf-8")
        if marked is None and (line := self._line_against_cp932(line)) is None:
            return "cp932"
        raise self.fault(Message("unknown_encoding"), line)

    def _is_half_width_kana(self) -> bool:
        """A few short names in CP932 can be valid UTF-8 too: ﾐｷ has the bytes of a Cyrillic letter."""
        has_kana = False
        with self.open() as file:
            while block := file.read(BLOCK_BYTES) + file.readline(BLOCK_BYTES):
                if not block.isascii():
                    if _SURELY_UTF8.search(block):
                        return False
                    has_kana = True
        return has_kana

    def _undecodable_line(self, encoding: str, inspect: Callable[[str], object] = len) -> int | None:
        decoder = codecs.getincrementaldecoder(encoding)()
        with self.open() as file:
            try:
                while block := file.read(BLOCK_BYTES):
                    inspect(decoder.decode(block))
                decoder.decode(b"", final=True)
            except UnicodeError as error:
                unread = len(error.object) - error.start if isinstance(error, UnicodeDecodeError) else 0
                return self._line_at(file.tell() - unread)
        return None

    def _line_at(self, offset: int) -> int:
        with self.open() as file:
            blocks = (file.read(min(BLOCK_BYTES, offset - at)) for at in range(0, offset, BLOCK_BYTES))
            return 1 + sum(block.count(b"\n") for block in blocks)

    def _line_against_cp932(self, not_utf8: int) -> int | None:
        """Much that is not CP932 decodes as it all the same, into rare kanji and half-width kana."""
        samples: list[str] = []

        def sample(text: str) -> None:
            if len(samples) < 4 and not text.isascii():
                samples.append(text)

        line = self._undecodable_line("cp932", sample)
        if line is not None:
            return max(line, not_utf8)  # the encoding that got further is the one that was meant
        text = "".join(samples)
        raw = text.encode("cp932")
        as_utf8 = raw.decode(errors="replace")
        is_damaged_utf8 = len(re.findall("[\u3040-\u9fff]", as_utf8)) > as_utf8.count("\ufffd")
        is_all_rare = len(raw) > len(text) and not re.search(rb"[\x81-\x98]", raw)
        return not_utf8 if is_damaged_utf8 or is_all_rare or re.search("[\x80\uf8f0-\uf8f3]", text) else None
