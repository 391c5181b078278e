"""A notice from which a legal period runs goes out."""

from typing import Literal

from lifecycle.basics.fields import Text
from lifecycle.contract.core.customer import Channel
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.step import Step
from lifecycle.contract.supply import dispatch


class NoticeDispatched(BaseFact):
    """A notice that starts a legal period really went out. Delivery records this by itself."""

    type: Literal["notice_dispatched"] = "notice_dispatched"
    notice: Text
    channel: Channel

    title = "通知の発送"
    comes_late = True

    def apply(self, step: Step) -> None:
        for kind, sent in step.contract.mail.items():
            if sent.key == self.notice:
                sent.channel, sent.dispatched = self.channel, self.date
                dispatch.start_the_clock(step, kind, sent)
