"""Giving up what was charged, by waiver, cooling-off or write-off. Consumption tax follows the money."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal

from lifecycle.basics.money import show_yen, tax_within
from lifecycle.contract.core import collection_machine, mail, words
from lifecycle.contract.core.account import Charge, Instalment, Receivable, ReceivableLine
from lifecycle.contract.core.effects import (
    ChargeKind,
    CreditNote,
    Details,
    InvoiceLine,
    Returned,
    TaxTotal,
    yen_by_rate,
)
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.money import ledger, receivables

Cause = Literal["waiver", "cooling_off", "write_off", "recovery"]
Parts = list[tuple[ReceivableLine, int]]
RETURN_INVOICE_FROM_YEN = 10_000  # a smaller return needs no 適格返還請求書 (消費税法施行令 70条の9)


def all_receivables(step: Step) -> list[Receivable]:
    """The open ones, the oldest first. A replay also has those that were paid, the latest first."""
    return [*step.contract.account.receivables, *reversed(step.hindsight.paid if step.hindsight else ())]


def _issue(step: Step, receivable: Receivable, parts: Parts, cause: Cause, rule: Basis = None) -> Returned:
    """The tax is rounded on all that was ever taken back of the invoice, so that all of it is all its tax."""
    invoice = receivable.corrects or receivable.number
    lines = tuple(InvoiceLine(e.subject, e.charged_on, e.label, yen, e.tax_percent) for e, yen in parts)
    so_far, taxes = step.contract.account.returned.setdefault(invoice, {}), []
    for percent, yen in yen_by_rate(lines).items():
        if percent and not receivable.brought_forward:  # its tax is in the other system's books
            before = so_far.get(percent, 0)
            so_far[percent] = before + yen
            taxes.append(
                TaxTotal(percent, yen, tax_within(before + yen, percent) - tax_within(before, percent))
            )
    returned = Returned(invoice, lines, tuple(taxes))
    total, tax = sum(yen for _, yen in parts), sum(each.tax for each in taxes)
    text = f"請求番号 {invoice} の{words.CREDIT_CAUSES[cause]}: {show_yen(total)}、うち消費税 {show_yen(tax)}"
    key = f"credit#{step.number}/{receivable.id}/{cause}"
    step.effects.append(CreditNote(key, step.day, step.cite(rule), text, cause, returned))
    return returned


def tell_a_business(step: Step, returns: Sequence[Returned], *, subject: object = None) -> None:
    yen = sum(total.yen for each in returns for total in each.taxes)
    if step.contract.application.corporate and yen >= RETURN_INVOICE_FROM_YEN:
        details = Details(day=step.day, returns=tuple(each for each in returns if each.taxes))
        mail.send(step, "credit_note", "消費税法 57条の4", details, subject=subject)


def write_off(step: Step, receivable: Receivable, yen: int, schedule: Sequence[Instalment]) -> int:
    """Return the yen that there were to write off."""
    yen = receivables.take_off_schedule(receivable, yen, schedule)
    parts = receivables.take_off_lines(receivable.lines[::-1], yen)
    for line, part in parts:
        line.written_off += part
    if yen:
        _issue(step, receivable, parts, "write_off")
        collection_machine.fire(step, "write_off", receivable)
    return yen


def recover(step: Step, yen: int) -> int:
    """A write-off forgives nothing, so money that comes after it is no overpayment. Returns what it took."""
    left = yen
    for receivable in step.contract.account.receivables:
        parts: Parts = []
        for line in receivable.lines:
            if part := min(left, line.written_off):
                line.written_off -= part
                left -= part
                parts.append((line, -part))
        if parts:
            _issue(step, receivable, parts, "recovery")
            collection_machine.fire(step, "recover", receivable)
    if left < yen:
        ledger.move_money(step, "write_off", yen - left, None, "入金による戻入れ")
    return yen - left


class Forgiveness:
    """Charges that are given up in one go. Take each, and then `post` them all."""

    def __init__(self, step: Step, cause: Literal["waiver", "cooling_off"], rule: Basis = None) -> None:
        self._step, self._cause, self._rule = step, cause, rule
        self._taken: Counter[tuple[ChargeKind, int]] = Counter()
        self._parts: dict[int, tuple[Receivable, Parts]] = {}
        self._written_off = 0
        self.invoiced = 0

    def of_charge(self, charge: Charge, yen: int) -> int:
        """Yen of a charge that waits. No tax has been booked for it."""
        charge.unshown -= yen
        charge.unowed -= yen
        self._taken[charge.kind, charge.tax_percent] += yen
        return yen

    def of_line(self, receivable: Receivable, line: ReceivableLine, yen: int) -> int:
        """Yen of an invoiced charge: first what is unpaid, then what was written off, then what was paid."""
        assert line.kind != "refund", "money that was paid back is no charge"
        unpaid = max(0, min(yen, line.unpaid))
        written_off = max(0, min(yen - unpaid, line.written_off))
        receivables.take_off_schedule(receivable, unpaid)
        line.yen -= yen
        line.unpaid -= unpaid
        line.written_off -= written_off
        self._step.contract.account.credit += yen - unpaid - written_off
        self._written_off += written_off
        self._taken[line.kind, line.tax_percent] += yen
        self.invoiced += yen
        _, parts = self._parts.setdefault(id(receivable), (receivable, []))
        if yen != written_off:  # a write-off has already taken its tax back
            parts.append((line, yen - written_off))
        return yen

    def post(self, text: str) -> None:
        step, account = self._step, self._step.contract.account
        ledger.take_back(step, self._taken, self._rule, text)
        if self._written_off:
            suffix = "/waived" if self._cause == "waiver" else ""  # its credit may recover another
            ledger.move_money(
                step, "write_off", self._written_off, self._rule, f"{text}による戻入れ", key_suffix=suffix
            )
        account.waiting = [each for each in account.waiting if each.unshown or each.unowed]
        returns = []
        for receivable, parts in self._parts.values():
            if parts:
                returns.append(_issue(step, receivable, parts, self._cause, self._rule))
            collection_machine.fire(step, "credit", receivable)
        tell_a_business(step, returns)
