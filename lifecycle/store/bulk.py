"""Reading and writing many rows at once.

Writes go straight through the driver, since SQLAlchemy's own `executemany` spends longer preparing each row
than the database does storing it. PostgreSQL gets all the rows as one JSON array, which saves it a
statement for each.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from functools import cache, lru_cache
from operator import itemgetter
from typing import Any, NamedTuple

import msgspec
from sqlalchemy import (
    ColumnElement,
    Connection,
    Date,
    Row,
    Select,
    Table,
    Text,
    any_,
    cast,
    func,
    literal,
    select,
)
from sqlalchemy.dialects import postgresql

from lifecycle.store.database import is_postgres
from lifecycle.store.tables import METADATA

Query = Select[*tuple[Any, ...]]
Rows = Sequence[Mapping[str, Any]]
_FEWEST_AS_JSON = 20
_iso = lru_cache(maxsize=4096)(lambda day: day and date.isoformat(day))


class Days(NamedTuple):
    """Both ends are included."""

    first: date = date.min
    last: date = date.max


def within(column: ColumnElement[Any], days: Days) -> ColumnElement[bool]:
    return column.between(days.first, days.last)


def among(connection: Connection, column: ColumnElement[Any], texts: Collection[str]) -> ColumnElement[bool]:
    """A long list goes as one JSON array, since a parameter for each text costs more than the query."""
    if len(texts) < _FEWEST_AS_JSON:
        return column.in_(texts)
    listed = msgspec.json.encode(list(texts)).decode()
    if is_postgres(connection):
        each = func.json_array_elements_text(cast(literal(listed, Text), postgresql.JSON))
        return column == any_(func.array(select(each).scalar_subquery()))
    return column.in_(select(func.json_each(listed).table_valued("value").c.value))


def stream(connection: Connection, query: Query) -> Iterator[Row[*tuple[Any, ...]]]:
    with connection.execute(query.execution_options(yield_per=1000)) as rows:
        for some in rows.partitions():
            yield from some


class Block(NamedTuple):
    """Rows of one table, as the driver takes them."""

    table: str
    names: Sequence[str]
    rows: list[tuple[Any, ...]]

    @classmethod
    def of(cls, table: Table, rows: Rows, *, last: Sequence[str] = ()) -> "Block":
        """Every row has the same keys, and holds only text, integers, flags, dates and None."""
        names = [*(name for name in rows[0] if name not in last), *last] if rows else []
        columns = []
        for name in names:
            column = map(itemgetter(name), rows)
            columns.append(map(_iso, column) if isinstance(table.c[name].type, Date) else column)
        return cls(table.name, names, list(zip(*columns, strict=True)))

    def column(self, name: str) -> Iterator[Any]:
        return map(itemgetter(self.names.index(name)), self.rows) if self.rows else iter(())

    def without(self, name: str, values: Collection[str]) -> "Block":
        kept = [row for row, value in zip(self.rows, self.column(name), strict=True) if value not in values]
        return self._replace(rows=kept)

    def insert(self, connection: Connection) -> None:
        into = f"INSERT INTO {self.table} ({', '.join(map(_quoted, self.names))})"
        if self._goes_as_json(connection):
            self._send_as_json(connection, f"{into} SELECT {', '.join(self._from_json())} FROM {_ARRAY}")
        elif self.rows:
            marks = ", ".join([_mark(connection)] * len(self.names))
            connection.exec_driver_sql(f"{into} VALUES ({marks})", self.rows)

    def update(self, connection: Connection, *, keys: int) -> None:
        """The last columns are the `keys` of the row to change. No two rows have the same."""
        if not self.rows:
            return
        as_json = self._goes_as_json(connection)
        values = self._from_json() if as_json else [_mark(connection)] * len(self.names)
        equal = [f"{_quoted(name)} = {value}" for name, value in zip(self.names, values, strict=True)]
        setting, which = f"UPDATE {self.table} SET {', '.join(equal[:-keys])}", " AND ".join(equal[-keys:])
        if as_json:
            self._send_as_json(connection, f"{setting} FROM {_ARRAY} WHERE {which}")
        else:
            connection.exec_driver_sql(f"{setting} WHERE {which}", self.rows)

    def _goes_as_json(self, connection: Connection) -> bool:
        return is_postgres(connection) and len(self.rows) >= _FEWEST_AS_JSON

    def _from_json(self) -> list[str]:
        return [f"(given ->> {n})::{_type_of(self.table, name)}" for n, name in enumerate(self.names)]

    def _send_as_json(self, connection: Connection, statement: str) -> None:
        connection.exec_driver_sql(statement, (msgspec.json.encode(self.rows).decode(),))


_ARRAY = "jsonb_array_elements(%s::jsonb) AS given"


def insert_many(connection: Connection, table: Table, rows: Rows) -> None:
    Block.of(table, rows).insert(connection)


def update_many(connection: Connection, table: Table, rows: Rows, *, key: str | tuple[str, ...]) -> None:
    key = (key,) if isinstance(key, str) else key
    Block.of(table, rows, last=key).update(connection, keys=len(key))


def delete_many(connection: Connection, table: Table, column: str, values: Collection[str]) -> None:
    deleting = f'DELETE FROM {table.name} WHERE "{column}"'
    if values and is_postgres(connection):
        connection.exec_driver_sql(f"{deleting} = ANY(%s)", (list(values),))
    elif values:
        connection.exec_driver_sql(f"{deleting} = ?", [(each,) for each in values])


def _quoted(name: str) -> str:
    return f'"{name}"'


def _mark(connection: Connection) -> str:
    return "?" if connection.dialect.paramstyle == "qmark" else "%s"


@cache
def _type_of(table: str, column: str) -> str:
    return METADATA.tables[table].c[column].type.compile(postgresql.dialect()).partition(" COLLATE")[0]  # type: ignore[no-untyped-call]
