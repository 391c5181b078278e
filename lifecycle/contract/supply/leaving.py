"""The customer's ways out, and the end of supply however it comes."""

from datetime import date

from msgspec.structs import replace

from lifecycle.basics.days import DAY, add_business_days
from lifecycle.basics.money import show_yen
from lifecycle.contract.core import facts, mail, words
from lifecycle.contract.core.effects import Details, Sum
from lifecycle.contract.core.state import BEFORE_SUPPLY, LIVE, SUPPLYING, Leaving, Mail
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.money import fees, ledger, metering, payments
from lifecycle.contract.supply import joining, options
from lifecycle.terms.offers import EndCause


def leave(step: Step, fact: facts.BaseFact, last_day: date, cause: EndCause, rule: Basis) -> None:
    contract = step.contract
    step.expect(LIVE, rule)
    if contract.state in BEFORE_SUPPLY and last_day < (contract.supply_start or date.max):
        joining.withdraw(step, fact)
        return
    by_switch = isinstance(fact, facts.SwitchOut)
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
    mail.send(step, "cancellation", rule, Details(cause=cause, day=last_day, sums=costs))


def cause_of(step: Step, planned: Leaving) -> EndCause:
    """A customer who leaves on the very day that the retailer set has not cut the contract short."""
    ours = step.contract.termination
    complies = ours is not None and ours.last_day == planned.last_day and planned.cause == "cancelled"
    return ours.cause if ours and complies else planned.cause


def cancel(step: Step, fact: facts.Cancel | facts.MoveHouse) -> None:
    rule, end = step.terms.cancellation, fact.end
    step.expect(LIVE, rule)
    if step.contract.state in SUPPLYING:
        if end < fact.date and rule.past_end == "refused":
            step.refuse("too_late", "過去の日を最終日とする解約は受け付けられません。", rule, fact.date)
        if (
            end < (usual := add_business_days(fact.date, rule.notice_business_days))
            and rule.notice_business_days
        ):
            text = f"お申し出は{rule.notice_business_days}営業日前までが原則です（{usual} 以降）。"
            step.caution("short_notice", rule, text)
        end = max(end, fact.date)
    reason = "moving_with_us" if isinstance(fact, facts.MoveHouse) else fact.reason
    leave(step, fact, end, reason or "cancelled", rule)


def switch_out(step: Step, fact: facts.SwitchOut) -> None:
    if fact.new_start < step.contract.opened and step.contract.adopted:
        step.refuse(
            "too_late", "引継ぎより前の切替は登録できません。", step.terms.cancellation, step.contract.opened
        )
    # A switch that carries out a leaving already announced keeps its reason, such as an objection.
    last_day, planned = fact.new_start - DAY, step.contract.leaving
    cause = planned.cause if planned and last_day <= planned.last_day else "cancelled"
    leave(step, fact, last_day, cause, step.terms.cancellation)


def withdraw_cancellation(step: Step, fact: facts.WithdrawCancellation) -> None:
    rule = step.terms.cancellation
    step.expect(LIVE, rule)
    step.need(step.contract.leaving, "受付済みの解約はありません。", rule)
    step.contract.leaving = None
    mail.tell_of_change(step, rule, "解約のお申し出を取り消しました。ご契約はこれまでどおり続きます。")


def objection_deadline(step: Step, effective: date) -> date | None:
    days = step.terms.revision.objection_days
    return None if days is None else effective - step.figure(days) * DAY


def revise(step: Step, fact: facts.Revise) -> None:
    rule = step.terms.revision
    step.expect(LIVE, rule)
    deadline = objection_deadline(step, fact.effective)
    # The notice must come beforehand, and while the customer can still object.
    earliest = fact.date + (fact.effective - (deadline or fact.effective - DAY))
    if fact.effective < earliest:
        step.refuse("notice_too_short", "改定のお知らせが間に合いません。", rule, earliest)
    arrives = mail.arrival(step, Mail("", step.contract.contact, step.today))
    if arrives and arrives > (last_day := deadline or fact.effective - DAY):
        step.caution("short_notice", rule, f"お知らせが届くのは {arrives} で、{last_day} に間に合いません。")
    step.contract.revision = fact.effective
    details = Details(summary=mail.summary(step), day=fact.effective, deadline=deadline, changes=fact.changes)
    mail.send(step, "revision", rule, details)


