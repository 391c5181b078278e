"""Forming a contract, and planning and starting its supply."""

from datetime import date

from lifecycle.contract.core import campaigns, mail, supply_machine
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.money import fees, payments
from lifecycle.contract.supply import options, tenure

WITHDRAWN = "供給開始前の取下げのため、手数料なし"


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
    fees.admin_fee(step)
    details = Details(day=step.day, subject=terms.plans[contract.tariff.plan].name)
    mail.send(step, "supply_start", rule, details, subject=step.day)


def reject(step: Step, cause: str) -> None:
    clear_plans(step)
    mail.send(step, "rejection", step.terms.formation, Details(cause=cause))


def withdraw(step: Step) -> None:
    clear_plans(step)
    mail.send(step, "cancellation", step.terms.cancellation, Details(cause="cancelled"))


def clear_plans(step: Step) -> None:
    """Supply will never start, so no date that hung on it stands."""
    contract = step.contract
    contract.supply_start = contract.plan_start = contract.minimum_term_end = None
    contract.term = contract.leaving = contract.termination = None
    contract.options.clear()
    payments.apply_deposit(step)
