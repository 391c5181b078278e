"""The values of the packs' settings, each from a day."""

from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, insert, select

from lifecycle.store import tables as t

_setting = t.settings.c


class Setting(NamedTuple):
    pack: str
    name: str
    value: str
    since: date
    from_file: bool


def add(connection: Connection, setting: Setting, *, entered: date) -> None:
    connection.execute(insert(t.settings), {**setting._asdict(), "entered": entered})


def of_pack(
    connection: Connection, pack: str, *, names: Collection[str], inherited: bool = False
) -> list[Setting]:
    """The earliest first. With `inherited`, only those that an earlier release stored."""
    query = select(*_setting[Setting._fields]).where(_setting.pack == pack, _setting.name.in_(names))
    query = query.where(_setting.inherited) if inherited else query
    return [Setting(*row) for row in connection.execute(query.order_by(_setting.since, _setting.id))]


def last_from_file(connection: Connection) -> dict[tuple[str, str], str]:
    """What the deployment last said, by pack and name."""
    query = select(_setting.pack, _setting.name, _setting.value).where(_setting.from_file)
    return {(pack, name): value for pack, name, value in connection.execute(query.order_by(_setting.id))}
