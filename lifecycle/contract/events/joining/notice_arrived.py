"""A notice from which a legal period runs arrives."""

from typing import Literal, Self

from lifecycle.contract.core.effects import TIMED_NOTICES, NoticeKind
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Step
from lifecycle.contract.supply import dispatch


class NoticeArrived(BaseFact):
    """The true day of arrival of the last such notice, in place of the assumed one."""

    type: Literal["notice_arrived"] = "notice_arrived"
    kind: NoticeKind

    title = "通知の到達日"
    needs_replay = True  # it may show that supply was cut too soon

    def check_subject(self, step: Step) -> None:
        if self.kind in TIMED_NOTICES and self.kind not in step.contract.mail:
            raise step.refusal("wrong_state", "その通知は出していません。", step.terms.arrival)

    def decide(self, step: Step) -> Self:
        if (sent := step.contract.mail.get(self.kind)) and sent.dispatched is None:
            raise step.refusal("wrong_state", "その通知はまだ発送していません。", step.terms.arrival)
        return self

    def apply(self, step: Step) -> None:
        if sent := step.contract.mail.get(self.kind):
            sent.arrived = self.date
            dispatch.start_the_clock(step, self.kind, sent)
        else:
            step.caution("no_effect", None, "この通知の到達日から数える期間はありません。")
