"""Every event as a class, with the parts that events hold. `record` takes one of these, or a mapping.

A class has `start` and `end` where a mapping has `from` and `to`.
"""

from lifecycle.contract.core.customer import BankAccount, Customer
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.sizes import Breaker, Equipment, Load, Prices, Tier
from lifecycle.contract.events.changing.add_option import AddOption
from lifecycle.contract.events.changing.cancel_plan_change import CancelPlanChange
from lifecycle.contract.events.changing.change_capacity import ChangeCapacity
from lifecycle.contract.events.changing.change_details import ChangeDetails
from lifecycle.contract.events.changing.change_holder import ChangeHolder
from lifecycle.contract.events.changing.change_plan import ChangePlan
from lifecycle.contract.events.changing.change_reading_day import ChangeReadingDay
from lifecycle.contract.events.changing.disqualify import Disqualify
from lifecycle.contract.events.changing.linked_service_ended import LinkedServiceEnded
from lifecycle.contract.events.changing.object_to_revision import ObjectToRevision
from lifecycle.contract.events.changing.remove_option import RemoveOption
from lifecycle.contract.events.changing.revise import Revise
from lifecycle.contract.events.charging.agree_usage import AgreeUsage
from lifecycle.contract.events.charging.charge_evasion import ChargeEvasion
from lifecycle.contract.events.charging.charge_works import ChargeWorks
from lifecycle.contract.events.charging.extra import Extra
from lifecycle.contract.events.charging.invoice import ExternalInvoice
from lifecycle.contract.events.charging.issue_document import IssueDocument
from lifecycle.contract.events.charging.open_credit import OpenCredit
from lifecycle.contract.events.charging.open_invoice import OpenInvoice
from lifecycle.contract.events.charging.reduce_surcharge import ReduceSurcharge
from lifecycle.contract.events.charging.release_bill import ReleaseBill
from lifecycle.contract.events.charging.schedule_reading import ScheduleReading
from lifecycle.contract.events.charging.spread_adjustment import SpreadAdjustment
from lifecycle.contract.events.charging.usage import Usage
from lifecycle.contract.events.correcting.void import Void
from lifecycle.contract.events.joining.accept import Accept
from lifecycle.contract.events.joining.adopt import Adopt
from lifecycle.contract.events.joining.apply import Apply
from lifecycle.contract.events.joining.cool_off import CoolOff
from lifecycle.contract.events.joining.matched import Matched
from lifecycle.contract.events.joining.notice_arrived import NoticeArrived
from lifecycle.contract.events.joining.notice_dispatched import NoticeDispatched
from lifecycle.contract.events.joining.reject import Reject
from lifecycle.contract.events.joining.reschedule_start import RescheduleStart
from lifecycle.contract.events.joining.switch_failed import SwitchFailed
from lifecycle.contract.events.joining.withdraw import Withdraw
from lifecycle.contract.events.leaving.cancel import Cancel
from lifecycle.contract.events.leaving.continuation_confirmed import ContinuationConfirmed
from lifecycle.contract.events.leaving.move_house import MoveHouse, NewHome
from lifecycle.contract.events.leaving.switch_out import SwitchOut
from lifecycle.contract.events.leaving.vacancy_reported import VacancyReported
from lifecycle.contract.events.leaving.withdraw_cancellation import WithdrawCancellation
from lifecycle.contract.events.paying.agree_instalments import AgreeInstalments, Part
from lifecycle.contract.events.paying.card_declined import CardDeclined
from lifecycle.contract.events.paying.debit_failed import DebitFailed
from lifecycle.contract.events.paying.deposit import TakeDeposit
from lifecycle.contract.events.paying.extend_due import ExtendDue
from lifecycle.contract.events.paying.hold import Hold
from lifecycle.contract.events.paying.payment import Payment
from lifecycle.contract.events.paying.refund import Refund
from lifecycle.contract.events.paying.release_deposit import ReleaseDeposit
from lifecycle.contract.events.paying.release_hold import ReleaseHold
from lifecycle.contract.events.paying.reverse_payment import ReversePayment
from lifecycle.contract.events.paying.waive import Waive
from lifecycle.contract.events.paying.write_off import WriteOff
from lifecycle.contract.events.stopping.close_business import CloseBusiness
from lifecycle.contract.events.stopping.resume import Resume
from lifecycle.contract.events.stopping.suspend import Suspend
from lifecycle.contract.events.stopping.terminate import Terminate
from lifecycle.contract.events.stopping.warn import Warn
from lifecycle.contract.events.stopping.withdraw_termination import WithdrawTermination

__all__ = [
    "Accept", "AddOption", "Adopt", "AgreeInstalments", "AgreeUsage", "Apply", "BankAccount", "BaseFact",
    "Breaker", "Cancel", "CancelPlanChange", "CardDeclined", "ChangeCapacity", "ChangeDetails",
    "ChangeHolder", "ChangePlan", "ChangeReadingDay", "ChargeEvasion", "ChargeWorks", "CloseBusiness",
    "ContinuationConfirmed", "CoolOff", "Customer", "DebitFailed", "Disqualify", "Equipment", "ExtendDue",
    "ExternalInvoice", "Extra", "Hold", "IssueDocument", "LinkedServiceEnded", "Load", "Matched", "MoveHouse",
    "NewHome", "NoticeArrived", "NoticeDispatched", "ObjectToRevision", "OpenCredit", "OpenInvoice", "Part",
    "Payment", "Prices", "ReduceSurcharge", "Refund", "Reject", "ReleaseBill", "ReleaseDeposit",
    "ReleaseHold", "RemoveOption", "RescheduleStart", "Resume", "ReversePayment", "Revise", "ScheduleReading",
    "SpreadAdjustment", "Suspend", "SwitchFailed", "SwitchOut", "TakeDeposit", "Terminate", "Tier", "Usage",
    "VacancyReported", "Void", "Waive", "Warn", "Withdraw", "WithdrawCancellation", "WithdrawTermination",
    "WriteOff",
]  # fmt: skip
