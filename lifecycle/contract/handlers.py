"""Which function applies each kind of journal entry."""

from collections.abc import Callable
from datetime import date
from typing import Any

from lifecycle.contract.core import facts, journal
from lifecycle.contract.core.journal import JournalEntry
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import bills, fees, invoicing, metering, payments, relief
from lifecycle.contract.supply import (
    changes,
    details,
    dispatch,
    dunning,
    joining,
    leaving,
    options,
    suspension,
    tenure,
    termination,
)
from lifecycle.contract.timers import pass_time


def _read_by_replay(step: Step, item: object) -> None:
    """These entries change how earlier ones are replayed, and do nothing in their own place."""


HANDLERS: dict[type, Callable[[Step, Any], object]] = {
    facts.Apply: joining.apply,
    facts.Adopt: joining.adopt,
    facts.Accept: joining.accept,
    facts.Reject: joining.reject,
    facts.SwitchFailed: joining.reject,
    facts.Withdraw: joining.withdraw,
    facts.Matched: joining.matched,
    facts.RescheduleStart: joining.reschedule_start,
    facts.NoticeDispatched: dispatch.notice_dispatched,
    facts.NoticeArrived: dispatch.notice_arrived,
    facts.ChangePlan: changes.change_plan,
    facts.ChangeCapacity: changes.change_plan,
    facts.CancelPlanChange: changes.cancel_plan_change,
    facts.LinkedServiceEnded: changes.linked_service_ended,
    facts.Disqualify: changes.disqualify,
    facts.ChangeHolder: details.change_holder,
    facts.ChangeDetails: details.change_details,
    facts.ReduceSurcharge: details.reduce_surcharge,
    facts.AddOption: options.add_option,
    facts.RemoveOption: options.remove_option,
    facts.Usage: metering.usage,
    facts.AgreeUsage: metering.usage,
    facts.SpreadAdjustment: metering.spread_adjustment,
    facts.ExternalInvoice: invoicing.external_invoice,
    facts.OpenInvoice: invoicing.open_invoice,
    facts.Payment: payments.payment,
    facts.Refund: payments.refund,
    facts.TakeDeposit: payments.take_deposit,
    facts.ReleaseDeposit: payments.release_deposit,
    facts.IssueDocument: fees.issue_document,
    facts.ChargeWorks: fees.charge_works,
    facts.ChargeEvasion: fees.charge_evasion,
    facts.Waive: relief.waive,
    facts.ExtendDue: relief.extend_due,
    facts.AgreeInstalments: relief.agree_instalments,
    facts.WriteOff: relief.write_off,
    facts.Hold: relief.hold,
    facts.ReleaseHold: relief.release_hold,
    facts.Warn: suspension.warn,
    facts.Suspend: suspension.suspend,
    facts.Resume: suspension.resume,
    facts.Cancel: leaving.cancel,
    facts.MoveHouse: leaving.cancel,
    facts.SwitchOut: leaving.switch_out,
    facts.WithdrawCancellation: leaving.withdraw_cancellation,
    facts.CoolOff: leaving.cool_off,
    facts.Revise: leaving.revise,
    facts.ObjectToRevision: leaving.object_to_revision,
    facts.Terminate: termination.terminate,
    facts.CloseBusiness: termination.terminate,
    facts.WithdrawTermination: termination.withdraw_termination,
    facts.VacancyReported: termination.vacancy_reported,
    facts.ContinuationConfirmed: termination.continuation_confirmed,
    facts.ReversePayment: _read_by_replay,
    facts.Void: _read_by_replay,
    journal.Invoiced: bills.invoiced,
    journal.Finalised: bills.finalised,
    journal.Reminded: dunning.reminded,
    journal.RenewalAnnounced: tenure.renewal_announced,
    journal.NoticeGiven: termination.notice_given,
    journal.NoticeWithdrawn: termination.notice_withdrawn,
    journal.BillWithdrawn: _read_by_replay,
    journal.SupplyCut: _read_by_replay,
}

# An order to terminate counts from its entry, and a replay repeats the act that followed it instead.
ORDERS = (facts.Terminate, facts.CloseBusiness)


def apply_entry(step: Step, entry: JournalEntry, day: date) -> None:
    """Apply one entry at its place in time, with whatever falls due because of it."""
    pass_time(step, day)
    step.move_to(day)
    step.number, step.entered = entry.number, entry.entered
    if not isinstance(entry.item, facts.Opening) and step.contract.state == "new":
        raise step.refusal(
            "wrong_state", "この日には、まだお申込みも引継ぎもありません。", step.terms.formation
        )
    if not (step.hindsight and isinstance(entry.item, ORDERS)):
        HANDLERS[type(entry.item)](step, entry.item)
    bills.settle(step)
    pass_time(step, day)
