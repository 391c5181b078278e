"""Termination by the retailer. Supply never ends on a warning that did not go out in time."""

from datetime import date

from lifecycle.basics.days import DAY, period_end
from lifecycle.contract.core import facts, mail, words
from lifecycle.contract.core.customer import Channel
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.journal import NoticeGiven, NoticeWithdrawn, SupplyCut
from lifecycle.contract.core.state import SUPPLYING, Debt, Mail, Termination
from lifecycle.contract.core.step import Step
from lifecycle.contract.supply import leaving
from lifecycle.terms import procedures
from lifecycle.terms.offers import TerminationCause

# A hold protects a customer from the retailer's choices, and cannot stop what the retailer cannot help.
_BEYOND_A_HOLD = ("supplier_side", "closure")


def rule_for(step: Step, cause: TerminationCause, *, large: bool = False) -> procedures.Termination:
    if cause == "closure":
        law = step.rules.pack.national.closure
        return procedures.Termination(
            statute=law.statute, notice_days=law.large_notice_days if large else law.notice_days
        )
    reason = f"この約款には「{words.END_CAUSES[cause]}」による解除の定めがありません。"
    rule = step.need(step.terms.termination.get(cause), reason, step.terms.cancellation, "no_grounds")
    return step.rules.use(rule)


def _needs_warning(rule: procedures.Termination) -> bool:
    return bool(rule.notice_days or rule.notice_months)


def earliest_end(step: Step, rule: procedures.Termination, warning: Mail) -> date:
    """The first possible last day of supply, after a warning that has gone out."""
    arrived = mail.arrival(step, warning) or step.today
    after_months = period_end(arrived + DAY, rule.notice_months) if rule.notice_months else arrived
    return after_months + rule.notice_days * DAY


def if_sent_on(step: Step, rule: procedures.Termination, day: date, channel: Channel | None = None) -> date:
    if not _needs_warning(rule):
        return day
    return earliest_end(
        step, rule, Mail("", channel or ("post" if rule.by_post else step.contract.contact), day)
    )


def end_if_dispatched(
    step: Step, termination: Termination, day: date, channel: Channel | None = None
) -> date:
    """The last day of supply that a warning dispatched on `day` must state."""
    rule = rule_for(step, termination.cause, large=termination.large)
    return max(termination.wanted or date.min, if_sent_on(step, rule, day, channel))


def overdue(step: Step, days: int) -> list[Debt]:
    return [debt for debt in step.contract.account.debts if (step.day - debt.due).days >= days]


def terminate(step: Step, fact: facts.Terminate | facts.CloseBusiness) -> None:
    """An operator's order. It takes effect on the day it is entered, so it is never backdated."""
    contract = step.contract
    cause: TerminationCause = fact.reason if isinstance(fact, facts.Terminate) else "closure"
    large = isinstance(fact, facts.CloseBusiness) and fact.large
    rule = rule_for(step, cause, large=large)
    step.expect(SUPPLYING, rule)
    if contract.termination:
        raise step.refusal("wrong_state", "すでに解除を予告しています。", rule)
    if contract.holds and cause not in _BEYOND_A_HOLD:
        reasons = "・".join(words.HOLD_REASONS[reason] for reason in contract.holds)
        ends = list(contract.holds.values())
        lifted = max(end or date.max for end in ends) + DAY if all(ends) else None
        raise step.refusal("locked", f"{reasons}のため、解除を保留しています。", rule, lifted)

    grounds = overdue(step, rule.overdue_days) if cause == "non_payment" else []
    if cause == "non_payment" and not grounds:
        first = min((debt.due + rule.overdue_days * DAY for debt in contract.account.debts), default=None)
        raise step.refusal("no_grounds", "解除の理由となる未払いがありません。", rule, first)
    if rule.inquiry_days is not None:
        inquiry = contract.mail.get("vacancy_inquiry")
        answer_by = answer_deadline(step, inquiry) if inquiry else None
        if answer_by is None or min(step.day, fact.end or date.max) <= answer_by:
            reason = "契約継続の意思を照会し、回答期限が過ぎるまでは解除できません。"
            raise step.refusal("no_grounds", reason, rule, answer_by + DAY if answer_by else None)
    # Judged on the day it was decided. If it is entered late, the end moves to keep the notice period.
    if fact.end and fact.end < if_sent_on(step, rule, fact.date):
        raise step.refusal(
            "notice_too_short", "予告期間が足りません。", rule, if_sent_on(step, rule, step.today)
        )
    give_notice(
        step, NoticeGiven(step.today, cause, fact.end, tuple(d.invoice for d in grounds), large, step.number)
    )


def give_notice(step: Step, act: NoticeGiven) -> None:
    step.act(act)
    notice_given(step, act)


def notice_given(step: Step, act: NoticeGiven) -> None:
    contract = step.contract
    step.expect(SUPPLYING)
    rule = rule_for(step, act.cause, large=act.large)
    termination = contract.termination = Termination(
        step.number, act.cause, act.wanted, act.grounds, act.large
    )
    termination.called_off = step.hindsight is not None and act.fact in step.hindsight.struck
    end = end_if_dispatched(step, termination, step.day)
    if not _needs_warning(rule):
        termination.last_day = end
        step.note("last_supply_day", rule, f"{end}: {words.END_CAUSES[act.cause]}")
        mail.send(step, "cancellation", rule, Details(cause=act.cause, day=end), by_post=rule.by_post)
        return
    grounds = mail.unpaid([debt for debt in contract.account.debts if debt.invoice in act.grounds])
    sooner = [debt for debt in contract.account.debts if debt.due > step.day and rule.accelerates_debts]
    for debt in sooner:
        debt.due = step.day
    changes = tuple(f"請求番号 {debt.invoice} も、{step.day} が支払期日となります。" for debt in sooner)
    details = Details(cause=act.cause, day=end, sums=grounds, changes=changes)
    mail.send(step, "termination_warning", rule, details, by_post=rule.by_post)


