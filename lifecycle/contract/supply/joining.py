"""From an application, or an adoption, to the first day of supply."""

from datetime import date
from decimal import Decimal

from pydantic import ValidationError

from lifecycle.basics.days import DAY, add_business_days, month_start
from lifecycle.billing.model import Capacity
from lifecycle.contract.core import campaigns, facts, mail
from lifecycle.contract.core.calendar import april_reading_after, period_from, takes_effect
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.state import Application, HeldOption, Reduction, Tariff
from lifecycle.contract.core.turn import Basis, Turn
from lifecycle.contract.money import fees, payments
from lifecycle.contract.supply import eligibility, options, tenure

_OWN_SETTINGS = ("cancellation_fee", "dunning_fee", "objection_days")


def _open(turn: Turn, fact: facts.Opening, applied: date) -> None:
    contract, terms = turn.contract, turn.terms
    contract.opened = fact.date
    contract.application = Application(
        applied,
        fact.plan,
        fact.route,
        fact.channel in ("door", "phone"),
        fact.corporate,
        fact.wanted,
        fact.left_on,
    )
    contract.supply_point = fact.supply_point
    contract.area = eligibility.area_for(turn, fact)
    contract.reading_day = fact.reading_day
    contract.contact = fact.contact
    contract.payment_method = fact.payment_method
    contract.settings = _own_settings(turn, fact)
    capacity = eligibility.capacity_for(turn, fact, eligibility.plan_named(turn, fact.plan), Capacity())
    contract.tariff = Tariff(fact.plan, capacity, fact.prices.agreed() if fact.prices else None)
    eligibility.check_tariff(turn, contract.tariff)
    for name in dict.fromkeys(fact.options):
        eligibility.check_option(turn, name, fact.plan)
        contract.options.append(HeldOption(name))
    if fact.age is not None and fact.age < terms.formation.minimum_age:
        turn.refuse(
            "not_eligible", f"お申込みは{terms.formation.minimum_age}歳以上に限ります。", terms.formation
        )
    if fact.surcharge_reduction:
        rule = turn.need(
            terms.surcharge_reduction, "この約款に賦課金の減免の定めはありません。", code="not_eligible"
        )
        # A reduction that is granted by the year comes with the contract for the year now running.
        end = april_reading_after(turn, fact.date) - DAY if rule.starts == "next_april" else None
        contract.metering.reductions.append(Reduction(fact.surcharge_reduction, date.min, end))


def _own_settings(turn: Turn, fact: facts.Opening) -> dict[str, str]:
    given: dict[str, Decimal | int] = dict(fact.settings)
    given |= {name: getattr(fact, name) for name in _OWN_SETTINGS if getattr(fact, name) is not None}
    own = {}
    for name, value in given.items():
        setting = turn.terms.settings.get(name)
        if setting is None or not setting.per_contract:
            raise turn.refusal("not_eligible", f"{name} は契約ごとには定められません。", setting)
        try:
            own[name] = str(setting.parse(value))
        except ValidationError:
            raise turn.refusal("not_eligible", f"{name} に {value} は指定できません。", setting) from None
    return own


def apply(turn: Turn, fact: facts.Apply) -> None:
    rule = turn.terms.move_in
    turn.expect_move("apply", turn.terms.formation)
    _open(turn, fact, fact.date)
    eligibility.check_open(turn, turn.terms.plans[fact.plan])
    for name in fact.options:
        eligibility.check_open(turn, turn.terms.options[name])
    if fact.route == "move_in" and fact.wanted and rule.backdate_days is not None:
        earliest = fact.date - rule.backdate_days * DAY
        if fact.wanted < earliest:
            turn.refuse(
                "too_late", f"供給開始日をさかのぼれるのは{rule.backdate_days}日までです。", rule, earliest
            )
    turn.fire("apply", turn.terms.formation, f"{turn.terms.plans[fact.plan].name}のお申込み")
    mail.send(turn, "pre_contract", turn.terms.disclosure, Details(summary=mail.summary(turn)))


def adopt(turn: Turn, fact: facts.Adopt) -> None:
    contract = turn.contract
    turn.expect_move("adopt", None)
    _open(turn, fact, fact.applied or fact.supply_start)
    contract.adopted = True
    turn.fire("adopt", None, f"{fact.supply_start} から供給中の契約を引継ぎ")
    _plan_supply(turn, fact.supply_start, None, "引継ぎ元の記録による")
    if fact.plan_start and fact.plan_start > fact.supply_start:
        contract.plan_start = fact.plan_start
        tenure.begin_terms(turn, fact.plan_start, after_change=True)
    while contract.term and contract.term.end < fact.date:
        tenure.renew_term(turn, contract.term)
    ours_from = max(period_from(turn, fact.date).whole_start, fact.supply_start)
    contract.metering.period_start = ours_from
    for held in contract.options:
        if held.name in fact.option_starts:
            options.begin(turn, held, fact.option_starts[held.name])
        while held.term_end and held.term_end < fact.date:
            tenure.begin_commitment(turn, held, held.term_end + DAY)
        if held.next_charge:
            held.next_charge = max(held.next_charge, month_start(fact.date - DAY, 1))
        held.discounted = fact.discounted_so_far.get(held.name, Decimal(0))
        if turn.terms.options[held.name].clawback and held.name not in fact.discounted_so_far:
            held.discounted_elsewhere = (held.start or ours_from) < ours_from


