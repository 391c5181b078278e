"""Reading contracts with their history, and writing what the engine made of them."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from hashlib import blake2b
from operator import itemgetter
from typing import Any
from unicodedata import normalize

import msgspec
from sqlalchemy import ColumnElement, Connection, Select, Table, bindparam, delete, select, update

from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import Effect, Entry, Task, TaskDone
from lifecycle.contract.core.journal import History, JournalEntry
from lifecycle.contract.core.state import LIVE, Contract
from lifecycle.contract.engine import Outcome
from lifecycle.store import tables as t
from lifecycle.store.bulk import insert_many, update_many

_ENCODER = msgspec.json.Encoder()
_DECODER: msgspec.json.Decoder[Effect] = msgspec.json.Decoder(Effect)
_SEALED = itemgetter(
    "contract", "seq", "key", "date", "posted", "kind", "yen", "tax", "tax_percent", "reversal", "source"
)
_INDEXED = ("state", "last_supply_day", "supply_point", "claimed_point")
Values = dict[str, Any]
Query = Select[*tuple[Any, ...]]


@dataclass
class Stored:
    """A contract's row and its customer, as read. `Writer` keeps it current."""

    id: str
    pack: str
    snapshot: str = "{}"
    next_due: date | None = None
    stale: bool = False
    parked: bool = False
    effect_count: int = 0
    seal: str = ""
    details: str | None = None
    state: str = "new"
    last_supply_day: date | None = None
    supply_point: str | None = None
    claimed_point: str | None = None
    is_new: bool = False

    @property
    def contract(self) -> Contract:
        return Contract.from_json(self.snapshot)

    @property
    def customer(self) -> Customer:
        return Customer.model_validate_json(self.details or "{}")


def selection() -> Query:
    """The query that `read` takes, to be narrowed by the caller."""
    c = t.contracts.c
    columns = (c.id, c.pack, c.snapshot, c.next_due, c.stale, c.parked, c.effect_count, c.seal)
    return select(*columns, t.customers.c.details, *c[_INDEXED]).outerjoin(
        t.customers, t.customers.c.contract == c.id
    )


def read(connection: Connection, query: Query) -> list[Stored]:
    return [Stored(*row) for row in connection.execute(query)]


def lock(connection: Connection, ids: Collection[str]) -> list[Stored]:
    """Lock the rows, and then read them."""
    wanted = t.contracts.c.id.in_(ids)
    lock_where(connection, wanted)
    return read(connection, selection().where(wanted))


def lock_where(connection: Connection, wanted: ColumnElement[bool]) -> None:
    """Lock the rows in one order, so that two writers cannot deadlock over them."""
    if connection.dialect.name != "sqlite":  # there the transaction already holds the only write lock
        connection.execute(
            select(t.contracts.c.id).where(wanted).order_by(t.contracts.c.id).with_for_update()
        )


def decode_effect(body: str) -> Effect:
    return _DECODER.decode(body)


def journals(
    connection: Connection, ids: Collection[str], *, types: Collection[str] = ()
) -> dict[str, list[JournalEntry]]:
    j = t.journal.c
    query = select(j.contract, j.number, j.entered, j.type, j.body).where(j.contract.in_(ids))
    query = query.where(j.type.in_(types)) if types else query
    found = defaultdict(list)
    for id, number, entered, type, body in connection.execute(query.order_by(j.contract, j.number)):
        found[id].append(JournalEntry.read(number=number, entered=entered, type=type, body=body))
    return found


def histories(connection: Connection, ids: Collection[str]) -> dict[str, History]:
    entries, effects = journals(connection, ids), defaultdict(list)
    e = t.effects.c
    bodies = select(e.contract, e.body).where(e.contract.in_(ids)).order_by(e.contract, e.seq)
    for id, body in connection.execute(bodies):
        effects[id].append(decode_effect(body))
    return {id: History(entries[id], effects[id]) for id in ids}


def history(connection: Connection, id: str) -> History:
    return histories(connection, [id])[id]


def seal_after(seal: str, row: Values) -> str:
    """Chain one ledger row onto the hash of those before it."""
    text = "|".join(map(str, _SEALED(row)))
    return blake2b((seal + text).encode(), digest_size=12).hexdigest()


def columns_of(contract: Contract) -> Values:
    """What is copied out of a snapshot for queries."""
    return {
        "supply_point": contract.supply_point,
        "claimed_point": contract.supply_point if contract.state in LIVE and not contract.leaving else None,
        "state": contract.state,
        "plan": contract.tariff.plan,
        "contact": contract.contact,
        "balance": contract.account.balance,
        "last_supply_day": contract.last_supply_day,
    }


def searchable(text: str) -> str:
    """Text as searches compare it, whatever its width, case, spaces and hyphens."""
    return "".join(normalize("NFKC", text).casefold().replace("-", "").split())


