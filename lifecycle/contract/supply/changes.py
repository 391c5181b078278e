"""Changes to a running contract's plan or size, asked for or brought on by something else."""

from datetime import date

import msgspec

from lifecycle.basics.days import DAY, month_start, period_end
from lifecycle.contract.core import facts, mail
from lifecycle.contract.core.calendar import takes_effect
from lifecycle.contract.core.effects import Details, GridRequest
from lifecycle.contract.core.state import ENDED, LIVE, SUPPLYING, PendingChange, Tariff
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.money import bills, fees
from lifecycle.contract.supply import eligibility, leaving, options, tenure


def start_of_change(step: Step, asked: date) -> date:
    rule = step.terms.plan_change
    if rule.cutoff_day and asked.day > rule.cutoff_day:
        asked = month_start(asked, 1)
    return takes_effect(step, rule.starts, asked)


def change_plan(step: Step, fact: facts.ChangePlan | facts.ChangeCapacity) -> None:
    contract, rule = step.contract, step.terms.plan_change
    step.expect(SUPPLYING, rule, contract.supply_start if contract.state == "scheduled" else None)
    if contract.pending:
        step.refuse(
            "locked", f"{contract.pending.start} からの変更を受付済みです。", rule, contract.pending.start
        )
    tariff = tariff_asked(step, fact)
    start = start_of_change(step, step.day)
    check_change(step, tariff, start)
    _schedule(step, PendingChange(start, tariff), rule, f"{step.day} のお申込み")
    costs = fees.as_sums(step, fees.plan_change_costs(step, start, tariff.plan), start)
    call_off_by = start - rule.call_off_days_before * DAY
    details = Details(
        summary=mail.summary(step, tariff),
        cause="capacity" if isinstance(fact, facts.ChangeCapacity) else "requested",
        subject=step.terms.plans[tariff.plan].name,
        day=start,
        deadline=call_off_by if call_off_by >= step.today else None,
        sums=costs,
    )
    mail.send(step, "plan_change", rule, details)


def tariff_asked(step: Step, fact: facts.ChangePlan | facts.ChangeCapacity) -> Tariff:
    present = step.contract.tariff
    name, prices = (fact.plan, fact.prices) if isinstance(fact, facts.ChangePlan) else (present.plan, None)
    plan = eligibility.plan_named(step, name)
    capacity = eligibility.capacity_for(step, fact, plan, present.capacity)
    return Tariff(
        name, capacity, prices.agreed() if prices else present.prices if plan.contract_prices else None
    )


def check_change(step: Step, tariff: Tariff, start: date) -> None:
    contract, rule = step.contract, step.terms.plan_change
    if tariff == contract.tariff:
        step.refuse("not_eligible", "現在のご契約と同じ内容です。", rule)
    if (contract.last_supply_day or date.max) < start:
        step.refuse("too_late", f"変更日 {start} より前に供給が終了します。", rule)
    eligibility.check_tariff(step, tariff)
    if tariff.plan == contract.tariff.plan:
        return
    eligibility.check_open(step, step.terms.plans[tariff.plan])
    for held in contract.options:
        if (held.end or date.max) >= start:
            eligibility.check_option(step, held.name, tariff.plan)
    locks = (
        (contract.tariff.plan, contract.plan_start, "から"),
        (tariff.plan, contract.plans_left.get(tariff.plan), "へ"),
    )
    for name, since, direction in locks:
        plan = step.terms.plans[name]
        if (
            plan.lock
            and since
            and start <= (last_locked := period_end(since, step.rules.use(plan.lock).months))
        ):
            earliest = step.day
            while start_of_change(step, earliest) <= last_locked:
                earliest += DAY
            step.refuse(
                "locked",
                f"{plan.name}{direction}の変更は {last_locked} まで適用できません。",
                plan.lock,
                earliest,
            )


def _schedule(step: Step, change: PendingChange, rule: Basis, text: str) -> None:
    step.contract.pending = change
    step.note("plan_start", rule, f"{text} = {change.start} から適用")
    _tell_the_grid(step, change)


def _tell_the_grid(step: Step, change: PendingChange, *, called_off: bool = False) -> None:
    size = str(change.tariff.capacity)
    if size and size != str(step.contract.tariff.capacity):
        source = step.cite(step.terms.plan_change)
        request = GridRequest(
            f"grid#{step.number}", step.today, source, size, "capacity", change.start, called_off
        )
        step.effects.append(request)