def fix_last_day(step: Step, termination: Termination, warning: Mail) -> None:
    """The end follows the warning's real dispatch or arrival, and only ever moves later."""
    rule = rule_for(step, termination.cause, large=termination.large)
    earliest = earliest_end(step, rule, warning)
    stated = termination.last_day
    if step.contract.state not in SUPPLYING:
        if stated and stated == step.contract.last_supply_day and stated < earliest:
            text = f"予告期間の満了（{earliest}）より前の {stated} に供給を終了しています。"
            step.task("groundless_termination", f"short#{termination.number}", rule, text, urgent=True)
        return
    end = max(earliest, termination.wanted or date.min, stated or step.entered)
    if end != stated:
        termination.last_day = end
        period = f"{rule.notice_months}か月" if rule.notice_months else f"{rule.notice_days}日"
        text = f"{end}: 予告の到達日 {mail.arrival(step, warning)} + {period} = {earliest} 以降"
        step.note("last_supply_day", rule, text)
        if stated:
            changes = (f"予告が届いた日に合わせ、供給の最終日を {stated} から {end} に改めます。",)
            mail.send(
                step, "correction", rule, Details(changes=changes, balance=step.contract.account.balance)
            )


def reason_to_withdraw(step: Step, termination: Termination) -> str | None:
    if termination.called_off:
        return "withdrawn"
    if step.contract.holds and termination.cause not in _BEYOND_A_HOLD:
        return "hold"
    if termination.cause != "non_payment":
        return None
    # An invoice given more time, or split into instalments, is no longer in arrears either.
    debts = step.contract.account.debts
    unpaid = [debt for debt in debts if debt.invoice in termination.grounds]
    if any(debt.due < step.day for debt in unpaid):
        return None
    split = any(debt.invoice.rpartition("/")[0] in termination.grounds for debt in debts)
    return "withdrawn" if unpaid or split else "paid"


def review(step: Step) -> None:
    """Withdraw a termination that has lost its grounds, or that a correction would otherwise backdate."""
    termination = step.contract.termination
    if termination is None or step.contract.state not in SUPPLYING:
        return
    overtaken = termination.last_day is not None and termination.last_day < step.today
    if reason := reason_to_withdraw(step, termination) or ("withdrawn" if overtaken else None):
        rule = rule_for(step, termination.cause, large=termination.large)
        act = NoticeWithdrawn(step.today)
        step.act(act)
        notice_withdrawn(step, act)
        mail.send(step, "termination_withdrawn", rule, Details(cause=reason))


def notice_withdrawn(step: Step, act: NoticeWithdrawn) -> None:
    step.contract.termination = None
    step.contract.mail.pop("termination_warning", None)


def withdraw_termination(step: Step, fact: facts.WithdrawTermination) -> None:
    step.expect(SUPPLYING)
    step.need(step.contract.termination, "予告中の解除はありません。").called_off = True


def day_of_cut(step: Step, termination: Termination) -> date | None:
    """The last day of supply under the termination. In a replay, a past one counts only if it really came."""
    if step.hindsight is None:
        return termination.last_day
    if termination.number in step.hindsight.supply_cut:
        return step.hindsight.supply_cut[termination.number]
    return termination.last_day if termination.last_day and termination.last_day >= step.today else None


def cut_supply(step: Step, termination: Termination) -> None:
    rule = rule_for(step, termination.cause, large=termination.large)
    last_day = step.day - DAY
    if step.hindsight is None:
        step.act(SupplyCut(step.day, termination.number, last_day))
    elif reason_to_withdraw(step, termination) or termination.last_day != last_day:
        text = f"訂正の結果、{last_day} の供給終了は理由を失いました。至急、再開を手配してください。"
        step.task("groundless_termination", termination.number, rule, text, urgent=True)
    termination.last_day = last_day
    step.contract.leaving = None
    leaving.end_supply(step, last_day, termination.cause, rule)


def answer_deadline(step: Step, inquiry: Mail) -> date | None:
    arrived = mail.arrival(step, inquiry)
    rule = step.terms.termination.get("vacancy")
    # Where the terms ask for no inquiry, the customer still gets the time that a letter takes.
    days = rule.inquiry_days if rule and rule.inquiry_days is not None else step.days("postal_days")
    return arrived + days * DAY if arrived else None


def vacancy_reported(step: Step, fact: facts.VacancyReported) -> None:
    rule = rule_for(step, "vacancy")
    step.expect(SUPPLYING, rule)
    deadline = answer_deadline(step, Mail("", step.contract.contact, step.today))
    mail.send(step, "vacancy_inquiry", rule, Details(deadline=deadline))


def continuation_confirmed(step: Step, fact: facts.ContinuationConfirmed) -> None:
    contract, rule = step.contract, rule_for(step, "vacancy")
    step.expect(SUPPLYING, rule)
    if contract.termination and contract.termination.cause == "vacancy":
        contract.termination.called_off = True
    else:
        step.need(contract.mail.get("vacancy_inquiry"), "回答待ちの照会はありません。", rule)
    contract.mail.pop("vacancy_inquiry", None)
    step.note("vacancy", rule, "契約継続の意思を確認")
