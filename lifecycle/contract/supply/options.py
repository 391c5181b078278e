"""Options: discounts that a customer signs up for, and add-on services charged by the month."""

from datetime import date

from lifecycle.basics.days import DAY, month_start
from lifecycle.contract.core import mail
from lifecycle.contract.core.calendar import takes_effect
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.facts import AddOption, RemoveOption
from lifecycle.contract.core.state import BEFORE_SUPPLY, ENDED, LIVE, HeldOption
from lifecycle.contract.core.turn import Turn
from lifecycle.contract.money.fees import charge_fee
from lifecycle.contract.supply import tenure
from lifecycle.contract.supply.eligibility import check_open, check_option, option_named
from lifecycle.terms.offers import Fee, Offer


def begin_with_supply(turn: Turn, held: HeldOption, supply_start: date) -> None:
    """Start an option taken before supply. An add-on has free months only if it came with the application."""
    add_on = turn.terms.options[held.name].add_on
    begin(turn, held, month_start(supply_start, 1) if add_on else supply_start)
    if offer := _offer_for(turn, held):
        held.next_charge = month_start(supply_start, 1 + offer.free_months)
        turn.note(
            "add_on", offer, f"{held.start} から{offer.free_months}か月無料、{held.next_charge} から有料"
        )


def _offer_for(turn: Turn, held: HeldOption) -> Offer | None:
    add_on, application = turn.terms.options[held.name].add_on, turn.contract.application
    offers = add_on.offers if add_on and not held.added_later else ()
    return next(
        (each for each in offers if each.covers(applied=application.applied, plan=application.plan)), None
    )


def monthly_fee(turn: Turn, held: HeldOption) -> Fee | None:
    """What the terms now in force ask of this contract for an add-on."""
    add_on, offer = turn.terms.options[held.name].add_on, _offer_for(turn, held)
    if add_on is None or offer is None:
        return add_on
    return Fee(
        clause=offer.clause, statute=offer.statute, assumed=offer.assumed, yen=offer.yen, tax=add_on.tax
    )


def begin(turn: Turn, held: HeldOption, start: date) -> None:
    held.start = start
    tenure.begin_commitment(turn, held, start)
    if turn.terms.options[held.name].add_on:
        held.next_charge = month_start(start - DAY, 1)


def add_option(turn: Turn, fact: AddOption) -> None:
    contract = turn.contract
    option = option_named(turn, fact.option)
    turn.expect(LIVE, option)
    earlier = contract.option(fact.option)
    if earlier and earlier.end is None:
        raise turn.refusal("wrong_state", f"{option.name}はすでに付いています。", option)
    check_open(turn, option)
    check_option(turn, fact.option, contract.tariff.plan)
    if contract.pending:
        check_option(turn, fact.option, contract.pending.tariff.plan)

    held = HeldOption(fact.option, added_later=True)
    if earlier and earlier.end and earlier.end >= turn.day:  # taken again before it had lapsed
        held, earlier.end = earlier, None
    else:
        if contract.state not in BEFORE_SUPPLY:
            begin(turn, held, takes_effect(turn, option.starts, turn.day))
        elif contract.supply_start:
            begin_with_supply(turn, held, contract.supply_start)
        contract.options.append(held)
    details = Details(summary=mail.summary(turn), cause="added", subject=option.name, day=held.start)
    mail.send(turn, "option_change", option, details)


def remove_option(turn: Turn, fact: RemoveOption) -> None:
    option = option_named(turn, fact.option)
    turn.expect((*LIVE, *ENDED), option)
    held = turn.contract.option(fact.option)
    if held is None or held.end:
        raise turn.refusal("wrong_state", f"{option.name}は付いていません。", option)
    if option.stops == "never" and turn.contract.state not in BEFORE_SUPPLY:
        turn.refuse("locked", f"{option.name}は途中で外せません。", option)
    stop(turn, held)


def stop(turn: Turn, held: HeldOption) -> None:
    option = turn.terms.options[held.name]
    if turn.contract.state in BEFORE_SUPPLY:
        turn.contract.options.remove(held)
    else:
        held.end = takes_effect(turn, "same_day" if option.stops == "never" else option.stops, turn.day) - DAY
    details = Details(summary=mail.summary(turn), cause="removed", subject=option.name, day=held.end)
    mail.send(turn, "option_change", option, details, subject=f"{held.name}#{turn.number}")


def charge_month(turn: Turn, held: HeldOption) -> None:
    option = turn.terms.options[held.name]
    held.next_charge = month_start(turn.day, 1)
    if option.add_on and (fee := monthly_fee(turn, held)):
        turn.rules.use(option.add_on)
        text = f"{turn.day.year}年{turn.day.month}月分の月額"
        charge_fee(turn, "add_on", fee, text, key=f"add_on/{held.name}@{turn.day}", label=option.name)


def end_with_supply(turn: Turn, last_day: date) -> None:
    for held in turn.contract.options:
        add_on = turn.terms.options[held.name].add_on
        if not (add_on and add_on.outlives_supply):
            held.end = min(held.end or last_day, last_day)
