"""The journal: the facts that came in, and the acts that the office took because of them.

An act is what cannot be undone by learning more: an invoice issued, a warning given, supply cut.
Replay repeats acts as they were taken and never decides them again, which is how sent documents
stay as they were when a fact comes late.
"""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import msgspec
from msgspec import Struct

from lifecycle.contract.core.effects import Effect
from lifecycle.contract.core.facts import FACT_TYPES, BaseFact
from lifecycle.terms.offers import TerminationCause


class BaseAct(Struct, frozen=True, omit_defaults=True, gc=False, tag_field="type"):
    date: datetime.date


class Invoiced(BaseAct, frozen=True, tag="invoiced"):
    """`lines` are the yen shown for each ledger key. `period` starts the period billed with it."""

    number: str
    due: datetime.date
    lines: dict[str, int]
    period: datetime.date | None = None


class BillWithdrawn(BaseAct, frozen=True, tag="bill_withdrawn"):
    period: datetime.date


class Reminded(BaseAct, frozen=True, tag="reminded"):
    invoice: str


class RenewalAnnounced(BaseAct, frozen=True, tag="renewal_announced"):
    term_end: datetime.date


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


Act = (
    Invoiced
    | BillWithdrawn
    | Reminded
    | RenewalAnnounced
    | NoticeGiven
    | NoticeWithdrawn
    | SupplyCut
    | Finalised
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
            return self.item.model_dump_json(exclude_none=True, by_alias=True)
        return _ENCODER.encode(self.item).decode()

    @classmethod
    def read(cls, *, number: int, entered: datetime.date, type: str, body: str) -> "JournalEntry":
        fact_type = FACT_TYPES.get(type)
        return cls(
            number, entered, fact_type.model_validate_json(body) if fact_type else _DECODER.decode(body)
        )


@dataclass(frozen=True)
class History:
    """All that is stored about a contract besides its snapshot."""

    journal: Sequence[JournalEntry] = ()
    effects: Sequence[Effect] = ()


_ENCODER = msgspec.json.Encoder()
_DECODER: msgspec.json.Decoder[Act] = msgspec.json.Decoder(Act)
