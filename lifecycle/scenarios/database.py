"""A stage that is the real service: a database, the daily run, the templates and delivery."""

from datetime import date, datetime, time

from lifecycle.api.backoffice import BackOffice
from lifecycle.basics.errors import NotFoundError
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.journal import History
from lifecycle.contract.core.state import Contract
from lifecycle.contract.events import BaseFact
from lifecycle.contract.events.opening import Opening
from lifecycle.letters.transports import Letter
from lifecycle.office.clock import JAPAN
from lifecycle.office.reports import views
from lifecycle.office.setup import figures
from lifecycle.office.setup.deployment import Deployment
from lifecycle.scenarios.format import Scenario
from lifecycle.scenarios.playing import InMemory, Played, play, rulebook_of
from lifecycle.store.sql import Engine

CONTRACT = "scenario"
_CUSTOMER = Customer(name="見本 太郎", address="架空県見本市1-2-3", email="mihon@example.com")


class _Postbox:
    def send(self, letter: Letter) -> None:
        """Takes every letter, since a scenario's notices never wait in the outbox."""


class InDatabase:
    def __init__(self, scenario: Scenario, database: str | Engine, deployment: Deployment) -> None:
        self._today, self._pack, self._opened = scenario.until, scenario.pack.name, False
        self._before_opening = InMemory(rulebook_of(scenario))
        elsewhere = {self._pack: scenario.pack.folder} if scenario.pack_is_a_path else {}
        own = {"settings": {self._pack: scenario.settings}, "packs": deployment.packs | elsewhere}
        # A scenario's days leap ahead, its letters go to nobody, and it has no staff to release a bill.
        off = dict.fromkeys(("clock", "own_issuer", "recipient_name", "review_bills"), False)
        deployment = deployment.model_copy(
            update={"safeguards": deployment.safeguards.model_copy(update=off)}
        )
        self.office = BackOffice(database, deployment=deployment.model_copy(update=own), clock=self._now)
        with self.office.book.transaction(write=True, alone=True) as transaction:
            figures.enter_figures(transaction, scenario.figures)

    def _now(self) -> datetime:
        return datetime.combine(self._today, time(12), JAPAN)

    def record(self, fact: BaseFact, today: date) -> None:
        self._today = today
        try:
            self.office.record(CONTRACT, _reachable(fact), pack=self._pack)
        except NotFoundError:
            self._before_opening.record(fact, today)  # the service knows no such contract; the terms refuse
        else:
            self._opened = True
            self._deliver()

    def run(self, today: date) -> None:
        self._today = today
        if self.office.run().parked:
            raise RuntimeError(self.office.tasks(code="parked")[0].text)
        self._deliver()

    def _deliver(self) -> None:
        self.office.deliver(email=_Postbox(), post=_Postbox())

    def next_due(self) -> date | None:
        with self.office.book.transaction(write=False) as transaction:
            return views.find(transaction, CONTRACT).next_due if self._opened else None

    def ending(self) -> tuple[Contract, History]:
        if not self._opened:
            return self._before_opening.ending()
        view = self.office.contract(CONTRACT)
        return view.snapshot, History(view.journal, view.effects)


def _reachable(fact: BaseFact) -> BaseFact:
    """A scenario's customer is nobody, but a letter needs an address to go out by the channel asked for."""
    if instead := fact.given("instead"):
        return fact.model_copy(update={"instead": _reachable(instead)})
    has_customer = isinstance(fact, Opening) or getattr(fact, "customer", None)
    return fact.model_copy(update={"customer": _CUSTOMER}) if has_customer else fact


def play_in_database(
    scenario: Scenario, *, database: str | Engine = "sqlite://", deployment: Deployment | None = None
) -> Played:
    """`database` must hold no book yet."""
    stage = InDatabase(scenario, database, deployment or Deployment())
    with stage.office:
        return play(scenario, stage=stage)
