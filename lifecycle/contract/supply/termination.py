"""Termination by the retailer. Supply never ends on a warning that did not go out in time."""

from datetime import date

from lifecycle.basics.days import DAY, period_end
from lifecycle.contract.core import collection_machine, mail, words
from lifecycle.contract.core.account import NOT_ASKED
from lifecycle.contract.core.customer import Channel
from lifecycle.contract.core.effects import Details, Sentence
from lifecycle.contract.core.journal import NoticeGiven, NoticeWithdrawn, SupplyCut
from lifecycle.contract.core.state import SUPPLYING, Mail, Termination
from lifecycle.contract.core.step import Step, guarded
from lifecycle.contract.supply import leaving
from lifecycle.terms import procedures
from lifecycle.terms.offers import TerminationCause

# A hold protects a customer from the retailer's choices, and cannot stop what the retailer cannot help.
BEYOND_A_HOLD = ("supplier_side", "closure")


def rule_for(step: Step, cause: TerminationCause, *, large: bool = False) -> procedures.Termination:
    if cause == "closure":
        law = step.rules.pack.national.closure
        return procedures.Termination(
            statute=law.statute, notice_days=law.large_notice_days if large else law.notice_days
        )
    if cause not in step.terms.termination:
        reason = f"この約款には「{words.END_CAUSES[cause]}」による解除の定めがありません。"
        raise step.refusal("no_grounds", reason, step.terms.cancellation)
    return step.rules.use(step.terms.termination[cause])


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


def give_notice(step: Step, act: NoticeGiven) -> None:
    step.act(act)
    notice_given(step, act)


def notice_given(step: Step, act: NoticeGiven) -> None:
    contract, hindsight = step.contract, step.hindsight
    if contract.state not in SUPPLYING:
        return
    rule = rule_for(step, act.cause, large=act.large)
    termination = contract.termination = Termination(
        step.number, act.cause, act.wanted, act.grounds, act.large
    )
    termination.called_off = hindsight is not None and act.fact in hindsight.struck
    end = end_if_dispatched(step, termination, step.day)
    grounds = mail.unpaid(each for each in contract.account.overdue(step.day) if each.name in act.grounds)
    sooner = _bring_debts_forward(step, termination) if rule.accelerates_debts else ()
    collection_machine.fire_all(step, "warn")
    if _needs_warning(rule):
        details = Details(cause=act.cause, day=end, sums=grounds, sentences=sooner)
        mail.send(step, "termination_warning", rule, details, by_post=rule.by_post)
        return
    termination.last_day = end
    step.note("last_supply_day", rule, f"{end}: {words.END_CAUSES[act.cause]}")
    mail.send(
        step, "cancellation", rule, Details(cause=act.cause, day=end, sentences=sooner), by_post=rule.by_post
    )


def _bring_debts_forward(step: Step, termination: Termination) -> tuple[Sentence, ...]:
    """All that was invoiced falls due today, unless a replay knows that the notice came to nothing."""
    if (step.hindsight and termination.number in step.hindsight.fallen) or reason_to_withdraw(
        step, termination
    ):
        return ()
    sooner = [each for each in step.contract.account.dues() if step.day < each.part.due < NOT_ASKED]
    for each in sooner:
        each.part.own_due, each.part.due = each.part.own_due or each.part.due, step.day
        termination.brought_debts_forward = True
    return tuple(dict.fromkeys(Sentence("due_at_once", each.number, step.day) for each in sooner))


def restore_due_dates(step: Step) -> None:
    """Once a notice's grounds are paid, what is left of the other debts goes back to its own days."""
    termination = step.contract.termination
    if not (termination and termination.brought_debts_forward and step.contract.state in SUPPLYING):
        return
    if reason_to_withdraw(step, termination) == "paid":
        termination.brought_debts_forward = False
        for receivable in step.contract.account.receivables:
            for part in (part for part in receivable.schedule if part.own_due):
                part.due, part.own_due, part.reminded = guarded(part.own_due), None, False
            collection_machine.fire(step, "reschedule", receivable)