def cancel_plan_change(step: Step, fact: facts.CancelPlanChange) -> None:
    contract, rule = step.contract, step.terms.plan_change
    change = step.need(contract.pending, "受付済みの変更はありません。", rule)
    deadline = change.start - rule.call_off_days_before * DAY
    if not change.by_customer:
        step.refuse("locked", "連携サービスの終了による変更は取り消せません。", rule)
    if step.day > deadline:
        step.refuse("too_late", f"変更の取消しは {deadline} まででした。", rule)
    contract.pending = None
    _tell_the_grid(step, change, called_off=True)
    name = step.terms.plans[contract.tariff.plan].name
    mail.send(
        step, "plan_change", rule, Details(summary=mail.summary(step), cause="called_off", subject=name)
    )


def take_effect(step: Step, change: PendingChange) -> None:
    contract = step.contract
    old, new = contract.tariff, change.tariff
    if change.by_customer:
        fees.post(step, fees.plan_change_costs(step, change.start, new.plan))
    if _size(new) < _size(old):
        fees.watch_for_works(step, change.start - DAY)
    elif _size(new) > _size(old):
        contract.sized_on = change.start
    contract.pending, contract.tariff = None, new
    if is_new_plan(old, new):
        contract.plan_start = change.start
    if new.plan != old.plan:
        if step.terms.plans[old.plan].lock:
            contract.plans_left[old.plan] = change.start
        tenure.begin_terms(step, change.start, after_change=True)


def is_new_plan(old: Tariff, new: Tariff) -> bool:
    """A change of size alone is not."""
    return (old.plan, old.prices) != (new.plan, new.prices)


def _size(tariff: Tariff) -> int:
    """In amperes, ten to a kVA or a kW."""
    capacity = tariff.capacity
    return capacity.amperes or int(10 * (capacity.kva or capacity.kw or 0))


def linked_service_ended(step: Step, fact: facts.LinkedServiceEnded) -> None:
    contract, terms = step.contract, step.terms
    step.expect(LIVE)
    tied = [o for o in contract.options if o.end is None and terms.options[o.name].ends_with == fact.service]
    link = terms.plans[contract.tariff.plan].links.get(fact.service)
    for held in tied:
        options.stop(step, held)
    if link and link.becomes:
        tariff = Tariff(link.becomes, contract.tariff.capacity)
        if contract.state in SUPPLYING:
            start = takes_effect(step, link.starts, step.day)
            change = PendingChange(start, tariff, by_customer=False)
            _schedule(step, change, link, f"{step.day} に {fact.service} が終了")
        else:  # supply will begin on the other plan
            contract.tariff, start = tariff, contract.supply_start or step.day
            if contract.supply_start:
                tenure.begin_terms(step, start, after_change=False)
        name = terms.plans[link.becomes].name
        details = Details(summary=mail.summary(step, tariff), cause="linked_service", subject=name, day=start)
        mail.send(step, "plan_change", link, details)
    elif link:
        leaving.leave(step, fact, step.day, "linked_service", link)
    elif not tied:
        step.caution(
            "no_effect", None, f"{fact.service} の終了は、この契約のプランにもオプションにも影響しません。"
        )


def disqualify(step: Step, fact: facts.Disqualify) -> None:
    """Replay has by now rated the bills already issued again. This does the rest."""
    contract, terms = step.contract, step.terms
    step.expect((*SUPPLYING, *ENDED))
    if fact.option:
        option = eligibility.option_named(step, fact.option)
        if not option.can_be_rerated:
            step.refuse("no_grounds", f"{option.name}をさかのぼって外す定めはありません。", option)
        contract.options = [held for held in contract.options if held.name != fact.option]
        details = Details(
            summary=mail.summary(step), cause="disqualified", subject=option.name, day=fact.since
        )
        mail.send(step, "option_change", option, details)
    else:
        plan = terms.plans[contract.tariff.plan]
        rule = step.need(
            plan.fallback, f"{plan.name}をさかのぼって精算する定めはありません。", plan, "no_grounds"
        )
        contract.tariff = msgspec.structs.replace(contract.tariff, plan=rule.plan)
        name = terms.plans[rule.plan].name
        details = Details(summary=mail.summary(step), cause="disqualified", subject=name, day=fact.since)
        mail.send(step, "plan_change", rule, details)
    contract.metering.open = [bills.without(step, period, fact) for period in contract.metering.open]
