"""Every effect in full: a contract's own, and the feed of the whole book's. `Writer` adds them."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from typing import NamedTuple

import msgspec
from sqlalchemy import Connection, func, select, text
from sqlalchemy.exc import OperationalError

from lifecycle.contract.core.effects import Effect, GridRequest
from lifecycle.store import tables as t
from lifecycle.store.bulk import Days, Query, among, stream, within
from lifecycle.store.contracts import STORED, Stored
from lifecycle.store.database import is_postgres
from lifecycle.store.squeezing import restore

_effect = t.effects.c
_DECODER: msgspec.json.Decoder[Effect] = msgspec.json.Decoder(Effect)


class FeedItem(NamedTuple):
    cursor: int
    contract: str
    posted: date
    effect: Effect


def decode(connection: Connection, body: str) -> Effect:
    return _DECODER.decode(restore(connection, body))


def of_contracts(connection: Connection, ids: Collection[str]) -> dict[str, list[Effect]]:
    query = select(_effect.contract, _effect.body).where(among(connection, _effect.contract, ids))
    found = defaultdict(list)
    for id, body in connection.execute(query.order_by(_effect.contract, _effect.seq)).all():
        found[id].append(decode(connection, body))
    return found


def between(connection: Connection, contract: str, first: int, last: int) -> list[Effect]:
    """By their places within the contract, both included."""
    query = select(_effect.body).where(_effect.contract == contract, _effect.seq.between(first, last))
    return [decode(connection, body) for body in connection.scalars(query.order_by(_effect.seq))]


def of_letters(
    connection: Connection, ids: Collection[str], channel: str
) -> dict[tuple[str, int], list[str]]:
    """By the place of each unsent letter of theirs: the effects that it may speak of, then its own.

    They are yet to `decode`, so that a damaged one stops its own letter alone.
    """
    letter = t.outbox.c
    span = _effect.seq.between(func.coalesce(letter.first_effect, letter.seq), letter.seq)
    query = select(letter.contract, letter.seq, _effect.body).where(
        among(connection, letter.contract, ids),
        letter.status.in_(["pending", "printed"]),
        letter.channel == channel,
        _effect.contract == letter.contract,
        span,
    )
    found = defaultdict(list)
    for id, seq, body in connection.execute(query.order_by(letter.contract, letter.seq, _effect.seq)).all():
        found[id, seq].append(body)
    return found


def with_tax(connection: Connection, posted: Days) -> Iterator[tuple[date, str, Effect]]:
    """Those that can add or take back consumption tax, each with its posting day and its contract."""
    query = select(_effect.posted, _effect.contract, _effect.body)
    for day, contract, body in stream(
        connection, _of_types(query, ["invoice", "credit_note", "withdrawal"], posted)
    ):
        yield day, contract, decode(connection, body)


def with_tax_booked(connection: Connection, booked: Days) -> Iterator[tuple[date, str, Effect]]:
    """The same by their day in the accounts."""
    query = select(_effect.booked, _effect.contract, _effect.body).where(within(_effect.booked, booked))
    for day, contract, body in stream(
        connection, query.order_by(_effect.booked, _effect.contract, _effect.seq)
    ):
        yield day, contract, decode(connection, body)


def grid_requests(connection: Connection, posted: Days) -> Iterator[tuple[date, Stored, GridRequest]]:
    """Without those of the book's time as a shadow, which were another system's to file."""
    query = STORED.add_columns(_effect.posted, _effect.body).join(
        t.effects, _effect.contract == t.contracts.c.id
    )
    query = query.where(_effect.id > (connection.scalar(select(t.memory.c.last_shadow_effect)) or 0))
    for *columns, day, body in stream(connection, _of_types(query, ["grid_request"], posted)):
        request = decode(connection, body)
        assert isinstance(request, GridRequest)
        yield day, Stored(*columns), request


def _of_types(query: Query, types: list[str], posted: Days) -> Query:
    query = query.where(_effect.type.in_(types), within(_effect.posted, posted))
    return query.order_by(_effect.posted, _effect.contract, _effect.seq)


def settled_cursor(connection: Connection) -> int:
    """The cursor up to which every effect is committed, or 0 if a long write keeps us from knowing.

    On PostgreSQL a later id can commit before an earlier one, and a reader that passed it would miss it.
    """
    newest = select(func.coalesce(func.max(_effect.id), 0))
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


def feed(connection: Connection, *, after: int, through: int, limit: int) -> list[FeedItem]:
    query = select(_effect.id, _effect.contract, _effect.posted, _effect.body)
    query = query.where(_effect.id > after, _effect.id <= through).order_by(_effect.id).limit(limit)
    return [
        FeedItem(id, contract, posted, decode(connection, body))
        for id, contract, posted, body in connection.execute(query)
    ]
