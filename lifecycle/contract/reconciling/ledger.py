"""The ledger and the credit notes against a replay. The ledger only grows, so what is wrong is reversed."""

from collections.abc import Sequence

from msgspec.structs import replace

from lifecycle.basics.money import show_yen
from lifecycle.contract.core.effects import CreditNote, Effect, Entry, Note, Withdrawal, in_force, tax_added
from lifecycle.contract.core.step import Step
from lifecycle.contract.reconciling.differences import Differences, differences


def _substance(entry: Entry) -> tuple[object, ...]:
    """A release may word an explanation differently."""
    billed = (entry.bill.end, entry.bill.kwh) if entry.bill else None
    return (entry.date, entry.kind, entry.yen, entry.tax_percent, billed)


def entry_differences(past: Sequence[Effect], now: Sequence[Effect]) -> Differences[str, Entry]:
    return differences(
        in_force(past, Entry), in_force(now, Entry), lambda a, b: _substance(a) == _substance(b)
    )


def entries(past: Sequence[Effect], now: Sequence[Effect]) -> list[Entry]:
    wrong, right = entry_differences(past, now)
    reversals = [
        replace(entry, yen=-entry.yen, reversal=True, text=f"取消し: {entry.text}", bill=None, allocations=())
        for entry in wrong.values()
    ]
    return [*reversals, *right.values()]


def credit_notes(past: Sequence[Effect], now: Sequence[Effect]) -> list[Effect]:
    wrong, right = differences(
        in_force(past, CreditNote), in_force(now, CreditNote), lambda a, b: a.returned == b.returned
    )
    withdrawals = [
        Withdrawal(each.key, each.date, each.source, f"取消し: {each.text}", "credit_note", tax_added(each))
        for each in wrong.values()
    ]
    return [*withdrawals, *right.values()]


def reallocations(
    step: Step, past: Sequence[Effect], now: Sequence[Effect], posted: Sequence[Entry]
) -> list[Note]:
    """A payment that stands may go to other invoices than it did when it was posted."""
    notes, old, again = [], in_force(past, Entry), {entry.key for entry in posted}
    for key, entry in in_force(now, Entry).items():
        if key not in again and old[key].allocations and old[key].allocations != entry.allocations:
            parts = "、".join(
                f"請求番号 {each.invoice} に {show_yen(each.yen)}" for each in entry.allocations
            )
            text = f"{entry.date} の入金の充当先を訂正: {parts or '過入金'}"
            notes.append(Note(f"note:{key}:{text}", step.today, step.cite(None), text, "payment"))
    return notes
