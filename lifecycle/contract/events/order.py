"""What the retailer's orders to end a contract share."""

import datetime
from typing import Self

from lifecycle.basics.days import DAY
from lifecycle.contract.core import words
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.journal import NoticeGiven
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.core.supply_machine import Guard, Transition
from lifecycle.contract.supply import termination

_NONE_RUNNING = Guard(lambda step: not step.contract.termination, "すでに解除を予告しています。")


class Order(BaseFact):
    """An order counts from the day it is entered. A replay repeats only the notice that it gave."""

    transitions = (Transition(SUPPLYING, guards=(_NONE_RUNNING,)),)

    def notice(self, step: Step) -> NoticeGiven:
        raise NotImplementedError

    def basis(self, step: Step) -> Basis:
        notice = self.notice(step)
        return termination.rule_for(step, notice.cause, large=notice.large)

    def decide(self, step: Step) -> Self:
        contract, notice = step.contract, self.notice(step)
        rule = termination.rule_for(step, notice.cause, large=notice.large)
        if contract.holds and notice.cause not in termination.BEYOND_A_HOLD:
            reasons = "・".join(words.HOLD_REASONS[reason] for reason in contract.holds)
            ends = list(contract.holds.values())
            lifted = max(filter(None, ends)) + DAY if all(ends) else None
            raise step.refusal("locked", f"{reasons}のため、解除を保留しています。", rule, lifted)
        if notice.cause == "non_payment" and not notice.grounds:
            days = (each.payable_by + rule.overdue_days * DAY for each in contract.account.dues())
            first = min((day for day in days if day > step.day), default=None)
            raise step.refusal("no_grounds", "解除の理由となる未払いがありません。", rule, first)
        if rule.inquiry_days is not None:
            inquiry = contract.mail.get("vacancy_inquiry")
            answer_by = termination.answer_deadline(step, inquiry) if inquiry else None
            if answer_by is None or min(step.day, notice.wanted or datetime.date.max) <= answer_by:
                reason = "契約継続の意思を照会し、回答期限が過ぎるまでは解除できません。"
                raise step.refusal("no_grounds", reason, rule, answer_by + DAY if answer_by else None)
        # Judged on the day it was decided. If it is entered late, the end moves to keep the notice period.
        if notice.wanted and notice.wanted < termination.if_sent_on(step, rule, self.date):
            earliest = termination.if_sent_on(step, rule, step.today)
            raise step.refusal("notice_too_short", "予告期間が足りません。", rule, earliest)
        return self

    def apply(self, step: Step) -> None:
        termination.give_notice(step, self.notice(step))
