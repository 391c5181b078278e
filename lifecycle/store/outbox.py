"""Notices on their way out. `status` goes from pending, by way of printed for post, to sent or dropped."""

import datetime
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from datetime import date
from typing import NamedTuple, TypedDict, Unpack

from sqlalchemy import (
    Connection,
    and_,
    func,
    or_,
    select,
    tuple_,
    update,
)

from lifecycle.contract.core.customer import Channel
from lifecycle.contract.core.effects import NoticeKind
from lifecycle.store import tables as t
from lifecycle.store.bulk import Block, Days, Query, stream, update_many, within
from lifecycle.store.squeezing import restore, squeeze

_letter = t.outbox.c
_PLACE = (_letter.contract, _letter.seq)
_UNSENT = _letter.status.in_(["pending", "printed"])
Place = tuple[str, int]  # a contract, and a notice's `seq` among its effects


class OutboxLetter(NamedTuple):
    """For a printed letter, `dispatched` is the day for which it was made."""

    contract: str
    seq: int
    kind: NoticeKind
    date: datetime.date
    channel: Channel
    subject: str
    body: str
    key: str | None
    first_effect: int | None
    status: str = "pending"
    attempts: int = 0
    dispatched: datetime.date | None = None

    @property
    def place(self) -> Place:
        return self.contract, self.seq

    @property
    def task_key(self) -> str:
        """Of the task that says why it cannot go."""
        return f"unprintable:{self.seq}"


@dataclass(frozen=True)
class FiledNotice:
    """A letter without its text."""

    contract: str
    seq: int
    kind: str
    date: datetime.date
    channel: str
    status: str
    subject: str
    attempts: int
    dispatched: datetime.date | None


class Changes(TypedDict, total=False):
    channel: Channel
    status: str
    attempts: int
    retry_at: datetime.datetime | None
    error: str | None
    dispatched: date | None


_LETTERS = select(*_letter[OutboxLetter._fields]).order_by(*_PLACE)
_NOTICES = select(*(_letter[each.name] for each in fields(FiledNotice)))


def to_send(
    connection: Connection,
    channel: Channel,
    *,
    after: Place,
    retry_by: datetime.datetime | None,
    limit: int,
    lock: bool = False,
) -> list[OutboxLetter]:
    """With `retry_by`, those put off until later are left, and with `lock`, those that another holds."""
    query = _LETTERS.where(_letter.status == "pending", _letter.channel == channel, tuple_(*_PLACE) > after)
    if retry_by:
        query = query.where(or_(_letter.retry_at.is_(None), _letter.retry_at <= retry_by))
    return _letters(connection, (query.with_for_update(skip_locked=True) if lock else query).limit(limit))


def lock_to_print(
    connection: Connection,
    day: date,
    *,
    today: date,
    after: Place,
    limit: int | None = None,
    through: Place | None = None,
) -> list[OutboxLetter]:
    """The post that is not yet printed, or was printed for `day` or for a day that has passed."""
    again = and_(_letter.status == "printed", or_(_letter.dispatched == day, _letter.dispatched < today))
    query = _LETTERS.where(_letter.channel == "post", or_(_letter.status == "pending", again))
    query = query.where(tuple_(*_PLACE) <= through) if through else query
    return _letters(connection, query.where(tuple_(*_PLACE) > after).limit(limit).with_for_update())


def lock_printed_for(connection: Connection, day: date, *, limit: int) -> list[OutboxLetter]:
    query = _LETTERS.where(_letter.status == "printed", _letter.dispatched == day)
    return _letters(connection, query.limit(limit).with_for_update())


def _letters(connection: Connection, query: Query) -> list[OutboxLetter]:
    rows = [OutboxLetter(*row) for row in connection.execute(query).all()]
    return [row._replace(body=restore(connection, row.body)) if row.body else row for row in rows]


def mark(connection: Connection, letter: OutboxLetter, **changes: Unpack[Changes]) -> None:
    which = (_letter.contract == letter.contract, _letter.seq == letter.seq)
    connection.execute(update(t.outbox).where(*which), changes)


def set_status(
    connection: Connection, letters: Iterable[OutboxLetter], status: str, *, dispatched: date | None
) -> None:
    rows = [
        {"status": status, "dispatched": dispatched, "contract": e.contract, "seq": e.seq} for e in letters
    ]
    update_many(connection, t.outbox, rows, key=("contract", "seq"))


