"""Posting to the ledger."""

from collections.abc import Mapping
from datetime import date

from lifecycle.basics.money import TaxClass, show_yen
from lifecycle.billing.model import Bill
from lifecycle.contract.core import words
from lifecycle.contract.core.account import Charge
from lifecycle.contract.core.effects import Allocation, ChargeKind, Entry, EntryKind
from lifecycle.contract.core.step import Basis, Step

UNLIKELY_YEN = 1_000_000
# These belong with the monthly bill even under terms that invoice each fee by itself.
_ALWAYS_WITH_A_BILL = ("electricity", "external", "late_interest", "add_on", "extra_credit")


def charge(
    step: Step,
    kind: ChargeKind,
    yen: int,
    rule: Basis,
    text: str,
    *,
    key: str,
    subject: str | None = None,
    tax: TaxClass = "taxable",
    label: str | None = None,
    day: date | None = None,
    bill: Bill | None = None,
) -> Charge:
    """Post a charge, which then waits for an invoice. A waiver knows it by `subject`, or else by `key`."""
    account = step.contract.account
    day = day or step.day
    label = label or words.ENTRY_KINDS[kind]
    percent = step.rules.pack.national.tax_percent(day) if tax == "taxable" else 0
    step.effects.append(Entry(key, day, step.cite(rule), text, kind, label, yen, tax, percent, bill=bill))
    if yen >= UNLIKELY_YEN and bill is None:  # a bill has a review of its own
        step.caution("unlikely", None, f"{label} {show_yen(yen)} は高額です。金額をご確認ください。")
    account.balance += yen
    alone = kind not in _ALWAYS_WITH_A_BILL and step.terms.invoicing.fees_alone
    surcharge = bill.surcharge if bill else 0
    waiting = Charge(key, day, kind, label, yen, yen, percent, surcharge, alone, subject=subject or key)
    account.waiting.append(waiting)
    return waiting


def take_back(step: Step, taken: Mapping[tuple[ChargeKind, int], int], rule: Basis, text: str) -> None:
    """Post a negative charge for each kind and tax rate. The caller takes them off whatever was owed."""
    kinds = set()
    for (kind, percent), yen in taken.items():
        if yen:
            step.contract.account.balance -= yen
            tax: TaxClass = "taxable" if percent else "outside"
            key = f"{kind}-back#{step.number}" + (f"/{percent}" if kind in kinds else "")
            label = f"{words.ENTRY_KINDS[kind]}の取消し"
            step.effects.append(Entry(key, step.day, step.cite(rule), text, kind, label, -yen, tax, percent))
            kinds.add(kind)


def move_money(
    step: Step,
    kind: EntryKind,
    yen: int,
    rule: Basis,
    text: str,
    *,
    day: date | None = None,
    allocations: tuple[Allocation, ...] = (),
    key_suffix: str = "",
) -> None:
    """Post an entry that is no charge. The caller changes the receivables, credit or deposit to match."""
    if kind != "deposit":
        step.contract.account.balance += yen
    key, label = f"{kind}#{step.number}{key_suffix}", words.ENTRY_KINDS[kind]
    step.effects.append(
        Entry(key, day or step.day, step.cite(rule), text, kind, label, yen, allocations=allocations)
    )
