"""All that `cli/` and `web/` know of the contract floor: events, effects, words, and a contract's insides."""

from datetime import date
from typing import TYPE_CHECKING, NamedTuple

from lifecycle.basics.grid import Area
from lifecycle.billing.benchmark import REGULATED
from lifecycle.billing.model import Line
from lifecycle.contract.core import words
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import Effect, Entry, Invoice, Note, State, Task, in_force
from lifecycle.contract.core.journal import standing
from lifecycle.contract.core.step import Refusal
from lifecycle.contract.events import FACT_TYPES, GROUPS, BaseFact, group_of, parse_fact
from lifecycle.contract.events.correcting.void import Fact, Void
from lifecycle.contract.events.opening import Opening
from lifecycle.contract.reports.compare import Change, Comparison, compare
from lifecycle.contract.reports.explaining import Explanation, explain, explanation_of
from lifecycle.contract.reports.spans import Span

if TYPE_CHECKING:
    from lifecycle.office.reports.views import ContractView

__all__ = [
    "FACT_TYPES",
    "GROUPS",
    "REGULATED",
    "BaseFact",
    "Change",
    "Comparison",
    "Customer",
    "Effect",
    "Entry",
    "Explanation",
    "Fact",
    "Invoice",
    "Line",
    "Note",
    "Opening",
    "Refusal",
    "Span",
    "State",
    "Task",
    "Void",
    "area_of",
    "compare",
    "explain",
    "explanation_of",
    "group_of",
    "in_force",
    "parse_fact",
    "standing_fact",
    "unpaid_invoices",
    "words",
]  # fmt: skip


class UnpaidInvoice(NamedTuple):
    invoice: str
    due: date
    owed: int
    state: str


def area_of(view: "ContractView") -> Area:
    return view.snapshot.area


def unpaid_invoices(view: "ContractView") -> list[UnpaidInvoice]:
    return [
        UnpaidInvoice(e.number, e.part.due, e.part.unpaid, e.receivable.state)
        for e in view.snapshot.account.dues()
    ]


def standing_fact(view: "ContractView", number: int) -> BaseFact | None:
    """The fact that stands under that number: its replacement if it was corrected, and None if voided."""
    item = next((entry.item for entry in standing(view.journal) if entry.number == number), None)
    return item if isinstance(item, BaseFact) else None
