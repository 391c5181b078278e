"""What goes into a bill, and what comes out. These are stored, so a field is never renamed."""

from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct
from msgspec.structs import force_setattr

from lifecycle.billing.half_hours import HalfHours


class Record(Struct, frozen=True, omit_defaults=True, gc=False):
    """An immutable value that is stored as JSON. It can be in no cycle, so the collector may skip it."""


class Capacity(Record, frozen=True):
    """The size of a contract, in at most one unit."""

    amperes: int | None = None
    kva: Decimal | None = None
    kw: Decimal | None = None
    power_factor: int | None = None

    def __str__(self) -> str:
        sizes = ((self.amperes, "A"), (self.kva, "kVA"), (self.kw, "kW"))
        return next((f"{size}{unit}" for size, unit in sizes if size is not None), "")


class ContractPrices(Record, frozen=True):
    """Prices agreed for one contract. A tier is (its last kWh, its price); the top one has no last kWh."""

    fixed: Decimal
    tiers: tuple[tuple[int | None, Decimal], ...]
    included_kwh: int = 0


class Metered(Record, frozen=True):
    """Usage from `start` to `end`, in one of four forms.

    `profile` is 48 half-hours that every day repeats, and `packed` has each day's own. Those given as
    text in `half_hours` are moved there. An `agreed` total stands in for a failed meter, and is spread
    evenly.
    """

    start: date
    end: date
    kwh: Decimal | None = None
    bands: dict[str, Decimal] | None = None
    profile: tuple[Decimal, ...] | None = None
    half_hours: tuple[str, ...] | None = None
    max_kw: Decimal | None = None
    agreed: bool = False
    packed: HalfHours | None = None

    def __post_init__(self) -> None:
        if self.half_hours:
            force_setattr(self, "packed", HalfHours.from_text(self.half_hours))
            force_setattr(self, "half_hours", None)


class Period(Record, frozen=True):
    """The days billed, the whole period of which they are part, and the first day of the bill month."""

    start: date
    end: date
    whole_start: date
    whole_end: date
    month: date


class Deferred(Record, frozen=True):
    """Part of an adjustment left to later bills, one of `parts` to each. A credit is negative."""

    label: str
    source: str
    parts: tuple[Decimal, ...]


class BillRequest(Record, frozen=True):
    period: Period
    plan: str
    area: str
    usage: tuple[Metered, ...]  # oldest entry first; may reach outside the period
    capacity: Capacity = Capacity()
    prices: ContractPrices | None = None
    # Each option and campaign in force, with the number of this bill under it (the first is 1).
    benefits: dict[str, int] = {}
    peaks: dict[date, Decimal] = {}  # the highest demand in kW of other months, by bill month
    surcharge_reduction: Decimal | None = None  # the certified share, such as 0.8
    deferred: tuple[Deferred, ...] = ()
    # Adjustments of this bill to spread over that many bills. Zero forgoes a charge.
    spread: dict[Literal["procurement", "true_up"], int] = {}
    final: bool = False


class Line(Record, frozen=True):
    """One line of a bill. `code` is for programs, and the rest, in Japanese, for people."""

    code: str
    label: str
    amount: Decimal
    source: str
    working: str


class Bill(Record, frozen=True):
    """The lines add up to `yen` exactly: what rounding drops is a line too."""

    start: date
    end: date
    plan: str
    kwh: int
    yen: int
    surcharge: int
    lines: tuple[Line, ...]
    discounts: dict[str, Decimal] = {}  # what each option or campaign took off
    deferred: tuple[Deferred, ...] = ()  # what is left for later bills


HoldCode = Literal["missing_usage", "usage_conflict", "missing_figure", "impossible_usage", "unusual_bill"]


class Doubt(Record, frozen=True):
    """Why a bill of those kWh and yen is hard to believe."""

    code: HoldCode
    text: str
    kwh: int
    yen: int


class BillHeld(Exception):
    """The bill cannot be made yet. The message, in Japanese, says why."""

    def __init__(self, code: HoldCode, message: str) -> None:
        super().__init__(message)
        self.code = code
