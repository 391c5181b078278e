"""What is on file: a contract's facts with who entered them, and the notices in the outbox."""

import datetime
from dataclasses import dataclass

from sqlalchemy import func, select, tuple_

from lifecycle.basics.errors import NotFoundError
from lifecycle.contract.core.facts import FACT_TYPES, BaseFact, Void
from lifecycle.letters.rendering import Text
from lifecycle.office.book import Transaction
from lifecycle.office.reports import views
from lifecycle.store import tables as t

_letter = t.outbox.c
_UNSENT = _letter.status.in_(["pending", "printed"])


@dataclass(frozen=True)
class EnteredFact:
    """`voided_by` is the number of the fact that struck it out or replaced it."""

    number: int
    entered: datetime.date
    by: str | None
    note: str | None
    event: BaseFact
    voided_by: int | None


@dataclass(frozen=True)
class FiledNotice:
    contract: str
    seq: int
    kind: str
    date: datetime.date
    channel: str
    status: str
    subject: str
    attempts: int
    dispatched: datetime.date | None


_NOTICES = select(*(_letter[name] for name in FiledNotice.__annotations__))


def facts(transaction: Transaction, contract: str) -> list[EnteredFact]:
    views.find(transaction, contract)
    j = t.journal.c
    query = select(t.journal).where(j.contract == contract, j.type.in_(FACT_TYPES)).order_by(j.number)
    read = [
        (r, FACT_TYPES[r.type].model_validate_json(r.body)) for r in transaction.connection.execute(query)
    ]
    voids: dict[int, int] = {}
    latest: dict[int, int] = {}  # a replacement stands under the number of the fact that it replaced
    for row, fact in read:
        if isinstance(fact, Void):
            target = int(fact.fact)
            voids[latest.get(target, target)] = latest[target] = row.number
    return [
        EnteredFact(row.number, row.entered, row.entered_by, row.note, fact, voids.get(row.number))
        for row, fact in read
    ]


def notices(transaction: Transaction, contract: str) -> list[FiledNotice]:
    query = _NOTICES.where(_letter.contract == contract).order_by(_letter.seq)
    return [FiledNotice(*row) for row in transaction.connection.execute(query)]


def notice(transaction: Transaction, contract: str, seq: int) -> tuple[FiledNotice, Text]:
    query = _NOTICES.add_columns(_letter.body).where(_letter.contract == contract, _letter.seq == seq)
    row = transaction.connection.execute(query).first()
    if row is None:
        raise NotFoundError(f"contract {contract} has no notice {seq}")
    return FiledNotice(*row[:-1]), Text(row.subject, row.body)


def unposted(transaction: Transaction, *, after: tuple[str, int], limit: int) -> list[FiledNotice]:
    """The letters that wait to be printed or posted."""
    place = (_letter.contract, _letter.seq)
    query = _NOTICES.where(_UNSENT, _letter.channel == "post", tuple_(*place) > after)
    return [FiledNotice(*row) for row in transaction.connection.execute(query.order_by(*place).limit(limit))]


def count_unposted(transaction: Transaction) -> dict[datetime.date | None, int]:
    """By the posting day for which they were printed. Those not yet printed are under None."""
    query = select(_letter.dispatched, func.count()).where(_UNSENT, _letter.channel == "post")
    rows = transaction.connection.execute(query.group_by(_letter.dispatched).order_by(_letter.dispatched))
    return {row[0]: row[1] for row in rows}
