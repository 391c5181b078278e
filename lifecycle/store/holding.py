"""Rows that are made in a reading transaction, and held for a writing one that has no time to make them."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from hashlib import sha256
from operator import attrgetter
from typing import Any, Literal, NamedTuple

from sqlalchemy import ColumnElement, Connection, LargeBinary, cast, event, func, select

from lifecycle.contract.core.effects import Effect
from lifecycle.contract.core.journal import History
from lifecycle.contract.engine import Outcome
from lifecycle.store import tables as t
from lifecycle.store.bulk import among
from lifecycle.store.changes import Changes
from lifecycle.store.contracts import Stored
from lifecycle.store.database import is_postgres
from lifecycle.store.outbox import OutboxLetter
from lifecycle.store.writer import Writer

_contract, _letter = t.contracts.c, t.outbox.c
_BESIDE_THE_SNAPSHOT = ("effect_count", "next_due", "stale", "stale_from", "parked")
Version = tuple[object, ...]  # all of a contract that an outcome rests on: its snapshot's digest, and those
Lock = Literal["if free", "when free", None]
Supply = tuple[str | None, date | None]  # a contract's point and last day


class NeedsTheLock(Exception):
    """This work has to write as it goes, or to read what it has written."""


@contextmanager
def reading_only(connection: Connection) -> Iterator[None]:
    def check(connection: Connection, cursor: Any, statement: str, *more: Any) -> None:
        if not statement.startswith("SELECT") or " FOR UPDATE" in statement:
            raise NeedsTheLock

    event.listen(connection, "before_cursor_execute", check)
    try:
        yield
    finally:
        event.remove(connection, "before_cursor_execute", check)


def version_of(stored: Stored) -> Version:
    return sha256(stored.snapshot.encode()).digest(), *attrgetter(*_BESIDE_THE_SNAPSHOT)(stored)


def versions(connection: Connection, ids: Collection[str], *, lock: Lock = None) -> dict[str, Version]:
    query = select(_contract.id, _in_bytes(connection), *_contract[_BESIDE_THE_SNAPSHOT])
    query = query.where(among(connection, _contract.id, ids)).order_by(_contract.id)
    rows = connection.execute(query.with_for_update(skip_locked=lock == "if free") if lock else query).all()
    if is_postgres(connection):
        return {id: (bytes(digest), *rest) for id, digest, *rest in rows}
    return {id: (sha256(snapshot).digest(), *rest) for id, snapshot, *rest in rows}


def _in_bytes(connection: Connection) -> ColumnElement[Any]:
    """The snapshot, or its digest where the database can make that and so need not send it."""
    if is_postgres(connection):
        return func.sha256(func.convert_to(_contract.snapshot, "UTF8"))
    return cast(_contract.snapshot, LargeBinary)


def supplies(connection: Connection, ids: Collection[str]) -> dict[str, Supply]:
    query = select(*_contract["id", "supply_point", "last_supply_day"]).where(
        among(connection, _contract.id, ids)
    )
    return {id: (point, last_day) for id, point, last_day in connection.execute(query).all()}


def letters_waiting(connection: Connection, ids: Collection[str], *, lock: bool = False) -> Counter[str]:
    """With `lock`, they cannot go out while they may yet be withdrawn."""
    if not ids:
        return Counter()
    # The concatenation keeps SQLite off the index of statuses, which has every letter that waits.
    query = select(_letter.contract).where(
        among(connection, _letter.contract, ids), _letter.status.concat("") == "pending"
    )
    return Counter(connection.scalars(query.with_for_update() if lock else query))


class Held(NamedTuple):
    """Changes, with what they rest on. Whether a letter has gone matters only to a replay."""

    changes: Changes
    versions: dict[str, Version]
    letters_waiting: dict[str, int]

    def outdated(self, connection: Connection, *, lock: Lock) -> set[str]:
        """The contracts that somebody has changed since. Nobody can change the others from now on."""
        ids = [*self.versions, *self.changes.new.column("id")]
        now = versions(connection, ids, lock=lock)
        changed = {id for id in ids if now.get(id) != self.versions.get(id)}
        replayed = self.letters_waiting.keys() - changed
        waiting = letters_waiting(connection, replayed, lock=True)
        return changed | {id for id in replayed if waiting[id] != self.letters_waiting[id]}


class HoldingWriter(Writer):
    """Writes nothing."""

    def __init__(self, connection: Connection, today: date) -> None:
        super().__init__(connection, today)
        self._outcomes: dict[str, list[tuple[Outcome, Sequence[OutboxLetter]]]] = defaultdict(list)
        self._replayed: set[str] = set()
        self._latest = ""

    @property
    def packs(self) -> set[str]:
        return {stored.pack for stored, _ in self._contracts.values()}

    def effects_of(self, contract: str) -> tuple[Stored, list[Effect]]:
        """The contract as it would be stored, and all that has been made of it."""
        made = [effect for outcome, _ in self._outcomes[contract] for effect in outcome.effects]
        return self._contracts[contract][0], made

    def outcome(self, stored: Stored, outcome: Outcome, letters: Sequence[OutboxLetter], **more: Any) -> None:
        super().outcome(stored, outcome, letters, **more)
        self._outcomes[stored.id].append((outcome, letters))
        self._latest = stored.id

    def customer(self, contract: str, *details: Any, **more: Any) -> str:
        """Only once, since a second would have to read the first, and only for the contract just worked."""
        if contract != self._latest or contract in self._customers:
            raise NeedsTheLock
        return super().customer(contract, *details, **more)

    def flush(self) -> None:
        pass

    def completed(self, contract: str, history: History) -> History:
        self._replayed.add(contract)
        journal, effects, unsent = [*history.journal], [*history.effects], [*history.unsent]
        for outcome, letters in self._outcomes[contract]:
            journal += outcome.journal
            effects += outcome.effects
            unsent += (letter.seq for letter in letters)
        return replace(history, journal=journal, effects=effects, unsent=unsent)

    def held(self, versions: dict[str, Version]) -> Held:
        waiting = letters_waiting(self._connection, self._replayed)
        return Held(
            self.take_changes(), versions, {id: waiting[id] for id in self._replayed & versions.keys()}
        )
