"""The scenario file: what happens to one contract, and what is expected of it."""

import csv
import datetime
import io
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple

from pydantic import Field, ValidationError

from lifecycle.basics.errors import InputError, KeyPath, Problem, problems_in
from lifecycle.basics.fields import Day, Model, Text
from lifecycle.basics.toml import read_text
from lifecycle.basics.yaml_files import Document, read_yaml
from lifecycle.contract.core.effects import CautionCode, ChargeKind, NoticeKind, RefusalCode, State
from lifecycle.contract.events import FACT_TYPES, BaseFact, parse_fact
from lifecycle.office.setup.deployment import Deployment
from lifecycle.terms.market import MarketInput, jepx_figures
from lifecycle.terms.pack import Pack
from lifecycle.terms.rule import SettingValue
from lifecycle.terms.rulebook import parse_settings

MAX_EVENTS = 2_000
MAX_JEPX_BYTES = 20_000_000
DateName = Literal[
    "formed", "cooling_off_end", "supply_start", "plan_start", "minimum_term_end", "term_end",
    "discount_term_end", "last_supply_day",
]  # fmt: skip
EventType = Literal[*FACT_TYPES]  # type: ignore[valid-type]


class ExpectedBill(Model):
    start: Day | None = Field(default=None, alias="from")
    end: Day | None = Field(default=None, alias="to")
    kwh: int | None = None
    yen: int | None = None


class ExpectedInvoice(Model):
    date: Day | None = None
    due: Day | None = None
    yen: int | None = None


class ExpectedNotice(Model):
    date: Day | None = None
    kind: NoticeKind | None = None


class ExpectedWarning(Model):
    date: Day | None = None
    code: CautionCode | None = None


class ExpectedRefusal(Model):
    date: Day | None = None
    type: EventType | None = None
    code: RefusalCode | None = None
    message: str | None = None
    earliest: Day | None = None


class ExpectedTask(Model):
    date: Day | None = None
    code: str | None = None
    urgent: bool | None = None


class Expect(Model):
    state: State | None = None
    plan: str | None = None
    dates: dict[DateName, Day | None] = {}
    charges: dict[ChargeKind, int] = {}
    bills: tuple[ExpectedBill, ...] = ()
    invoices: tuple[ExpectedInvoice, ...] = ()
    notices: tuple[ExpectedNotice, ...] = ()
    notice_counts: dict[NoticeKind, int] = {}
    warnings: tuple[ExpectedWarning, ...] = ()
    refused: tuple[ExpectedRefusal, ...] = ()
    tasks: tuple[ExpectedTask, ...] = ()
    task_counts: dict[str, int] = {}
    balance: int | None = None


class _Market(MarketInput):
    jepx_csv: Text | None = None


class _Entered(Model):
    recorded: Day | None = None


class Written(Model):
    name: Text | None = None
    pack: Text
    settings: dict[str, Any] = {}
    market: _Market = _Market()
    events: list[dict[str, Any]] = Field(max_length=MAX_EVENTS)
    until: Day | None = None
    expect: Expect | None = None
    # People are not part of a result, so these two are accepted and play no part in it.
    customer: Any = None
    issuer: Any = None


class Event(NamedTuple):
    entered: datetime.date
    fact: BaseFact


@dataclass(frozen=True)
class Scenario:
    name: str
    file: str
    line: int
    pack: Pack
    pack_is_a_path: bool
    settings: dict[str, SettingValue]
    figures: dict[str, str]
    events: list[Event]  # in the order in which they are entered
    until: datetime.date
    expect: Expect | None

    @property
    def expects_nothing(self) -> bool:
        stated = self.expect.model_dump(exclude_unset=True) if self.expect else {}
        return all(value == {} for value in stated.values())


class ScenarioReader:
    """Reads scenario files, loading each pack and each JEPX file once."""

    def __init__(self, deployment: Deployment | None = None) -> None:
        self.deployment = deployment or Deployment()
        self._packs: dict[str, Pack] = {}
        self._jepx: dict[Path, dict[str, str]] = {}

    def read(self, path: Path) -> list[Scenario]:
        documents = read_yaml(path)
        if not documents:
            raise InputError(Problem("there is no scenario in it", str(path)))
        return [self.scenario(document, path.parent) for document in documents]

    def scenario(self, document: Document, folder: Path) -> Scenario:
        try:
            written = Written.model_validate(document.value)
        except ValidationError as error:
            if not isinstance(document.value, dict):
                raise InputError(
                    Problem("a scenario is a mapping with pack and events", *document.locate([]))
                ) from None
            raise InputError(*problems_in(error, document.locate, within=document.value)) from None
        try:
            pack = self._pack(written.pack, folder)
        except InputError as error:
            raise _placed(error, document, ["pack"]) from None
        try:
            settings = parse_settings(pack, written.settings)
        except InputError as error:
            raise _placed(error, document, []) from None
        events = _events(written, document)
        until = written.until or max((event.entered for event in events), default=None)
        if until is None:
            raise InputError(Problem("there are no events", *document.locate(["events"]), "events"))
        figures = self._jepx_figures(folder / written.market.jepx_csv) if written.market.jepx_csv else {}
        file, line = document.locate([])
        name = written.name or f"scenario at line {line}"
        events = [event for event in events if event.entered <= until]
        by_path = written.pack not in self.deployment.pack_names()
        figures = figures | written.market.figures()
        return Scenario(name, file, line, pack, by_path, settings, figures, events, until, written.expect)

    def _pack(self, name: str, folder: Path) -> Pack:
        if name not in self.deployment.pack_names() and (folder / name).is_dir():
            name = str((folder / name).resolve())
        if name not in self._packs:
            self._packs[name] = self.deployment.load_pack(name)
        return self._packs[name]

    def _jepx_figures(self, path: Path) -> dict[str, str]:
        if path not in self._jepx:
            try:
                rows = list(csv.reader(io.StringIO(read_text(path, max_bytes=MAX_JEPX_BYTES))))
            except csv.Error as error:
                raise InputError(Problem(f"not CSV: {error}", str(path))) from None
            self._jepx[path] = jepx_figures(rows, file=str(path))
        return self._jepx[path]


def _events(written: Written, document: Document) -> list[Event]:
    events, problems = [], []
    for index, fields in enumerate(written.events):
        try:
            events.append(_event(fields))
        except InputError as error:
            problems += _placed(error, document, ["events", index]).problems
    if problems:
        raise InputError(*problems)
    return sorted(events, key=lambda event: event.entered)


def _event(fields: dict[str, Any]) -> Event:
    fact = parse_fact({name: value for name, value in fields.items() if name != "recorded"})
    try:
        entered = _Entered(recorded=fields.get("recorded")).recorded or fact.date
    except ValidationError as error:
        raise InputError(*problems_in(error)) from None
    instead = fact.given("instead") or fact
    if entered < max(fact.date, instead.date):
        raise InputError(Problem("an event cannot be entered before it happens", field="recorded"))
    return Event(entered, fact)


def _placed(error: InputError, document: Document, key: KeyPath) -> InputError:
    """Give each problem that has no file the place of its key in the document."""
    placed = []
    for problem in error.problems:
        full = [*key, *(problem.field.split(".") if problem.field else [])]
        field = ".".join(map(str, full))
        placed.append(problem if problem.file else Problem(problem.cause, *document.locate(full), field))
    return InputError(*placed)
