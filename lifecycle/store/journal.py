"""Each contract's facts and acts. `Writer` adds them."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, func, select, update

from lifecycle.contract.core.journal import History, JournalEntry
from lifecycle.store import effects
from lifecycle.store import tables as t
from lifecycle.store.bulk import among

_entry = t.journal.c
_ENTRIES = select(_entry.contract, _entry.number, _entry.entered, _entry.type, _entry.body)


class SignedEntry(NamedTuple):
    """An entry, with who entered it and their note."""

    entry: JournalEntry
    by: str | None
    note: str | None


def of_contracts(
    connection: Connection, ids: Collection[str], *, types: Collection[str] = (), first: int = 0
) -> dict[str, list[JournalEntry]]:
    """All their entries, or those of some `types`, or those from the number `first` on."""
    query = _ENTRIES.where(among(connection, _entry.contract, ids))
    query = query.where(_entry.type.in_(types)) if types else query
    query = query.where(_entry.number >= first) if first else query
    found = defaultdict(list)
    for id, number, entered, type, body in connection.execute(
        query.order_by(_entry.contract, _entry.number)
    ).all():
        found[id].append(JournalEntry.read(number=number, entered=entered, type=type, body=body))
    return found


def histories(connection: Connection, ids: Collection[str]) -> dict[str, History]:
    entries, made = of_contracts(connection, ids), effects.of_contracts(connection, ids)
    return {id: History(entries[id], made[id]) for id in ids}


def history(connection: Connection, id: str) -> History:
    return histories(connection, [id])[id]


def signed(connection: Connection, contract: str, *, types: Collection[str]) -> list[SignedEntry]:
    query = select(t.journal).where(_entry.contract == contract, _entry.type.in_(types))
    rows = connection.execute(query.order_by(_entry.number))
    return [SignedEntry(_read(row), row.entered_by, row.note) for row in rows]


def latest_in_pack(connection: Connection, pack: str, *, type: str) -> JournalEntry | None:
    query = _ENTRIES.where(
        _entry.contract == t.contracts.c.id, t.contracts.c.pack == pack, _entry.type == type
    )
    row = connection.execute(query.order_by(_entry.entered.desc()).limit(1)).first()
    return _read(row) if row else None


def _read(row: Row[*tuple[Any, ...]]) -> JournalEntry:
    return JournalEntry.read(number=row.number, entered=row.entered, type=row.type, body=row.body)


def last_numbers(
    connection: Connection, ids: Collection[str], *, types: Collection[str] = ()
) -> dict[str, int]:
    """The number of each contract's last entry, or of its last of these `types`."""
    query = select(_entry.contract, func.max(_entry.number)).where(among(connection, _entry.contract, ids))
    query = query.where(_entry.type.in_(types)) if types else query
    return {row[0]: row[1] for row in connection.execute(query.group_by(_entry.contract))}


def erase_notes(connection: Connection, contract: str) -> None:
    connection.execute(update(t.journal).where(_entry.contract == contract).values(note=None))
