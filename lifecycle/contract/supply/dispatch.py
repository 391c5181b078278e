"""Notices that start a legal period: their real dispatch and arrival, and the dates they must state."""

from msgspec.structs import replace

from lifecycle.contract.core import facts, mail
from lifecycle.contract.core.effects import TIMED_NOTICES, Notice
from lifecycle.contract.core.particulars import Channel
from lifecycle.contract.core.state import SUPPLYING, Mail
from lifecycle.contract.core.turn import Turn
from lifecycle.contract.supply import termination


def notice_dispatched(turn: Turn, fact: facts.NoticeDispatched) -> None:
    for kind, sent in turn.contract.mail.items():
        if sent.key == fact.notice:
            sent.channel, sent.dispatched = fact.channel, fact.date
            _start_the_clock(turn, kind, sent)


def notice_arrived(turn: Turn, fact: facts.NoticeArrived) -> None:
    if fact.kind not in TIMED_NOTICES:
        turn.caution("no_effect", None, "この通知の到達日から数える期間はありません。")
        return
    sent = turn.need(turn.contract.mail.get(fact.kind), "その通知は出していません。", turn.terms.arrival)
    if sent.dispatched is None:
        turn.refuse("wrong_state", "その通知はまだ発送していません。", turn.terms.arrival)
    sent.arrived = fact.date
    _start_the_clock(turn, fact.kind, sent)


def _start_the_clock(turn: Turn, kind: str, sent: Mail) -> None:
    if kind == "termination_warning" and turn.contract.termination:
        termination.fix_last_day(turn, turn.contract.termination, sent)
    elif kind == "contract" and (end := mail.cooling_off_end(turn)):
        law = turn.rules.pack.national.cooling_off
        text = f"契約書面の到達日 {mail.arrival(turn, sent, real_receipt=True)} を含めて{law.days}日 = {end}"
        turn.note("cooling_off_end", law, text)


def as_dispatched(turn: Turn, notice: Notice, channel: Channel) -> Notice | None:
    """The notice as it must read if it goes out today, or None if it has been overtaken."""
    contract, details = turn.contract, notice.details
    sent = contract.mail.get(notice.kind)
    if notice.kind != "contract" and (
        sent is None or sent.key != notice.key or contract.state not in SUPPLYING
    ):
        return None
    if notice.kind == "termination_warning" and contract.termination:
        details = replace(
            details, day=termination.end_if_dispatched(turn, contract.termination, turn.today, channel)
        )
    elif notice.kind == "vacancy_inquiry":
        details = replace(details, deadline=termination.answer_deadline(turn, Mail("", channel, turn.today)))
    return replace(notice, date=turn.today, channel=channel, details=details)
