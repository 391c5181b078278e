"""The shapes of the API's requests and answers. Effects are mirrored from the engine's own types."""

import dataclasses
import datetime
from collections.abc import Mapping
from functools import cache, reduce
from operator import or_
from types import UnionType
from typing import (
    TYPE_CHECKING,
    Annotated,
    Any,
    Generic,
    Literal,
    TypeVar,
    Union,
    get_args,
    get_origin,
    get_type_hints,
)

import msgspec
from pydantic import BaseModel, ConfigDict, Field, PlainValidator, create_model

from lifecycle import results
from lifecycle.api import contracts
from lifecycle.api.contracts import Customer, State
from lifecycle.basics.fields import Day, Model, Text

MAX_PAGE = 500
Item = TypeVar("Item")
Cursor = TypeVar("Cursor")


class Answer(BaseModel):
    model_config = ConfigDict(validate_default=True, json_schema_serialization_defaults_required=True)


def plain(value: object) -> Any:
    """Records and dataclasses as the dicts from which an answer is read."""
    return msgspec.to_builtins(value, enc_hook=lambda each: each.model_dump(mode="json", by_alias=True))


@cache
def _mirror_of_record(record: type[msgspec.Struct]) -> type[BaseModel]:
    config, fields = record.__struct_config__, dict[str, Any]()
    if config.tag_field:
        fields[config.tag_field] = (Literal[config.tag], ...)
    for field in msgspec.structs.fields(record):
        default = field.default if field.default_factory is msgspec.NODEFAULT else field.default_factory()
        fields[field.name] = (mirror(field.type), ... if field.required else plain(default))
    name = f"{record.__name__}Effect" if config.tag_field else record.__name__
    return create_model(name, __base__=Answer, __doc__=record.__doc__, **fields)


@cache
def _mirror_of_dataclass(result: type) -> type[BaseModel]:
    hints = get_type_hints(result)
    fields: dict[str, Any] = {
        each.name: (mirror(hints[each.name]), ...) for each in dataclasses.fields(result)
    }
    return create_model(result.__name__, __base__=Answer, __doc__=result.__doc__, **fields)


def mirror(annotation: Any) -> Any:
    """The same type with pydantic models for msgspec's, which OpenAPI cannot see into."""
    origin, parts = get_origin(annotation), map(mirror, get_args(annotation))
    if origin in (Union, UnionType):
        return reduce(or_, parts)
    if origin in (tuple, list, dict, Mapping):
        return origin[tuple(parts)]
    if isinstance(annotation, type) and dataclasses.is_dataclass(annotation):
        return _mirror_of_dataclass(annotation)
    is_record = isinstance(annotation, type) and issubclass(annotation, msgspec.Struct)
    return _mirror_of_record(annotation) if is_record else annotation


if TYPE_CHECKING:
    Effect = Any
    Line = Any
    Event = Any
    Forecast = Any
else:
    Effect = Annotated[mirror(contracts.Effect), Field(discriminator="effect")]
    Line = mirror(contracts.Line)
    Forecast = mirror(results.Forecast)
    # The office validates it, so that its errors read the same here as everywhere.
    Event = Annotated[Any, PlainValidator(lambda sent: sent, json_schema_input_type=contracts.Fact)]


class Page(Answer, Generic[Item, Cursor]):
    """Pass `next` as `after` for the following page. It is null on the last."""

    items: list[Item]
    next: Cursor | None


class Dates(Answer):
    formed: datetime.date | None
    cooling_off_end: datetime.date | None
    supply_start: datetime.date | None
    plan_start: datetime.date | None
    minimum_term_end: datetime.date | None
    term_end: datetime.date | None
    discount_term_end: datetime.date | None
    last_supply_day: datetime.date | None


class _ContractBase(Answer):
    id: str
    pack: str
    state: State
    plan: str
    supply_point: str | None
    customer: Customer
    balance: int


class ContractSummary(_ContractBase):
    last_supply_day: datetime.date | None


class Contract(_ContractBase):
    """As of the last fact or run. `balance` is charges less payments, in yen."""

    dates: Dates
    next_due: datetime.date | None = Field(
        description="The next day on which the daily run has work for it. It is no payment's due date"
    )
    customer_id: str | None


class ContractPage(Page[ContractSummary, str]):
    pass


class CustomerContracts(Answer):
    """`contracts` are those that were asked for, of `count`."""

    id: str
    customer: Customer
    count: int
    contracts: list[ContractSummary]


class Recorded(Answer):
    """What a fact did, or for a quote would do. `repeated` says that its key had been used before.

    A quote for usage has the `bills` that the run would make: each one's entry, or the task that holds it.
    """

    contract: str
    number: int
    state: State
    dates: Dates
    balance: int
    effects: list[Effect]
    repeated: bool
    bills: list[Effect]


class EnteredEvent(Answer):
    """The event as it is journalled, which is without personal data."""

    number: int
    entered: datetime.date
    by: str | None
    note: str | None
    voided_by: int | None
    event: contracts.Fact


class EventPage(Page[EnteredEvent, int]):
    pass


class Explanation(Answer):
    date: datetime.date
    topic: str
    title: str
    source: str
    working: str
    yen: int | None
    lines: list[Line]


class ExplanationPage(Page[Explanation, int]):
    pass


class Task(Answer):
    id: int
    contract: str | None
    code: str
    text: str
    source: str
    urgent: bool
    opened: datetime.date


class TaskPage(Page[Task, int]):
    pass


class FeedItem(Answer):
    cursor: int
    contract: str
    posted: datetime.date
    effect: Effect


class Feed(Answer):
    """The feed has no last page: keep `next`, and ask again with it as `after`."""

    items: list[FeedItem]
    next: int


class FileProblem(Answer):
    file: str | None
    line: int | None
    field: str | None
    cause: str
    code: str | None


class Imported(Answer):
    """Unless `stored`, the book is as it was. `id` is the one to undo it by. A check has a `forecast`."""

    id: int | None
    stored: bool
    new: int
    repeated: int
    in_suspense: int
    failed_debits: int
    errors: list[FileProblem]
    notes: list[FileProblem]
    forecast: Forecast | None


class DebitRequest(Answer):
    day: datetime.date
    answered: bool


class Request(Model):
    model_config = ConfigDict(defer_build=False)


class Search(Request):
    """`words` is an id, a supply point, or part of a name, kana, phone number or address."""

    words: Text
    state: State | None = None
    after: Text = ""
    limit: int = Field(default=100, ge=1, le=MAX_PAGE)


class ToEstimate(Request):
    """Fields of the events `apply` and `usage`. The plan, its size and the kWh are enough."""

    contract: dict[str, Any] = Field(examples=[{"plan": "standard", "amperes": 30}])
    usage: dict[str, Any] = Field(examples=[{"kwh": 300}])


class Run(Request):
    """Only a sandbox book takes `today`."""

    today: Day | None = None
