"""A contract's account: charges that wait for an invoice, and receivables that wait for money.

The balance is always what is unpaid, invoiced or waiting, less the credit.
"""

from collections.abc import Iterator
from datetime import date
from typing import Literal

from lifecycle.basics.days import LAST_DAY
from lifecycle.billing.model import Record
from lifecycle.contract.core.effects import ChargeKind
from lifecycle.contract.core.mutable import Mutable

CollectionState = Literal[
    "issued", "at_bank", "overdue", "reminded", "under_warning", "held", "paid", "written_off"
]
NOT_ASKED = LAST_DAY  # the due date of what a correction shows to be owed, until an invoice asks for it


class Charge(Mutable):
    """A charge that no invoice shows yet. `subject` is what it is for, and outlasts a change of its date.

    `unshown` and `unowed` differ only after a correction, when an invoice showed more than was owed.
    """

    key: str
    charged_on: date
    kind: ChargeKind
    label: str
    unshown: int
    unowed: int
    tax_percent: int = 0
    surcharge: int = 0
    alone: bool = False
    due: date | None = None  # as another system set it
    due_was_corrected: bool = False
    shown_on: str | None = None  # the invoice that showed another amount for it
    subject: str = ""


class ReceivableLine(Mutable):
    """One charge on a receivable. What is neither `unpaid` nor `written_off` of its `yen` has been paid."""

    subject: str
    kind: ChargeKind | Literal["refund"]
    label: str
    charged_on: date
    yen: int
    unpaid: int
    tax_percent: int = 0
    written_off: int = 0


class FailedDebit(Record, frozen=True):
    day: date
    yen: int
    reason: str


class Instalment(Mutable):
    """Yen that fall due on one day. Most receivables have a single one, which needs no `name`."""

    due: date
    unpaid: int
    name: str = ""  # such as 3/2, the second of the instalments agreed for invoice 3
    reminded: bool = False
    own_due: date | None = None  # while a notice of termination has brought it forward
    failed: FailedDebit | None = None  # the last debit that was tried for it


class Receivable(Mutable):
    """One thing that the customer was asked to pay. Its `id` never changes.

    The `schedule` and the `lines` are two views of the same unpaid yen: by day, and by kind and tax.
    """

    id: str
    lines: list[ReceivableLine]
    schedule: list[Instalment]  # the earliest first
    state: CollectionState = "issued"
    reissued_as: str | None = None  # the number that the customer knows, if not its own
    corrects: str | None = None
    payable_by: date | None = None  # if it went out late: the end of a whole period from then
    brought_forward: bool = False  # another system invoiced it
    net_share: tuple[int, int] | None = None  # the principal without tax and surcharge, and with
    yen_days: int = 0  # each sum paid late times its days, added up
    interest_posted: int = 0

    @property
    def number(self) -> str:
        return self.reissued_as or self.id

    @property
    def unpaid(self) -> int:
        return sum([part.unpaid for part in self.schedule])

    @property
    def written_off(self) -> int:
        return sum([line.written_off for line in self.lines])


class Due(Record, frozen=True):
    """An instalment together with its receivable."""

    receivable: Receivable
    part: Instalment

    @property
    def name(self) -> str:
        """By which the journal knows it. Instalments agreed for several invoices share their names."""
        return self.part.name or self.receivable.id

    @property
    def key(self) -> str:
        """Its name, made unique within the contract."""
        name, id = self.name, self.receivable.id
        return name if name.partition("/")[0] == id else f"{name}/{id}"

    @property
    def number(self) -> str:
        """By which the customer knows it."""
        return self.part.name or self.receivable.number

    @property
    def payable_by(self) -> date:
        """Supply cannot end for it until this day has passed."""
        return max(self.part.due, self.receivable.payable_by or self.part.due)

    @property
    def invoice(self) -> str:
        """The number of the invoice that asked for it."""
        return self.receivable.number if "/" in self.number else self.number

    def answers_to(self, reference: str) -> bool:
        return reference in (self.part.name, self.key, self.receivable.id, self.receivable.number)

    def is_whole_of(self, key: str) -> bool:
        """Whether it is under no plan, and `key` would be that of one of its instalments."""
        first_invoice, *rest = key.split("/")
        own_invoice = rest[1] if len(rest) > 1 else first_invoice
        return not self.part.name and own_invoice == self.receivable.id


class Share(Record, frozen=True):
    """What a grant of relief takes of one receivable, or with no `invoice`, of one waiting charge."""

    invoice: str | None
    yen: int
    subject: str = ""  # of a waived charge, or the name of a postponed instalment
    even_if_paid: bool = False


class Debit(Record, frozen=True):
    """What the bank has been asked to collect of one receivable, from that holder's account."""

    day: date
    receivable: str
    yen: int
    holder: int = 0
    last_invoice: int = 0  # the number of the contract's latest invoice at the time


class Account(Mutable):
    balance: int = 0
    credit: int = 0
    deposit: int = 0
    waiting: list[Charge] = []
    receivables: list[Receivable] = []  # the oldest first. Those that are paid leave the list
    invoices: int = 0  # the last number used
    # Yen taken back of each invoice, by tax rate. Their tax is rounded on this running total.
    returned: dict[str, dict[int, int]] = {}
    last_invoiced: int = 0  # the yen of the latest invoice
    last_reminded: date | None = None
    finalised: bool = False

    def dues(self) -> list[Due]:
        """All that is unpaid, in the order in which money goes to it: by due date, and then by age."""
        return sorted(self._dues(), key=lambda each: each.part.due)

    def _dues(self) -> Iterator[Due]:
        return (Due(each, part) for each in self.receivables for part in each.schedule)

    def overdue(self, day: date, days: int = 1) -> list[Due]:
        return [each for each in self.dues() if (day - each.part.due).days >= days]

    def receivable(self, id: str | None) -> Receivable | None:
        return next((each for each in self.receivables if each.id == id), None)
