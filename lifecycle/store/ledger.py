"""The ledger's rows, and the hash that chains them. `Writer` posts them."""

import datetime
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import reduce
from hashlib import blake2b
from operator import attrgetter
from typing import NamedTuple

from sqlalchemy import (
    Connection,
    select,
)

from lifecycle.contract.core.effects import EntryKind
from lifecycle.store import tables as t
from lifecycle.store.bulk import Days, among, stream, within

_row = t.ledger.c
_SEALED = attrgetter(
    "contract", "seq", "key", "date", "posted", "kind", "yen", "tax", "tax_percent", "reversal", "source"
)


class PostedEntry(NamedTuple):
    """`seq` is its place among the contract's effects."""

    contract: str
    seq: int
    key: str
    date: datetime.date
    posted: datetime.date
    kind: EntryKind
    yen: int
    tax: str
    tax_percent: int
    reversal: bool
    source: str


_ENTRIES = select(*_row[PostedEntry._fields])


def seal_after(seal: str, entry: PostedEntry) -> str:
    """Chain one row onto the hash of those before it."""
    text = "|".join(map(str, _SEALED(entry)))
    return blake2b((seal + text).encode(), digest_size=12).hexdigest()


def seal_of(entries: Iterable[PostedEntry]) -> str:
    return reduce(seal_after, entries, "")


def of_contracts(connection: Connection, ids: Collection[str]) -> dict[str, list[PostedEntry]]:
    found = defaultdict(list)
    query = _ENTRIES.where(among(connection, _row.contract, ids)).order_by(_row.contract, _row.seq)
    for entry in map(PostedEntry._make, connection.execute(query).all()):
        found[entry.contract].append(entry)
    return found


def by_posting_day(connection: Connection, posted: Days) -> Iterator[PostedEntry]:
    query = _ENTRIES.where(within(_row.posted, posted)).order_by(_row.posted, _row.contract, _row.seq)
    return map(PostedEntry._make, stream(connection, query))


def by_booking_day(connection: Connection, booked: Days) -> Iterator[tuple[datetime.date, PostedEntry]]:
    query = _ENTRIES.add_columns(_row.booked).where(within(_row.booked, booked))
    rows = stream(connection, query.order_by(_row.booked, _row.kind, _row.contract, _row.seq))
    return ((day, PostedEntry(*entry)) for *entry, day in rows)


def by_contract(connection: Connection, posted: Days, *, kinds: Collection[str]) -> Iterator[PostedEntry]:
    query = _ENTRIES.where(_row.kind.in_(sorted(kinds)), within(_row.posted, posted))
    query = query.order_by(_row.contract, _row.date, _row.kind, _row.seq)
    return map(PostedEntry._make, stream(connection, query))
