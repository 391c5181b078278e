"""Termination by the retailer. Supply never ends on a warning that did not go out in time."""

from datetime import date

from lifecycle.basics.days import DAY, period_end
from lifecycle.contract.core import facts, mail, words
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.journal import NoticeGiven, NoticeWithdrawn, SupplyCut
from lifecycle.contract.core.particulars import Channel
from lifecycle.contract.core.state import SUPPLYING, Debt, Mail, Termination
from lifecycle.contract.core.turn import Turn
from lifecycle.contract.supply import leaving
from lifecycle.terms import procedures
from lifecycle.terms.offers import TerminationCause

# A hold protects a customer from the retailer's choices, and cannot stop what the retailer cannot help.
_BEYOND_A_HOLD = ("supplier_side", "closure")


def rule_for(turn: Turn, cause: TerminationCause, *, large: bool = False) -> procedures.Termination:
    if cause == "closure":
        law = turn.rules.pack.national.closure
        return procedures.Termination(
            statute=law.statute, notice_days=law.large_notice_days if large else law.notice_days
        )
    reason = f"この約款には「{words.END_CAUSES[cause]}」による解除の定めがありません。"
    rule = turn.need(turn.terms.termination.get(cause), reason, turn.terms.cancellation, "no_grounds")
    return turn.rules.use(rule)


def _needs_warning(rule: procedures.Termination) -> bool:
    return bool(rule.notice_days or rule.notice_months)


def earliest_end(turn: Turn, rule: procedures.Termination, warning: Mail) -> date:
    """The first possible last day of supply, after a warning that has gone out."""
    arrived = mail.arrival(turn, warning) or turn.today
    after_months = period_end(arrived + DAY, rule.notice_months) if rule.notice_months else arrived
    return after_months + rule.notice_days * DAY


def if_sent_on(turn: Turn, rule: procedures.Termination, day: date, channel: Channel | None = None) -> date:
    if not _needs_warning(rule):
        return day
    return earliest_end(
        turn, rule, Mail("", channel or ("post" if rule.by_post else turn.contract.contact), day)
    )


def end_if_dispatched(
    turn: Turn, termination: Termination, day: date, channel: Channel | None = None
) -> date:
    """The last day of supply that a warning dispatched on `day` must state."""
    rule = rule_for(turn, termination.cause, large=termination.large)
    return max(termination.wanted or date.min, if_sent_on(turn, rule, day, channel))


def overdue(turn: Turn, days: int) -> list[Debt]:
    return [debt for debt in turn.contract.account.debts if (turn.day - debt.due).days >= days]


def terminate(turn: Turn, fact: facts.Terminate | facts.CloseBusiness) -> None:
    """An operator's order. It takes effect on the day it is entered, so it is never backdated."""
    contract = turn.contract
    cause: TerminationCause = fact.reason if isinstance(fact, facts.Terminate) else "closure"
    large = isinstance(fact, facts.CloseBusiness) and fact.large
    rule = rule_for(turn, cause, large=large)
    turn.expect(SUPPLYING, rule)
    if contract.termination:
        raise turn.refusal("wrong_state", "すでに解除を予告しています。", rule)
    if contract.holds and cause not in _BEYOND_A_HOLD:
        reasons = "・".join(words.HOLD_REASONS[reason] for reason in contract.holds)
        ends = list(contract.holds.values())
        lifted = max(end or date.max for end in ends) + DAY if all(ends) else None
        raise turn.refusal("locked", f"{reasons}のため、解除を保留しています。", rule, lifted)

    grounds = overdue(turn, rule.overdue_days) if cause == "non_payment" else []
    if cause == "non_payment" and not grounds:
        first = min((debt.due + rule.overdue_days * DAY for debt in contract.account.debts), default=None)
        raise turn.refusal("no_grounds", "解除の理由となる未払いがありません。", rule, first)
    if rule.inquiry_days is not None:
        inquiry = contract.mail.get("vacancy_inquiry")
        answer_by = answer_deadline(turn, inquiry) if inquiry else None
        if answer_by is None or min(turn.day, fact.end or date.max) <= answer_by:
            reason = "契約継続の意思を照会し、回答期限が過ぎるまでは解除できません。"
            raise turn.refusal("no_grounds", reason, rule, answer_by + DAY if answer_by else None)
    # Judged on the day it was decided. If it is entered late, the end moves to keep the notice period.
    if fact.end and fact.end < if_sent_on(turn, rule, fact.date):
        raise turn.refusal(
            "notice_too_short", "予告期間が足りません。", rule, if_sent_on(turn, rule, turn.today)
        )
    give_notice(
        turn, NoticeGiven(turn.today, cause, fact.end, tuple(d.invoice for d in grounds), large, turn.number)
    )


def give_notice(turn: Turn, act: NoticeGiven) -> None:
    turn.act(act)
    notice_given(turn, act)


def notice_given(turn: Turn, act: NoticeGiven) -> None:
    contract = turn.contract
    turn.expect(SUPPLYING)
    rule = rule_for(turn, act.cause, large=act.large)
    termination = contract.termination = Termination(
        turn.number, act.cause, act.wanted, act.grounds, act.large
    )
    termination.called_off = turn.hindsight is not None and act.fact in turn.hindsight.struck
    end = end_if_dispatched(turn, termination, turn.day)
    if not _needs_warning(rule):
        termination.last_day = end
        turn.note("last_supply_day", rule, f"{end}: {words.END_CAUSES[act.cause]}")
        mail.send(turn, "cancellation", rule, Details(cause=act.cause, day=end), by_post=rule.by_post)
        return
    grounds = mail.unpaid([debt for debt in contract.account.debts if debt.invoice in act.grounds])
    sooner = [debt for debt in contract.account.debts if debt.due > turn.day and rule.accelerates_debts]
    for debt in sooner:
        debt.due = turn.day
    changes = tuple(f"請求番号 {debt.invoice} も、{turn.day} が支払期日となります。" for debt in sooner)
    details = Details(cause=act.cause, day=end, sums=grounds, changes=changes)
    mail.send(turn, "termination_warning", rule, details, by_post=rule.by_post)


