"""Notices whose words depend on when they go out, and the legal periods that run from their arrival."""

from msgspec.structs import replace

from lifecycle.contract.core import mail
from lifecycle.contract.core.customer import Channel
from lifecycle.contract.core.effects import TIMED_NOTICES, Notice
from lifecycle.contract.core.state import SUPPLYING, Mail
from lifecycle.contract.core.step import Step
from lifecycle.contract.supply import termination

RESTATED_NOTICES = TIMED_NOTICES | {"payment_reminder", "payment_failed"}


def start_the_clock(step: Step, kind: str, sent: Mail) -> None:
    if kind == "termination_warning" and step.contract.termination:
        termination.fix_last_day(step, step.contract.termination, sent)
    elif kind == "contract" and (end := mail.cooling_off_end(step)):
        law = step.rules.pack.national.cooling_off
        text = f"契約書面の到達日 {mail.arrival(step, sent, real_receipt=True)} を含めて{law.days}日 = {end}"
        step.note("cooling_off_end", law, text)


def as_dispatched(step: Step, notice: Notice, channel: Channel) -> Notice | None:
    """The notice as it must read if it goes out today, or None if it has been overtaken."""
    contract, details = step.contract, notice.details
    if notice.kind == "payment_reminder":
        return _reminder_as_dispatched(step, notice)
    if notice.kind == "payment_failed":
        named = {each.invoice for each in details.sums}
        unpaid = [each for each in contract.account.dues() if each.number in named]
        return (
            replace(notice, details=replace(details, sums=mail.unpaid(unpaid)))
            if unpaid or not named
            else None
        )
    sent = contract.mail.get(notice.kind)
    if notice.kind != "contract" and (
        sent is None or sent.key != notice.key or contract.state not in SUPPLYING
    ):
        return None
    if notice.kind == "termination_warning" and contract.termination:
        end = termination.end_if_dispatched(step, contract.termination, step.today, channel)
        grounds = [
            each for each in contract.account.overdue(step.today) if each.name in contract.termination.grounds
        ]
        details = replace(details, day=end, sums=mail.unpaid(grounds))
    elif notice.kind == "vacancy_inquiry":
        details = replace(details, deadline=termination.answer_deadline(step, Mail("", channel, step.today)))
    return replace(notice, date=step.today, channel=channel, details=details)


def _reminder_as_dispatched(step: Step, notice: Notice) -> Notice | None:
    """It asks for what is still overdue, and is dropped if that is nothing or is not to be chased."""
    late = [
        each
        for each in step.contract.account.overdue(step.today)
        if each.receivable.state not in ("held", "at_bank") and notice.details.subject in (None, each.name)
    ]
    if late and notice.details.subject:
        return replace(notice, details=replace(notice.details, sums=mail.unpaid(late)))
    return notice if late else None
