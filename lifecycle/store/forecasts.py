"""What a forecast reads: the contracts that are due, and the bills that they have had."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from sqlalchemy import Connection, func, select

from lifecycle.contract.core.effects import Effect
from lifecycle.store import effects
from lifecycle.store import tables as t
from lifecycle.store.bulk import among


def due_by(connection: Connection, day: date) -> list[str]:
    """With the parked contracts, which every run tries again."""
    contract = t.contracts.c
    return sorted(connection.scalars(select(contract.id).where((contract.next_due <= day) | contract.parked)))


def billed(connection: Connection, ids: Collection[str]) -> dict[str, dict[date, int]]:
    """The yen of each contract's bills, by the first day of their periods."""
    row = t.ledger.c
    query = select(row.contract, row.key, func.sum(row.yen)).where(
        among(connection, row.contract, ids), row.key.startswith("bill@")
    )
    found: dict[str, dict[date, int]] = defaultdict(dict)
    for id, key, yen in connection.execute(query.group_by(row.contract, row.key)):
        if yen:
            found[id][date.fromisoformat(key.removeprefix("bill@"))] = int(yen)
    return found


def effects_after(connection: Connection, ids: Collection[str], cursor: int) -> dict[str, list[Effect]]:
    effect = t.effects.c
    query = select(effect.contract, effect.body).where(
        among(connection, effect.contract, ids), effect.id > cursor
    )
    found = defaultdict(list)
    for id, body in connection.execute(query.order_by(effect.contract, effect.seq)):
        found[id].append(effects.decode(connection, body))
    return found
