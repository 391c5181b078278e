"""Reading and writing many rows at once.

Writes go straight through the driver, since SQLAlchemy's own `executemany` spends longer preparing each row
than the database does storing it.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from functools import lru_cache
from operator import itemgetter
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Date, Row, Select, Table

Query = Select[*tuple[Any, ...]]
Rows = Sequence[Mapping[str, Any]]
_iso = lru_cache(maxsize=4096)(lambda day: day and date.isoformat(day))


class Days(NamedTuple):
    """Both ends are included."""

    first: date = date.min
    last: date = date.max


def within(column: ColumnElement[Any], days: Days) -> ColumnElement[bool]:
    return column.between(days.first, days.last)


def stream(connection: Connection, query: Query) -> Iterator[Row[*tuple[Any, ...]]]:
    with connection.execute(query.execution_options(yield_per=1000)) as rows:
        yield from rows


def insert_many(connection: Connection, table: Table, rows: Rows) -> None:
    """Every row has the same keys, and holds only text, integers, flags, dates and None."""
    if not rows:
        return
    names, values = list(rows[0]), _tuples(connection, table, rows, list(rows[0]))
    columns, marks = ", ".join(f'"{name}"' for name in names), ", ".join([_mark(connection)] * len(names))
    connection.exec_driver_sql(f"INSERT INTO {table.name} ({columns}) VALUES ({marks})", values)


def update_many(connection: Connection, table: Table, rows: Rows, *, key: str | tuple[str, ...]) -> None:
    if not rows:
        return
    key = (key,) if isinstance(key, str) else key
    names, mark = [name for name in rows[0] if name not in key], _mark(connection)
    changes = ", ".join(f'"{name}" = {mark}' for name in names)
    values = _tuples(connection, table, rows, [*names, *key])
    which = " AND ".join(f'"{name}" = {mark}' for name in key)
    connection.exec_driver_sql(f"UPDATE {table.name} SET {changes} WHERE {which}", values)


def delete_many(connection: Connection, table: Table, column: str, values: Collection[str]) -> None:
    if values:
        deleting = f'DELETE FROM {table.name} WHERE "{column}" = {_mark(connection)}'
        connection.exec_driver_sql(deleting, [(each,) for each in values])


def _mark(connection: Connection) -> str:
    return "?" if connection.dialect.paramstyle == "qmark" else "%s"


def _tuples(connection: Connection, table: Table, rows: Rows, names: Sequence[str]) -> list[tuple[Any, ...]]:
    columns = []
    for name in names:
        column = map(itemgetter(name), rows)
        as_text = connection.dialect.name == "sqlite" and isinstance(table.c[name].type, Date)
        columns.append(map(_iso, column) if as_text else column)
    return list(zip(*columns, strict=True))
