"""A bill that is hard to believe waits until staff release it, or its cause is put right.

A new bill is simply not made. A correction leaves the bill as it was issued, and since that is the office's
decision, it is journalled, and every later replay repeats it.
"""

from decimal import Decimal
from typing import NamedTuple

from lifecycle.billing.model import Bill, BillHeld, BillRequest, Doubt
from lifecycle.contract.core.journal import CorrectionHeld
from lifecycle.contract.core.step import Hindsight, Step
from lifecycle.contract.money import demand, doubts

WHAT_TO_DO = "誤りであれば訂正し、正しければ請求を承認してください。"
RELEASE_COVERS_TIMES = 2  # its yen, so that an ordinary correction of a price needs no second release


class Rated(NamedTuple):
    """A bill, and the highest demand in kW that its usage shows."""

    bill: Bill
    peak: Decimal | None


def passed(step: Step, request: BillRequest, rated: Rated) -> Rated:
    """What to post for the period. Raises `BillHeld` if there is to be nothing yet."""
    if step.hindsight:
        return _corrected_or_kept(step, step.hindsight, request, rated)
    if doubt := doubt_about(step, request, rated, review=step.rules.practice.review_bills):
        raise BillHeld(doubt.code, doubt.text)
    return rated


def note_billed(step: Step, bill: Bill) -> None:
    meter = step.contract.metering
    meter.usual = doubts.usual_after(meter.usual, bill)
    meter.released.pop(bill.start, None)


def doubt_about(step: Step, request: BillRequest, rated: Rated, *, review: bool) -> Doubt | None:
    """Of a bill that has not been issued."""
    bill, meter = rated.bill, step.contract.metering
    if _covers(meter.released.get(bill.start), bill):
        return None
    if why := _impossible(step, request, rated):
        return Doubt("impossible_usage", _text(bill, "請求", why), bill.kwh, bill.yen)
    if review and (why := doubts.unusual(bill, meter.usual)):
        return Doubt("unusual_bill", _text(bill, "請求", why), bill.kwh, bill.yen)
    return None


def _covers(release: tuple[int, int] | None, bill: Bill) -> bool:
    return (
        release is not None and bill.kwh == release[0] and bill.yen <= RELEASE_COVERS_TIMES * abs(release[1])
    )


def _text(bill: Bill, what: str, why: str) -> str:
    return f"{bill.start}〜{bill.end} の{what}を保留しています。{why}{WHAT_TO_DO}"


def _impossible(step: Step, request: BillRequest, rated: Rated) -> str | None:
    by_half_hour = rated.peak is not None and any(record.packed for record in request.usage)
    return doubts.impossible(rated.bill, _kw(step, request), rated.peak, by_half_hour=by_half_hour)


def _kw(step: Step, request: BillRequest) -> Decimal:
    """With no size, or a kW that follows the demand, it is the largest size that the plan takes."""
    terms, capacity = step.rules.pack.on(request.period.end), request.capacity
    if capacity.kw and any(e.basic and e.basic.by_demand for e in terms.tariffs_of(request.plan).values()):
        return doubts.LOW_VOLTAGE_KW
    if size := demand.size_in_kw(capacity):
        return size
    offered = terms.capacities[terms.plans[request.plan].capacity]
    sizes = [each.below for each in (offered.kva, offered.kw) if each]
    return max([*sizes, *(Decimal(each) / 10 for each in offered.amperes)], default=doubts.LOW_VOLTAGE_KW)


def _corrected_or_kept(step: Step, hindsight: Hindsight, request: BillRequest, rated: Rated) -> Rated:
    bill = rated.bill
    if any(_covers(each, bill) for each in hindsight.released.get(bill.start, ())):
        return rated
    held, issued = hindsight.corrections_held.get(bill.start), hindsight.bills_issued.get(bill.start)
    if held and (held.doubt.kwh, held.doubt.yen) != (bill.kwh, bill.yen):
        held = None
    if issued and issued.yen != bill.yen and not (held and held.stays == issued):
        doubt = held.doubt if held else _doubt_about_correction(step, request, rated, issued)
        if doubt:
            held = CorrectionHeld(step.day, doubt, issued, hindsight.peaks_known.get(request.period.month))
            step.write(held)
    if held is None:
        return rated
    step.contract.metering.corrections_held[bill.start] = held.doubt
    return Rated(held.stays, held.peak)


def _doubt_about_correction(step: Step, request: BillRequest, rated: Rated, issued: Bill) -> Doubt | None:
    """One in the customer's favour never waits."""
    bill = rated.bill
    if bill.yen < issued.yen:
        return None
    is_news = bill.kwh > issued.kwh or bill.yen > RELEASE_COVERS_TIMES * issued.yen
    if is_news and (why := _impossible(step, request, rated)):
        return Doubt("impossible_usage", _text(bill, "訂正", why), bill.kwh, bill.yen)
    usual = [*step.contract.metering.usual, doubts.monthly(issued)]
    if step.rules.practice.review_bills and (why := doubts.unusual(bill, usual)):
        return Doubt("unusual_bill", _text(bill, "訂正", why), bill.kwh, bill.yen)
    return None
