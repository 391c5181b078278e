"""The journal: the facts that came in, and the acts that the office took because of them.

An act is what cannot be undone by learning more: an invoice issued, a warning given, supply cut.
Replay repeats acts as they were taken and never decides them again, which is how sent documents
stay as they were when a fact comes late.
"""

import datetime
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import msgspec
from msgspec import Struct

from lifecycle.billing.model import Bill, Doubt, Record
from lifecycle.contract.core.account import Share
from lifecycle.contract.core.effects import Effect
from lifecycle.contract.core.fact import FACT_TYPES, IN_STORE, BaseFact
from lifecycle.terms.offers import TerminationCause
from lifecycle.terms.rulebook import Rulebook


class BaseAct(Struct, frozen=True, omit_defaults=True, gc=False, tag_field="type"):
    date: datetime.date


class Invoiced(BaseAct, frozen=True, tag="invoiced"):
    """`lines` are the yen shown for each ledger key. `period` starts the period billed with it.

    One that `asks` for what a correction showed to be unpaid of a receivable names it, with the yen.
    """

    number: str
    due: datetime.date
    lines: dict[str, int]
    period: datetime.date | None = None
    credit_used: int = 0
    corrects: str | None = None
    asks: tuple[str, int] | None = None
    first_number: str | None = None  # of the draft that never went, and so the id of the receivable


class Redrafted(BaseAct, frozen=True, tag="redrafted"):
    """The document of act number `act` had not gone out. It is dropped, or `instead` takes its place."""

    act: int
    instead: Invoiced | None = None


class SentLate(BaseAct, frozen=True, tag="sent_late"):
    """An invoice went out late. `due` ends a whole period from then, and may become its due date."""

    invoice: str
    due: datetime.date
    moves_due_date: bool = False


class KeptBill(Record, frozen=True):
    """A bill that stays as it was issued for as long as its period is `rated` at these yen, or at none."""

    bill: Bill
    rated: int | None


class Inherited(BaseAct, frozen=True, tag="inherited"):
    """What stays as an earlier release left it: its grants of relief by fact number, and some bills."""

    entries: int
    relief: dict[int, tuple[Share, ...]] = {}
    bills: tuple[KeptBill, ...] = ()


class BillWithdrawn(BaseAct, frozen=True, tag="bill_withdrawn"):
    period: datetime.date


class CorrectionHeld(BaseAct, frozen=True, tag="correction_held"):
    """The bill `stays` as issued, with its `peak`, while it is rated as in the doubt and unreleased."""

    doubt: Doubt
    stays: Bill
    peak: Decimal | None = None


class Reminded(BaseAct, frozen=True, tag="reminded"):
    invoice: str


class RenewalAnnounced(BaseAct, frozen=True, tag="renewal_announced"):
    term_end: datetime.date


class FiguresAnnounced(BaseAct, frozen=True, tag="figures_announced"):
    """Settings change on `since`, each from its `old` value to its `new` one."""

    since: datetime.date
    old: dict[str, str]
    new: dict[str, str]


class NoticeGiven(BaseAct, frozen=True, tag="notice_given"):
    """The retailer set a termination going, on the order of fact number `fact` or by itself."""

    cause: TerminationCause
    wanted: datetime.date | None = None
    grounds: tuple[str, ...] = ()
    large: bool = False
    fact: int | None = None


class NoticeWithdrawn(BaseAct, frozen=True, tag="notice_withdrawn"):
    pass


class SupplyCut(BaseAct, frozen=True, tag="supply_cut"):
    """The termination begun by act number `notice` ran its course."""

    notice: int
    last_day: datetime.date


class Finalised(BaseAct, frozen=True, tag="finalised"):
    pass


class CutOver(BaseAct, frozen=True, tag="cut_over"):
    """A shadow book went live. Another system had billed the days through `billed_through`."""

    billed_through: datetime.date | None = None


Act = (
    Invoiced
    | Redrafted
    | SentLate
    | Inherited
    | BillWithdrawn
    | CorrectionHeld
    | Reminded
    | RenewalAnnounced
    | FiguresAnnounced
    | NoticeGiven
    | NoticeWithdrawn
    | SupplyCut
    | Finalised
    | CutOver
)


class JournalEntry(NamedTuple):
    number: int
    entered: datetime.date
    item: BaseFact | Act

    @property
    def type(self) -> str:
        return self.item.type if isinstance(self.item, BaseFact) else str(self.item.__struct_config__.tag)

    def body(self) -> str:
        if isinstance(self.item, BaseFact):
            # Defaults are written out, so that a later release cannot change what a stored fact meant.
            return self.item.model_dump_json(exclude_none=True, by_alias=True, context=IN_STORE)
        return _ENCODER.encode(self.item).decode()

    @classmethod
    def read(cls, *, number: int, entered: datetime.date, type: str, body: str) -> "JournalEntry":
        fact_type = FACT_TYPES.get(type)
        item = fact_type.model_validate_json(body, context=IN_STORE) if fact_type else _DECODER.decode(body)
        return cls(number, entered, item)


def standing(journal: Sequence[JournalEntry]) -> list[JournalEntry]:
    """The journal without what was voided, bounced or redrafted. A replacement has its original's number."""
    entries = {entry.number: entry for entry in journal}
    for _, entered, item in journal:
        number = item.act if isinstance(item, Redrafted) else getattr(item, "strikes", None)
        if number and hasattr(item, "instead"):
            entries.pop(number, None)
            if item.instead:
                entries[number] = JournalEntry(number, entered, item.instead)
    for _, _, item in list(entries.values()):
        if isinstance(item, BaseFact) and item.strikes and not hasattr(item, "instead"):
            entries.pop(item.strikes, None)
    return sorted(entries.values(), key=lambda entry: entry.number)


def find(entries: Sequence[JournalEntry], reference: str) -> JournalEntry | None:
    """The latest fact with that `ref`, or else with that number, since a `ref` may be all digits."""
    facts = [entry for entry in reversed(entries) if isinstance(entry.item, BaseFact)]
    by_ref = (entry for entry in facts if getattr(entry.item, "ref", None) == reference)
    return next(by_ref, None) or next((entry for entry in facts if str(entry.number) == reference), None)


@dataclass(frozen=True)
class History:
    """All that is stored about a contract besides its snapshot.

    `unsent` are the places among the effects, from 1, of the notices that still wait in the outbox.
    `rules_when_inherited` has the figures and settings as an earlier release left them.
    """

    journal: Sequence[JournalEntry] = ()
    effects: Sequence[Effect] = ()
    unsent: Collection[int] = ()
    rules_when_inherited: Callable[[], Rulebook] | None = None


_ENCODER = msgspec.json.Encoder()
_DECODER: msgspec.json.Decoder[Act] = msgspec.json.Decoder(Act)
