"""What a `Writer` has made of a batch, ready for the database. It can be pickled, and written later."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date

from sqlalchemy import Connection, bindparam, update

from lifecycle.store import calls, months, payers, tasks
from lifecycle.store import tables as t
from lifecycle.store.bulk import Block, delete_many, insert_many
from lifecycle.store.contracts import Values

_task, _letter = t.tasks.c, t.outbox.c
_CLOSING = update(t.tasks).where(
    _task.contract == bindparam("of"), _task.key == bindparam("named"), _task.closed.is_(None)
)
_DROPPING = (
    update(t.outbox)
    .where(_letter.contract == bindparam("of"), _letter.key == bindparam("named"))
    .where(_letter.status == "pending", _letter.seq < bindparam("before"))
    .values(status="dropped", body="")
)


@dataclass(frozen=True)
class Changes:
    today: date
    updated: list[Block]  # contracts, by their `id`
    new: Block  # contracts
    added: list[Block]  # to the tables that have a `contract`. Its dues replace those that it had
    customers: Block  # they replace those of their contracts, with their search terms
    samples: Block
    totals: list[months.Addition]
    closed: list[tuple[str, str]]  # tasks, by contract and key
    opened: list[Values]
    for_the_book: list[tuple[str, Values]]  # tasks to open unless they are open, by who raised them
    dropped: list[Values]  # letters

    def without(self, contracts: Collection[str]) -> "Changes":
        if not contracts:
            return self
        return replace(
            self,
            updated=[block.without("id", contracts) for block in self.updated],
            new=self.new.without("id", contracts),
            added=[block.without("contract", contracts) for block in self.added],
            customers=self.customers.without("contract", contracts),
            totals=[each for each in self.totals if each[0] not in contracts],
            closed=[each for each in self.closed if each[0] not in contracts],
            opened=[row for row in self.opened if row["contract"] not in contracts],
            for_the_book=[each for each in self.for_the_book if each[0] not in contracts],
            dropped=[row for row in self.dropped if row["of"] not in contracts],
        )

    def write(self, connection: Connection) -> None:
        for block in self.updated:
            block.update(connection, keys=1)
        self.new.insert(connection)
        delete_many(connection, t.dues, "contract", [id for e in self.updated for id in e.column("id")])
        months.add_to_totals(connection, self.totals)
        self._write_tasks(connection)
        self._forget_customers(connection)
        for block in (self.samples, self.customers, *self.added):
            block.insert(connection)
        if self.dropped:
            connection.execute(_DROPPING, self.dropped)

    def _forget_customers(self, connection: Connection) -> None:
        held = dict(zip(self.customers.column("contract"), self.customers.column("customer_id"), strict=True))
        for table in (t.customers, t.search_terms):
            delete_many(connection, table, "contract", held.keys() - set(self.new.column("id")))
        erased = [contract for contract, customer in held.items() if customer is None]
        calls.erase(connection, erased)
        payers.forget(connection, erased)

    def _write_tasks(self, connection: Connection) -> None:
        if closed := tasks.open_among(connection, self.closed):
            closing = _CLOSING.values(closed=self.today)
            connection.execute(closing, [{"of": contract, "named": key} for contract, key in closed])
        insert_many(connection, t.tasks, self.opened)
        if self.for_the_book:
            raised = {row["key"]: row for _, row in reversed(self.for_the_book)}
            already = tasks.open_keys(connection, "")
            insert_many(connection, t.tasks, [row for key, row in raised.items() if key not in already])
