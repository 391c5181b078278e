"""Market figures. The latest row with a key holds."""

from collections.abc import Mapping
from datetime import date

from sqlalchemy import Connection, insert, select

from lifecycle.store import tables as t


def current(connection: Connection, *, inherited: bool = False) -> dict[str, str]:
    """With `inherited`, as an earlier release left them."""
    query = select(t.figures.c.key, t.figures.c.value).order_by(t.figures.c.id)
    rows = connection.execute(query.where(t.figures.c.inherited) if inherited else query)
    return {row.key: row.value for row in rows}


def add(connection: Connection, figures: Mapping[str, str], *, entered: date) -> None:
    rows = [{"key": key, "value": value, "entered": entered} for key, value in figures.items()]
    connection.execute(insert(t.figures), rows)
