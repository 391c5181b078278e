"""Notices that start a legal period: their real dispatch and arrival, and the dates they must state."""

from msgspec.structs import replace

from lifecycle.contract.core import facts, mail
from lifecycle.contract.core.customer import Channel
from lifecycle.contract.core.effects import TIMED_NOTICES, Notice
from lifecycle.contract.core.state import SUPPLYING, Mail
from lifecycle.contract.core.step import Step
from lifecycle.contract.supply import termination


def notice_dispatched(step: Step, fact: facts.NoticeDispatched) -> None:
    for kind, sent in step.contract.mail.items():
        if sent.key == fact.notice:
            sent.channel, sent.dispatched = fact.channel, fact.date
            _start_the_clock(step, kind, sent)


def notice_arrived(step: Step, fact: facts.NoticeArrived) -> None:
    if fact.kind not in TIMED_NOTICES:
        step.caution("no_effect", None, "この通知の到達日から数える期間はありません。")
        return
    sent = step.need(step.contract.mail.get(fact.kind), "その通知は出していません。", step.terms.arrival)
    if sent.dispatched is None:
        step.refuse("wrong_state", "その通知はまだ発送していません。", step.terms.arrival)
    sent.arrived = fact.date
    _start_the_clock(step, fact.kind, sent)


def _start_the_clock(step: Step, kind: str, sent: Mail) -> None:
    if kind == "termination_warning" and step.contract.termination:
        termination.fix_last_day(step, step.contract.termination, sent)
    elif kind == "contract" and (end := mail.cooling_off_end(step)):
        law = step.rules.pack.national.cooling_off
        text = f"契約書面の到達日 {mail.arrival(step, sent, real_receipt=True)} を含めて{law.days}日 = {end}"
        step.note("cooling_off_end", law, text)


def as_dispatched(step: Step, notice: Notice, channel: Channel) -> Notice | None:
    """The notice as it must read if it goes out today, or None if it has been overtaken."""
    contract, details = step.contract, notice.details
    sent = contract.mail.get(notice.kind)
    if notice.kind != "contract" and (
        sent is None or sent.key != notice.key or contract.state not in SUPPLYING
    ):
        return None
    if notice.kind == "termination_warning" and contract.termination:
        details = replace(
            details, day=termination.end_if_dispatched(step, contract.termination, step.today, channel)
        )
    elif notice.kind == "vacancy_inquiry":
        details = replace(details, deadline=termination.answer_deadline(step, Mail("", channel, step.today)))
    return replace(notice, date=step.today, channel=channel, details=details)
