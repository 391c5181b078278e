"""Taking personal data out of the tables that hold some beside the customer's own rows."""

from collections.abc import Collection, Mapping
from datetime import date

from sqlalchemy import ColumnElement, Connection, and_, func, not_, select, update

from lifecycle.store import tables as t

_letter, _task = t.outbox.c, t.tasks.c
_ERASED_TEXT = "（個人情報の消去により削除）"


def _is_a_copy(kinds: Collection[str]) -> ColumnElement[bool]:
    return and_(_letter.kind.in_(kinds), _letter.status == "sent", _letter.body != "")


def letters(
    connection: Connection, contract: str, *, but: Collection[str], titles: Mapping[str, str]
) -> None:
    """All `but` the copies of some kinds. A subject may name the customer, so it becomes its kind's title."""
    own = update(t.outbox).where(_letter.contract == contract)
    connection.execute(own.values(error=None))
    for kind, title in titles.items():
        blanking = own.where(_letter.kind == kind, not_(_is_a_copy(but)))
        connection.execute(blanking.values(body="", subject=title))


def copies(connection: Connection, contract: str, kinds: Collection[str]) -> tuple[int, date | None]:
    """How many are kept, and the day on which the last went."""
    query = select(func.count(), func.max(_letter.dispatched))
    count, last = connection.execute(query.where(_letter.contract == contract, _is_a_copy(kinds))).one()
    return count, last


def days_of_copies(connection: Connection, kinds: Collection[str]) -> list[date]:
    """The days on which the copies that are kept of erased contracts went."""
    query = select(_letter.dispatched).where(_of_the_erased(), _is_a_copy(kinds))
    return list(connection.scalars(query.distinct()))


def purge_copies(connection: Connection, titles: Mapping[str, str], *, through: date) -> int:
    old = update(t.outbox).where(_of_the_erased(), _letter.dispatched <= through)
    return sum(
        connection.execute(old.where(_is_a_copy([kind])).values(body="", subject=title)).rowcount
        for kind, title in titles.items()
    )


def _of_the_erased() -> ColumnElement[bool]:
    customer = t.customers.c
    return _letter.contract.in_(select(customer.contract).where(customer.customer_id.is_(None)))


def task_texts(connection: Connection, contract: str, *, but: Collection[str]) -> None:
    """All `but` those of the open tasks with these keys."""
    kept = and_(_task.closed.is_(None), _task.key.in_(but))
    connection.execute(update(t.tasks).where(_task.contract == contract, ~kept).values(text=_ERASED_TEXT))


def bank_details(connection: Connection, contract: str) -> None:
    for table, blank in (
        (t.receipts, {"payer": "", "quoted": ""}),
        (t.debits, {"account": None}),
        (t.mandates, {"account": ""}),
    ):
        connection.execute(update(table).where(table.c.contract == contract).values(blank))
