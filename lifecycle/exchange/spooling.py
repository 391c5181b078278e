"""Handing a file over in pieces, to a reader who may be slow."""

from collections.abc import Iterable, Iterator
from tempfile import SpooledTemporaryFile

PIECE_BYTES = 2**16


def spooled(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """The file is made whole first, so that its reader keeps no transaction open."""
    with SpooledTemporaryFile(PIECE_BYTES) as spool:
        for piece in pieces:
            spool.write(piece)
        spool.seek(0)
        while lines := spool.readlines(PIECE_BYTES):
            yield b"".join(lines)
