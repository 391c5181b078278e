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
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.money import fees, payments
from lifecycle.contract.supply import eligibility, options, tenure

_OWN_SETTINGS = ("cancellation_fee", "dunning_fee", "objection_days")


def _open(step: Step, fact: facts.Opening, applied: date) -> None:
    contract, terms = step.contract, step.terms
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
    contract.area = eligibility.area_for(step, fact)
    contract.reading_day = fact.reading_day
    contract.contact = fact.contact
    contract.payment_method = fact.payment_method
    contract.settings = _own_settings(step, fact)
    capacity = eligibility.capacity_for(step, fact, eligibility.plan_named(step, fact.plan), Capacity())
    contract.tariff = Tariff(fact.plan, capacity, fact.prices.agreed() if fact.prices else None)
    eligibility.check_tariff(step, contract.tariff)
    for name in dict.fromkeys(fact.options):
        eligibility.check_option(step, name, fact.plan)
        contract.options.append(HeldOption(name))
    if fact.age is not None and fact.age < terms.formation.minimum_age:
        step.refuse(
            "not_eligible", f"お申込みは{terms.formation.minimum_age}歳以上に限ります。", terms.formation
        )
    if fact.surcharge_reduction:
        rule = step.need(
            terms.surcharge_reduction, "この約款に賦課金の減免の定めはありません。", code="not_eligible"
        )
        # A reduction that is granted by the year comes with the contract for the year now running.
        end = april_reading_after(step, fact.date) - DAY if rule.starts == "next_april" else None
        contract.metering.reductions.append(Reduction(fact.surcharge_reduction, date.min, end))


def _own_settings(step: Step, fact: facts.Opening) -> dict[str, str]:
    given: dict[str, Decimal | int] = dict(fact.settings)
    given |= {name: getattr(fact, name) for name in _OWN_SETTINGS if getattr(fact, name) is not None}
    own = {}
    for name, value in given.items():
        setting = step.terms.settings.get(name)
        if setting is None or not setting.per_contract:
            raise step.refusal("not_eligible", f"{name} は契約ごとには定められません。", setting)
        try:
            own[name] = str(setting.parse(value))
        except ValidationError:
            raise step.refusal("not_eligible", f"{name} に {value} は指定できません。", setting) from None
    return own


def apply(step: Step, fact: facts.Apply) -> None:
    rule = step.terms.move_in
    step.expect_move("apply", step.terms.formation)
    _open(step, fact, fact.date)
    eligibility.check_open(step, step.terms.plans[fact.plan])
    for name in fact.options:
        eligibility.check_open(step, step.terms.options[name])
    if fact.route == "move_in" and fact.wanted and rule.backdate_days is not None:
        earliest = fact.date - rule.backdate_days * DAY
        if fact.wanted < earliest:
            step.refuse(
                "too_late", f"供給開始日をさかのぼれるのは{rule.backdate_days}日までです。", rule, earliest
            )
    step.fire("apply", step.terms.formation, f"{step.terms.plans[fact.plan].name}のお申込み")
    mail.send(step, "pre_contract", step.terms.disclosure, Details(summary=mail.summary(step)))


def adopt(step: Step, fact: facts.Adopt) -> None:
    contract = step.contract
    step.expect_move("adopt", None)
    _open(step, fact, fact.applied or fact.supply_start)
    contract.adopted = True
    step.fire("adopt", None, f"{fact.supply_start} から供給中の契約を引継ぎ")
    _plan_supply(step, fact.supply_start, None, "引継ぎ元の記録による")
    if fact.plan_start and fact.plan_start > fact.supply_start:
        contract.plan_start = fact.plan_start
        tenure.begin_terms(step, fact.plan_start, after_change=True)
    while contract.term and contract.term.end < fact.date:
        tenure.renew_term(step, contract.term)
    ours_from = max(period_from(step, fact.date).whole_start, fact.supply_start)
    contract.metering.period_start = ours_from
    for held in contract.options:
        if held.name in fact.option_starts:
            options.begin(step, held, fact.option_starts[held.name])
        while held.term_end and held.term_end < fact.date:
            tenure.begin_commitment(step, held, held.term_end + DAY)
        if held.next_charge:
            held.next_charge = max(held.next_charge, month_start(fact.date - DAY, 1))
        held.discounted = fact.discounted_so_far.get(held.name, Decimal(0))
        if step.terms.options[held.name].clawback and held.name not in fact.discounted_so_far:
            held.discounted_elsewhere = (held.start or ours_from) < ours_from


