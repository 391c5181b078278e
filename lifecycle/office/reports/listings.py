"""Reading the whole book for export, a few rows at a time, in an order that depends on its contents alone."""

from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Row, select

from lifecycle.contract.core.effects import CHARGE_KINDS, GridRequest, Invoice
from lifecycle.office.book import Sitting
from lifecycle.store import contracts
from lifecycle.store import tables as t
from lifecycle.store.contracts import Query, Stored

Rows = Iterator[Row[*tuple[Any, ...]]]


class Days(NamedTuple):
    """Both ends are included."""

    first: date = date.min
    last: date = date.max

    def hold(self, column: ColumnElement[Any]) -> ColumnElement[bool]:
        return column.between(self.first, self.last)


def stream(sitting: Sitting, query: Query) -> Rows:
    with sitting.connection.execute(query.execution_options(yield_per=1000)) as rows:
        yield from rows


def charges(sitting: Sitting, posted: Days) -> Rows:
    c = t.ledger.c
    query = select(t.ledger).where(c.kind.in_(sorted(CHARGE_KINDS)), posted.hold(c.posted))
    return stream(sitting, query.order_by(c.contract, c.date, c.kind, c.seq))


def notices(sitting: Sitting, dated: Days) -> Rows:
    o = t.outbox.c
    query = select(o.contract, o.date, o.kind, o.channel, o.status, o.dispatched, o.subject)
    return stream(sitting, query.where(dated.hold(o.date)).order_by(o.contract, o.date, o.kind, o.seq))


def with_a_balance(sitting: Sitting) -> Iterator[Stored]:
    query = contracts.selection().where(t.contracts.c.balance != 0).order_by(t.contracts.c.id)
    return (Stored(*row) for row in stream(sitting, query))


def entries(sitting: Sitting, posted: Days) -> Rows:
    c = t.ledger.c
    return stream(
        sitting, select(t.ledger).where(posted.hold(c.posted)).order_by(c.posted, c.contract, c.seq)
    )


def invoices(sitting: Sitting, posted: Days) -> Iterator[tuple[date, str, Invoice]]:
    """Each with its posting day and its contract."""
    e = t.effects.c
    query = select(e.posted, e.contract, e.body).where(e.type == "invoice", posted.hold(e.posted))
    for day, contract, body in stream(sitting, query.order_by(e.posted, e.contract, e.seq)):
        invoice = contracts.decode_effect(body)
        assert isinstance(invoice, Invoice)
        yield day, contract, invoice


def replaced_by(sitting: Sitting, contract: str, correction: Invoice) -> Invoice:
    """The invoice as it last stood before this correction of it."""
    effects = contracts.history(sitting.connection, contract).effects
    issued = [effect for effect in effects if isinstance(effect, Invoice)]
    earlier = issued[: issued.index(correction)]
    return [each for each in earlier if correction.corrects in (each.number, each.corrects)][-1]


def receipts(sitting: Sitting) -> Rows:
    """All that have ever been in suspense."""
    r = t.receipts.c
    return stream(sitting, select(t.receipts).order_by(r.date, r.key))


def grid_requests(sitting: Sitting, posted: Days) -> Iterator[tuple[date, Stored, GridRequest]]:
    e = t.effects.c
    query = (
        contracts.selection().add_columns(e.posted, e.body).join(t.effects, e.contract == t.contracts.c.id)
    )
    query = query.where(e.type == "grid_request", posted.hold(e.posted)).order_by(e.posted, e.contract, e.seq)
    for *columns, day, body in stream(sitting, query):
        request = contracts.decode_effect(body)
        assert isinstance(request, GridRequest)
        yield day, Stored(*columns), request
