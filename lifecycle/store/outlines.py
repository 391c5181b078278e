"""The few fields of a snapshot that tell which figures it used. They decode far faster than the whole."""

from collections.abc import Iterator
from datetime import date
from typing import Any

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


def of_all(connection: Connection) -> Iterator[tuple[str, str, Outline]]:
    """With each id and pack. One that cannot be read passes for inherited, so nothing is assumed."""
    decoder = msgspec.json.Decoder(Outline)
    for id, pack, snapshot in stream(connection, select(*t.contracts.c["id", "pack", "snapshot"])):
        try:
            yield id, pack, decoder.decode(snapshot)
        except msgspec.DecodeError:
            yield id, pack, Outline(inherited=True)
