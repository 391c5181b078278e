"""Turning closed periods into bills, and the last of them into the final statement."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from lifecycle.basics.days import DAY, month_start
from lifecycle.billing.model import Bill, BillHeld, BillRequest, Doubt, Metered
from lifecycle.billing.rating import rate
from lifecycle.billing.usage import peak_kw
from lifecycle.contract.core import mail, supply_machine
from lifecycle.contract.core.calendar import periods_are_unknown
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.journal import Finalised, Invoiced
from lifecycle.contract.core.state import ENDED, Billed, OpenPeriod
from lifecycle.contract.core.step import Disqualified, Hindsight, Step, guarded
from lifecycle.contract.money import (
    fees,
    invoice_fees,
    invoicing,
    ledger,
    metering,
    payments,
    redrafting,
    review,
)
from lifecycle.terms.rule import Rule

BILLS_KEPT = 14  # a year and a month for the chart, and one more for an invoice that goes late
PEAK_MONTHS_KEPT = 24  # twice any ratchet so far, for bills that were held


def request_for(step: Step, each: OpenPeriod, usage: Sequence[Metered]) -> BillRequest:
    meter, period = step.contract.metering, each.period
    peaks = meter.peaks
    for earlier in meter.open:
        if earlier.period.start < period.start and (peak := _peak(usage, earlier)) is not None:
            peaks = {**peaks, earlier.period.month: peak}
    return BillRequest(
        period=period,
        plan=each.tariff.plan,
        area=step.contract.area,
        usage=tuple(record for record in usage if metering.touches(record, period)),
        capacity=each.tariff.capacity,
        prices=each.tariff.prices,
        benefits=each.benefits,
        peaks=peaks,
        surcharge_reduction=each.surcharge_reduction,
        deferred=meter.deferred,
        spread=meter.spread.get(period.month, {}),
        final=each.final or meter.last_billed,
    )


def _peak(usage: Sequence[Metered], each: OpenPeriod) -> Decimal | None:
    records = [r for r in usage if (r.max_kw or r.profile or r.packed) and metering.touches(r, each.period)]
    return peak_kw(records, each.period.start, each.period.end) if records else None


def _rated(step: Step, request: BillRequest) -> Bill:
    """A listener hears of a bill's rules only once it is made: a held bill has decided nothing."""
    if step.rules.on_use is None:
        return rate(request, step.rules)
    heard: list[Rule] = []
    bill = rate(request, dataclasses.replace(step.rules, on_use=heard.append))
    campaigns = step.rules.pack.on(step.contract.application.applied).campaigns
    for rule in (*heard, *(campaigns[name] for name in bill.discounts if name in campaigns)):
        step.rules.use(rule)
    return bill


def _rated_again(step: Step, hindsight: Hindsight, request: BillRequest) -> Bill:
    """The bills before the first that a change reaches are taken as they were issued.

    That needs its entry to be just what rating gives. Yet a bill whose parts change and whose yen do not is
    not posted again, and nor is one that is held. So the next replay rates from the first that differs.
    """
    month, issued = request.period.month, hindsight.bills_issued.get(request.period.start)
    if issued and month < hindsight.rate_from:
        return issued
    hindsight.rate_from = date.min  # a held bill is made after later months', and takes over their credit
    try:
        bill = _rated_or_kept(step, hindsight, request)
    except BillHeld:
        _note_rated_otherwise(step, month)
        raise
    if issued and issued != bill:
        _note_rated_otherwise(step, month)
    return bill


def _note_rated_otherwise(step: Step, month: date) -> None:
    step.contract.rated_otherwise_from = min(month, step.contract.rated_otherwise_from or date.max)


def _rated_or_kept(step: Step, hindsight: Hindsight, request: BillRequest) -> Bill:
    """A bill of an earlier release stays as it was issued, unless something that it rests on has changed."""
    kept = hindsight.bills_kept.get(request.period.start)
    try:
        bill = _rated(step, request)
    except BillHeld:
        if kept and kept.rated is None and request.usage and kept.bill.end == request.period.end:
            return kept.bill
        raise
    return kept.bill if kept and (kept.rated, kept.bill.end) == (bill.yen, bill.end) else bill


def _bill(step: Step, each: OpenPeriod, records: Mapping[int, Metered]) -> Bill:
    """Rate the period and post it. Nothing changes if the bill is held."""
    usage = [records[number] for number in sorted(records)]
    contract, meter, period = step.contract, step.contract.metering, each.period
    request = request_for(step, each, usage)
    rated = _rated_again(step, step.hindsight, request) if step.hindsight else _rated(step, request)
    bill, peak = review.passed(step, request, review.Rated(rated, _peak(usage, each)))
    text = f"{period.start}〜{period.end} {bill.kwh}kWh"
    source = step.rules.cite(step.rules.pack.on(period.end).plans[each.tariff.plan], period.end)
    label = f"電気料金（{period.month.year}年{period.month.month}月分）"
    ledger.charge(
        step,
        "electricity",
        bill.yen,
        source,
        text,
        key=f"bill@{period.start}",
        label=label,
        day=each.bill_day,
        bill=bill,
    )

    meter.open = [other for other in meter.open if other.period.start != period.start]
    meter.usage = {n: record for n, record in meter.usage.items() if metering.is_unbilled(meter, record)}
    meter.billed_through = max(period.end, meter.billed_through or date.min)
    meter.last_billed |= each.final
    meter.deferred = bill.deferred
    billed = Billed(period.month, period.start, bill.kwh, str(each.tariff.capacity))
    meter.billed = tuple(sorted((*meter.billed, billed), key=lambda other: other.start)[-BILLS_KEPT:])
    meter.spread.pop(period.month, None)
    review.note_billed(step, bill)
    if peak is not None:
        oldest = month_start(period.month, -PEAK_MONTHS_KEPT)
        meter.peaks = {month: kw for month, kw in meter.peaks.items() if month > oldest} | {
            period.month: peak
        }
    for held in contract.options:
        if held.name in bill.discounts and step.terms.options[held.name].clawback:
            held.discounted += bill.discounts[held.name]
    if contract.state in ENDED and contract.last_supply_day:
        fees.claw_back(step, contract.last_supply_day, occasion=period.start)
    return bill


