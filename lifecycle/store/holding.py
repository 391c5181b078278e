"""Rows that are made in a reading transaction, and held for a writing one that has no time to make them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from hashlib import sha256
from typing import Any, NamedTuple, NoReturn

from sqlalchemy import Connection, event, func, select

from lifecycle.contract.core.journal import History
from lifecycle.contract.engine import Outcome
from lifecycle.store import tables as t
from lifecycle.store.contracts import Stored
from lifecycle.store.outbox import OutboxLetter
from lifecycle.store.writer import Writer

_contract, _letter = t.contracts.c, t.outbox.c
Supply = tuple[str | None, date | None]  # a contract's point and last day


class NeedsTheLock(Exception):
    """This work has to write as it goes, or to read what it has written."""


@contextmanager
def reading_only(connection: Connection) -> Iterator[None]:
    def check(connection: Connection, cursor: Any, statement: str, *more: Any) -> None:
        if not statement.startswith("SELECT"):
            raise NeedsTheLock

    event.listen(connection, "before_cursor_execute", check)
    try:
        yield
    finally:
        event.remove(connection, "before_cursor_execute", check)


class Version(NamedTuple):
    """All that an outcome rests on, beside the rules."""

    digest: bytes  # of the snapshot
    effect_count: int
    next_due: date | None
    stale: bool
    parked: bool

    @classmethod
    def of(cls, stored: Stored) -> "Version":
        return cls(
            _digest(stored.snapshot), stored.effect_count, stored.next_due, stored.stale, stored.parked
        )


def _digest(snapshot: str) -> bytes:
    return sha256(snapshot.encode()).digest()


def versions(connection: Connection, ids: Collection[str], *, lock: bool = False) -> dict[str, Version]:
    """With `lock`, those that someone else holds are left out."""
    query = select(_contract.id, _contract.snapshot, *_contract[Version._fields[1:]]).where(
        _contract.id.in_(ids)
    )
    rows = connection.execute(query.with_for_update(skip_locked=True) if lock else query)
    return {id: Version(_digest(snapshot), *rest) for id, snapshot, *rest in rows.all()}


def supplies(connection: Connection, ids: Collection[str]) -> dict[str, Supply]:
    query = select(*_contract["id", "supply_point", "last_supply_day"]).where(_contract.id.in_(ids))
    return {id: (point, last_day) for id, point, last_day in connection.execute(query).all()}


def letters_waiting(connection: Connection, ids: Collection[str]) -> dict[str, int]:
    if not ids:
        return {}
    # Counted by a filter, or SQLite would go by the index of statuses through every letter that waits.
    letters = select(_letter.contract, func.count().filter(_letter.status == "pending"))
    found = connection.execute(letters.where(_letter.contract.in_(ids)).group_by(_letter.contract))
    return dict.fromkeys(ids, 0) | {row[0]: row[1] for row in found}


class HoldingWriter(Writer):
    """Writes nothing. `replayed` are the contracts whose history was asked for."""

    def __init__(self, connection: Connection, today: date) -> None:
        super().__init__(connection, today)
        self._outcomes: dict[str, list[tuple[Outcome, Sequence[OutboxLetter]]]] = defaultdict(list)
        self.replayed: set[str] = set()

    @property
    def packs(self) -> set[str]:
        return {stored.pack for stored, _ in self._contracts.values()}

    def outcome(self, stored: Stored, outcome: Outcome, letters: Sequence[OutboxLetter], **more: Any) -> None:
        super().outcome(stored, outcome, letters, **more)
        self._outcomes[stored.id].append((outcome, letters))

    def customer(self, *details: Any, **more: Any) -> NoReturn:
        raise NeedsTheLock  # other contracts may share the customer

    def flush(self) -> None:
        pass

    def completed(self, contract: str, history: History) -> History:
        self.replayed.add(contract)
        journal, effects, unsent = [*history.journal], [*history.effects], [*history.unsent]
        for outcome, letters in self._outcomes[contract]:
            journal += outcome.journal
            effects += outcome.effects
            unsent += (letter.seq for letter in letters)
        return replace(history, journal=journal, effects=effects, unsent=unsent)
