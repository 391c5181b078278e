"""Every version of a customer's details, each tied to the journal entry that brought it."""

import datetime
from collections.abc import Collection, Sequence
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, bindparam, delete, or_, select, update

from lifecycle.store import tables as t

_version = t.customer_versions.c


class CustomerVersion(NamedTuple):
    """`details` are the fields that the entry gave, as JSON. `position` is None once it no longer stands."""

    contract: str
    number: int
    customer_id: str
    date: datetime.date
    details: str
    place: str | None
    position: int | None


_VERSIONS = select(*_version[CustomerVersion._fields]).order_by(_version.id)


def of(
    connection: Connection, *, contract: str = "", customers: Collection[str] = ()
) -> list[CustomerVersion]:
    """Those of a contract, and those that other contracts have of these customers, in order of entry."""
    query = _VERSIONS.where(or_(_version.contract == contract, _version.customer_id.in_(customers)))
    return [CustomerVersion(*row) for row in connection.execute(query)]


def change(connection: Connection, versions: Sequence[CustomerVersion]) -> None:
    changed = ("customer_id", "details", "place", "position")
    if rows := [
        {"of": v.contract, "entry": v.number} | {name: getattr(v, name) for name in changed} for v in versions
    ]:
        connection.execute(update(t.customer_versions).where(*_which()), rows)


def remove(connection: Connection, versions: Sequence[CustomerVersion]) -> None:
    if rows := [{"of": each.contract, "entry": each.number} for each in versions]:
        connection.execute(delete(t.customer_versions).where(*_which()), rows)


def _which() -> tuple[ColumnElement[bool], ...]:
    return _version.contract == bindparam("of"), _version.number == bindparam("entry")
