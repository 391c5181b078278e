"""Output that neither holds up the book nor spoils a file."""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from tempfile import TemporaryFile


@contextmanager
def printed_afterwards() -> Iterator[None]:
    """For printing within a transaction, which a pager or a full pipe would otherwise keep open."""
    with TemporaryFile("w+", encoding="utf-8", errors="replace", newline="") as spool:
        try:
            with redirect_stdout(spool):
                yield
        finally:
            spool.seek(0)
            shutil.copyfileobj(spool, sys.stdout)


def write_pieces(pieces: Iterable[bytes], out: Path | None) -> None:
    """To a file or to standard output. If a piece fails, nothing is written and an old file stays."""
    if out is None or (out.exists() and not out.is_file()):
        with TemporaryFile() as spool:
            spool.writelines(pieces)
            spool.seek(0)
            if out is None:
                shutil.copyfileobj(spool, sys.stdout.buffer)
                sys.stdout.buffer.flush()
            else:
                with out.open("wb") as device:
                    shutil.copyfileobj(spool, device)
        return
    target = out.resolve()
    draft = target.with_name(f".{target.name[:50]}.{os.getpid()}.part")
    try:
        with draft.open("wb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(out)) from None
    finally:
        draft.unlink(missing_ok=True)
