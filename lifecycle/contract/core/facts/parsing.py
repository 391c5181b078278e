"""All the facts as one type, the fact that voids another, and reading one from plain fields."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, get_args

from pydantic import Field, ValidationError

from lifecycle.basics.errors import InputError, Problem, problems_in
from lifecycle.contract.core.facts.base import BaseFact, Reference
from lifecycle.contract.core.facts.changing import (
    AddOption,
    CancelPlanChange,
    ChangeCapacity,
    ChangeDetails,
    ChangeHolder,
    ChangePlan,
    Disqualify,
    LinkedServiceEnded,
    ObjectToRevision,
    ReduceSurcharge,
    RemoveOption,
    Revise,
)
from lifecycle.contract.core.facts.ending import (
    Cancel,
    CloseBusiness,
    ContinuationConfirmed,
    Hold,
    MoveHouse,
    ReleaseHold,
    Resume,
    Suspend,
    SwitchOut,
    Terminate,
    VacancyReported,
    Warn,
    WithdrawCancellation,
    WithdrawTermination,
)
from lifecycle.contract.core.facts.joining import (
    Accept,
    Adopt,
    Apply,
    CoolOff,
    Matched,
    NoticeArrived,
    NoticeDispatched,
    Reject,
    RescheduleStart,
    SwitchFailed,
    Withdraw,
)
from lifecycle.contract.core.facts.money import (
    AgreeInstalments,
    AgreeUsage,
    ChargeEvasion,
    ChargeWorks,
    ExtendDue,
    ExternalInvoice,
    IssueDocument,
    OpenInvoice,
    Payment,
    Refund,
    ReleaseDeposit,
    ReversePayment,
    SpreadAdjustment,
    TakeDeposit,
    Usage,
    Waive,
    WriteOff,
)

OrdinaryFact = (
    Apply | Adopt | Accept | Reject | Withdraw | Matched | SwitchFailed | RescheduleStart | CoolOff
    | NoticeDispatched | NoticeArrived
    | ChangePlan | ChangeCapacity | CancelPlanChange | AddOption | RemoveOption | LinkedServiceEnded
    | Disqualify | ChangeHolder | ChangeDetails | ReduceSurcharge | Revise | ObjectToRevision
    | Usage | AgreeUsage | SpreadAdjustment | ExternalInvoice | OpenInvoice
    | Payment | ReversePayment | Refund | TakeDeposit | ReleaseDeposit | Waive
    | IssueDocument | ChargeWorks | ChargeEvasion | ExtendDue | AgreeInstalments | WriteOff
    | Hold | ReleaseHold | Warn | Suspend | Resume
    | Cancel | MoveHouse | SwitchOut | WithdrawCancellation
    | Terminate | CloseBusiness | WithdrawTermination | VacancyReported | ContinuationConfirmed
)  # fmt: skip


class Void(BaseFact):
    """A mistaken `fact`, named by its number or its `ref`, is struck out. `instead` takes its place."""

    type: Literal["void"] = "void"
    fact: Reference
    instead: Annotated[OrdinaryFact, Field(discriminator="type")] | None = None


Fact = Annotated[OrdinaryFact | Void, Field(discriminator="type")]
FACT_TYPES: dict[str, type[BaseFact]] = {
    kind.model_fields["type"].default: kind for kind in (*get_args(OrdinaryFact), Void)
}


def parse_fact(fields: Mapping[str, Any] | BaseFact) -> BaseFact:
    """Type an event's fields, or say what is wrong with each."""
    if isinstance(fields, BaseFact):
        return fields
    name = fields.get("type")
    if not isinstance(name, str) or name not in FACT_TYPES:
        cause = f"{str(name)[:40]!r} is not a type of event. The types are: {', '.join(FACT_TYPES)}"
        raise InputError(Problem(cause, field="type"))
    try:
        return FACT_TYPES[name].model_validate(fields)
    except ValidationError as error:
        raise InputError(*problems_in(error, within=dict(fields))) from None
