"""Forming a contract, and planning and starting its supply."""

from datetime import date

from lifecycle.contract.core import campaigns, mail, supply_machine, words
from lifecycle.contract.core.effects import Details, Sum
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.money import fees, payments
from lifecycle.contract.supply import options, tenure


def form(step: Step) -> None:
    rule = step.terms.formation
    step.contract.formed = step.day
    step.note("formed", rule, f"{step.day} に成立")
    mail.send(step, "contract", rule, Details(summary=mail.summary(step)), by_post=rule.notice_by_post)


def plan_supply(step: Step, start: date, rule: Basis, text: str) -> None:
    """Fix the first day of supply, and every date that hangs on it."""
    contract = step.contract
    contract.supply_start = contract.plan_start = contract.sized_on = start
    step.note("supply_start", rule, f"{start}: {text}")
    contract.campaigns = campaigns.earned(step, start)
    tenure.begin_terms(step, start, after_change=False)
    for held in contract.options:
        options.begin_with_supply(step, held, start)


def start_rule(step: Step) -> Basis:
    return step.terms.switch_start if step.contract.application.route == "switch" else step.terms.move_in


def start_supply(step: Step) -> None:
    contract, terms = step.contract, step.terms
    rule = start_rule(step)
    supply_machine.fire(step, "start_supply", rule, "供給を開始")
    contract.metering.period_start = step.day
    fees.admin_fee(step, "供給開始時に1回")
    details = Details(day=step.day, subject=terms.plans[contract.tariff.plan].name)
    mail.send(step, "supply_start", rule, details, subject=step.day)


def reject(step: Step, cause: str) -> None:
    clear_plans(step)
    mail.send(step, "rejection", step.terms.formation, Details(cause=cause))


def _is_bound_to_admin_fee(step: Step) -> bool:
    rule = step.terms.admin_fee
    return bool(step.contract.formed and rule and rule.owed_from == "formation")


def withdrawal_text(step: Step) -> str:
    return (
        "契約成立後、供給開始前の取下げ"
        if _is_bound_to_admin_fee(step)
        else "供給開始前の取下げのため、手数料なし"
    )


def withdraw(step: Step) -> None:
    contract, yen = step.contract, 0
    if _is_bound_to_admin_fee(step):
        contract.campaigns = campaigns.earned(step, contract.supply_start or step.day)
        yen = fees.admin_fee(step, f"{contract.formed} の契約成立により1回")
    clear_plans(step)
    sums = (Sum(words.ENTRY_KINDS["admin_fee"], step.day, yen),) if yen else ()
    mail.send(step, "cancellation", step.terms.cancellation, Details(cause="cancelled", sums=sums))


def clear_plans(step: Step) -> None:
    """Supply will never start, so no date that hung on it stands."""
    contract = step.contract
    contract.supply_start = contract.plan_start = contract.minimum_term_end = None
    contract.term = contract.leaving = contract.termination = None
    contract.options.clear()
    payments.apply_deposit(step)
