"""Reading the whole book for export, a few rows at a time, in an order that depends on its contents alone."""

from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Row, select

from lifecycle.contract.core.effects import CHARGE_KINDS, GridRequest, Invoice
from lifecycle.office.book import Transaction
from lifecycle.store import contracts
from lifecycle.store import tables as t
from lifecycle.store.contracts import Query, Stored

Rows = Iterator[Row[*tuple[Any, ...]]]


class Days(NamedTuple):
    """Both ends are included."""

    first: date = date.min
    last: date = date.max

    def contain(self, column: ColumnElement[Any]) -> ColumnElement[bool]:
        return column.between(self.first, self.last)


def stream(transaction: Transaction, query: Query) -> Rows:
    with transaction.connection.execute(query.execution_options(yield_per=1000)) as rows:
        yield from rows


def charges(transaction: Transaction, posted: Days) -> Rows:
    c = t.ledger.c
    query = select(t.ledger).where(c.kind.in_(sorted(CHARGE_KINDS)), posted.contain(c.posted))
    return stream(transaction, query.order_by(c.contract, c.date, c.kind, c.seq))


def notices(transaction: Transaction, dated: Days) -> Rows:
    o = t.outbox.c
    query = select(o.contract, o.date, o.kind, o.channel, o.status, o.dispatched, o.subject)
    return stream(transaction, query.where(dated.contain(o.date)).order_by(o.contract, o.date, o.kind, o.seq))


def with_a_balance(transaction: Transaction) -> Iterator[Stored]:
    query = contracts.selection().where(t.contracts.c.balance != 0).order_by(t.contracts.c.id)
    return (Stored(*row) for row in stream(transaction, query))


def entries(transaction: Transaction, posted: Days) -> Rows:
    c = t.ledger.c
    return stream(
        transaction, select(t.ledger).where(posted.contain(c.posted)).order_by(c.posted, c.contract, c.seq)
    )


def invoices(transaction: Transaction, posted: Days) -> Iterator[tuple[date, str, Invoice]]:
    """Each with its posting day and its contract."""
    e = t.effects.c
    query = select(e.posted, e.contract, e.body).where(e.type == "invoice", posted.contain(e.posted))
    for day, contract, body in stream(transaction, query.order_by(e.posted, e.contract, e.seq)):
        invoice = contracts.decode_effect(body)
        assert isinstance(invoice, Invoice)
        yield day, contract, invoice


def replaced_by(transaction: Transaction, contract: str, correction: Invoice) -> Invoice:
    """The invoice as it last stood before this correction of it."""
    effects = contracts.history(transaction.connection, contract).effects
    issued = [effect for effect in effects if isinstance(effect, Invoice)]
    earlier = issued[: issued.index(correction)]
    return [each for each in earlier if correction.corrects in (each.number, each.corrects)][-1]


def receipts(transaction: Transaction) -> Rows:
    """All that have ever been in suspense."""
    r = t.receipts.c
    return stream(transaction, select(t.receipts).order_by(r.date, r.key))


def grid_requests(transaction: Transaction, posted: Days) -> Iterator[tuple[date, Stored, GridRequest]]:
    e = t.effects.c
    query = (
        contracts.selection().add_columns(e.posted, e.body).join(t.effects, e.contract == t.contracts.c.id)
    )
    query = query.where(e.type == "grid_request", posted.contain(e.posted)).order_by(
        e.posted, e.contract, e.seq
    )
    for *columns, day, body in stream(transaction, query):
        request = contracts.decode_effect(body)
        assert isinstance(request, GridRequest)
        yield day, Stored(*columns), request
