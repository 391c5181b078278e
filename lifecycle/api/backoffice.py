"""`BackOffice`, the way in for a host's code, the command line and the web."""

import copy
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from pydantic import ValidationError

from lifecycle.api.agenda import Agenda
from lifecycle.api.bills import Bills
from lifecycle.api.contracts import BaseFact, Comparison, Explanation, compare, explain, parse_fact
from lifecycle.api.customers import Customers
from lifecycle.api.figures import Figures
from lifecycle.api.imports import Imports
from lifecycle.api.months import Months
from lifecycle.api.packs import Packs
from lifecycle.api.records import Records
from lifecycle.api.suspense import Suspense
from lifecycle.api.upkeep import Upkeep
from lifecycle.basics.errors import InputError, Problem, problems_in
from lifecycle.basics.grid import AREAS
from lifecycle.basics.messages import Message
from lifecycle.billing.benchmark import REGULATED
from lifecycle.contract.engine import events_taken
from lifecycle.contract.events.charging.usage import Usage
from lifecycle.contract.events.joining.apply import Apply
from lifecycle.contract.reports import estimating, own_page
from lifecycle.exchange import exporting
from lifecycle.exchange.bank.debit_requests import request_file
from lifecycle.letters.transports import Transport
from lifecycle.office.banking import debits
from lifecycle.office.book import Book, FileCache
from lifecycle.office.clock import Clock, system_clock
from lifecycle.office.entering import erasing, previews, recording
from lifecycle.office.entering.recording import Recorded, Submission
from lifecycle.office.mailing import delivery, printing
from lifecycle.office.moving import shadow
from lifecycle.office.processes import Crew
from lifecycle.office.reports import invoices, verifying, views
from lifecycle.office.reports.health import Health, health
from lifecycle.office.running import daily, forecasting
from lifecycle.office.setup import figures, upgrading
from lifecycle.office.setup.deployment import Deployment
from lifecycle.office.setup.sweeping import changing_rules
from lifecycle.store import effects, journal
from lifecycle.store.customers import ContractSummary, search
from lifecycle.store.database import begin, guard_savepoints, migrate, open_engine, url_for_others
from lifecycle.store.sql import Connection, Engine, Session
from lifecycle.terms.market import MarketInput
from lifecycle.terms.price_sheets import OfferedPlan, PlansOn

if TYPE_CHECKING:
    from lifecycle.api.moving import CutOverReport, Reconciliation
    from lifecycle.exchange.job import ImportReport
    from lifecycle.office.running.worker import Worker

MAX_KEY_LENGTH = recording.MAX_KEY_LENGTH
Event = Mapping[str, Any] | BaseFact


