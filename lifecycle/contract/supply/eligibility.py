"""Who may have which plan, at what size, with which options. Whatever refuses is for deciding alone."""

from decimal import Decimal

from lifecycle.basics.grid import AREA_NAMES, Area, area_of
from lifecycle.basics.money import round_half_up
from lifecycle.billing.capacity import from_breaker, weighted_power_factor
from lifecycle.billing.model import Capacity
from lifecycle.contract.core import words
from lifecycle.contract.core.sizes import Sized
from lifecycle.contract.core.state import Tariff
from lifecycle.contract.core.step import Step
from lifecycle.terms.offers import CapacityRule, Option, Plan

HALF_KW = Decimal("0.5")


def plan_named(step: Step, name: str) -> Plan:
    plans = step.terms.plans
    if name not in plans:
        reason = f"プラン {name} はありません（{', '.join(plans)}）。"
        raise step.refusal("not_eligible", reason, step.terms.service_area)
    return step.rules.use(plans[name])


def option_named(step: Step, name: str) -> Option:
    options = step.terms.options
    if name not in options:
        reason = f"オプション {name} はありません（{', '.join(options) or '提供なし'}）。"
        raise step.refusal("not_eligible", reason, step.terms.service_area)
    return step.rules.use(options[name])


def check_open(step: Step, offer: Plan | Option) -> None:
    if offer.closed:
        raise step.refusal("not_eligible", f"{offer.name}は、新規の受付を終了しています。", offer)


def area_for(step: Step, plan: Plan, area: Area | None, supply_point: str | None) -> Area | None:
    """The area that an application states, or else that its supply point or its plan implies."""
    possible = plan.areas or step.terms.service_area.areas
    return (
        area or (area_of(supply_point) if supply_point else None) or (None if possible[1:] else possible[0])
    )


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
        raise step.refusal(
            "not_eligible", f"{AREA_NAMES[area]}エリアには供給していません。", terms.service_area
        )
    if plan.areas and area not in plan.areas:
        raise step.refusal("not_eligible", f"{plan.name}は{AREA_NAMES[area]}エリアでは選べません。", plan)
    sizes = step.rules.use(terms.capacities[plan.capacity])
    if not _fits(sizes, tariff.capacity):
        asked = str(tariff.capacity) or "指定なし"
        raise step.refusal(
            "not_eligible", f"{plan.name}の契約容量は {_describe(sizes)} です（{asked}）。", sizes
        )
    if plan.contract_prices != (tariff.prices is not None):
        needs = "が必要です" if plan.contract_prices else "は指定できません"
        raise step.refusal("not_eligible", f"{plan.name}には個別の単価 (prices) {needs}。", plan)
    may_include_kwh = terms.proration and area in terms.proration.not_with_included_kwh_in
    if tariff.prices and tariff.prices.included_kwh and not may_include_kwh:
        raise step.refusal(
            "not_eligible", f"{AREA_NAMES[area]}エリアでは固定料金に電力量を含められません。", plan
        )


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
        raise step.refusal(
            "not_eligible", f"{option.name}は{plan_named(step, plan).name}には付けられません。", option
        )
    if option.corporate_only and not contract.application.corporate:
        raise step.refusal("not_eligible", f"{option.name}は法人のお客さまに限ります。", option)
    if not option.covers(applied=contract.application.applied, plan=plan):
        raise step.refusal(
            "not_eligible", f"申込日 {contract.application.applied} は{option.name}の対象外です。", option
        )
    if not suits_payment_method(option, contract.payment_method):
        methods = "・".join(words.PAYMENT_METHODS[method] for method in option.payment_methods)
        raise step.refusal("not_eligible", f"{option.name}は{methods}でのお支払いに限ります。", option)


def standing_method(step: Step, method: str | None) -> str | None:
    """The payment method as it is registered. One that the terms do not offer counts as none."""
    rule = step.terms.standing_payment
    if rule is None or method is None or method == "none" or method in step.rules.use(rule).methods:
        return method
    text = f"{words.PAYMENT_METHODS[method]}は毎月のお支払い方法にできないため、未登録として扱います。"
    step.caution("no_effect", rule, text)
    return "none"


def suits_payment_method(option: Option, method: str | None) -> bool:
    """A method that was never stated contradicts nothing."""
    return not option.payment_methods or method is None or method in option.payment_methods
