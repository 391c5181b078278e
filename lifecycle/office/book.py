"""The book: a database with its deployment and clock, and the transactions in which it is worked on."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from functools import cached_property, wraps
from typing import Concatenate, ParamSpec, TypeVar

from lifecycle.basics.errors import ConflictError
from lifecycle.basics.messages import Message
from lifecycle.letters.rendering import Renderer
from lifecycle.office.clock import Clock, is_far_ahead, japanese_date
from lifecycle.office.processes import Crew
from lifecycle.office.setup.deployment import Deployment
from lifecycle.office.setup.remembering import Choice, choose
from lifecycle.office.setup.rulebooks import Rulebooks
from lifecycle.store import book as book_row
from lifecycle.store import contracts, months
from lifecycle.store.database import begin, file_of, is_deadlock
from lifecycle.store.sql import Connection, DatabaseError, Engine, IntegrityError
from lifecycle.store.writer import Writer
from lifecycle.terms.rulebook import Rulebook

DEADLOCK_RETRIES = 3
P = ParamSpec("P")
T = TypeVar("T")


class RollBack(Exception):
    """Raised inside a transaction and suppressed outside it, by work that was only being tried."""


class FileCache:
    """What is read from files and cached: the deployment, its packs and its templates."""

    def __init__(self, deployment: Deployment) -> None:
        self.given = deployment
        self.choice = Choice(deployment)
        self.rulebooks: Rulebooks | None = None
        self._chosen_by: str | None = ""  # what the book remembered at the time
        self._was_remembered = False

    @property
    def deployment(self) -> Deployment:
        return self.choice.deployment

    @cached_property
    def renderer(self) -> Renderer:
        own = self.deployment.own
        return Renderer(own_notices=own("notices"), own_templates=own("templates"))

    def follow(self, remembered: str | None, connection: Connection) -> None:
        """Choose the deployment again if the book's memory has changed, or if its folder was missing."""
        if remembered != self._chosen_by or self.choice.fault:
            before, self.choice = self.deployment, choose(self.given, remembered, file_of(connection))
            self._chosen_by = remembered
            if self.deployment != before:
                self.rulebooks = None
                vars(self).pop("renderer", None)
        self._was_remembered |= remembered is not None and remembered == self.choice.to_remember

    @property
    def to_remember(self) -> str | None:
        """Only once, or a process that has run since before an edit would keep undoing it."""
        return None if self._was_remembered else self.choice.to_remember


@dataclass
class Transaction:
    """One transaction, with one day and one state of the rules throughout."""

    connection: Connection
    cache: FileCache
    rulebooks: Rulebooks
    today: date
    now: datetime  # UTC, with no zone, as it is stored
    identity: str
    is_sandbox: bool
    is_shadow: bool
    writer: Writer
    last_active: date  # the latest day on which the book was written. A sandbox's is today
    is_clock_ahead: bool  # so far that it is refused until confirmed
    _unedited: set[str] = field(default_factory=set)

    @property
    def deployment(self) -> Deployment:
        return self.cache.deployment

    @property
    def basis(self) -> object:
        """What every outcome rests on beside its contract. While it is the same, one can be written later."""
        return self.today, self.rulebooks.revision, months.closed_through(self.connection)

    def rules(self, pack: str) -> Rulebook:
        """The rules as they are on disk now. Good for reading."""
        return self.rulebooks.rulebook(self.connection, pack)

    def rules_to_apply(self, pack: str) -> Rulebook:
        """The same, or `ConflictError` if what the book has already applied of them was edited."""
        if pack not in self._unedited:
            self.rulebooks.require_unedited(self.connection, pack)
            self._unedited.add(pack)
        return self.rules(pack)


