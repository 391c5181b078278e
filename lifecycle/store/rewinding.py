"""Finding and taking back what was written under a clock that was ahead.

Only this and `removing` rewrite the journal, the effects or the ledger. Here entries and effects keep their
places, so that no number, cursor or letter's id is used twice.
"""

from collections.abc import Collection, Mapping, Sequence
from datetime import date

import msgspec
from sqlalchemy import ColumnElement, Connection, Table, delete, func, select, union, update

from lifecycle.contract.core.effects import Note
from lifecycle.contract.core.journal import JournalEntry
from lifecycle.store import ledger, months
from lifecycle.store import tables as t
from lifecycle.store.database import place_in

_letter, _task = t.outbox.c, t.tasks.c


def worked_past(connection: Connection, today: date, *, among: Collection[str] | None = None) -> list[str]:
    """The contracts that have anything of a later day. Without `among`, this reads the whole book."""
    contract = t.contracts.c
    # Read from the text, since parsing would fail on a damaged snapshot.
    place = place_in(connection, contract.snapshot, '"clock":"')
    clock = func.substr(contract.snapshot, place + len('"clock":"'), len("YYYY-MM-DD"))
    signs = (
        (contract.id, (place > 0) & (clock > str(today))),
        (t.journal.c.contract, t.journal.c.entered > today),
        (t.effects.c.contract, (t.effects.c.posted > today) & (t.effects.c.contract != "")),
        (_letter.contract, (_letter.status == "sent") & (_letter.dispatched > today)),
    )
    queries = (select(id).where(sign, *([] if among is None else [id.in_(among)])) for id, sign in signs)
    return sorted(connection.scalars(union(*queries)))


def days_run_after(connection: Connection, today: date) -> int:
    day = t.runs.c.day
    return connection.scalar(select(func.count(day.distinct())).where(day > today)) or 0


def posting_days(connection: Connection, contract: str) -> list[date]:
    """Of its effects, in their order."""
    effect = t.effects.c
    return list(
        connection.scalars(select(effect.posted).where(effect.contract == contract).order_by(effect.seq))
    )


def replace_entries(connection: Connection, contract: str, entries: Sequence[JournalEntry]) -> None:
    for entry in entries:
        row = update(t.journal).where(t.journal.c.contract == contract, t.journal.c.number == entry.number)
        connection.execute(row.values(entered=entry.entered, type=entry.type, body=entry.body()))


def forget_facts(connection: Connection, contract: str, numbers: Collection[int]) -> None:
    """Free the keys of facts that were struck out, so that they can be entered again."""
    for table, which in ((t.keys, []), (t.import_items, [t.import_items.c.what == "fact"])):
        struck = (table.c.contract == contract, table.c.number.in_(numbers))
        connection.execute(delete(table).where(*struck, *which))


def replace_effects(connection: Connection, contract: str, notes: Mapping[int, Note], today: date) -> str:
    """Put a note in the place of each, remove its ledger row, and return the ledger's new seal."""
    for seq, note in notes.items():
        row = update(t.effects).where(t.effects.c.contract == contract, t.effects.c.seq == seq)
        connection.execute(
            row.values(posted=today, booked=None, type="note", body=msgspec.json.encode(note).decode())
        )
    months.take_from_totals(connection, (t.ledger.c.contract == contract) & t.ledger.c.seq.in_(notes))
    for table in (t.ledger, t.receipt_entries):
        connection.execute(delete(table).where(table.c.contract == contract, table.c.seq.in_(notes)))
    return ledger.seal_of(ledger.of_contracts(connection, [contract])[contract])


def reset_letters(
    connection: Connection, contract: str, today: date, *, gone: Collection[int], restored: Collection[str]
) -> None:
    """The letters at the places `gone` are dropped, but for the copies of those that went.

    Of the rest, those that went under a later date wait again, as do the dropped with a `restored` key.
    """
    own, is_gone = update(t.outbox).where(_letter.contract == contract), _letter.seq.in_(gone)
    connection.execute(
        own.where(is_gone, _letter.status != "sent").values(status="dropped", dispatched=None, body="")
    )
    misdated = (_letter.status == "sent") & (_letter.dispatched > today)
    waiting = own.where(~is_gone).values(status="pending", dispatched=None)
    connection.execute(waiting.where(misdated))
    for key in restored:
        latest = select(func.max(_letter.seq)).where(
            _letter.contract == contract, _letter.key == key, ~is_gone
        )
        connection.execute(
            waiting.where(_letter.seq == connection.scalar(latest), _letter.status == "dropped")
        )
    _bring_back(connection, t.outbox, ("date", "dispatched"), today, _letter.contract == contract, is_gone)


def reset_tasks(connection: Connection, contract: str, today: date) -> None:
    own = _task.contract == contract
    by_itself = (_task.opened <= today, _task.closed > today, _task.closed_by.is_(None))
    connection.execute(update(t.tasks).where(own, *by_itself).values(closed=None))
    connection.execute(update(t.tasks).where(own, _task.opened > today).values(opened=today, closed=today))
    _bring_back(connection, t.customer_versions, ("date",), today, t.customer_versions.c.contract == contract)


def reopen_months(connection: Connection, today: date) -> None:
    connection.execute(delete(t.closings).where(t.closings.c.closed > today))


def reset_book(connection: Connection, today: date) -> None:
    """What is no one contract's. Every contract is woken, since a later run may have put off its next day."""
    connection.execute(delete(t.runs).where(t.runs.c.day > today))
    connection.execute(update(t.outbox).where(_letter.retry_at.is_not(None)).values(retry_at=None))
    for table, columns in (
        (t.contracts, ("next_due",)),
        (t.tasks, ("opened", "closed")),
        (t.receipts, ("date", "entered", "closed")),
        (t.imports, ("entered", "undone")),
        (t.figures, ("entered",)),
        (t.settings, ("entered",)),
        (t.fingerprints, ("entered",)),
    ):
        _bring_back(connection, table, columns, today)


def _bring_back(
    connection: Connection, table: Table, columns: Sequence[str], today: date, *which: ColumnElement[bool]
) -> None:
    for name in columns:
        connection.execute(update(table).where(table.c[name] > today, *which).values({name: today}))
