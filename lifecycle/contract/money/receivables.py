"""Opening a receivable, and taking yen off it so that its lines and its schedule stay in step."""

from collections.abc import Iterable
from datetime import date

from lifecycle.basics.money import tax_within
from lifecycle.contract.core import collection_machine
from lifecycle.contract.core.account import Instalment, Receivable, ReceivableLine
from lifecycle.contract.core.effects import BILL_KINDS
from lifecycle.contract.core.step import Step

# Money goes to interest, then to electricity, then to the rest (民法 489).
_ORDER = {"late_interest": 0, "electricity": 1, "external": 1}


def bears_interest(step: Step, line: ReceivableLine) -> bool:
    if step.terms.late_interest.on_electricity_alone:
        return line.kind in BILL_KINDS
    return line.kind not in ("late_interest", "refund")


def add(step: Step, receivable: Receivable, due: date, *, surcharge: int = 0) -> int:
    """Put a receivable on the account, and return the credit that went towards it at once.

    Its negative lines come off the others. If they outweigh them, the rest is credit.
    """
    account, lines = step.contract.account, receivable.lines
    lines.sort(key=lambda line: _ORDER.get(line.kind, 2))
    _note_net_share(step, receivable, surcharge)
    owed = sum([line.yen for line in lines])
    used = min(account.credit, owed)
    account.credit -= used
    take_off_lines(lines, sum([line.unpaid for line in lines]) - (owed - used))
    receivable.schedule = [Instalment(due, owed - used)] if owed > used else []
    account.receivables.append(receivable)
    if receivable.brought_forward:  # issued before ours
        account.receivables.sort(key=lambda each: not each.brought_forward)
    collection_machine.fire(step, "issue", receivable)
    return max(used, 0)


def _note_net_share(step: Step, receivable: Receivable, surcharge: int) -> None:
    net_only = step.terms.late_interest.net_of_tax_and_surcharge
    if receivable.brought_forward or not (net_only is True or (net_only and step.setting(net_only.setting))):
        return
    by_rate: dict[int, int] = {}
    for line in receivable.lines:
        if bears_interest(step, line):
            by_rate[line.tax_percent] = by_rate.get(line.tax_percent, 0) + line.yen
    if (principal := sum(by_rate.values())) > 0:
        by_rate[max(by_rate)] -= surcharge
        tax = sum(tax_within(total, rate) for rate, total in by_rate.items())
        receivable.net_share = (principal - surcharge - tax, principal)


def take_off_lines(lines: Iterable[ReceivableLine], yen: int) -> list[tuple[ReceivableLine, int]]:
    """Take yen off what is unpaid of each line in turn, and return how much each gave."""
    taken = []
    for line in lines:
        if part := min(yen, line.unpaid):
            line.unpaid -= part
            yen -= part
            taken.append((line, part))
    return taken


def take_off_schedule(receivable: Receivable, yen: int, parts: Iterable[Instalment] | None = None) -> int:
    """Take yen off those instalments, or off the earliest, and return how much there was to take."""
    left = yen
    for part in receivable.schedule if parts is None else parts:
        taken = min(left, part.unpaid)
        part.unpaid -= taken
        left -= taken
    receivable.schedule = [part for part in receivable.schedule if part.unpaid]
    return yen - left


def schedule(receivable: Receivable, part: Instalment) -> None:
    """Add to the schedule yen that were taken off it for another day."""
    same = next(
        (each for each in receivable.schedule if (each.due, each.name) == (part.due, part.name)), None
    )
    if same:
        same.unpaid += part.unpaid
    elif part.unpaid:
        receivable.schedule = sorted([*receivable.schedule, part], key=lambda each: each.due)
