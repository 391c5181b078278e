"""Facts from the application to the first day of supply."""

from typing import Literal, Self

from pydantic import Field, model_validator

from lifecycle.basics.fields import (
    Count,
    Day,
    Name,
    Number,
    Quantity,
    SupplyPoint,
    Text,
    YenOrZero,
)
from lifecycle.basics.grid import Area
from lifecycle.contract.core.customer import Channel, Customer, PaymentMethod
from lifecycle.contract.core.effects import NoticeKind
from lifecycle.contract.core.facts.base import BaseFact, ReadingDay, Share, Sized
from lifecycle.contract.core.sizes import Prices


class Opening(Sized):
    plan: Name
    reading_day: ReadingDay
    area: Area | None = None
    route: Literal["switch", "move_in"] = "switch"
    channel: Literal["web", "mail", "door", "phone"] = "web"
    contact: Channel = "post"
    wanted: Day | None = None
    options: tuple[Name, ...] = Field(default=(), max_length=20)
    corporate: bool = False
    prices: Prices | None = None
    supply_point: SupplyPoint | None = None
    customer: Customer | None = None
    age: Count | None = None
    payment_method: PaymentMethod | Literal["none"] | None = None
    left_on: Day | None = None
    surcharge_reduction: Share | None = None
    cancellation_fee: YenOrZero | None = None
    dunning_fee: YenOrZero | None = None
    objection_days: Count | None = None
    settings: dict[Name, Number] = Field(default_factory=dict, max_length=20)


class Apply(Opening):
    """An application. `left_on` is the last day on which the household had supply here before."""

    type: Literal["apply"] = "apply"


class Adopt(Opening):
    """A running contract taken over from another system. Nothing before its date is charged or sent."""

    type: Literal["adopt"] = "adopt"
    supply_start: Day
    applied: Day | None = None
    plan_start: Day | None = None
    option_starts: dict[Name, Day] = Field(default_factory=dict, max_length=20)
    discounted_so_far: dict[Name, Quantity] = Field(default_factory=dict, max_length=20)

    @model_validator(mode="after")
    def _is_already_running(self) -> Self:
        if not self.supply_start <= (self.plan_start or self.supply_start) <= self.date:
            raise ValueError("supply_start, plan_start and date must come in that order")
        return self


class Accept(BaseFact):
    """The retailer accepts, confirming any requirement of the plan."""

    type: Literal["accept"] = "accept"


class Reject(BaseFact):
    type: Literal["reject"] = "reject"


class Withdraw(BaseFact):
    """The customer pulls out before supply starts."""

    type: Literal["withdraw"] = "withdraw"


class Matched(BaseFact):
    """The switch is cleared with the outgoing retailer and the grid operator."""

    type: Literal["matched"] = "matched"
    meter_exchange: bool = False


class SwitchFailed(BaseFact):
    type: Literal["switch_failed"] = "switch_failed"


class RescheduleStart(BaseFact):
    type: Literal["reschedule_start"] = "reschedule_start"
    start: Day


class NoticeDispatched(BaseFact):
    """A notice that starts a legal period really went out. Delivery records this by itself."""

    type: Literal["notice_dispatched"] = "notice_dispatched"
    notice: Text
    channel: Channel


class NoticeArrived(BaseFact):
    """The true day of arrival of the last such notice, in place of the assumed one."""

    type: Literal["notice_arrived"] = "notice_arrived"
    kind: NoticeKind


class CoolOff(BaseFact):
    """`sent` is the postmark."""

    type: Literal["cool_off"] = "cool_off"
    sent: Day | None = None

    @model_validator(mode="after")
    def _was_sent_before_it_came(self) -> Self:
        if self.sent and self.sent > self.date:
            raise ValueError("sent cannot be after date")
        return self
