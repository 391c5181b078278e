"""The contracts that share a supply point or a customer, with enough of each to show that it has changed."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import Any

from sqlalchemy import Connection, select

from lifecycle.store import tables as t
from lifecycle.store.bulk import among

Tie = tuple[str, str]  # "point", "customer" or "contract", and which one
Neighbour = tuple[Any, ...]  # it starts with the contract's id
_contract, _version = t.contracts.c, t.customer_versions.c


def ties_of(connection: Connection, ids: Collection[str]) -> Iterator[tuple[str, Tie]]:
    """Each contract's point, and every customer that it has had."""
    points = select(_contract.id, _contract.supply_point).where(among(connection, _contract.id, ids))
    customers = select(_version.contract, _version.customer_id).where(
        among(connection, _version.contract, ids)
    )
    for kind, query in (("point", points), ("customer", customers)) if ids else ():
        yield from ((id, (kind, name)) for id, name in connection.execute(query).all() if name)


def at(connection: Connection, ties: Collection[Tie], *, lock: bool = False) -> dict[Tie, list[Neighbour]]:
    contracts = select(*_contract["supply_point", "id", "effect_count", "state", "last_supply_day"])
    versions = select(*_version["customer_id", "contract", "number", "position", "details"])
    found = defaultdict(list)
    for kind, query in (("point", contracts), ("customer", versions)):
        if names := [name for each, name in ties if each == kind]:
            column, *order = query.selected_columns[:3]
            query = query.where(among(connection, column, names)).order_by(*order)
            for name, *neighbour in connection.execute(query.with_for_update() if lock else query).all():
                found[kind, name].append(tuple(neighbour))
    return dict(found)
