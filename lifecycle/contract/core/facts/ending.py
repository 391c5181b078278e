"""Facts that stop or end supply, or hold that off."""

import datetime
from typing import Literal

from pydantic import Field

from lifecycle.basics.days import DAY
from lifecycle.basics.fields import (
    ContractId,
    Day,
    Model,
    Name,
    SupplyPoint,
)
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.facts.base import (
    BaseFact,
    ReadingDay,
)
from lifecycle.contract.core.sizes import Size
from lifecycle.terms.procedures import SuspensionCause


class Hold(BaseFact):
    """Stops reminders and termination, through `until` or until released. Interest runs on."""

    type: Literal["hold"] = "hold"
    reason: Literal["dispute", "disaster", "life_support"]
    until: Day | None = None


class ReleaseHold(BaseFact):
    """Lifts the hold for that `reason`, or every hold."""

    type: Literal["release_hold"] = "release_hold"
    reason: Literal["dispute", "disaster", "life_support"] | None = None


class Warn(BaseFact):
    type: Literal["warn"] = "warn"
    cause: SuspensionCause


class Suspend(BaseFact):
    type: Literal["suspend"] = "suspend"
    cause: SuspensionCause


class Resume(BaseFact):
    type: Literal["resume"] = "resume"


class Cancel(BaseFact):
    """The customer leaves. `end` is the last day of supply."""

    type: Literal["cancel"] = "cancel"
    end: Day
    reason: Literal["moving_with_us", "rebuild", "no_fault"] | None = None


class NewHome(Model):
    """The plan and size are those of the old home, unless given."""

    contract: ContractId
    supply_point: SupplyPoint
    reading_day: ReadingDay
    start: Day
    plan: Name | None = None
    amperes: int | None = Field(default=None, gt=0, le=1000)
    kva: Size | None = None


class MoveHouse(BaseFact):
    """The customer moves and stays with us. With `to`, the application for the new home is made too."""

    type: Literal["move_house"] = "move_house"
    end: Day
    to: NewHome | None = None
    customer: Customer | None = None


class SwitchOut(BaseFact):
    """`new_start` is the first day with the new retailer."""

    type: Literal["switch_out"] = "switch_out"
    new_start: Day

    @property
    def effective_date(self) -> datetime.date:
        return min(self.date, self.new_start - DAY)


class WithdrawCancellation(BaseFact):
    type: Literal["withdraw_cancellation"] = "withdraw_cancellation"


class Terminate(BaseFact):
    """The retailer gives notice. Left out, `end` is the earliest day allowed."""

    type: Literal["terminate"] = "terminate"
    reason: Literal["non_payment", "breach", "no_cause", "supplier_side", "vacancy"]
    end: Day | None = None


class CloseBusiness(BaseFact):
    """The retailer stops trading. `large`: it has so many customers that the longer notice is due."""

    type: Literal["close_business"] = "close_business"
    end: Day | None = None
    large: bool = False


class WithdrawTermination(BaseFact):
    type: Literal["withdraw_termination"] = "withdraw_termination"


class VacancyReported(BaseFact):
    type: Literal["vacancy_reported"] = "vacancy_reported"


class ContinuationConfirmed(BaseFact):
    type: Literal["continuation_confirmed"] = "continuation_confirmed"
