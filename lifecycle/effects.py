"""What the terms make of the facts, as classes. Tell them apart with `isinstance` or `match`."""

from lifecycle.billing.model import Bill, Line
from lifecycle.contract.core.effects import (
    Caution,
    CreditNote,
    Effect,
    Entry,
    GridRequest,
    Invoice,
    InvoiceLine,
    Note,
    Notice,
    State,
    StateChange,
    Task,
    TaskDone,
    Withdrawal,
    in_force,
)

__all__ = [
    "Bill", "Caution", "CreditNote", "Effect", "Entry", "GridRequest", "Invoice", "InvoiceLine", "Line",
    "Note", "Notice", "State", "StateChange", "Task", "TaskDone", "Withdrawal", "in_force",
]  # fmt: skip