class Writer:
    """Collects rows, and writes each table's in one statement."""

    def __init__(self, connection: Connection, today: date) -> None:
        self._connection = connection
        self._today = today
        self._contracts: dict[str, tuple[Stored, Values]] = {}
        self._customers: dict[str, Values] = {}
        self._appended: dict[Table, list[Values]] = defaultdict(list)
        self._opened: dict[tuple[str, str], Values] = {}
        self._closed: set[tuple[str, str]] = set()

    def outcome(
        self,
        stored: Stored,
        outcome: Outcome,
        letters: list[Values],
        *,
        by: str | None = None,
        note: str | None = None,
    ) -> None:
        """Store an outcome with its outbox rows. Its effects are numbered on from `stored.effect_count`."""
        id, today = stored.id, self._today
        for entry in outcome.journal:
            is_fact = not isinstance(entry.item, msgspec.Struct)
            self.append(
                t.journal,
                {
                    "contract": id,
                    "number": entry.number,
                    "entered": entry.entered,
                    "type": entry.type,
                    "body": entry.body(),
                    "entered_by": by if is_fact else None,
                    "note": note if is_fact else None,
                },
            )
        for seq, effect in enumerate(outcome.effects, start=stored.effect_count + 1):
            tag, body = effect.__struct_config__.tag, _ENCODER.encode(effect).decode()
            self.append(t.effects, {"contract": id, "seq": seq, "posted": today, "type": tag, "body": body})
            if isinstance(effect, Entry):
                self._post(stored, seq, effect)
            elif isinstance(effect, Task):
                self.open_task(id, effect)
            elif isinstance(effect, TaskDone):
                self.close_task(id, effect.key)
        self._appended[t.outbox] += letters
        stored.effect_count += len(outcome.effects)
        stored.snapshot, stored.next_due = outcome.contract.to_json(), outcome.next_due
        self._contracts[id] = (stored, columns_of(outcome.contract))

    def _post(self, stored: Stored, seq: int, entry: Entry) -> None:
        row = {
            "contract": stored.id,
            "seq": seq,
            "key": entry.key,
            "date": entry.date,
            "posted": self._today,
            "kind": entry.kind,
            "yen": entry.yen,
            "tax": entry.tax,
            "tax_percent": entry.tax_percent,
            "reversal": entry.reversal,
            "source": entry.source,
        }
        stored.seal = seal_after(stored.seal, row)
        self.append(t.ledger, row)

    def customer(self, stored: Stored, customer: Customer) -> None:
        stored.details = customer.model_dump_json(exclude_defaults=True)
        search = " ".join(map(searchable, (customer.name, customer.kana, customer.phone, customer.address)))
        self._customers[stored.id] = {"contract": stored.id, "search": search, "details": stored.details}

    def append(self, table: Table, row: Values) -> None:
        self._appended[table].append(row)

    def open_task(self, contract: str, task: Task) -> None:
        """It replaces any open task with its key."""
        self._closed.add((contract, task.key))
        fields = {name: getattr(task, name) for name in ("key", "code", "text", "source", "urgent")}
        self._opened[contract, task.key] = {"contract": contract, "opened": self._today, **fields}

    def close_task(self, contract: str, key: str) -> None:
        self._closed.add((contract, key))
        self._opened.pop((contract, key), None)

    def flush(self) -> None:
        connection, new, moved, changed = self._connection, [], [], []
        for stored, columns in self._contracts.values():
            for name in ("id", "next_due", "stale", "parked", "effect_count", "seal", "snapshot"):
                columns[name] = getattr(stored, name)
            # Setting an indexed column rewrites its index entry even when the value is the same.
            indexed = {name: columns.pop(name) for name in _INDEXED}
            if stored.is_new:
                new.append(columns | indexed | {"pack": stored.pack})
            elif indexed.items() <= vars(stored).items():
                changed.append(columns)
            else:
                moved.append(columns | indexed)
            vars(stored).update(indexed, is_new=False)
        update_many(connection, t.contracts, changed, key="id")
        update_many(connection, t.contracts, moved, key="id")
        insert_many(connection, t.contracts, new)
        if self._customers:
            replaced = delete(t.customers).where(t.customers.c.contract == bindparam("of"))
            connection.execute(replaced, [{"of": id} for id in self._customers])
            insert_many(connection, t.customers, list(self._customers.values()))
        if self._closed:
            task = t.tasks.c
            which = (task.contract == bindparam("of"), task.key == bindparam("named"), task.closed.is_(None))
            closing = update(t.tasks).where(*which).values(closed=self._today)
            connection.execute(closing, [{"of": contract, "named": key} for contract, key in self._closed])
        insert_many(connection, t.tasks, list(self._opened.values()))
        for table, rows in self._appended.items():
            insert_many(connection, table, rows)
        for pending in (self._contracts, self._customers, self._appended, self._opened, self._closed):
            pending.clear()
