"""Options: discounts that a customer signs up for, and add-on services charged by the month."""

from collections.abc import Collection
from datetime import date

from lifecycle.basics.days import DAY, month_start
from lifecycle.contract.core import mail
from lifecycle.contract.core.calendar import takes_effect
from lifecycle.contract.core.effects import Details, Sentence
from lifecycle.contract.core.state import BEFORE_SUPPLY, SUPPLYING, HeldOption
from lifecycle.contract.core.step import Step
from lifecycle.contract.money.fees import binds_through, charge_fee
from lifecycle.contract.supply import eligibility, tenure
from lifecycle.terms.offers import Fee, Offer, SharedDetail, Timing


def begin_with_supply(step: Step, held: HeldOption, supply_start: date) -> None:
    """Start an option taken before supply. An add-on has free months only if it came with the application."""
    add_on = step.terms.options[held.name].add_on
    begin(step, held, month_start(supply_start, 1) if add_on else supply_start)
    if offer := _offer_for(step, held):
        held.next_charge = month_start(supply_start, 1 + offer.free_months)
        step.note(
            "add_on", offer, f"{held.start} から{offer.free_months}か月無料、{held.next_charge} から有料"
        )


def _offer_for(step: Step, held: HeldOption) -> Offer | None:
    add_on, application = step.terms.options[held.name].add_on, step.contract.application
    offers = add_on.offers if add_on and not held.added_later else ()
    return next(
        (each for each in offers if each.covers(applied=application.applied, plan=application.plan)), None
    )


def monthly_fee(step: Step, held: HeldOption) -> Fee | None:
    """What the terms now in force ask of this contract for an add-on."""
    add_on, offer = step.terms.options[held.name].add_on, _offer_for(step, held)
    if add_on is None or offer is None:
        return add_on
    return Fee(
        clause=offer.clause, statute=offer.statute, assumed=offer.assumed, yen=offer.yen, tax=add_on.tax
    )


def begin(step: Step, held: HeldOption, start: date) -> None:
    held.start = start
    tenure.begin_commitment(step, held, start)
    if step.terms.options[held.name].add_on:
        held.next_charge = month_start(start - DAY, 1)


def running(step: Step) -> list[HeldOption]:
    """Those that are held, or were dropped and have not yet run out."""
    return [held for held in step.contract.options if (held.end or date.max) >= step.day]


def tied_to_others(step: Step, detail: SharedDetail, changed_too: Collection[str]) -> list[str]:
    """The options that need a linked service to have the same detail, where that service keeps the old."""
    rules = {held.name: step.terms.options[held.name] for held in step.contract.options if held.end is None}
    return [
        name
        for name, rule in rules.items()
        if detail in rule.same_as_service and rule.ends_with not in changed_too
    ]


def lapse(step: Step, held: HeldOption) -> None:
    """A condition of the option fails. One that was already running out can only end sooner."""
    option = step.terms.options[held.name]
    if held.end is None or (option.lapses and takes_effect(step, option.lapses, step.day) <= held.end):
        stop(step, held, option.lapses)


def lapse_named(step: Step, names: Collection[str]) -> None:
    for held in running(step):
        if held.name in names:
            lapse(step, held)


def follow_payment_method(step: Step) -> None:
    """Where a bill goes by its last day, an option comes back if the method does before then."""
    contract = step.contract
    for held in list(contract.options):
        option = step.terms.options[held.name]
        if not eligibility.suits_payment_method(option, contract.payment_method):
            if held in running(step):
                may_return = held.end is None and option.lapses == "current_reading_period"
                lapse(step, held)
                held.follows_method = may_return
        elif held.follows_method and held.end and contract.state in SUPPLYING:
            held.end = None
            details = Details(summary=mail.summary(step), cause="added", subject=option.name, day=held.start)
            mail.send(step, "option_change", option, details, subject=f"{held.name}#{step.number}")


def stop(step: Step, held: HeldOption, timing: Timing | None = None) -> None:
    option, held.follows_method = step.terms.options[held.name], False
    if step.contract.state in BEFORE_SUPPLY:
        step.contract.options.remove(held)
    else:
        timing = timing or ("same_day" if option.stops == "never" else option.stops)
        held.end = takes_effect(step, timing, step.day) - DAY
    fee_stands = held.end and binds_through(step, held) > held.end
    sentences = (Sentence("commitment_stands", option.name, held.term_end),) if fee_stands else ()
    details = Details(
        summary=mail.summary(step), cause="removed", subject=option.name, day=held.end, sentences=sentences
    )
    mail.send(step, "option_change", option, details, subject=f"{held.name}#{step.number}")


def charge_month(step: Step, held: HeldOption) -> None:
    option = step.terms.options[held.name]
    held.next_charge = month_start(step.day, 1)
    if option.add_on and (fee := monthly_fee(step, held)):
        step.rules.use(option.add_on)
        text = f"{step.day.year}年{step.day.month}月分の月額"
        charge_fee(step, "add_on", fee, text, subject=f"add_on/{held.name}", label=option.name)


def end_with_supply(step: Step, last_day: date) -> None:
    for held in step.contract.options:
        add_on = step.terms.options[held.name].add_on
        if not (add_on and add_on.outlives_supply):
            held.end = min(held.end or last_day, last_day)