def due_periods(step: Step) -> list[OpenPeriod]:
    meter = step.contract.metering
    if meter.billing == "external" or periods_are_unknown(step):
        return []
    return [each for each in meter.open if each.bill_day <= step.today]


def issue_due(step: Step) -> dict[date, BillHeld]:
    """Bill each period whose day has come, and return why any is held, by its first day."""
    held = {}
    for each in due_periods(step):
        try:
            _bill(step, each, step.contract.metering.usage)
        except BillHeld as cause:
            held[each.period.start] = cause
        else:
            invoicing.issue(step, invoicing.riders(step.contract.account), period=each.period.start)
    return held


def in_doubt(step: Step) -> dict[date, Doubt]:
    """Why any unbilled period would wait for review, even if the office has since stopped reviewing."""
    meter, found = step.contract.metering, {}
    usage = [meter.usage[number] for number in sorted(meter.usage)]
    for each in meter.open:
        request = request_for(step, each, usage)
        with suppress(BillHeld):
            rated = review.Rated(rate(request, step.rules), _peak(usage, each))
            if doubt := review.doubt_about(step, request, rated, review=True):
                found[each.period.start] = doubt
    return found


def invoiced(step: Step, act: Invoiced) -> None:
    """Replay an invoice. Its bill is rated again, on all that has been learned since."""
    meter, hindsight = step.contract.metering, guarded(step.hindsight)
    each = next((each for each in meter.open if each.period.start == act.period), None)
    if each and hindsight.bills_withdrawn.get(each.period.start, 0) < step.number:
        # If the period's first bill was withdrawn, what is left of it must not be taken for this one.
        invoicing.forget_what_needs_no_correction(step.contract.account, key=f"bill@{act.period}")
        for found in hindsight.disqualified:
            each = without(step, each, found) if each.period.end < found.day else each
        try:
            _bill(step, each, meter.usage | hindsight.usage)
        except BillHeld as conflict:
            _bill_as_first_known(step, each, conflict)
    # An invoice of an earlier release stays without the fees that it did not have.
    if not (act.corrects or act.asks) and step.number > hindsight.inherited_entries:
        shown = [each for each in step.contract.account.waiting if each.key in act.lines]
        invoice_fees.charge_for(step, act.first_number or act.number, shown)
    if standing := redrafting.as_it_should_go(step, act):
        invoicing.apply(step, standing)


def _bill_as_first_known(step: Step, each: OpenPeriod, conflict: BillHeld) -> None:
    try:
        _bill(step, each, step.contract.metering.usage)
    except BillHeld:
        return  # the period stays open, and the daily run says what it lacks
    text = f"請求済みの期間と食い違う使用量が届いたため、請求は訂正していません。{conflict}"
    step.task("usage_conflict", each.period.start, step.terms.invoicing, text)


def without(step: Step, each: OpenPeriod, found: Disqualified) -> OpenPeriod:
    """The period as it is rated once a plan or an option turns out not to have applied."""
    if each.period.end < (found.since or date.min):
        return each
    if found.option:
        return replace(each, benefits={name: n for name, n in each.benefits.items() if name != found.option})
    fallback = step.terms.plans[each.tariff.plan].fallback
    return replace(each, tariff=replace(each.tariff, plan=fallback.plan)) if fallback else each


def final_statement_day(step: Step) -> date | None:
    """It goes out with the last bill, or after a wait if no usage has come for that bill."""
    contract, meter = step.contract, step.contract.metering
    if contract.state != "terminated" or contract.account.finalised or contract.last_supply_day is None:
        return None
    if meter.last_billed:
        return step.today
    if any(
        each.final and metering.touches(record, each.period)
        for each in meter.open
        for record in meter.usage.values()
    ):
        return None
    return contract.last_supply_day + step.days("final_statement_days") * DAY


def days_ahead(step: Step) -> Iterator[date]:
    meter = step.contract.metering
    if meter.billing != "external":
        yield from (each.bill_day for each in meter.open if each.bill_day > step.today)
    if day := final_statement_day(step):
        yield day


def issue_final_statement(step: Step) -> None:
    account = step.contract.account
    if (final_statement_day(step) or date.max) > step.today:
        return
    if account.waiting:
        invoicing.issue(step, list(account.waiting))
    act = Finalised(step.today)
    step.act(act)
    finalised(step, act)


def finalised(step: Step, act: Finalised) -> None:
    contract, account = step.contract, step.contract.account
    if contract.state == "terminated" and not account.finalised:
        account.finalised = True
        payments.apply_deposit(step)
        details = Details(
            day=contract.last_supply_day, sums=mail.unpaid(account.dues()), balance=account.balance
        )
        mail.send(step, "final_statement", step.terms.invoicing, details)


def settle(step: Step) -> None:
    """Close a contract that has had its final statement and owes nothing, or reopen one that owes again."""
    if step.contract.account.finalised:
        for trigger, text in (("settle", "最終精算が済み、未払いなし"), ("reopen", "精算後に未払いが発生")):
            if supply_machine.allows(step, trigger):
                supply_machine.fire(step, trigger, step.terms.invoicing, text)
