"""DoubleEntry to the ledger. The balance is always what is owed, invoiced or waiting, less the credit."""

from datetime import date

from lifecycle.basics.money import TaxClass
from lifecycle.billing.model import Bill
from lifecycle.contract.core import words
from lifecycle.contract.core.effects import ChargeKind, Entry, EntryKind
from lifecycle.contract.core.state import Waiting
from lifecycle.contract.core.step import Basis, Step

# These belong with the monthly bill even under terms that invoice each fee by itself.
_ALWAYS_WITH_A_BILL = ("electricity", "external", "late_interest", "add_on")


def charge(
    step: Step,
    kind: ChargeKind,
    yen: int,
    rule: Basis,
    text: str,
    *,
    key: str,
    tax: TaxClass = "taxable",
    label: str | None = None,
    day: date | None = None,
    bill: Bill | None = None,
) -> Waiting:
    """Post a charge, which then waits for an invoice."""
    account = step.contract.account
    day = day or step.day
    label = label or words.ENTRY_KINDS[kind]
    percent = step.rules.pack.national.tax_percent(day) if tax == "taxable" else 0
    step.effects.append(Entry(key, day, step.cite(rule), text, kind, label, yen, tax, percent, bill=bill))
    account.balance += yen
    account.charged[kind] = (account.charged.get(kind, (0, 0))[0] + yen, percent)
    alone = kind not in _ALWAYS_WITH_A_BILL and step.terms.invoicing.fees_alone
    waiting = Waiting(key, day, kind, label, yen, yen, percent, bill.surcharge if bill else 0, alone)
    account.waiting.append(waiting)
    return waiting


def take_back(step: Step, kind: ChargeKind, yen: int, rule: Basis, text: str) -> None:
    """Post a negative charge. The caller takes it off whatever was owed."""
    account = step.contract.account
    total, percent = account.charged[kind]
    account.charged[kind] = (total - yen, percent)
    account.balance -= yen
    tax: TaxClass = "taxable" if percent else "outside"
    key, label = f"{kind}-back#{step.number}", f"{words.ENTRY_KINDS[kind]}の取消し"
    step.effects.append(Entry(key, step.day, step.cite(rule), text, kind, label, -yen, tax, percent))


def move_money(step: Step, kind: EntryKind, yen: int, rule: Basis, text: str) -> None:
    """Post an entry that is no charge. The caller changes the debts, the credit or the deposit to match."""
    if kind != "deposit":
        step.contract.account.balance += yen
    key = f"{kind}#{step.number}"
    step.effects.append(Entry(key, step.day, step.cite(rule), text, kind, words.ENTRY_KINDS[kind], yen))