class BackOffice:
    """One book of contracts. Each call is a transaction of its own, unless made through `within`.

    `database` is a SQLAlchemy URL or a host's own engine. Its tables are set up or migrated on opening.
    With no `deployment`, it works by the one that the book remembers.
    An instance keeps nothing but caches, and threads may share it.
    """

    def __init__(
        self, database: str | Engine, *, deployment: Deployment | None = None, clock: Clock = system_clock
    ) -> None:
        self._own_engine = open_engine(database) if isinstance(database, str) else None
        engine = self._own_engine or database
        assert isinstance(engine, Engine)
        guard_savepoints(engine)
        migrate(engine)
        self.clock = clock
        url = url_for_others(engine) if self._own_engine else None
        files = FileCache(deployment or Deployment())
        self.book = Book(engine, files, clock, url, Crew(preload=__name__))  # not public API
        self.book.open()
        figures.adopt_file_settings(self.book)

    def within(self, transaction: Connection | Session) -> Self:
        """The same office inside a host's transaction. Nothing is committed until the host commits."""
        joined = copy.copy(self)
        connection = transaction.connection() if isinstance(transaction, Session) else transaction
        joined.book, joined._own_engine = replace(self.book, bind=connection), None
        return joined

    @contextmanager
    def reading(self) -> Iterator[Self]:
        """The same office for several reads, which all see the book as it stood at one moment."""
        with begin(self.book.bind, write=False) as connection:
            yield self.within(connection)

    def close(self) -> None:
        """End any helper processes, and close the connections unless the engine is the host's."""
        self.book.crew.dismiss()
        if self._own_engine:
            self._own_engine.dispose()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    @property
    def agenda(self) -> Agenda:
        return Agenda(self.book)

    @property
    def bills(self) -> Bills:
        return Bills(self.book)

    @property
    def figures(self) -> Figures:
        return Figures(self.book)

    @property
    def imports(self) -> Imports:
        return Imports(self.book)

    @property
    def customers(self) -> Customers:
        return Customers(self.book)

    @property
    def months(self) -> Months:
        return Months(self.book)

    @property
    def packs(self) -> Packs:
        return Packs(self.book)

    @property
    def records(self) -> Records:
        return Records(self.book)

    @property
    def suspense(self) -> Suspense:
        return Suspense(self.book)

    @property
    def upkeep(self) -> Upkeep:
        return Upkeep(self.book)

    @property
    def deployment(self) -> Deployment:
        return self.book.deployment

    def is_sandbox(self) -> bool:
        with self.book.transaction(write=False) as transaction:
            return transaction.is_sandbox

    def today(self) -> date:
        """The date in Japan, or a sandbox's own."""
        with self.book.transaction(write=False) as transaction:
            return transaction.today

    def plans(self, pack: str, *, area: str | None = None) -> list[OfferedPlan]:
        """The plans that can be applied for today, in that area or in any, with their prices."""
        if area is not None and area not in AREAS:
            cause = Message("unknown_area", area=str(area)[:40], areas=", ".join(AREAS))
            raise InputError(Problem(cause, field="area"))
        with self.book.transaction(write=False) as transaction:
            return PlansOn(transaction.rules(pack), transaction.today).offered(area)

    def estimate(
        self, pack: str, contract: Mapping[str, Any] | Apply, usage: Mapping[str, Any] | Usage
    ) -> estimating.Estimate:
        """One bill, from fields of `apply` and of `usage`. The plan, its size and the kWh are enough."""
        with self.book.transaction(write=False) as transaction:
            rules, today = transaction.rules(pack), transaction.today
        return estimating.estimate(contract, usage, rules=rules, today=today)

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

    def preview(self, contract: str, event: Event, *, pack: str | None = None) -> previews.Preview:
        """A quote for a person to confirm, with its notices, its later fees and a `seal`."""
        with self.book.transaction(write=False) as transaction:
            return previews.preview(transaction, Submission(contract, parse_fact(event), pack=pack))

    def confirm(
        self,
        contract: str,
        event: Event,
        *,
        seal: str,
        key: str | None = None,
        pack: str | None = None,
        by: str | None = None,
    ) -> Recorded:
        """Record the fact if it still does what its preview showed, or raise `QuoteChanged`."""
        return previews.confirm(self.book, Submission(contract, parse_fact(event), key, pack, by), seal=seal)

    def contract(self, contract: str) -> views.ContractView:
        with self.book.transaction(write=False) as transaction:
            return views.contract(transaction, contract)

    def invoices(self, contract: str) -> list[invoices.InvoiceView]:
        """The oldest first, each with what is still to pay."""
        with self.book.transaction(write=False) as transaction:
            return invoices.of_contract(transaction, contract)

    def invoice_pdf(self, reference: str) -> bytes:
        """The invoice as it went out, or as it would go if it still waits. It needs the [pdf] extra."""
        with self.book.transaction(write=False) as transaction:
            return invoices.pdf(transaction, reference)

    def events_taken(self, contract: str) -> list[str]:
        """The types of event that the contract takes today."""
        with self.book.transaction(write=False) as transaction:
            stored = views.find(transaction, contract)
            return events_taken(
                stored.contract, rules=transaction.rules(stored.pack), today=transaction.today
            )

    def search(
        self, words: str = "", *, state: str | None = None, after: str = "", limit: int = 50
    ) -> list[ContractSummary]:
        """Contracts in order of id, from the one `after`."""
        with self.book.transaction(write=False) as transaction:
            return search(transaction.connection, words, state=state, after=after, limit=limit)

    def explain(self, contract: str, topic: str | None = None) -> list[Explanation]:
        """The reason for each amount and date, or for those of one kind or name."""
        return explain(self.contract(contract).effects, topic)

    def compare(self, contract: str, *, periods: int = 12) -> Comparison:
        """Price the usage of the last bills under each plan open to the customer, and the regulated one."""
        with self.book.transaction(write=False) as transaction:
            stored = views.find(transaction, contract)
            past, rules = journal.history(transaction.connection, contract), transaction.rules(stored.pack)
            regulated, today = transaction.rules(REGULATED).pack, transaction.today
        return compare(stored.contract, past, rules=rules, today=today, periods=periods, regulated=regulated)

    def usage(self, contract: str) -> list[own_page.MonthOfUse]:
        """The kWh and yen of each billed period, the oldest first."""
        with self.book.transaction(write=False) as transaction:
            stored, past = (
                views.find(transaction, contract),
                journal.history(transaction.connection, contract),
            )
            return own_page.months_of_use(stored.contract, past, transaction.rules(stored.pack))

    def half_hours(self, contract: str, *, first: date, last: date) -> list[own_page.DayOfUse]:
        """The days that have half-hourly usage, billed or not, for up to a year."""
        with self.book.transaction(write=False) as transaction:
            views.find(transaction, contract)
            return own_page.days_of_use(journal.history(transaction.connection, contract), first, last)

    def leaving_cost(
        self, contract: str, last_day: date, *, reason: str | None = None
    ) -> own_page.LeavingCost:
        """The fees if the customer gave notice today. `reason` is as in `cancel`. Nothing is stored."""
        with self.book.transaction(write=False) as transaction:
            stored, past = (
                views.find(transaction, contract),
                journal.history(transaction.connection, contract),
            )
            rules, today = transaction.rules(stored.pack), transaction.today
        return own_page.leaving_cost(stored.contract, past, last_day, reason, rules=rules, today=today)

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

    def dry_run(self, *, today: date | None = None) -> forecasting.Forecast:
        """What the run would bill or correct, now or on a later day. Nothing is stored."""
        return forecasting.dry_run(self.book, today)

    def run_batch(self, *, size: int = daily.BATCH_SIZE) -> daily.RunReport:
        """One transaction of the run, for a host's workers. Call it until it works and parks none."""
        return daily.run_batch(self.book, size=size)

    def worker(
        self, *, hour: int = 6, minute: int = 0, deliver: Callable[[], delivery.DeliveryReport] | None = None
    ) -> "Worker":
        """This process's share of the run and of delivery, on PostgreSQL. It needs the [postgres] extra."""
        from lifecycle.office.running.worker import Worker

        return Worker(self.book, deliver, hour, minute)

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

    def import_file(
        self,
        kind: str,
        path: Path | str,
        *,
        check: bool = False,
        skip_bad: bool = False,
        restore: bool = False,
        force: bool = False,
        by: str | None = None,
        on_row: Callable[[dict[str, Any]], None] | None = None,
        on_progress: Callable[[str, float], None] = lambda stage, share: None,
    ) -> "ImportReport":
        """Store all of the file or none of it, unless `skip_bad`. What is wrong with it is in the report."""
        from lifecycle.exchange.importing import import_file  # its readers are slow to import

        return import_file(
            self.book,
            kind,
            Path(path),
            check=check,
            skip_bad=skip_bad,
            restore=restore,
            force=force,
            by=by,
            understood=on_row,
            advance=on_progress,
        )

    def export(
        self, kind: str, *, first: date | None = None, last: date | None = None, japanese: bool = False
    ) -> Iterator[bytes]:
        """A CSV file, in pieces. A request that cannot be met raises here, before the first piece."""
        return exporting.export(self.book, kind, first=first, last=last, japanese=japanese)

    def request_debits(
        self, day: date, *, due_by: date | None = None, retry: bool = False
    ) -> Iterator[bytes]:
        """Record a request to collect on `day` what is due by then, or by `due_by`, and give its file."""
        return request_file(self.book, day=day, due_by=due_by or day, retry=retry)

    def withdraw_debit_request(self, day: date) -> None:
        """Forget a request that the bank never got."""
        with self.book.transaction(write=True, alone=True) as transaction:
            debits.withdraw(transaction, day)

    def start_shadow(self) -> None:
        """Make an empty book a shadow, from which nothing can be sent, debited or filed."""
        shadow.start(self.book)

    def is_shadow(self) -> bool:
        with self.book.transaction(write=False) as transaction:
            return transaction.is_shadow

    def reconcile(self, path: Path | str) -> "Reconciliation":
        """Compare a file of another system's bills with ours. Nothing is stored."""
        from lifecycle.exchange.retailer.old_system import reconcile

        return reconcile(self.book, Path(path))

    def cut_over(self, path: Path | str, *, check: bool = False, by: str | None = None) -> "CutOverReport":
        """Make a shadow book live, for good, from a file of the old system's last balances."""
        from lifecycle.exchange.retailer.old_system import cut_over

        return cut_over(self.book, Path(path), check=check, by=by)

    def enter_market(self, market: Mapping[str, Any], *, force: bool = False) -> int:
        """Store market figures, written as in a scenario's `market`. Returns how many were new or changed.

        One that is hard to believe raises `FigureInDoubt`, until `force`.
        """
        try:
            entered = MarketInput.model_validate(market).figures()
        except ValidationError as error:
            raise InputError(*problems_in(error, within=dict(market))) from None
        with changing_rules(self.book) as transaction:
            return figures.enter_checked(transaction, entered, force=force)

    def set_setting(self, pack: str, name: str, value: object, *, since: date | None = None) -> date:
        """Change a setting, by default from tomorrow. A day in the past brings corrections."""
        with changing_rules(self.book) as transaction:
            return figures.set_setting(transaction, pack, name, value, since)

    def verify(self) -> verifying.VerifyReport:
        return verifying.verify(self.book)

    def upgrade(self, *, apply: bool = False, since: date | None = None) -> upgrading.UpgradeReport:
        """Where this release would work an earlier one's contracts differently. `apply` posts that.

        Bills dated before `since` stay as they were issued.
        """
        return upgrading.upgrade(self.book, apply=apply, since=since)

    def health(self, *, expect_contracts: bool = False) -> Health:
        """The last run, the age of the outbox, the parked contracts, and which of them need attention."""
        with self.book.transaction(write=False) as transaction:
            return health(transaction, expect_contracts=expect_contracts)

    def erase(self, contract: str) -> erasing.Erased:
        """Erase a finished contract's personal data, for good, and say which invoice copies are kept."""
        return erasing.erase(self.book, contract)
