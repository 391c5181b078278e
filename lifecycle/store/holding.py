"""Rows that are made in a reading transaction, and held for a writing one that has no time to make them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, NamedTuple, NoReturn

from sqlalchemy import Connection, event, func, select

from lifecycle.contract.core.journal import History
from lifecycle.contract.engine import Outcome
from lifecycle.store import tables as t
from lifecycle.store.contracts import Stored, Values
from lifecycle.store.outbox import OutboxLetter
from lifecycle.store.writer import Writer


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
    """All that an outcome rests on, beside the rules. The digest is good within one process."""

    supply: tuple[str | None, date | None]  # its point and last day
    digest: int
    letters_waiting: int


def versions(connection: Connection, ids: Collection[str]) -> dict[str, Version]:
    contract, letter = t.contracts.c, t.outbox.c
    # Counted by a filter, or SQLite would go by the index of statuses through every letter that waits.
    letters = select(letter.contract, func.count().filter(letter.status == "pending"))
    found = connection.execute(letters.where(letter.contract.in_(ids)).group_by(letter.contract))
    waiting = {row[0]: row[1] for row in found}
    columns = ("id", "supply_point", "last_supply_day", "snapshot", "effect_count", "stale", "parked")
    rows = connection.execute(select(*contract[columns]).where(contract.id.in_(ids)))
    return {
        id: Version((point, last_day), hash(tuple(rest)), waiting.get(id, 0))
        for id, point, last_day, *rest in rows.all()
    }


@dataclass
class HeldRows:
    """What a writer has collected, in a form that can be pickled."""

    contracts: dict[str, tuple[Stored, Values]]
    dues: dict[str, list[Values]]
    appended: dict[str, list[Values]]
    topics: list[str]
    dropped: list[Values]
    opened: dict[tuple[str, str], Values]
    closed: set[tuple[str, str]]


class HoldingWriter(Writer):
    """Writes nothing. `replayed` are the contracts whose history was asked for."""

    def __init__(self, connection: Connection, today: date) -> None:
        super().__init__(connection, today)
        self._outcomes: dict[str, list[tuple[Outcome, Sequence[OutboxLetter]]]] = defaultdict(list)
        self.replayed: set[str] = set()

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

    def held(self) -> HeldRows:
        contracts = {id: (replace(e, half_hours={}), columns) for id, (e, columns) in self._contracts.items()}
        appended = {table.name: rows for table, rows in self._appended.items()}
        return HeldRows(
            contracts, self._dues, appended, self._topics, self._dropped, self._opened, self._closed
        )


class ReleasingWriter(Writer):
    def write(self, held: HeldRows, *, without: Collection[str]) -> None:
        """Write the rows, but for those of some contracts."""
        self._contracts = {id: row for id, row in held.contracts.items() if id not in without}
        self._dues = {id: rows for id, rows in held.dues.items() if id not in without}
        for name, rows in held.appended.items():
            self._appended[t.METADATA.tables[name]] = [row for row in rows if row["contract"] not in without]
        effects = zip(held.appended.get(t.effects.name, ()), held.topics, strict=True)
        self._topics = [topic for row, topic in effects if row["contract"] not in without]
        self._dropped = [row for row in held.dropped if row["of"] not in without]
        self._opened = {key: row for key, row in held.opened.items() if key[0] not in without}
        self._closed = {key for key in held.closed if key[0] not in without}
        self.flush()
