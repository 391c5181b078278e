"""Facts that change a running contract."""

from typing import Literal

from pydantic import Field

from lifecycle.basics.fields import (
    Day,
    Name,
    Text,
)
from lifecycle.contract.core.customer import Channel, Customer, PaymentMethod
from lifecycle.contract.core.facts.base import BaseFact, Share, Sized
from lifecycle.contract.core.sizes import Prices


class ChangePlan(Sized):
    type: Literal["change_plan"] = "change_plan"
    plan: Name
    prices: Prices | None = None


class ChangeCapacity(Sized):
    type: Literal["change_capacity"] = "change_capacity"


class CancelPlanChange(BaseFact):
    """Calls off a pending change of plan or capacity."""

    type: Literal["cancel_plan_change"] = "cancel_plan_change"


class AddOption(BaseFact):
    type: Literal["add_option"] = "add_option"
    option: Name


class RemoveOption(BaseFact):
    type: Literal["remove_option"] = "remove_option"
    option: Name


class LinkedServiceEnded(BaseFact):
    type: Literal["linked_service_ended"] = "linked_service_ended"
    service: Name


class Disqualify(BaseFact):
    """The plan, or the `option`, turns out not to have applied. Bills from `since` are rated again."""

    type: Literal["disqualify"] = "disqualify"
    option: Name | None = None
    since: Day | None = None


class ChangeHolder(BaseFact):
    type: Literal["change_holder"] = "change_holder"
    how: Literal["succession", "transfer"] = "succession"
    customer: Customer | None = None
    contact: Channel = "post"


class ChangeDetails(BaseFact):
    """A new name, address, bank mandate, payment method or consent to email. What is left out stays."""

    type: Literal["change_details"] = "change_details"
    customer: Customer | None = None
    contact: Channel | None = None
    payment_method: PaymentMethod | None = None


class ReduceSurcharge(BaseFact):
    """A business is certified for this `share` off the renewable surcharge. Zero revokes it."""

    type: Literal["reduce_surcharge"] = "reduce_surcharge"
    share: Share


class Revise(BaseFact):
    """Notice of new terms from `effective`, with the `changes` in words for the customer."""

    type: Literal["revise"] = "revise"
    effective: Day
    changes: tuple[Text, ...] = Field(default=(), max_length=200)


class ObjectToRevision(BaseFact):
    type: Literal["object_to_revision"] = "object_to_revision"