def object_to_revision(step: Step, fact: facts.ObjectToRevision) -> None:
    rule = step.terms.revision
    step.expect(LIVE, rule)
    effective = step.need(step.contract.revision, "お知らせ済みの改定はありません。", rule, "no_grounds")
    reason = "この約款には、改定を理由に無料で解約できる定めがありません。"
    deadline = step.need(objection_deadline(step, effective), reason, rule, "not_eligible")
    if fact.date > deadline:
        step.refuse("too_late", f"異議のお申し出は {deadline} まででした。", rule)
    planned = step.contract.leaving
    if planned and planned.last_day < effective - DAY:
        step.refuse("no_grounds", f"改定より前の {planned.last_day} に供給が終了します。", rule)
    leave(step, fact, max(effective - DAY, fact.date - DAY), "objection", rule)


def end_supply(step: Step, last_day: date, cause: EndCause, rule: Basis) -> None:
    contract = step.contract
    step.fire("end_supply", rule, f"{last_day} をもって供給を終了（{words.END_CAUSES[cause]}）")
    metering.close_last_period(step, last_day)
    fees.post(step, fees.leaving_costs(step, last_day, cause))
    fees.claw_back(step, last_day, occasion="end")
    fees.watch_for_works(step, last_day)
    options.end_with_supply(step, last_day)
    contract.pending = None


def cool_off(step: Step, fact: facts.CoolOff) -> None:
    """Nothing is owed for what was supplied, and whatever was paid goes back."""
    contract, account = step.contract, step.contract.account
    rule = step.rules.pack.national.cooling_off
    step.expect_move("cool_off", rule)
    if not mail.can_cool_off(step):
        step.refuse("not_eligible", "対象は、個人のお客さまへの訪問販売と電話勧誘販売に限られます。", rule)
    deadline = mail.cooling_off_end(step)
    if deadline and (fact.sent or fact.date) > deadline:
        step.refuse("too_late", f"クーリング・オフの期限は {deadline} でした。", rule)

    # Power flows until we learn of it, which for a fact entered late is after its date.
    last_day = min(step.entered, contract.last_supply_day or date.max)
    flowed = contract.supply_start is not None and contract.supply_start <= last_day
    step.fire("cool_off", rule, "すべての料金を取り消し、お支払い済みの金額を返金")
    payments.apply_deposit(step)
    if flowed:
        contract.leaving, contract.termination = Leaving(last_day, "cancelled"), None
        contract.options.clear()
    else:
        joining.clear_plans(step)
    contract.pending = None
    metering.abandon(step)
    for kind, (yen, _) in list(account.charged.items()):
        if yen:
            ledger.take_back(step, kind, yen, rule, "クーリング・オフ")
    # An invoice that showed a wrong amount still gets its correction.
    account.waiting = [replace(item, unowed=0) for item in account.waiting if item.shown_on and item.unshown]
    account.debts.clear()
    if account.written_off:
        ledger.move_money(step, "write_off", account.written_off, rule, "クーリング・オフによる戻入れ")
        account.written_off = 0
    account.credit = paid = -account.balance
    if paid > 0:
        payments.pay_back(step, paid, "クーリング・オフ")
        # The amount is in the key, so that a payment learned of later raises a task of its own.
        text = f"クーリング・オフの返金は合計 {show_yen(paid)} です。未送金の分を送金してください。"
        step.task("pay_refund", f"{step.number}/{paid}", rule, text)
    refunds = (Sum(words.ENTRY_KINDS["refund"], step.day, paid),) if paid > 0 else ()
    mail.send(step, "cooling_off", rule, Details(day=last_day if flowed else None, sums=refunds))