def accept(turn: Turn, fact: facts.Accept) -> None:
    contract, terms = turn.contract, turn.terms
    if contract.application.route == "move_in":
        turn.fire("accept_move_in", terms.formation, "お申込みを承諾")
        start = contract.application.wanted or contract.application.applied
        _plan_supply(turn, start, terms.move_in, "入居のためご希望の日")
        _form(turn)
    else:
        turn.fire("accept_switch", terms.formation, "お申込みを承諾し、切替手続を開始")
        if not terms.formation.needs_match:
            _form(turn)


def _form(turn: Turn) -> None:
    rule = turn.terms.formation
    turn.contract.formed = turn.day
    turn.note("formed", rule, f"{turn.day} に成立")
    mail.send(turn, "contract", rule, Details(summary=mail.summary(turn)), by_post=rule.notice_by_post)


def matched(turn: Turn, fact: facts.Matched) -> None:
    contract, rule, lead = turn.contract, turn.terms.switch_start, turn.rules.pack.national.switching
    turn.fire("match", rule, "切替のマッチングが完了")
    business_days = lead.business_days_with_meter_exchange if fact.meter_exchange else lead.business_days
    start = add_business_days(turn.day, business_days) + lead.calendar_days * DAY
    text = f"マッチング日 {turn.day} + {business_days}営業日 + {lead.calendar_days}日 = {start}"
    wanted = contract.application.wanted
    if wanted and wanted > start:
        start, text = wanted, f"{text} より後のご希望日 {wanted}"
    if rule.on_reading_day:
        start, text = takes_effect(turn, "reading_day_on_or_after", start), f"{text} 以降の最初の検針日"
    _plan_supply(turn, start, rule, text)
    if contract.formed is None:
        _form(turn)


def _plan_supply(turn: Turn, start: date, rule: Basis, text: str) -> None:
    """Fix the first day of supply, and every date that hangs on it."""
    contract = turn.contract
    contract.supply_start = contract.plan_start = contract.sized_on = start
    turn.note("supply_start", rule, f"{start}: {text}")
    contract.campaigns = campaigns.earned(turn, start)
    tenure.begin_terms(turn, start, after_change=False)
    for held in contract.options:
        options.begin_with_supply(turn, held, start)


def reschedule_start(turn: Turn, fact: facts.RescheduleStart) -> None:
    rule = turn.terms.switch_start if turn.contract.application.route == "switch" else turn.terms.move_in
    turn.expect(["scheduled"], rule)
    if fact.start < fact.date:
        turn.refuse("too_late", "過去の日には変更できません。", rule, fact.date)
    leaving = turn.contract.leaving
    if leaving and leaving.last_day < fact.start:
        raise turn.refusal("too_late", f"この契約は {leaving.last_day} に終了する予定です。", rule)
    _plan_supply(turn, fact.start, rule, "協議により変更")
    mail.tell_of_change(turn, rule, f"供給開始予定日を {fact.start} に変更しました。")


def start_supply(turn: Turn) -> None:
    contract, terms = turn.contract, turn.terms
    rule = terms.switch_start if contract.application.route == "switch" else terms.move_in
    turn.fire("start_supply", rule, "供給を開始")
    contract.metering.period_start = turn.day
    fees.admin_fee(turn)
    details = Details(day=turn.day, subject=terms.plans[contract.tariff.plan].name)
    mail.send(turn, "supply_start", rule, details, subject=turn.day)


def reject(turn: Turn, fact: facts.Reject | facts.SwitchFailed) -> None:
    failed = isinstance(fact, facts.SwitchFailed)
    rule = turn.terms.formation
    if failed and turn.contract.application.route != "switch":
        raise turn.refusal("wrong_state", "切替のお申込みではありません。", rule)
    turn.fire("fail_switch" if failed else "reject", rule, "切替が不成立" if failed else "お申込みをお断り")
    clear_plans(turn)
    mail.send(turn, "rejection", rule, Details(cause="switch_failed" if failed else "rejected"))


def withdraw(turn: Turn, fact: facts.BaseFact) -> None:
    turn.fire("withdraw", turn.terms.formation, "供給開始前の取下げのため、手数料なし")
    clear_plans(turn)
    mail.send(turn, "cancellation", turn.terms.cancellation, Details(cause="cancelled"))


def clear_plans(turn: Turn) -> None:
    """Supply will never start, so no date that hung on it stands."""
    contract = turn.contract
    contract.supply_start = contract.plan_start = contract.minimum_term_end = None
    contract.term = contract.leaving = contract.termination = None
    contract.options.clear()
    payments.apply_deposit(turn)
