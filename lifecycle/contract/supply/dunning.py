"""Chasing what is overdue: a reminder for each invoice, and then a termination warning."""

from collections.abc import Iterator
from datetime import date

from lifecycle.basics.days import DAY
from lifecycle.contract.core import collection_machine, mail, words
from lifecycle.contract.core.account import Due
from lifecycle.contract.core.effects import Details, Sentence
from lifecycle.contract.core.journal import NoticeGiven, Reminded
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import fees
from lifecycle.contract.supply import termination

NO_MANDATE = "no_mandate"  # the key of the task that says a debit cannot be requested


def _days_to_reminder(step: Step) -> int:
    return max(step.days("reminder_days"), 1)  # on its due date an invoice is not late yet


def _days_to_warning(step: Step) -> int | None:
    """How long after its due date an invoice calls for a warning. None while none can be given."""
    contract = step.contract
    rule = step.terms.termination.get("non_payment")
    if rule is None or contract.state not in SUPPLYING or contract.termination or contract.holds:
        return None
    return max(step.days("warning_days"), rule.overdue_days, 1)


def _ripe(step: Step, trigger: str, days: int) -> list[Due]:
    """What is that many days overdue, and in a state that takes the trigger."""
    late = step.contract.account.overdue(step.day, days)
    return [each for each in late if collection_machine.allows(step, trigger, each.receivable)]


def _first_debit_day(step: Step, each: Due) -> date | None:
    """The day of the debit that it waits for, if the retailer has named its days and none has been tried."""
    if step.contract.payment_method != "debit" or each.part.failed or NO_MANDATE in step.contract.tasks:
        return None
    return step.rules.practice.debit_day_for(each.part.due)


def _to_chase(step: Step, trigger: str, days: int) -> list[Due]:
    return [
        each for each in _ripe(step, trigger, days) if (_first_debit_day(step, each) or date.min) < step.day
    ]


def grounds_for_termination(step: Step, days: int) -> list[Due]:
    return [each for each in _to_chase(step, "warn", days) if (step.day - each.payable_by).days >= days]


def ripe_for_warning(step: Step) -> list[Due]:
    days = _days_to_warning(step) if _ripe(step, "warn", 1) else None
    if days is None:
        return []
    ripe, leaving = grounds_for_termination(step, days), step.contract.leaving
    if leaving is None:
        return ripe
    # No warning is needed where the customer will be gone before it could take effect.
    rule = termination.rule_for(step, "non_payment")
    return [e for e in ripe if termination.if_sent_on(step, rule, e.part.due + days * DAY) < leaving.last_day]


def days_ahead(step: Step) -> Iterator[date]:
    """The days on which dunning has something to do."""
    chased = [
        each for each in step.contract.account.dues() if each.receivable.state not in ("held", "at_bank")
    ]
    if not chased:
        return
    to_reminder, to_warning = _days_to_reminder(step), _days_to_warning(step)
    for each in chased:
        not_before = (_first_debit_day(step, each) or date.min) + DAY
        if not each.part.reminded:
            yield max(each.part.due + to_reminder * DAY, not_before)
        if (
            to_warning is not None
            and (day := max(each.payable_by + to_warning * DAY, not_before)) > step.today
        ):
            yield day
    if ripe_for_warning(step) and step.setting("auto_terminate"):
        yield step.today


def advance_dunning(step: Step) -> None:
    if not step.contract.account.overdue(step.day):
        return
    ripe = _to_chase(step, "remind", _days_to_reminder(step))
    for name in dict.fromkeys(each.name for each in ripe if not each.part.reminded):
        act = Reminded(step.today, name)
        step.act(act)
        reminded(step, act)
    grounds = ripe_for_warning(step)
    if grounds and step.setting("auto_terminate"):
        termination.give_notice(step, NoticeGiven(step.today, "non_payment", grounds=names_of(grounds)))


def names_of(dues: list[Due]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(each.name for each in dues))


def reminded(step: Step, act: Reminded) -> None:
    """A replay may show that the invoice was not overdue. Then no reminder was called for, and no fee."""
    step.contract.account.last_reminded = act.date
    late = [each for each in _ripe(step, "remind", 1) if each.name == act.invoice and not each.part.reminded]
    if not late:
        return
    for each in late:
        each.part.reminded = True
        collection_machine.fire(step, "remind", each.receivable)
    fee = fees.dunning_fee(step, late)
    sentences = (Sentence("dunning_fee", yen=fee),) if fee else ()
    details = Details(subject=act.invoice, sums=mail.unpaid(late), sentences=sentences)
    mail.send(step, "payment_reminder", step.terms.settings["reminder_days"], details)


def lift_hold(step: Step, reason: str) -> None:
    del step.contract.holds[reason]
    step.note("hold", None, f"保留（{words.HOLD_REASONS[reason]}）を解除")
    collection_machine.fire_all(step, "release")
