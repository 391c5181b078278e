"""The record of each daily run."""

import datetime
from datetime import date
from typing import NamedTuple

from sqlalchemy import (
    Connection,
    insert,
    select,
)

from lifecycle.store import tables as t


class Run(NamedTuple):
    day: date
    finished_at: datetime.datetime  # UTC, with no zone
    worked: int
    parked: int


def add(connection: Connection, run: Run) -> None:
    connection.execute(insert(t.runs), run._asdict())


def latest(connection: Connection) -> Run | None:
    row = connection.execute(select(*t.runs.c[Run._fields]).order_by(t.runs.c.id.desc()).limit(1)).first()
    return Run(*row) if row else None
