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
from lifecycle.contract.core.turn import Turn
from lifecycle.terms.offers import Commitment, Term


def begin_terms(turn: Turn, start: date, *, after_change: bool) -> None:
    """Set the terms of the plan in force, which starts on `start`."""
    contract, terms = turn.contract, turn.terms
    plan = terms.plans[contract.tariff.plan]

    if plan.term is None:
        contract.term = None
    elif not (after_change and contract.term and terms.terms[plan.term].on_plan_change == "keep"):
        end = _first_end(turn, "term_end", terms.terms[plan.term], start, after_change)
        contract.term = ContractTerm(start, end)

    if plan.minimum_term is None:
        contract.minimum_term_end = None
    else:
        rule = terms.terms[plan.minimum_term]
        if not (after_change and contract.minimum_term_end and rule.on_plan_change == "keep"):
            contract.minimum_term_end = _first_end(turn, "minimum_term_end", rule, start, after_change)


def _first_end(turn: Turn, topic: str, rule: Term, start: date, after_change: bool) -> date:
    counts_first = after_change and rule.on_plan_change == "restart_counting_first_month"
    if rule.ends == "that_day":
        end = period_end(start if counts_first else start + DAY, rule.months)
        how = f"{rule.months}か月を経過する日"
    else:
        end = month_end(start, rule.months - 1 if counts_first else rule.months)
        how = f"{'当月' if counts_first else '翌月'}から数えて{rule.months}か月目の末日"
        if rule.ends == "year_end":
            end, how = date(end.year, 12, 31), f"{rule.months}か月後が属する年の末日"
    turn.note(topic, rule, f"{start} の{how} = {end}")
    return end


def _term_rule(turn: Turn) -> Term:
    return turn.terms.terms[turn.terms.plans[turn.contract.tariff.plan].term or ""]


def _next_term_end(turn: Turn, end: date) -> date:
    rule = _term_rule(turn)
    return period_end(end + DAY, rule.renews_for_months or rule.months)


def renew_term(turn: Turn, term: ContractTerm) -> None:
    renewed = turn.contract.term = ContractTerm(term.end + DAY, _next_term_end(turn, term.end), term.start)
    _forget_announcements(turn)
    turn.note("term_end", _term_rule(turn), f"{renewed.start} に更新 = {renewed.end} まで")


def commitment_of(turn: Turn, held: HeldOption) -> Commitment | None:
    return turn.terms.options[held.name].commitment


def begin_commitment(turn: Turn, held: HeldOption, first_day: date) -> None:
    """Set the option's term, from the period that holds `first_day`. A renewal is a new one."""
    if rule := commitment_of(turn, held):
        held.term_end = end_of_periods(turn, first_day, rule.periods)
        _forget_announcements(turn)
        text = f"{first_day} を含む期間から{rule.periods}期間目の末日 = {held.term_end}"
        turn.note("discount_term_end", rule, text)


def _forget_announcements(turn: Turn) -> None:
    contract = turn.contract
    contract.renewals_announced = [end for end in contract.renewals_announced if end >= turn.day]


class Renewal(NamedTuple):
    notice_day: date
    end: date
    option: HeldOption | None


def renewals_to_announce(turn: Turn) -> Iterator[Renewal]:
    contract = turn.contract
    if contract.state not in SUPPLYING:
        return
    ends: list[tuple[date, HeldOption | None]] = [(contract.term.end, None)] if contract.term else []
    ends += [(held.term_end, held) for held in contract.options if held.term_end and held.end is None]
    for end, held in ends:
        notice_day = end - turn.days("renewal_notice_days") * DAY
        renews = (contract.last_supply_day or date.max) > end
        if renews and notice_day >= contract.opened and end not in contract.renewals_announced:
            yield Renewal(notice_day, end, held)


def announce_renewals(turn: Turn) -> None:
    for notice_day, end, held in list(renewals_to_announce(turn)):
        if notice_day > turn.today:
            continue
        act = RenewalAnnounced(turn.today, end)
        turn.act(act)
        renewal_announced(turn, act)
        summary = mail.summary(turn)
        if held and (commitment := commitment_of(turn, held)):
            until = end_of_periods(turn, end + DAY, commitment.periods)
            name = turn.terms.options[held.name].name
            mail.send(
                turn, "renewal", commitment, Details(summary=summary, subject=name, day=end, until=until)
            )
        else:
            rule = _term_rule(turn)
            deadline = end - rule.cancel_days_before * DAY if rule.cancel_days_before else None
            details = Details(summary=summary, day=end, until=_next_term_end(turn, end), deadline=deadline)
            mail.send(turn, "renewal", rule, details)


def renewal_announced(turn: Turn, act: RenewalAnnounced) -> None:
    turn.contract.renewals_announced.append(act.term_end)