class Copies(NamedTuple):
    """Letters' texts, with each one's status and day of dispatch, ready to be stored."""

    samples: Block
    letters: Block

    @classmethod
    def of(
        cls,
        connection: Connection,
        copies: Sequence[OutboxLetter],
        *,
        topics: Sequence[str],
        sample_like: Callable[[int], str],
    ) -> "Copies":
        """See `squeeze` for the topics and samples."""
        texts = [each.body for each in copies]
        bodies, samples = squeeze(connection, texts, topics=topics, sample_like=sample_like)
        names = ("subject", "status", "dispatched", "contract", "seq")
        rows = [
            {"body": body} | {name: getattr(each, name) for name in names}
            for each, body in zip(copies, bodies, strict=True)
        ]
        return cls(samples, Block.of(t.outbox, rows, last=("contract", "seq")))

    def write(self, connection: Connection) -> None:
        self.samples.insert(connection)
        self.letters.update(connection, keys=2)


def find(connection: Connection, contract: str, seq: int) -> OutboxLetter | None:
    found = _letters(connection, _LETTERS.where(_letter.contract == contract, _letter.seq == seq))
    return found[0] if found else None


def unsent_before(
    connection: Connection, letter: OutboxLetter, *, kinds: Collection[str]
) -> list[OutboxLetter]:
    earlier = (_letter.contract == letter.contract, _letter.seq < letter.seq, _letter.kind.in_(kinds))
    return _letters(connection, _LETTERS.where(*earlier, _UNSENT))


def is_dropped(connection: Connection, letter: OutboxLetter) -> bool:
    found = find(connection, letter.contract, letter.seq)
    return found is not None and found.status == "dropped"


def unwritten(connection: Connection, contract: str, *, lock: bool) -> list[int]:
    """The `seq` of each letter that can still be changed or dropped without the customer's knowing."""
    query = select(_letter.seq).where(
        _letter.contract == contract, _letter.status == "pending", _letter.key.is_not(None)
    )
    return list(connection.scalars(query.with_for_update() if lock else query))


def drop_if_none_went(connection: Connection, contract: str) -> None:
    went = select(_letter.seq).where(_letter.contract == contract, _letter.status.in_(["printed", "sent"]))
    if connection.scalar(went.limit(1)) is None:
        connection.execute(update(t.outbox).where(_letter.contract == contract).values(status="dropped"))


def of_contract(connection: Connection, contract: str) -> list[FiledNotice]:
    query = _NOTICES.where(_letter.contract == contract).order_by(_letter.seq)
    return [FiledNotice(*row) for row in connection.execute(query)]


def last_before(
    connection: Connection, letter: OutboxLetter, *, kinds: Collection[str]
) -> FiledNotice | None:
    query = _NOTICES.where(
        _letter.contract == letter.contract, _letter.seq < letter.seq, _letter.kind.in_(kinds)
    )
    row = connection.execute(query.order_by(_letter.seq.desc()).limit(1)).first()
    return FiledNotice(*row) if row else None


def dated(connection: Connection, days: Days) -> Iterator[FiledNotice]:
    query = _NOTICES.where(within(_letter.date, days))
    query = query.order_by(_letter.contract, _letter.date, _letter.kind, _letter.seq)
    return (FiledNotice(*row) for row in stream(connection, query))


def has_unsent(connection: Connection, contract: str) -> bool:
    return connection.scalar(select(_letter.seq).where(_letter.contract == contract, _UNSENT)) is not None


def count_unsent(connection: Connection, channel: Channel) -> tuple[int, date | None]:
    """With the day on which the oldest was made."""
    query = select(func.count(), func.min(_letter.date)).where(_UNSENT, _letter.channel == channel)
    count, oldest = connection.execute(query).one()
    return count, oldest


def unposted(connection: Connection, *, after: Place, limit: int) -> list[FiledNotice]:
    """The letters that wait to be printed or posted."""
    query = _NOTICES.where(_UNSENT, _letter.channel == "post", tuple_(*_PLACE) > after)
    return [FiledNotice(*row) for row in connection.execute(query.order_by(*_PLACE).limit(limit))]


def count_unposted(connection: Connection) -> dict[date | None, int]:
    """By the posting day for which they were printed. Those not yet printed are under None."""
    query = select(_letter.dispatched, func.count()).where(_UNSENT, _letter.channel == "post")
    rows = connection.execute(query.group_by(_letter.dispatched).order_by(_letter.dispatched))
    return {row[0]: row[1] for row in rows}