@dataclass(frozen=True)
class Book:
    bind: Engine | Connection
    cache: FileCache
    clock: Clock
    url: str | None = field(default=None, repr=False)  # by which another process can open it, if one can
    crew: Crew = field(default_factory=Crew, compare=False)

    @property
    def deployment(self) -> Deployment:
        return self.cache.deployment

    @contextmanager
    def transaction(self, *, write: bool, alone: bool = False, guarded: bool = True) -> Iterator[Transaction]:
        """Writers share the book. One that changes its rules or figures has it `alone`.

        A write by the wrong deployment or under a doubtful clock is refused, unless it is not `guarded`.
        """
        with begin(self.bind, write=write) as connection:
            row = book_row.lock(connection, alone=alone) if write else book_row.read(connection)
            self.cache.follow(row.deployment, connection)
            moment = self.clock()
            today = row.sandbox_today or japanese_date(moment)
            rulebooks = self.cache.rulebooks
            if rulebooks is None or (rulebooks.revision, rulebooks.today) != (row.revision, today):
                same = rulebooks if rulebooks and rulebooks.revision == row.revision else None
                rulebooks = self.cache.rulebooks = Rulebooks(self.deployment, row.revision, today, after=same)
            now = moment.astimezone(UTC).replace(tzinfo=None)
            is_sandbox = row.sandbox_today is not None
            last_active = today if is_sandbox else row.last_active or today
            transaction = Transaction(
                connection=connection,
                cache=self.cache,
                rulebooks=rulebooks,
                today=today,
                now=now,
                identity=row.identity,
                is_sandbox=is_sandbox,
                is_shadow=bool(row.shadow),
                writer=Writer(connection, today),
                last_active=last_active,
                is_clock_ahead=self.deployment.safeguards.clock
                and is_far_ahead(self.clock, today, last_active)
                and contracts.exists(connection),
            )
            if write and guarded:
                _admit_writer(transaction)
                if not is_sandbox and (row.last_active or date.min) < today:
                    book_row.set_last_active(connection, today)
            yield transaction
            transaction.writer.flush()

    def open(self) -> None:
        """Settle the deployment, and have the book remember it. If the book is busy, the next write will."""
        with begin(self.bind, write=False) as connection:
            self.cache.follow(book_row.read(connection).deployment, connection)
        if memory := self.cache.to_remember:
            with suppress(DatabaseError), begin(self.bind, write=True, wait=False) as connection:
                book_row.set_deployment(connection, memory)
                self.cache.follow(book_row.read(connection).deployment, connection)


def _admit_writer(transaction: Transaction) -> None:
    if fault := transaction.cache.choice.fault:
        raise ConflictError(fault)
    if transaction.is_clock_ahead:
        raise ConflictError(Message("clock_ahead", today=transaction.today, last=transaction.last_active))
    if memory := transaction.cache.to_remember:
        book_row.set_deployment(transaction.connection, memory)


def make_sandbox(book: Book, today: date) -> None:
    """Turn an empty book into one whose date moves only when a run is given a later one."""
    with book.transaction(write=True, alone=True) as transaction:
        if contracts.exists(transaction.connection):
            raise ConflictError(Message("sandbox_not_empty"))
        book_row.set_sandbox_today(transaction.connection, today)


def again_after_deadlock(work: Callable[Concatenate[Book, P], T]) -> Callable[Concatenate[Book, P], T]:
    """PostgreSQL ends a deadlock by rolling one side back. Ours tries again, unless it is inside a host's."""

    @wraps(work)
    def retrying(book: Book, /, *args: P.args, **kwargs: P.kwargs) -> T:
        for _ in range(DEADLOCK_RETRIES if isinstance(book.bind, Engine) else 0):
            try:
                return work(book, *args, **kwargs)
            except DatabaseError as error:
                if not is_deadlock(error):
                    raise
        return work(book, *args, **kwargs)

    return retrying


def again_after_lost_race(work: Callable[Concatenate[Book, P], T]) -> Callable[Concatenate[Book, P], T]:
    """Another writer may get in first with a contract id, key or supply point. A second look will see it."""

    @wraps(work)
    def twice(book: Book, /, *args: P.args, **kwargs: P.kwargs) -> T:
        try:
            return work(book, *args, **kwargs)
        except IntegrityError:
            if isinstance(book.bind, Connection):
                raise ConflictError(Message("lost_race")) from None
        return work(book, *args, **kwargs)

    return twice