def fix_last_day(turn: Turn, termination: Termination, warning: Mail) -> None:
    """The end follows the warning's real dispatch or arrival, and only ever moves later."""
    rule = rule_for(turn, termination.cause, large=termination.large)
    earliest = earliest_end(turn, rule, warning)
    stated = termination.last_day
    if turn.contract.state not in SUPPLYING:
        if stated and stated == turn.contract.last_supply_day and stated < earliest:
            text = f"予告期間の満了（{earliest}）より前の {stated} に供給を終了しています。"
            turn.task("groundless_termination", f"short#{termination.number}", rule, text, urgent=True)
        return
    end = max(earliest, termination.wanted or date.min, stated or turn.entered)
    if end != stated:
        termination.last_day = end
        period = f"{rule.notice_months}か月" if rule.notice_months else f"{rule.notice_days}日"
        text = f"{end}: 予告の到達日 {mail.arrival(turn, warning)} + {period} = {earliest} 以降"
        turn.note("last_supply_day", rule, text)
        if stated:
            changes = (f"予告が届いた日に合わせ、供給の最終日を {stated} から {end} に改めます。",)
            mail.send(
                turn, "correction", rule, Details(changes=changes, balance=turn.contract.account.balance)
            )


def reason_to_withdraw(turn: Turn, termination: Termination) -> str | None:
    if termination.called_off:
        return "withdrawn"
    if turn.contract.holds and termination.cause not in _BEYOND_A_HOLD:
        return "hold"
    if termination.cause != "non_payment":
        return None
    # An invoice given more time, or split into instalments, is no longer in arrears either.
    debts = turn.contract.account.debts
    unpaid = [debt for debt in debts if debt.invoice in termination.grounds]
    if any(debt.due < turn.day for debt in unpaid):
        return None
    split = any(debt.invoice.rpartition("/")[0] in termination.grounds for debt in debts)
    return "withdrawn" if unpaid or split else "paid"


def review(turn: Turn) -> None:
    """Withdraw a termination that has lost its grounds, or that a correction would otherwise backdate."""
    termination = turn.contract.termination
    if termination is None or turn.contract.state not in SUPPLYING:
        return
    overtaken = termination.last_day is not None and termination.last_day < turn.today
    if reason := reason_to_withdraw(turn, termination) or ("withdrawn" if overtaken else None):
        rule = rule_for(turn, termination.cause, large=termination.large)
        act = NoticeWithdrawn(turn.today)
        turn.act(act)
        notice_withdrawn(turn, act)
        mail.send(turn, "termination_withdrawn", rule, Details(cause=reason))


def notice_withdrawn(turn: Turn, act: NoticeWithdrawn) -> None:
    turn.contract.termination = None
    turn.contract.mail.pop("termination_warning", None)


def withdraw_termination(turn: Turn, fact: facts.WithdrawTermination) -> None:
    turn.expect(SUPPLYING)
    turn.need(turn.contract.termination, "予告中の解除はありません。").called_off = True


def day_of_cut(turn: Turn, termination: Termination) -> date | None:
    """The last day of supply under the termination. In a replay, a past one counts only if it really came."""
    if turn.hindsight is None:
        return termination.last_day
    if termination.number in turn.hindsight.supply_cut:
        return turn.hindsight.supply_cut[termination.number]
    return termination.last_day if termination.last_day and termination.last_day >= turn.today else None


def cut_supply(turn: Turn, termination: Termination) -> None:
    rule = rule_for(turn, termination.cause, large=termination.large)
    last_day = turn.day - DAY
    if turn.hindsight is None:
        turn.act(SupplyCut(turn.day, termination.number, last_day))
    elif reason_to_withdraw(turn, termination) or termination.last_day != last_day:
        text = f"訂正の結果、{last_day} の供給終了は理由を失いました。至急、再開を手配してください。"
        turn.task("groundless_termination", termination.number, rule, text, urgent=True)
    termination.last_day = last_day
    turn.contract.leaving = None
    leaving.end_supply(turn, last_day, termination.cause, rule)


def answer_deadline(turn: Turn, inquiry: Mail) -> date | None:
    arrived = mail.arrival(turn, inquiry)
    rule = turn.terms.termination.get("vacancy")
    # Where the terms ask for no inquiry, the customer still gets the time that a letter takes.
    days = rule.inquiry_days if rule and rule.inquiry_days is not None else turn.days("postal_days")
    return arrived + days * DAY if arrived else None


def vacancy_reported(turn: Turn, fact: facts.VacancyReported) -> None:
    rule = rule_for(turn, "vacancy")
    turn.expect(SUPPLYING, rule)
    deadline = answer_deadline(turn, Mail("", turn.contract.contact, turn.today))
    mail.send(turn, "vacancy_inquiry", rule, Details(deadline=deadline))


def continuation_confirmed(turn: Turn, fact: facts.ContinuationConfirmed) -> None:
    contract, rule = turn.contract, rule_for(turn, "vacancy")
    turn.expect(SUPPLYING, rule)
    if contract.termination and contract.termination.cause == "vacancy":
        contract.termination.called_off = True
    else:
        turn.need(contract.mail.get("vacancy_inquiry"), "回答待ちの照会はありません。", rule)
    contract.mail.pop("vacancy_inquiry", None)
    turn.note("vacancy", rule, "契約継続の意思を確認")
