"""The customer's ways out, and the end of supply however it comes."""

from datetime import date

from msgspec.structs import replace

from lifecycle.basics.days import DAY, add_business_days
from lifecycle.contract.core import collection_machine, mail, supply_machine, words
from lifecycle.contract.core.effects import Details, Sum
from lifecycle.contract.core.state import BEFORE_SUPPLY, SUPPLYING, Contract, Leaving
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.money import fees, metering
from lifecycle.contract.supply import joining, options
from lifecycle.terms.offers import EndCause


def leave(step: Step, last_day: date, cause: EndCause, rule: Basis, *, by_switch: bool = False) -> None:
    contract = step.contract
    if contract.state in BEFORE_SUPPLY and last_day < (contract.supply_start or date.max):
        supply_machine.fire(step, "withdraw", step.terms.formation, joining.withdrawal_text(step))
        joining.withdraw(step)
        return
    if not by_switch and (switch := contract.leaving) and switch.by_switch:
        if switch.last_day < last_day:
            text = f"他社への切替により、供給はそれより前の {switch.last_day} に終了します。"
            step.caution("no_effect", rule, text)
            return
        by_switch = switch.last_day == last_day
    contract.leaving = Leaving(last_day, cause, by_switch)
    cause = cause_of(step, contract.leaving)
    step.note("last_supply_day", rule, f"{last_day}: {words.END_CAUSES[cause]}")
    if (earlier := contract.last_supply_day) and earlier < last_day:
        step.caution(
            "no_effect", rule, f"当社の解除により、供給はそれより前の {earlier} に終了する予定です。"
        )
    costs = fees.as_sums(step, fees.leaving_costs(step, last_day, cause), last_day + DAY)
    label = f"{words.ENTRY_KINDS['discount_clawback']}（現時点）"
    costs += tuple(Sum(label, last_day + DAY, yen) for _, _, yen in fees.clawbacks(step, last_day) if yen)
    home = contract.move.to if contract.move and cause == "moving_with_us" else None
    mail.send(step, "cancellation", rule, Details(cause=cause, subject=home, day=last_day, sums=costs))


def cause_of(step: Step, planned: Leaving) -> EndCause:
    """A customer who leaves on the very day that the retailer set has not cut the contract short."""
    ours = step.contract.termination
    complies = ours is not None and ours.last_day == planned.last_day and planned.cause == "cancelled"
    return ours.cause if ours and complies else planned.cause


def check_cancellation(step: Step, end: date) -> None:
    rule = step.terms.cancellation
    if step.contract.state in SUPPLYING and end < step.day and rule.past_end == "refused":
        raise step.refusal("too_late", "過去の日を最終日とする解約は受け付けられません。", rule, step.day)


def cancel(step: Step, end: date, cause: EndCause) -> None:
    rule = step.terms.cancellation
    if step.contract.state in SUPPLYING:
        if rule.notice_business_days and end < (
            usual := add_business_days(step.day, rule.notice_business_days)
        ):
            text = f"お申し出は{rule.notice_business_days}営業日前までが原則です（{usual} 以降）。"
            step.caution("short_notice", rule, text)
        if end > step.day + 366 * DAY:
            step.caution("unlikely", None, f"最終日 {end} は1年以上先です。日付をご確認ください。")
        end = max(end, step.day)
    leave(step, end, cause, rule)


def objection_deadline(step: Step, effective: date) -> date | None:
    days = step.terms.revision.objection_days
    return None if days is None else effective - step.figure(days) * DAY


def end_supply(step: Step, last_day: date, cause: EndCause, rule: Basis) -> None:
    contract = step.contract
    supply_machine.fire(
        step, "end_supply", rule, f"{last_day} をもって供給を終了（{words.END_CAUSES[cause]}）"
    )
    metering.close_last_period(step, last_day)
    collection_machine.fire_all(step, "withdraw_warning")
    if not contract.cut_without_grounds:
        fees.post(step, fees.leaving_costs(step, last_day, cause))
    fees.claw_back(step, last_day, occasion="end")
    fees.watch_for_works(step, last_day)
    options.end_with_supply(step, last_day)
    contract.pending = None
    take_new_address(contract)


def take_new_address(contract: Contract) -> None:
    """The details that came with a move hold once the customer has left."""
    if move := contract.move:
        for holder in (each for each in contract.holders if each.number == move.holder):
            holder.versions[move.position : move.position] = move.versions
        contract.move = replace(move, versions=())
