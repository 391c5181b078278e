"""Money in and out: allocating what comes, and paying back what was overpaid."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from lifecycle.basics.money import show_yen
from lifecycle.contract.core import collection_machine
from lifecycle.contract.core.account import NOT_ASKED, Due, Receivable, ReceivableLine
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import credit_notes, interest, ledger, receivables


class Paid(NamedTuple):
    due: Due
    yen: int
    bears_interest: bool = True


class Named(NamedTuple):
    """Yen that the payer meant for one invoice or instalment."""

    invoice: str
    yen: int
    bears_interest: bool = True


def allocate(step: Step, yen: int, named: Iterable[Named] = ()) -> list[Paid]:
    """Where money would go: to what was named, and then to whatever falls due first."""
    dues = step.contract.account.dues()
    paid = [Paid(each, 0) for each in dues]
    for invoice, left, bears_interest in (*named, Named("", yen)):
        for index, (due, so_far, bore) in enumerate(paid):
            if (not invoice or due.answers_to(invoice)) and (
                part := min(yen, left, due.part.unpaid - so_far)
            ):
                paid[index] = Paid(due, so_far + part, bore and bears_interest)
                yen, left = yen - part, left - part
    return [each for each in paid if each.yen]


def pay(step: Step, yen: int, allocation: Iterable[Paid], *, day: date | None = None) -> None:
    """Settle what was allocated. The rest of the money recovers any write-off, and is then credit."""
    for due, part, bears_interest in allocation:
        receivable = due.receivable
        receivables.take_off_schedule(receivable, part, [due.part])
        lines = receivables.take_off_lines(receivable.lines, part)
        if bears_interest:
            principal = sum([taken for line, taken in lines if receivables.bears_interest(step, line)])
            interest.charge(step, due, principal, day or step.day)
        collection_machine.fire(step, "pay", receivable)
        yen -= part
    step.contract.account.credit += yen - credit_notes.recover(step, yen) if yen else 0


def spend_credit(step: Step, *, bears_interest: bool = True) -> None:
    """Credit never stands beside an unpaid invoice."""
    account = step.contract.account
    if account.credit and account.receivables:
        yen, account.credit = account.credit, 0
        pay(step, yen, allocate(step, yen, [Named("", yen, bears_interest)]))


def apply_deposit(step: Step, yen: int | None = None) -> None:
    """The deposit, or that much of it, goes towards what is owed."""
    account = step.contract.account
    if yen := account.deposit if yen is None else min(yen, account.deposit):
        account.deposit -= yen
        ledger.move_money(
            step, "deposit_applied", -yen, step.terms.deposit, "未払いの請求に充当し、残りは返金"
        )
        pay(step, yen, allocate(step, yen))


def pay_back(step: Step, yen: int, text: str) -> None:
    """A refund stands, even if a correction has since shown that less was overpaid. The excess is owed."""
    account = step.contract.account
    if yen:
        ledger.move_money(step, "refund", yen, None, text)
    account.credit -= yen
    if account.credit < 0:
        excess, account.credit = -account.credit, 0
        line = ReceivableLine(f"refund#{step.number}", "refund", "返金の過払い分", step.day, excess, excess)
        receivables.add(step, Receivable(f"R{step.number}", [line], []), NOT_ASKED)
        text = f"{step.day} の返金のうち {show_yen(excess)} は過払いです。未送金なら記録を訂正してください。"
        step.task("refund_reversed", f"refund#{step.number}/{excess}", None, text)
