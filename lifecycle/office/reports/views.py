"""Reading the book: a contract, its explanations, the tasks, a search and the feed of effects."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sqlalchemy import func, or_, select, text, update
from sqlalchemy.exc import OperationalError

from lifecycle.basics.errors import ConflictError, NotFoundError
from lifecycle.basics.fields import CONTRACT_ID
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import Effect
from lifecycle.contract.core.journal import JournalEntry
from lifecycle.contract.core.state import Contract
from lifecycle.contract.reports.dates import Dates, key_dates
from lifecycle.office.book import Transaction
from lifecycle.store import contracts
from lifecycle.store import tables as t
from lifecycle.store.contracts import Stored
from lifecycle.store.database import is_postgres


@dataclass(frozen=True)
class ContractView:
    """A contract as of the last fact or run. `snapshot` and `journal` are not public API."""

    id: str
    pack: str
    state: str
    plan: str
    supply_point: str | None
    customer: Customer
    dates: Dates
    balance: int
    next_due: datetime.date | None
    effects: Sequence[Effect] = field(repr=False)
    snapshot: Contract = field(repr=False)
    journal: Sequence[JournalEntry] = field(repr=False)


@dataclass(frozen=True)
class ContractSummary:
    id: str
    pack: str
    state: str
    plan: str
    supply_point: str | None
    balance: int
    last_supply_day: datetime.date | None
    customer: Customer


@dataclass(frozen=True)
class OpenTask:
    id: int
    contract: str | None
    code: str
    text: str
    source: str
    urgent: bool
    opened: datetime.date


class FeedItem(NamedTuple):
    cursor: int
    contract: str
    posted: datetime.date
    effect: Effect


def find(transaction: Transaction, id: str, *, lock: bool = False) -> Stored:
    found = []
    if re.fullmatch(CONTRACT_ID, id):
        query = contracts.selection().where(t.contracts.c.id == id)
        found = (
            contracts.lock(transaction.connection, [id])
            if lock
            else contracts.read(transaction.connection, query)
        )
    if not found:
        raise NotFoundError(f"there is no contract {id[:70]!r}")
    return found[0]


def contract(transaction: Transaction, id: str) -> ContractView:
    stored = find(transaction, id)
    snapshot, history = stored.contract, contracts.history(transaction.connection, id)
    return ContractView(
        id=id,
        pack=stored.pack,
        state=snapshot.state,
        plan=snapshot.tariff.plan,
        supply_point=snapshot.supply_point,
        customer=stored.customer,
        dates=key_dates(snapshot, transaction.rules(stored.pack)),
        balance=snapshot.account.balance,
        next_due=stored.next_due,
        effects=history.effects,
        snapshot=snapshot,
        journal=history.journal,
    )


def search(
    transaction: Transaction, words: str, *, state: str | None, after: str, limit: int
) -> list[ContractSummary]:
    """By id or supply point, or by part of a name, kana, phone number or address."""
    c, customer = t.contracts.c, t.customers.c
    columns = (c.id, c.pack, c.state, c.plan, c.supply_point, c.balance, c.last_supply_day, customer.details)
    query = select(*columns).outerjoin(t.customers, customer.contract == c.id).where(c.id > after)
    if wanted := contracts.searchable(words.replace("\x00", "")):
        by_id = func.replace(func.lower(c.id), "-", "").startswith(wanted, autoescape=True)
        by_point = c.supply_point == wanted
        anywhere = or_(by_id, by_point, customer.search.contains(wanted, autoescape=True))
        query = query.where(or_(by_point, c.id == wanted) if re.fullmatch("[0-9]{22}", wanted) else anywhere)
    if state:
        query = query.where(c.state == state)
    rows = transaction.connection.execute(query.order_by(c.id).limit(limit)).mappings()
    return [
        ContractSummary(
            **{name: value for name, value in row.items() if name != "details"},
            customer=Customer.model_validate_json(row["details"] or "{}"),
        )
        for row in rows
    ]


def tasks(
    transaction: Transaction, *, contract: str | None, code: str | None, offset: int, limit: int | None
) -> list[OpenTask]:
    c = t.tasks.c
    query = select(t.tasks).where(c.closed.is_(None)).order_by(c.urgent.desc(), c.id)
    query = query.where(c.contract == contract) if contract else query
    query = query.where(c.code == code) if code else query
    return [
        OpenTask(row.id, row.contract or None, row.code, row.text, row.source, row.urgent, row.opened)
        for row in transaction.connection.execute(query.offset(offset).limit(limit))
    ]


def close_task(transaction: Transaction, id: int, *, by: str | None) -> None:
    c = t.tasks.c
    task = (
        transaction.connection.execute(select(t.tasks).where(c.id == id)).first() if 0 < id < 2**63 else None
    )
    if task is None:
        raise NotFoundError(f"there is no task {id}")
    if task.closed is None and closes_by_itself(task.key):
        raise ConflictError(f"task {id} closes by itself once its cause has gone")
    closing = (
        update(t.tasks).where(c.id == id, c.closed.is_(None)).values(closed=transaction.today, closed_by=by)
    )
    transaction.connection.execute(closing)


def closes_by_itself(key: str) -> bool:
    """Held bills, parked contracts and unassigned money would be lost sight of if these were dismissed."""
    return key == "parked" or key.startswith(("bill@", "pack_edited:", "suspense:"))


def settled_cursor(transaction: Transaction) -> int:
    """The cursor up to which every effect is committed, or 0 if a long write keeps us from knowing.

    On PostgreSQL a later id can commit before an earlier one, and a reader that passed it would miss it.
    """
    connection = transaction.connection
    newest = select(func.coalesce(func.max(t.effects.c.id), 0))
    if not is_postgres(connection):
        return int(connection.scalar(newest) or 0)
    waiting = connection.begin_nested()
    try:
        connection.execute(text("SET LOCAL lock_timeout = '2s'"))
        connection.execute(text(f"LOCK TABLE {t.effects.name} IN SHARE MODE"))
        return int(connection.scalar(newest) or 0)
    except OperationalError:
        return 0
    finally:
        waiting.rollback()  # lets go of the lock


def feed(transaction: Transaction, *, after: int, through: int, limit: int) -> list[FeedItem]:
    e = t.effects.c
    query = select(e.id, e.contract, e.posted, e.body).where(e.id > after, e.id <= through)
    rows = transaction.connection.execute(query.order_by(e.id).limit(limit))
    return [
        FeedItem(id, contract, posted, contracts.decode_effect(body)) for id, contract, posted, body in rows
    ]
