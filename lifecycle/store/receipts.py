"""Money that matched no contract."""

import datetime
from collections.abc import Collection, Iterator
from datetime import date
from typing import NamedTuple

from sqlalchemy import (
    Connection,
    func,
    insert,
    select,
    update,
)

from lifecycle.contract.core.customer import PaymentMethod
from lifecycle.store import tables as t
from lifecycle.store.bulk import among, stream

_receipt = t.receipts.c
UNDONE = "undone:"  # starts the key of a receipt whose import was undone


class StoredReceipt(NamedTuple):
    """Once `closed`, it has become the `entry` of `contract`, or else has gone back to the payer.

    `received` came through the bank. `yen` is less if parts were split off, and a part has received nothing.
    """

    id: int
    date: datetime.date
    entered: datetime.date
    yen: int
    method: PaymentMethod
    payer: str
    quoted: str
    closed: datetime.date | None
    contract: str | None
    entry: str | None
    received: int
    part_of: int | None
    key: str

    @property
    def was_undone(self) -> bool:
        return self.key.startswith(UNDONE)


_RECEIPTS = select(*_receipt[StoredReceipt._fields])


def add(
    connection: Connection,
    *,
    key: str,
    day: date,
    yen: int,
    method: str,
    payer: str,
    quoted: str,
    entered: date,
) -> int:
    """Returns its id."""
    adding = insert(t.receipts).values(
        key=key, date=day, yen=yen, received=yen, method=method, payer=payer, quoted=quoted, entered=entered
    )
    id: int = connection.execute(adding.returning(_receipt.id)).scalar_one()
    return id


def split_off(connection: Connection, receipt: StoredReceipt, yen: int) -> int:
    """Move some of its yen to a new receipt, and return that one's id."""
    whole = receipt.part_of or receipt.id
    connection.execute(update(t.receipts).where(_receipt.id == receipt.id).values(yen=_receipt.yen - yen))
    same = {name: getattr(receipt, name) for name in ("date", "entered", "method", "payer", "quoted")}
    key = f"part:{receipt.id}/{len(parts_of(connection, whole)) + 1}"
    adding = insert(t.receipts).values(key=key, yen=yen, received=0, part_of=whole, **same)
    id: int = connection.execute(adding.returning(_receipt.id)).scalar_one()
    return id


def parts_of(connection: Connection, id: int) -> list[int]:
    return list(connection.scalars(select(_receipt.id).where(_receipt.part_of == id).order_by(_receipt.id)))


def find(connection: Connection, id: int, *, for_update: bool = False) -> StoredReceipt | None:
    query = _RECEIPTS.where(_receipt.id == id)
    if not 0 < id < 2**63:
        return None
    row = connection.execute(query.with_for_update() if for_update else query).first()
    return StoredReceipt(*row) if row else None


def lock(connection: Connection, id: int) -> StoredReceipt | None:
    return find(connection, id, for_update=True)


def waiting(connection: Connection) -> list[StoredReceipt]:
    """The oldest first."""
    query = _RECEIPTS.where(_receipt.closed.is_(None)).order_by(_receipt.date, _receipt.id)
    return [StoredReceipt(*row) for row in connection.execute(query)]


def every(connection: Connection) -> Iterator[StoredReceipt]:
    return (
        StoredReceipt(*row) for row in stream(connection, _RECEIPTS.order_by(_receipt.date, _receipt.key))
    )


def used_keys(connection: Connection, keys: Collection[str]) -> list[str]:
    return list(connection.scalars(select(_receipt.key).where(among(connection, _receipt.key, keys))))


def close(
    connection: Connection, id: int, *, day: date, by: str | None, contract: str | None, entry: str | None
) -> None:
    """The payer's name is personal data, and goes."""
    closing = update(t.receipts).where(_receipt.id == id)
    connection.execute(closing.values(closed=day, closed_by=by, contract=contract, entry=entry, payer=""))


def take_back(connection: Connection, id: int, *, day: date, by: str | None) -> None:
    """Its key is free again. The row stays, since the accounts may have had it."""
    close(connection, id, day=day, by=by, contract=None, entry=None)
    connection.execute(update(t.receipts).where(_receipt.id == id).values(key=f"{UNDONE}{id}"))


def assigned_to(connection: Connection, contract: str) -> list[StoredReceipt]:
    return [StoredReceipt(*row) for row in connection.execute(_RECEIPTS.where(_receipt.contract == contract))]


def reopen(connection: Connection, id: int, *, payer: str) -> None:
    opening = update(t.receipts).where(_receipt.id == id)
    connection.execute(opening.values(closed=None, closed_by=None, contract=None, entry=None, payer=payer))
    connection.execute(opening.values(payer_tag=None, customer_id=None))


def tie_to_ledger(connection: Connection, contract: str, key: str) -> None:
    """Note that the latest ledger row with that key moved money out of suspense, or back."""
    row, tied = t.ledger.c, t.receipt_entries.c
    seq = connection.scalar(select(func.max(row.seq)).where(row.contract == contract, row.key == key))
    if connection.scalar(select(tied.seq).where(tied.contract == contract, tied.seq == seq)) is None:
        connection.execute(insert(t.receipt_entries).values(contract=contract, seq=seq))


def ledger_rows(connection: Connection) -> set[tuple[str, int]]:
    return {(contract, seq) for contract, seq in connection.execute(select(t.receipt_entries))}
