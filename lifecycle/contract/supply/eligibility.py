"""Who may have which plan, at what size, with which options."""

from decimal import Decimal

from lifecycle.basics.grid import AREA_NAMES, Area, area_of
from lifecycle.basics.money import round_half_up
from lifecycle.billing.capacity import from_breaker, weighted_power_factor
from lifecycle.billing.model import Capacity
from lifecycle.contract.core import words
from lifecycle.contract.core.facts import Opening, Sized
from lifecycle.contract.core.state import Tariff
from lifecycle.contract.core.step import Step
from lifecycle.terms.offers import CapacityRule, Option, Plan

HALF_KW = Decimal("0.5")


def plan_named(step: Step, name: str) -> Plan:
    plans = step.terms.plans
    reason = f"プラン {name} はありません（{', '.join(plans)}）。"
    return step.rules.use(step.need(plans.get(name), reason, step.terms.service_area, "not_eligible"))


def option_named(step: Step, name: str) -> Option:
    options = step.terms.options
    reason = f"オプション {name} はありません（{', '.join(options) or '提供なし'}）。"
    return step.rules.use(step.need(options.get(name), reason, step.terms.service_area, "not_eligible"))


def check_open(step: Step, offer: Plan | Option) -> None:
    if offer.closed:
        step.refuse("not_eligible", f"{offer.name}は、新規の受付を終了しています。", offer)


def area_for(step: Step, fact: Opening) -> Area:
    """The area that the application, its supply point or its plan implies. They must agree."""
    rule = step.terms.service_area
    possible = plan_named(step, fact.plan).areas or rule.areas
    area = fact.area
    if fact.supply_point:
        located = area_of(fact.supply_point)
        if located is None or area not in (None, located):
            step.refuse("not_eligible", "供給地点特定番号の先頭2桁が供給エリアと合いません。", rule)
        area = area or located
    area = area or (possible[0] if len(possible) == 1 else None)
    return step.need(area, "供給エリア (area) を指定してください。", rule, "not_eligible")


def capacity_for(step: Step, fact: Sized, plan: Plan, present: Capacity) -> Capacity:
    """The size that the fact asks for, in whole units. What it leaves out stays as it is."""
    rule = step.terms.capacities[plan.capacity]
    amperes, kva, kw = fact.amperes, fact.kva, fact.kw
    if fact.breaker:
        rated = from_breaker(fact.breaker.amperes, fact.breaker.wiring)
        kva, kw = (rated, None) if rule.kva else (None, rated)
    if (amperes, kva, kw) == (None, None, None) and (rule.required or _fits(rule, present)):
        amperes, kva, kw = present.amperes, present.kva, present.kw
    elif (amperes, kva, kw) == (None, None, None) and present.amperes and len(rule.amperes) == 1:
        (amperes,) = rule.amperes  # the plan's only size, which the grid operator has to hear of
    power_factor = present.power_factor
    if fact.equipment:
        load = fact.equipment
        power_factor = weighted_power_factor(load.heaters, load.with_capacitor, load.without_capacitor)
    if fact.power_factor is not None:
        power_factor = round_half_up(fact.power_factor)
    return Capacity(amperes, _whole(kva), _whole(kw), power_factor)


def _whole(size: Decimal | None) -> Decimal | None:
    """Sizes round half up to a whole unit, but for the smallest power contract, 0.5 kW."""
    if size is None:
        return None
    return HALF_KW if size <= HALF_KW else Decimal(round_half_up(size))


def _fits(rule: CapacityRule, capacity: Capacity) -> bool:
    if capacity.amperes is not None:
        return capacity.amperes in rule.amperes
    for size, offered in ((capacity.kva, rule.kva), (capacity.kw, rule.kw)):
        if size is not None:
            return offered is not None and offered.at_least <= size < offered.below
    return not rule.required


def check_tariff(step: Step, tariff: Tariff) -> None:
    terms, area = step.terms, step.contract.area
    plan = plan_named(step, tariff.plan)
    if area not in step.rules.use(terms.service_area).areas:
        step.refuse("not_eligible", f"{AREA_NAMES[area]}エリアには供給していません。", terms.service_area)
    if plan.areas and area not in plan.areas:
        step.refuse("not_eligible", f"{plan.name}は{AREA_NAMES[area]}エリアでは選べません。", plan)
    sizes = step.rules.use(terms.capacities[plan.capacity])
    if not _fits(sizes, tariff.capacity):
        asked = str(tariff.capacity) or "指定なし"
        step.refuse("not_eligible", f"{plan.name}の契約容量は {_describe(sizes)} です（{asked}）。", sizes)
    if plan.contract_prices != (tariff.prices is not None):
        needs = "が必要です" if plan.contract_prices else "は指定できません"
        step.refuse("not_eligible", f"{plan.name}には個別の単価 (prices) {needs}。", plan)
    may_include_kwh = terms.proration and area in terms.proration.not_with_included_kwh_in
    if tariff.prices and tariff.prices.included_kwh and not may_include_kwh:
        step.refuse("not_eligible", f"{AREA_NAMES[area]}エリアでは固定料金に電力量を含められません。", plan)


def _describe(rule: CapacityRule) -> str:
    offered = ["・".join(map(str, rule.amperes)) + "A"] if rule.amperes else []
    for sizes, unit in ((rule.kva, "kVA"), (rule.kw, "kW")):
        if sizes:
            offered.append(
                f"{f'{sizes.at_least}{unit}以上' if sizes.at_least else ''}{sizes.below}{unit}未満"
            )
    return " または ".join(offered)


def check_option(step: Step, name: str, plan: str) -> None:
    contract = step.contract
    option = option_named(step, name)
    if option.plans and plan not in option.plans:
        step.refuse(
            "not_eligible", f"{option.name}は{plan_named(step, plan).name}には付けられません。", option
        )
    if option.corporate_only and not contract.application.corporate:
        step.refuse("not_eligible", f"{option.name}は法人のお客さまに限ります。", option)
    if not option.covers(applied=contract.application.applied, plan=plan):
        step.refuse(
            "not_eligible", f"申込日 {contract.application.applied} は{option.name}の対象外です。", option
        )
    if not suits_payment_method(option, contract.payment_method):
        methods = "・".join(words.PAYMENT_METHODS[method] for method in option.payment_methods)
        step.refuse("not_eligible", f"{option.name}は{methods}でのお支払いに限ります。", option)


def suits_payment_method(option: Option, method: str | None) -> bool:
    """A method that was never stated contradicts nothing."""
    return not option.payment_methods or method is None or method in option.payment_methods