def _fall(step: Step, termination: Termination) -> None:
    """The replay starts again, so that this termination costs the customer nothing."""
    if step.hindsight:
        step.hindsight.fallen.add(termination.number)


def fix_last_day(step: Step, termination: Termination, warning: Mail) -> None:
    """The end follows the warning's real dispatch or arrival, and only ever moves later."""
    rule = rule_for(step, termination.cause, large=termination.large)
    earliest = earliest_end(step, rule, warning)
    stated = termination.last_day
    if step.contract.state not in SUPPLYING:
        if stated and stated == step.contract.last_supply_day and stated < earliest:
            text = f"予告期間の満了（{earliest}）より前の {stated} に供給を終了しています。"
            step.task("groundless_termination", f"short#{termination.number}", rule, text, urgent=True)
            _fall(step, termination)
        return
    end = max(earliest, termination.wanted or date.min, stated or step.entered)
    if end != stated:
        termination.last_day = end
        period = f"{rule.notice_months}か月" if rule.notice_months else f"{rule.notice_days}日"
        text = f"{end}: 予告の到達日 {mail.arrival(step, warning)} + {period} = {earliest} 以降"
        step.note("last_supply_day", rule, text)
        if stated:
            moved = (Sentence("last_day_moved", day=stated, until=end),)
            mail.send(
                step, "correction", rule, Details(sentences=moved, balance=step.contract.account.balance)
            )


def reason_to_withdraw(step: Step, termination: Termination) -> str | None:
    if termination.called_off:
        return "withdrawn"
    if step.contract.holds and termination.cause not in BEYOND_A_HOLD:
        return "hold"
    if termination.cause != "non_payment":
        return None
    # An invoice given more time, or split into instalments, is no longer in arrears either.
    dues = step.contract.account.dues()
    if any(each.name in termination.grounds and each.payable_by < step.day for each in dues):
        return None
    rescheduled = any(each.answers_to(name) for each in dues for name in termination.grounds)
    return "withdrawn" if rescheduled else "paid"


def lapsed(step: Step) -> str | None:
    """Why the termination that is running must be withdrawn: it has no grounds, or it would be backdated."""
    termination = step.contract.termination
    if termination is None or step.contract.state not in SUPPLYING:
        return None
    overtaken = termination.last_day is not None and termination.last_day < step.today
    return reason_to_withdraw(step, termination) or ("withdrawn" if overtaken else None)


def review(step: Step) -> None:
    restore_due_dates(step)
    if (reason := lapsed(step)) and (termination := step.contract.termination):
        rule = rule_for(step, termination.cause, large=termination.large)
        act = NoticeWithdrawn(step.today)
        step.act(act)
        notice_withdrawn(step, act)
        mail.send(step, "termination_withdrawn", rule, Details(cause=reason))


def notice_withdrawn(step: Step, act: NoticeWithdrawn) -> None:
    contract = step.contract
    if contract.termination and contract.termination.brought_debts_forward:
        _fall(step, contract.termination)
    contract.termination = None
    contract.mail.pop("termination_warning", None)
    collection_machine.fire_all(step, "withdraw_warning")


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
        _fall(step, termination)
    step.contract.cut_without_grounds = bool(step.hindsight and termination.number in step.hindsight.fallen)
    termination.last_day = last_day
    step.contract.leaving = None
    leaving.end_supply(step, last_day, termination.cause, rule)


def answer_deadline(step: Step, inquiry: Mail) -> date | None:
    arrived = mail.arrival(step, inquiry)
    rule = step.terms.termination.get("vacancy")
    # Where the terms ask for no inquiry, the customer still gets the time that a letter takes.
    days = rule.inquiry_days if rule and rule.inquiry_days is not None else step.days("postal_days")
    return arrived + days * DAY if arrived else None
