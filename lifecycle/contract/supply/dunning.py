"""The ladder that each unpaid invoice climbs: a reminder, then a termination warning."""

from collections.abc import Iterator
from datetime import date

from lifecycle.basics.days import DAY
from lifecycle.basics.money import show_yen
from lifecycle.contract.core import mail
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.journal import NoticeGiven, Reminded
from lifecycle.contract.core.state import SUPPLYING, Debt
from lifecycle.contract.core.turn import Turn
from lifecycle.contract.money import fees
from lifecycle.contract.supply import termination


def _days_to_reminder(turn: Turn) -> int:
    return max(turn.days("reminder_days"), 1)  # on its due date an invoice is not late yet


def _days_to_warning(turn: Turn) -> int | None:
    """How long after its due date an invoice calls for a warning. None while none can be given."""
    contract = turn.contract
    rule = turn.terms.termination.get("non_payment")
    if rule is None or contract.state not in SUPPLYING or contract.termination or contract.holds:
        return None
    return max(turn.days("warning_days"), rule.overdue_days, 1)


def _in_arrears(turn: Turn) -> bool:
    return any(debt.due < turn.day for debt in turn.contract.account.debts)


def ripe_for_warning(turn: Turn) -> list[Debt]:
    days = _days_to_warning(turn) if _in_arrears(turn) else None
    if days is None:
        return []
    ripe, leaving = termination.overdue(turn, days), turn.contract.leaving
    if leaving is None:
        return ripe
    # No warning is needed where the customer will be gone before it could take effect.
    rule = termination.rule_for(turn, "non_payment")
    return [
        debt for debt in ripe if termination.if_sent_on(turn, rule, debt.due + days * DAY) < leaving.last_day
    ]


def days_ahead(turn: Turn) -> Iterator[date]:
    """The days on which the ladder has a step to take."""
    contract = turn.contract
    if contract.holds or not contract.account.debts:
        return
    to_reminder, to_warning = _days_to_reminder(turn), _days_to_warning(turn)
    for debt in contract.account.debts:
        if not debt.reminded:
            yield debt.due + to_reminder * DAY
        if to_warning is not None and (day := debt.due + to_warning * DAY) > turn.today:
            yield day
    if ripe_for_warning(turn) and turn.setting("auto_terminate"):
        yield turn.today


def climb(turn: Turn) -> None:
    if turn.contract.holds or not _in_arrears(turn):
        return
    for debt in termination.overdue(turn, _days_to_reminder(turn)):
        if not debt.reminded:
            act = Reminded(turn.today, debt.invoice)
            turn.act(act)
            fee = reminded(turn, act)
            changes = (f"督促手数料 {show_yen(fee)} を別途申し受けます。",) if fee else ()
            rule = turn.terms.settings["reminder_days"]
            mail.send(turn, "payment_reminder", rule, Details(sums=mail.unpaid([debt]), changes=changes))
    grounds = ripe_for_warning(turn)
    if grounds and turn.setting("auto_terminate"):
        invoices = tuple(debt.invoice for debt in grounds)
        termination.give_notice(turn, NoticeGiven(turn.today, "non_payment", grounds=invoices))


def reminded(turn: Turn, act: Reminded) -> int:
    """Return the fee charged. A replay may show that the invoice was not overdue, and then there is none."""
    debt = next((debt for debt in termination.overdue(turn, 1) if debt.invoice == act.invoice), None)
    if debt is None:
        return 0
    debt.reminded = True
    rule = turn.terms.dunning_fee
    return fees.charge_fee(turn, "dunning_fee", rule, f"請求番号 {debt.invoice} の督促") if rule else 0
