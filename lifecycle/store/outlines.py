"""The few fields of a snapshot that tell which figures it used. They decode far faster than the whole."""

from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

import msgspec
from sqlalchemy import Connection, select

from lifecycle.contract.core.state import Billed, Contract
from lifecycle.store import tables as t
from lifecycle.store.bulk import stream

_NEW = Contract()


class Bills(msgspec.Struct, frozen=True):
    billed_through: date | None = None
    billed: tuple[Billed, ...] = ()
    corrections_held: dict[date, Any] = {}


class Outline(msgspec.Struct):
    opened: date = _NEW.opened
    supply_start: date | None = None
    area: str = _NEW.area
    reading_day: int | None = _NEW.reading_day
    former_reading_days: dict[date, int] = {}
    metering: Bills = Bills()
    tasks: dict[str, str] = {}
    inherited: Any = None


class Outlined(NamedTuple):
    id: str
    pack: str
    contract: Outline


def of_contracts(connection: Connection, *, after: str, limit: int | None = None) -> Iterator[Outlined]:
    """In order of id. One that cannot be read passes for inherited, so nothing is assumed."""
    decoder, row = msgspec.json.Decoder(Outline), t.contracts.c
    query = select(row.id, row.pack, row.snapshot).where(row.id > after).order_by(row.id).limit(limit)
    for id, pack, snapshot in stream(connection, query):
        try:
            yield Outlined(id, pack, decoder.decode(snapshot))
        except msgspec.DecodeError:
            yield Outlined(id, pack, Outline(inherited=True))
