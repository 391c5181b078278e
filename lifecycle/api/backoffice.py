"""`BackOffice`, the way in for a host's code, the command line and the web."""

import copy
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from typing import Any, Self

from pydantic import ValidationError

from lifecycle.basics.errors import InputError, problems_in
from lifecycle.contract.core.facts import BaseFact, parse_fact
from lifecycle.contract.reports.explaining import Explanation, explain
from lifecycle.letters.transports import Transport
from lifecycle.office.book import Book, FileCache
from lifecycle.office.clock import Clock, system_clock
from lifecycle.office.entering import erasing, recording
from lifecycle.office.entering.recording import Recorded, Submission
from lifecycle.office.mailing import delivery, printing
from lifecycle.office.reports import verifying, views
from lifecycle.office.reports.health import Health, health
from lifecycle.office.running import daily
from lifecycle.office.setup import figures
from lifecycle.office.setup.deployment import Deployment
from lifecycle.store import customers, effects
from lifecycle.store.database import migrate, open_engine
from lifecycle.store.sql import Connection, Engine, Session
from lifecycle.terms.market import MarketInput

Event = Mapping[str, Any] | BaseFact


class BackOffice:
    """One book of contracts. Each call is a transaction of its own, unless made through `within`.

    `database` is a SQLAlchemy URL or a host's own engine. Its tables are set up or migrated on opening.
    An instance keeps nothing but caches, and threads may share it.
    """

    def __init__(
        self, database: str | Engine, *, deployment: Deployment | None = None, clock: Clock = system_clock
    ) -> None:
        self._own_engine = open_engine(database) if isinstance(database, str) else None
        engine = self._own_engine or database
        assert isinstance(engine, Engine)
        migrate(engine)
        self.book = Book(engine, FileCache(deployment or Deployment()), clock)  # not public API
        figures.adopt_file_settings(self.book)

    def within(self, transaction: Connection | Session) -> Self:
        """The same office inside a host's transaction. Nothing is committed until the host commits."""
        joined = copy.copy(self)
        connection = transaction.connection() if isinstance(transaction, Session) else transaction
        joined.book, joined._own_engine = replace(self.book, bind=connection), None
        return joined

    def close(self) -> None:
        """Close the connections, unless the engine is the host's."""
        if self._own_engine:
            self._own_engine.dispose()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def today(self) -> date:
        """The date in Japan, or a sandbox's own."""
        with self.book.transaction(write=False) as transaction:
            return transaction.today

    def record(
        self,
        contract: str,
        event: Event,
        *,
        key: str | None = None,
        pack: str | None = None,
        by: str | None = None,
    ) -> Recorded:
        """Record a fact, or raise `Refusal`. `apply` and `adopt` open a contract, and name its `pack`.

        Sending the same event under the same `key` again changes nothing and gives the same effects.
        """
        return recording.commit(self.book, Submission(contract, parse_fact(event), key, pack, by))

    def quote(self, contract: str, event: Event, *, pack: str | None = None) -> Recorded:
        """What `record` would do now. Nothing is stored."""
        with self.book.transaction(write=False) as transaction:
            return recording.record(
                transaction, Submission(contract, parse_fact(event), pack=pack), keep=False
            )

    def contract(self, contract: str) -> views.ContractView:
        with self.book.transaction(write=False) as transaction:
            return views.contract(transaction, contract)

    def search(
        self, words: str = "", *, state: str | None = None, after: str = "", limit: int = 50
    ) -> list[customers.ContractSummary]:
        """Contracts in order of id, from the one `after`."""
        with self.book.transaction(write=False) as transaction:
            return customers.search(transaction.connection, words, state=state, after=after, limit=limit)

    def explain(self, contract: str, topic: str | None = None) -> list[Explanation]:
        """The reason for each amount and date, or for those of one kind or name."""
        return explain(self.contract(contract).effects, topic)

    def tasks(
        self,
        *,
        contract: str | None = None,
        code: str | None = None,
        offset: int = 0,
        limit: int | None = None,
    ) -> list[views.OpenTask]:
        """What waits for an operator, the urgent first."""
        with self.book.transaction(write=False) as transaction:
            return views.tasks(transaction, contract=contract, code=code, offset=offset, limit=limit)

    def close_task(self, task: int, *, by: str | None = None) -> None:
        with self.book.transaction(write=True) as transaction:
            views.close_task(transaction, task, by=by)

    def feed(self, *, after: int = 0, limit: int = 100) -> list[effects.FeedItem]:
        """Every effect in the book, once each, in order. Pass the last `cursor` seen as `after`."""
        with self.book.transaction(write=False) as transaction:
            settled = effects.settled_cursor(transaction.connection)
        # A second transaction, since the first cannot see what the writers that it waited for committed.
        with self.book.transaction(write=False) as transaction:
            return effects.feed(transaction.connection, after=after, through=settled, limit=limit)

    def run(self, *, today: date | None = None) -> daily.RunReport:
        """The daily run, catching up on any days missed. Only a sandbox takes `today`."""
        return daily.run(self.book, today)

    def run_batch(self, *, size: int = daily.BATCH_SIZE) -> daily.RunReport:
        """One transaction of the run, for a host's workers. Call it until it works and parks none."""
        return daily.run_batch(self.book, size=size)

    def deliver(
        self, *, email: Transport | None = None, post: Transport | None = None, retry_now: bool = False
    ) -> delivery.DeliveryReport:
        """Send what waits in the outbox. What a transport takes counts as dispatched today."""
        return delivery.deliver(self.book, email=email, post=post, retry_now=retry_now)

    def print_letters(self, *, posting_day: date | None = None, duplex: bool = False) -> Iterator[bytes]:
        """PDFs of the letters that wait for the post. They count as dispatched on `confirm_posting`."""
        return printing.print_letters(self.book, posting_day, duplex=duplex)

    def confirm_posting(self, *, printed_for: date | None = None, posted_on: date | None = None) -> int:
        return printing.confirm_posting(self.book, printed_for=printed_for, posted_on=posted_on)

    def enter_market(self, market: Mapping[str, Any]) -> int:
        """Store market figures, written as in a scenario's `market`. Returns how many were new or changed."""
        try:
            entered = MarketInput.model_validate(market).figures()
        except ValidationError as error:
            raise InputError(*problems_in(error, within=dict(market))) from None
        with self.book.transaction(write=True, alone=True) as transaction:
            return figures.enter_figures(transaction, entered)

    def set_setting(self, pack: str, name: str, value: object, *, since: date | None = None) -> date:
        """Change a setting, by default from tomorrow. A day in the past brings corrections."""
        with self.book.transaction(write=True, alone=True) as transaction:
            return figures.set_setting(transaction, pack, name, value, since)

    def verify(self) -> verifying.VerifyReport:
        return verifying.verify(self.book)

    def health(self) -> Health:
        """The last run, the age of the outbox, the parked contracts, and which of them need attention."""
        with self.book.transaction(write=False) as transaction:
            return health(transaction)

    def erase(self, contract: str) -> None:
        """Erase a finished contract's personal data, for good."""
        with self.book.transaction(write=True) as transaction:
            erasing.erase(transaction, contract)
