"""The ladder that each unpaid invoice climbs: a reminder, then a termination warning."""

from collections.abc import Iterator
from datetime import date

from lifecycle.basics.days import DAY
from lifecycle.basics.money import show_yen
from lifecycle.contract.core import mail
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.journal import NoticeGiven, Reminded
from lifecycle.contract.core.state import SUPPLYING, Debt
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import fees
from lifecycle.contract.supply import termination


def _days_to_reminder(step: Step) -> int:
    return max(step.days("reminder_days"), 1)  # on its due date an invoice is not late yet


def _days_to_warning(step: Step) -> int | None:
    """How long after its due date an invoice calls for a warning. None while none can be given."""
    contract = step.contract
    rule = step.terms.termination.get("non_payment")
    if rule is None or contract.state not in SUPPLYING or contract.termination or contract.holds:
        return None
    return max(step.days("warning_days"), rule.overdue_days, 1)


def _in_arrears(step: Step) -> bool:
    return any(debt.due < step.day for debt in step.contract.account.debts)


def ripe_for_warning(step: Step) -> list[Debt]:
    days = _days_to_warning(step) if _in_arrears(step) else None
    if days is None:
        return []
    ripe, leaving = termination.overdue(step, days), step.contract.leaving
    if leaving is None:
        return ripe
    # No warning is needed where the customer will be gone before it could take effect.
    rule = termination.rule_for(step, "non_payment")
    return [
        debt for debt in ripe if termination.if_sent_on(step, rule, debt.due + days * DAY) < leaving.last_day
    ]


def days_ahead(step: Step) -> Iterator[date]:
    """The days on which the ladder has a step to take."""
    contract = step.contract
    if contract.holds or not contract.account.debts:
        return
    to_reminder, to_warning = _days_to_reminder(step), _days_to_warning(step)
    for debt in contract.account.debts:
        if not debt.reminded:
            yield debt.due + to_reminder * DAY
        if to_warning is not None and (day := debt.due + to_warning * DAY) > step.today:
            yield day
    if ripe_for_warning(step) and step.setting("auto_terminate"):
        yield step.today


def advance_dunning(step: Step) -> None:
    if step.contract.holds or not _in_arrears(step):
        return
    for debt in termination.overdue(step, _days_to_reminder(step)):
        if not debt.reminded:
            act = Reminded(step.today, debt.invoice)
            step.act(act)
            fee = reminded(step, act)
            changes = (f"督促手数料 {show_yen(fee)} を別途申し受けます。",) if fee else ()
            rule = step.terms.settings["reminder_days"]
            mail.send(step, "payment_reminder", rule, Details(sums=mail.unpaid([debt]), changes=changes))
    grounds = ripe_for_warning(step)
    if grounds and step.setting("auto_terminate"):
        invoices = tuple(debt.invoice for debt in grounds)
        termination.give_notice(step, NoticeGiven(step.today, "non_payment", grounds=invoices))


def reminded(step: Step, act: Reminded) -> int:
    """Return the fee charged. A replay may show that the invoice was not overdue, and then there is none."""
    debt = next((debt for debt in termination.overdue(step, 1) if debt.invoice == act.invoice), None)
    if debt is None:
        return 0
    debt.reminded = True
    rule = step.terms.dunning_fee
    return fees.charge_fee(step, "dunning_fee", rule, f"請求番号 {debt.invoice} の督促") if rule else 0