def accept(step: Step, fact: facts.Accept) -> None:
    contract, terms = step.contract, step.terms
    if contract.application.route == "move_in":
        step.fire("accept_move_in", terms.formation, "お申込みを承諾")
        start = contract.application.wanted or contract.application.applied
        _plan_supply(step, start, terms.move_in, "入居のためご希望の日")
        _form(step)
    else:
        step.fire("accept_switch", terms.formation, "お申込みを承諾し、切替手続を開始")
        if not terms.formation.needs_match:
            _form(step)


def _form(step: Step) -> None:
    rule = step.terms.formation
    step.contract.formed = step.day
    step.note("formed", rule, f"{step.day} に成立")
    mail.send(step, "contract", rule, Details(summary=mail.summary(step)), by_post=rule.notice_by_post)


def matched(step: Step, fact: facts.Matched) -> None:
    contract, rule, lead = step.contract, step.terms.switch_start, step.rules.pack.national.switching
    step.fire("match", rule, "切替のマッチングが完了")
    business_days = lead.business_days_with_meter_exchange if fact.meter_exchange else lead.business_days
    start = add_business_days(step.day, business_days) + lead.calendar_days * DAY
    text = f"マッチング日 {step.day} + {business_days}営業日 + {lead.calendar_days}日 = {start}"
    wanted = contract.application.wanted
    if wanted and wanted > start:
        start, text = wanted, f"{text} より後のご希望日 {wanted}"
    if rule.on_reading_day:
        start, text = takes_effect(step, "reading_day_on_or_after", start), f"{text} 以降の最初の検針日"
    _plan_supply(step, start, rule, text)
    if contract.formed is None:
        _form(step)


def _plan_supply(step: Step, start: date, rule: Basis, text: str) -> None:
    """Fix the first day of supply, and every date that hangs on it."""
    contract = step.contract
    contract.supply_start = contract.plan_start = contract.sized_on = start
    step.note("supply_start", rule, f"{start}: {text}")
    contract.campaigns = campaigns.earned(step, start)
    tenure.begin_terms(step, start, after_change=False)
    for held in contract.options:
        options.begin_with_supply(step, held, start)


def reschedule_start(step: Step, fact: facts.RescheduleStart) -> None:
    rule = step.terms.switch_start if step.contract.application.route == "switch" else step.terms.move_in
    step.expect(["scheduled"], rule)
    if fact.start < fact.date:
        step.refuse("too_late", "過去の日には変更できません。", rule, fact.date)
    leaving = step.contract.leaving
    if leaving and leaving.last_day < fact.start:
        raise step.refusal("too_late", f"この契約は {leaving.last_day} に終了する予定です。", rule)
    _plan_supply(step, fact.start, rule, "協議により変更")
    mail.tell_of_change(step, rule, f"供給開始予定日を {fact.start} に変更しました。")


def start_supply(step: Step) -> None:
    contract, terms = step.contract, step.terms
    rule = terms.switch_start if contract.application.route == "switch" else terms.move_in
    step.fire("start_supply", rule, "供給を開始")
    contract.metering.period_start = step.day
    fees.admin_fee(step)
    details = Details(day=step.day, subject=terms.plans[contract.tariff.plan].name)
    mail.send(step, "supply_start", rule, details, subject=step.day)


def reject(step: Step, fact: facts.Reject | facts.SwitchFailed) -> None:
    failed = isinstance(fact, facts.SwitchFailed)
    rule = step.terms.formation
    if failed and step.contract.application.route != "switch":
        raise step.refusal("wrong_state", "切替のお申込みではありません。", rule)
    step.fire("fail_switch" if failed else "reject", rule, "切替が不成立" if failed else "お申込みをお断り")
    clear_plans(step)
    mail.send(step, "rejection", rule, Details(cause="switch_failed" if failed else "rejected"))


def withdraw(step: Step, fact: facts.BaseFact) -> None:
    step.fire("withdraw", step.terms.formation, "供給開始前の取下げのため、手数料なし")
    clear_plans(step)
    mail.send(step, "cancellation", step.terms.cancellation, Details(cause="cancelled"))


def clear_plans(step: Step) -> None:
    """Supply will never start, so no date that hung on it stands."""
    contract = step.contract
    contract.supply_start = contract.plan_start = contract.minimum_term_end = None
    contract.term = contract.leaving = contract.termination = None
    contract.options.clear()
    payments.apply_deposit(step)
