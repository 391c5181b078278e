"""Half-hours are stored once, in the journal. A stored snapshot only says that they are there."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress

import msgspec
from msgspec.structs import replace
from sqlalchemy import Connection, select

from lifecycle.billing.half_hours import IN_THE_JOURNAL, HalfHours
from lifecycle.contract.core.state import Contract
from lifecycle.store import tables as t
from lifecycle.store.bulk import among

Journalled = dict[int, HalfHours]  # by the number of the entry that has them
_entry = t.journal.c
_MARK = msgspec.json.encode(IN_THE_JOURNAL).decode()


class _Body(msgspec.Struct):
    half_hours: HalfHours


def left_out(contract: Contract, journalled: Journalled) -> Contract:
    """The contract as it is stored. Those of a corrected fact are in another entry, and so stay in."""
    usage = contract.metering.usage
    marked = {
        number: replace(record, packed=IN_THE_JOURNAL)
        for number, record in usage.items()
        if record.packed and record.packed == journalled.get(number)
    }
    return (
        replace(contract, metering=replace(contract.metering, usage=usage | marked)) if marked else contract
    )


def put_back(contract: Contract, journalled: Journalled) -> Contract:
    usage = contract.metering.usage
    for number in journalled.keys() & _marked(contract):
        usage[number] = replace(usage[number], packed=journalled[number])
    return contract


def read(connection: Connection, snapshots: Mapping[str, str]) -> dict[str, Journalled]:
    """What these snapshots, by contract, have left out. Damage is left for whoever works the contract."""
    wanted = defaultdict(list)
    for id, snapshot in snapshots.items():
        if _MARK in snapshot:
            with suppress(ValueError):
                for number in _marked(Contract.from_json(snapshot)):
                    wanted[number].append(id)
    found: dict[str, Journalled] = defaultdict(dict)
    for number, ids in wanted.items():
        query = select(_entry.contract, _entry.body).where(
            among(connection, _entry.contract, ids), _entry.number == number
        )
        for id, body in connection.execute(query):
            with suppress(ValueError):
                found[id][number] = msgspec.json.decode(body, type=_Body).half_hours
    return found


def _marked(contract: Contract) -> Iterator[int]:
    return (number for number, record in contract.metering.usage.items() if record.packed == IN_THE_JOURNAL)
