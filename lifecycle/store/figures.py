"""Market figures. The latest row with a key holds, unless its import was undone. An empty one withdraws."""

from collections.abc import Mapping
from datetime import date

from sqlalchemy import Connection, insert, or_, select

from lifecycle.store import tables as t

_figure = t.figures.c


def current(connection: Connection, *, inherited: bool = False) -> dict[str, str]:
    """With `inherited`, as an earlier release left them."""
    undone = select(t.imports.c.id).where(t.imports.c.undone.is_not(None))
    stands = or_(_figure.import_id.is_(None), _figure.import_id.not_in(undone))
    query = select(_figure.key, _figure.value).where(_figure.inherited if inherited else stands)
    latest = {row.key: row.value for row in connection.execute(query.order_by(_figure.id))}
    return {key: value for key, value in latest.items() if value}


def add(connection: Connection, figures: Mapping[str, str], *, entered: date) -> None:
    rows = [{"key": key, "value": value, "entered": entered} for key, value in figures.items()]
    connection.execute(insert(t.figures), rows)
