"""Hashes of each part of a pack, as the book applied it."""

from collections.abc import Mapping
from datetime import date

from sqlalchemy import Connection, insert, select

from lifecycle.store import tables as t
from lifecycle.terms.fingerprints import Fingerprint

_part = t.fingerprints.c


def of_pack(connection: Connection, pack: str) -> dict[str, Fingerprint]:
    """The latest of each subject. An earlier release's do not count: `upgrade` lists what differs since."""
    query = (
        select(_part.subject, _part.since, _part.digest)
        .where(_part.pack == pack, ~_part.inherited)
        .order_by(_part.id)
    )
    return {subject: Fingerprint(since, digest) for subject, since, digest in connection.execute(query)}


def add(connection: Connection, pack: str, parts: Mapping[str, Fingerprint], *, entered: date) -> None:
    rows = [
        {"pack": pack, "subject": subject, "since": part.since, "digest": part.digest, "entered": entered}
        for subject, part in parts.items()
    ]
    if rows:
        connection.execute(insert(t.fingerprints), rows)


def packs_applied(connection: Connection) -> list[str]:
    return list(connection.scalars(select(_part.pack).distinct().order_by(_part.pack)))
