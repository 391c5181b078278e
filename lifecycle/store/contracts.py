"""Contracts' rows: finding, locking and counting them. `Writer` stores them."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, and_, case, func, or_, select, tuple_, update

from lifecycle.basics.batches import batches
from lifecycle.basics.days import DAY, month_start
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.state import LIVE, SUPPLYING, Contract
from lifecycle.contract.tasks import HELD_BILL
from lifecycle.store import half_hours
from lifecycle.store import tables as t
from lifecycle.store.bulk import Query, among, stream
from lifecycle.store.half_hours import Journalled, put_back

_contract = t.contracts.c
INDEXED = ("state", "last_supply_day", "supply_point", "claimed_point", "bill_month")
_OWING = _contract.balance > 0
Values = dict[str, Any]
# The columns of a `Stored`, in its order.
STORED: Query = select(
    *_contract["id", "pack", "snapshot", "next_due", "stale", "parked", "effect_count", "seal"],
    *t.customers.c["details", "customer_id", "place"],
    *_contract[INDEXED],
    _contract.stale_from,
).outerjoin(t.customers, t.customers.c.contract == _contract.id)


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
    customer_id: str | None = None
    place: str | None = None
    state: str = "new"
    last_supply_day: date | None = None
    supply_point: str | None = None
    claimed_point: str | None = None
    bill_month: date | None = None
    stale_from: date | None = None
    is_new: bool = False
    half_hours: Journalled = field(default_factory=dict)  # those that the snapshot leaves out
    _customer: tuple[str | None, Customer] | None = field(default=None, init=False, repr=False, compare=False)
    _view: tuple[str, Contract] | None = field(default=None, init=False, repr=False, compare=False)

    @property
    def view(self) -> Contract:
        """The same `contract` each time, and so one that nobody may change."""
        if self._view is None or self._view[0] is not self.snapshot:
            self._view = (self.snapshot, self.contract)
        return self._view[1]

    @property
    def contract(self) -> Contract:
        contract = Contract.from_json(self.snapshot)
        return put_back(contract, self.half_hours) if self.half_hours else contract

    @property
    def customer(self) -> Customer:
        if self._customer is None or self._customer[0] is not self.details:
            self._customer = (self.details, Customer.model_validate_json(self.details or "{}"))
        return self._customer[1]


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
        "bill_month": bill_month_of(contract),
        "inherited": contract.inherited is not None,
    }


def bill_month_of(contract: Contract) -> date | None:
    """When its next bill is expected, leaving out any that is held. A period runs into the next month."""
    meter = contract.metering
    days = [each.bill_day for each in meter.open if f"{HELD_BILL}{each.period.start}" not in contract.tasks]
    if meter.period_start:
        last_day = contract.last_supply_day
        days += [month_start(meter.period_start, 1), last_day + DAY if last_day else date.max]
    return min(days).replace(day=1) if days and meter.billing != "external" else None


def by_id(connection: Connection, ids: Collection[str], *, lock: bool = False) -> list[Stored]:
    """In order of id."""
    if lock:
        lock_ids(connection, ids)
    return _read(connection, STORED.where(among(connection, _contract.id, ids)).order_by(_contract.id))


def at_points(connection: Connection, points: Collection[str], *, lock: bool = False) -> list[Stored]:
    there = among(connection, _contract.supply_point, points)
    if lock:
        _lock(connection, there)
    return _read(connection, STORED.where(there))


def lock_ids(connection: Connection, ids: Collection[str]) -> None:
    _lock(connection, among(connection, _contract.id, ids))


def _lock(connection: Connection, wanted: ColumnElement[bool]) -> None:
    """Lock the rows in one order, so that two writers cannot deadlock over them."""
    if connection.dialect.name != "sqlite":  # there the transaction already holds the only write lock
        connection.execute(select(_contract.id).where(wanted).order_by(_contract.id).with_for_update())


def _read(connection: Connection, query: Query) -> list[Stored]:
    rows = [Stored(*row) for row in connection.execute(query).all()]
    found = half_hours.read(connection, {each.id: each.snapshot for each in rows})
    for each in rows if found else ():
        each.half_hours = found[each.id]
    return rows


def page(connection: Connection, *, after: str = "", limit: int | None = None) -> list[Stored]:
    """In order of id."""
    return _read(connection, STORED.where(_contract.id > after).order_by(_contract.id).limit(limit))


def id_ranges(connection: Connection, size: int, *, owing: bool = False) -> list[tuple[str, str]]:
    """The first and last id of each `size` contracts, or of those that are `owing`."""
    query = select(_contract.id).order_by(_contract.id)
    ids = (id for (id,) in stream(connection, query.where(_OWING) if owing else query))
    return [(some[0], some[-1]) for some in batches(ids, size)]


def in_range(connection: Connection, first: str, last: str, *, owing: bool = False) -> list[Stored]:
    query = STORED.where(_contract.id.between(first, last)).order_by(_contract.id)
    return _read(connection, query.where(_OWING) if owing else query)


def inherited(connection: Connection, *, after: str, limit: int, lock: bool) -> list[Stored]:
    """Those that an earlier release worked, and that have not been upgraded."""
    query = select(_contract.id).where(_contract.inherited, _contract.id > after).order_by(_contract.id)
    return by_id(connection, connection.scalars(query.limit(limit)).all(), lock=lock)


def ids_after(
    connection: Connection, after: str, *, pack: str, states: Collection[str], limit: int
) -> list[str]:
    query = select(_contract.id).where(_contract.pack == pack, _contract.id > after)
    query = query.where(_contract.state.in_(states)) if states else query
    return list(connection.scalars(query.order_by(_contract.id).limit(limit)))


def with_a_balance(connection: Connection) -> Iterator[Stored]:
    query = STORED.where(_contract.balance != 0).order_by(_contract.id)
    return (Stored(*row) for row in stream(connection, query))


class Listed(NamedTuple):
    """A contract's row without its customer."""

    id: str
    supply_point: str | None
    state: str
    balance: int
    last_supply_day: date | None
    snapshot: str


