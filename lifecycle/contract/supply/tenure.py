"""Contract terms, minimum terms and commitments: when they end, and how they renew."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from lifecycle.basics.days import DAY, month_end, period_end
from lifecycle.contract.core import mail
from lifecycle.contract.core.calendar import end_of_periods
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.journal import RenewalAnnounced
from lifecycle.contract.core.state import SUPPLYING, ContractTerm, HeldOption
from lifecycle.contract.core.step import Step
from lifecycle.terms.offers import Commitment, Term


def begin_terms(step: Step, start: date, *, after_change: bool) -> None:
    """Set the terms of the plan in force, which starts on `start`."""
    contract, terms = step.contract, step.terms
    plan = terms.plans[contract.tariff.plan]

    if plan.term is None:
        contract.term = None
    elif not (after_change and contract.term and terms.terms[plan.term].on_plan_change == "keep"):
        end = _first_end(step, "term_end", terms.terms[plan.term], start, after_change)
        contract.term = ContractTerm(start, end)

    if plan.minimum_term is None:
        contract.minimum_term_end = None
    else:
        rule = terms.terms[plan.minimum_term]
        if not (after_change and contract.minimum_term_end and rule.on_plan_change == "keep"):
            contract.minimum_term_end = _first_end(step, "minimum_term_end", rule, start, after_change)


def _first_end(step: Step, topic: str, rule: Term, start: date, after_change: bool) -> date:
    months = step.figure(rule.months)
    counts_first = after_change and rule.on_plan_change == "restart_counting_first_month"
    if rule.ends == "that_day":
        end = period_end(start if counts_first else start + DAY, months)
        how = f"{months}か月を経過する日"
    else:
        end = month_end(start, max(months - 1, 0) if counts_first else months)
        how = f"{'当月' if counts_first else '翌月'}から数えて{months}か月目の末日"
        later = f"{months}か月後が" if months else ""
        if rule.ends == "year_end":
            end, how = date(end.year, 12, 31), f"{later}属する年の末日"
        elif rule.ends == "fiscal_year_end":
            end, how = date(end.year + (end.month > 3), 3, 31), f"{later}属する年度の末日"
    step.note(topic, rule, f"{start} の{how} = {end}")
    return end


def _term_rule(step: Step) -> Term:
    return step.terms.terms[step.terms.plans[step.contract.tariff.plan].term or ""]


def _next_term_end(step: Step, end: date) -> date:
    rule = _term_rule(step)
    return period_end(end + DAY, step.figure(rule.renews_for_months or rule.months))


def renew_term(step: Step, term: ContractTerm) -> None:
    renewed = step.contract.term = ContractTerm(term.end + DAY, _next_term_end(step, term.end), term.start)
    _forget_announcements(step)
    step.note("term_end", _term_rule(step), f"{renewed.start} に更新 = {renewed.end} まで")


def commitment_of(step: Step, held: HeldOption) -> Commitment | None:
    return step.terms.options[held.name].commitment


def begin_commitment(step: Step, held: HeldOption, first_day: date) -> None:
    """Set the option's term, from the period that holds `first_day`. A renewal is a new one."""
    if rule := commitment_of(step, held):
        held.term_end = end_of_periods(step, first_day, rule.periods)
        _forget_announcements(step)
        text = f"{first_day} を含む期間から{rule.periods}期間目の末日 = {held.term_end}"
        step.note("discount_term_end", rule, text)


def _forget_announcements(step: Step) -> None:
    contract = step.contract
    contract.renewals_announced = [end for end in contract.renewals_announced if end >= step.day]


class Renewal(NamedTuple):
    notice_day: date
    end: date


def _renewing(step: Step) -> list[tuple[date, HeldOption | None]]:
    """The end of the term, and of each option's commitment, that supply will outlast."""
    contract = step.contract
    if contract.state not in SUPPLYING:
        return []
    ends: list[tuple[date, HeldOption | None]] = [(contract.term.end, None)] if contract.term else []
    ends += [(held.term_end, held) for held in contract.options if held.term_end and held.end is None]
    return [(end, held) for end, held in ends if end < (contract.last_supply_day or date.max)]


def renewals_to_announce(step: Step) -> Iterator[Renewal]:
    for end, _ in _renewing(step):
        notice_day = end - step.days("renewal_notice_days") * DAY
        if notice_day >= step.contract.opened and end not in step.contract.renewals_announced:
            yield Renewal(notice_day, end)


def announce_renewals(step: Step) -> None:
    for renewal in list(renewals_to_announce(step)):
        if renewal.notice_day <= step.today:
            act = RenewalAnnounced(step.today, renewal.end)
            step.act(act)
            renewal_announced(step, act)


def renewal_announced(step: Step, act: RenewalAnnounced) -> None:
    """A term and a commitment that end on one day have an act and a notice each."""
    contract, end = step.contract, act.term_end
    renewing = [held for day, held in _renewing(step) if day == end][contract.renewals_announced.count(end) :]
    contract.renewals_announced.append(end)
    if not renewing:
        return
    held, summary = renewing[0], mail.summary(step)
    if held and (commitment := commitment_of(step, held)):
        until, name = end_of_periods(step, end + DAY, commitment.periods), step.terms.options[held.name].name
        mail.send(step, "renewal", commitment, Details(summary=summary, subject=name, day=end, until=until))
    else:
        rule = _term_rule(step)
        deadline = end - rule.cancel_days_before * DAY if rule.cancel_days_before else None
        details = Details(summary=summary, day=end, until=_next_term_end(step, end), deadline=deadline)
        mail.send(step, "renewal", rule, details)
