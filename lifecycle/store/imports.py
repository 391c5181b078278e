"""The files that were imported, and what each brought into the book."""

import datetime
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import msgspec
from sqlalchemy import Connection, Table, delete, func, insert, select, update

from lifecycle.contract.core.account import Debit
from lifecycle.store import tables as t
from lifecycle.store.bulk import Block, among, stream

_import, _item = t.imports.c, t.import_items.c


@dataclass(frozen=True)
class Import:
    """`rows` counts those that brought something."""

    id: int
    kind: str
    file: str
    entered: datetime.date
    by: str | None
    rows: int
    undone: datetime.date | None
    undone_by: str | None


class Item(NamedTuple):
    """A fact by its number and key, a receipt or a task by its id, or a debit by its day's ordinal."""

    what: Literal["fact", "receipt", "task", "debit"]
    contract: str = ""
    number: int = 0
    key: str = ""


class AtTheBank(NamedTuple):
    """`account` is the hash of the one that the bank had last heard of."""

    account: str
    debits: list[Debit]

    @classmethod
    def before(cls, answer: Item) -> "AtTheBank":
        return msgspec.json.decode(answer.key, type=cls)


class Newest(NamedTuple):
    """The highest ids so far. Higher ones are an import's own, if only imports make such rows."""

    effect: int
    receipt: int
    task: int
    figure: int


_IMPORTS = select(
    *_import["id", "kind", "file", "entered", "entered_by", "rows", "undone", "undone_by"]
).order_by(_import.id.desc())


def newest(connection: Connection) -> Newest:
    return Newest(*(_last_id(connection, table) for table in (t.effects, t.receipts, t.tasks, t.figures)))


def _last_id(connection: Connection, table: Table) -> int:
    return connection.scalar(select(func.max(table.c.id))) or 0


def next_id(connection: Connection) -> int:
    """Counted, since a sequence would skip a number for every check."""
    return _last_id(connection, t.imports) + 1


def add(connection: Connection, new: Import, *, since: Newest) -> None:
    row = {"kind": new.kind, "file": new.file, "entered": new.entered, "entered_by": new.by, "rows": new.rows}
    connection.execute(insert(t.imports).values(id=new.id, **row))
    connection.execute(update(t.figures).where(t.figures.c.id > since.figure).values(import_id=new.id))


def add_items(connection: Connection, id: int, items: Sequence[tuple[object, ...]]) -> None:
    """Each is an `Item`, or its fields."""
    Block(t.import_items.name, ("import_id", *Item._fields), [(id, *each) for each in items]).insert(
        connection
    )


def made_since(connection: Connection, since: Newest) -> list[Item]:
    """What no fact accounts for: receipts in suspense, and tasks for another system's failed debits."""
    receipt, task = t.receipts.c, t.tasks.c
    receipts = connection.scalars(
        select(receipt.id).where(receipt.id > since.receipt, receipt.part_of.is_(None))
    )
    items = [Item("receipt", number=id) for id in receipts]
    failures = select(task.contract, task.id).where(task.id > since.task, task.key.startswith("file:"))
    return items + [Item("task", contract, id) for contract, id in connection.execute(failures)]


class _Awaiting(msgspec.Struct):
    """The one part of a snapshot that an answer from the bank changes for good."""

    debits: list[Debit] = []


def before_answers(connection: Connection, days: Collection[tuple[str, datetime.date]]) -> list[Item]:
    """For each contract's debit of each day, what an answer changes and an undo must put back."""
    mandate, contract = t.mandates.c, t.contracts.c
    query = select(contract.id, mandate.account, contract.snapshot).where(mandate.contract == contract.id)
    rows = connection.execute(query.where(among(connection, contract.id, {id for id, _ in days}))).all()
    found = {id: (account, msgspec.json.decode(text, type=_Awaiting).debits) for id, account, text in rows}
    items = []
    for id, day in days:
        before = AtTheBank(found[id][0], [each for each in found[id][1] if each.day == day])
        items.append(Item("debit", id, day.toordinal(), msgspec.json.encode(before).decode()))
    return items


def listed(connection: Connection, *, limit: int, offset: int = 0) -> list[Import]:
    """The latest first."""
    return [Import(*row) for row in connection.execute(_IMPORTS.offset(offset).limit(limit))]


def find(connection: Connection, id: int | None) -> Import | None:
    """With no id, the latest that stands."""
    if id is not None and not 0 < id < 2**31:
        return None
    which = _import.undone.is_(None) if id is None else _import.id == id
    row = connection.execute(_IMPORTS.where(which).limit(1)).first()
    return Import(*row) if row else None


def items(connection: Connection, id: int) -> list[Item]:
    """The last first."""
    query = select(*_item[Item._fields]).where(_item.import_id == id).order_by(_item.id.desc())
    return [Item(*row) for row in stream(connection, query)]


def contracts_of(connection: Connection, id: int) -> list[str]:
    query = select(_item.contract).where(_item.import_id == id, _item.what == "fact").distinct()
    return sorted(connection.scalars(query))


def mark_undone(connection: Connection, id: int, *, day: datetime.date, by: str | None) -> None:
    connection.execute(update(t.imports).where(_import.id == id).values(undone=day, undone_by=by))
    connection.execute(delete(t.import_items).where(_item.import_id == id))


def forget_tasks(connection: Connection, ids: Collection[int], *, day: datetime.date, by: str | None) -> None:
    """Close them, and free their keys, by which a failed debit is known to have been told before."""
    task = t.tasks.c
    theirs = update(t.tasks).where(task.id.in_(ids))
    connection.execute(theirs.where(task.closed.is_(None)).values(closed=day, closed_by=by))
    connection.execute(theirs.values(key="undone:" + task.key))


def unanswer(connection: Connection, answers: Sequence[Item]) -> None:
    debit = t.debits.c
    for day in {each.number for each in answers}:
        ids = [each.contract for each in answers if each.number == day]
        which = (debit.contract.in_(ids), debit.day == datetime.date.fromordinal(day))
        connection.execute(update(t.debits).where(*which).values(result=None))