def listed(connection: Connection, *, ids: Collection[str], points: Collection[str]) -> list[Listed]:
    """Those with any of these ids, or at any of these supply points."""
    query = select(*_contract[Listed._fields]).where(
        or_(among(connection, _contract.id, ids), among(connection, _contract.supply_point, points))
    )
    return list(map(Listed._make, connection.execute(query).all()))


def due(connection: Connection, day: date, *, after: tuple[date, str], limit: int) -> list[tuple[date, str]]:
    """The due day and id of those due by `day`, in that order."""
    place = (_contract.next_due, _contract.id)
    query = select(*place).where(tuple_(*place) > after, _contract.next_due <= day)
    return [(next_due, id) for next_due, id in connection.execute(query.order_by(*place).limit(limit)).all()]


def lock_due(connection: Connection, day: date, *, except_packs: Collection[str], limit: int) -> list[Stored]:
    """Some of those due by `day` that no one else holds. It is empty only once none is due."""
    due = select(_contract.id).where(_contract.next_due <= day, _contract.pack.not_in(except_packs))
    due = due.order_by(_contract.next_due, _contract.id).limit(limit)
    ids = connection.scalars(due.with_for_update(skip_locked=True)).all()
    # All that is left is in other hands, which may only be recording a payment. Wait and see.
    return by_id(connection, ids or connection.scalars(due.limit(1).with_for_update()).all())


def park(connection: Connection, id: str) -> None:
    connection.execute(update(t.contracts).where(_contract.id == id).values(parked=True, next_due=None))


def with_deadlines(connection: Connection, *, through: date, offset: int, limit: int) -> list[Stored]:
    """Applications that wait for an answer, and then those whose supply starts or ends, the soonest first."""
    # Nothing falls due before supply starts, so a scheduled contract's next due day is its start.
    starting = and_(_contract.state == "scheduled", _contract.next_due <= through)
    ending = and_(_contract.state.in_(SUPPLYING), _contract.last_supply_day <= through)
    day = case((starting, _contract.next_due), (ending, _contract.last_supply_day))
    query = STORED.where(or_(_contract.state == "applied", starting, ending))
    return _read(connection, query.order_by(day.nulls_first(), _contract.id).offset(offset).limit(limit))


def exists(connection: Connection, *, id: str | None = None, pack: str | None = None) -> bool:
    """Whether there is any contract at all, or one with that id, or one under that pack."""
    query = select(_contract.id).limit(1)
    query = query if id is None else query.where(_contract.id == id)
    return connection.scalar(query if pack is None else query.where(_contract.pack == pack)) is not None


def count(connection: Connection, *, pack: str, states: Collection[str], contact: str | None = None) -> int:
    query = select(func.count()).where(_contract.pack == pack, _contract.state.in_(states))
    return connection.scalar(query.where(_contract.contact == contact) if contact else query) or 0


def count_due_before(connection: Connection, day: date) -> int:
    return connection.scalar(select(func.count()).where(_contract.next_due < day)) or 0


def copied_columns(connection: Connection, ids: Collection[str]) -> dict[str, Values]:
    """What was stored of each one's `columns_of`."""
    names = tuple(columns_of(Contract()))
    rows = connection.execute(
        select(_contract.id, *_contract[names]).where(among(connection, _contract.id, ids))
    )
    return {id: dict(zip(names, values, strict=True)) for id, *values in rows.all()}


def orphans(connection: Connection) -> Iterator[tuple[str, str]]:
    """Each table that has rows for an id which is no contract's, with that id."""
    for table in (t.ledger, t.journal):
        has_owner = select(_contract.id).where(_contract.id == table.c.contract).exists()
        for id in connection.scalars(select(table.c.contract).where(~has_owner).distinct()):
            yield table.name, id
