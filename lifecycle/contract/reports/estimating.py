"""The bill that a plan would make of some usage, for someone who has no contract yet."""

import datetime
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from msgspec import structs
from pydantic import ValidationError

from lifecycle.basics.days import DAY, FIRST_DAY, day_of_month, days_in, month_start
from lifecycle.basics.errors import InputError, Problem, problems_in
from lifecycle.basics.fields import Day, Model
from lifecycle.basics.messages import Message
from lifecycle.billing.model import Bill, BillHeld, BillRequest, Line, Period
from lifecycle.billing.rating import rate
from lifecycle.contract.core import campaigns
from lifecycle.contract.core.calendar import period_from
from lifecycle.contract.core.state import Contract
from lifecycle.contract.core.step import Step
from lifecycle.contract.events import parse_fact
from lifecycle.contract.events.charging.usage import Usage
from lifecycle.contract.events.joining.apply import Apply
from lifecycle.contract.events.opening import Opening
from lifecycle.contract.reports.what_if import as_if
from lifecycle.terms.lines import LINE_NAMES
from lifecycle.terms.rulebook import Rulebook

MONTHS_BACK = 3  # how far an estimate with no dates looks for a month whose figures are all known
WHOLE_DAYS = range(25, 39)  # between two readings, which move by a few days from month to month
_ADJUSTMENTS = {"fuel": "fuel", "island": "island", "procurement": "procurement", "capacity_fee": "capacity"}
_SPAN = ("from", "to", "start", "end")


@dataclass(frozen=True)
class Estimate:
    """One bill. `left_out` names the adjustments that `yen` lacks because their figures are not known yet."""

    plan: str
    start: datetime.date
    end: datetime.date
    kwh: int
    yen: int
    lines: tuple[Line, ...]
    left_out: tuple[str, ...] = ()


class _Span(Model):
    start: Day | None = None
    end: Day | None = None


def estimate(
    contract: Mapping[str, Any] | Apply,
    usage: Mapping[str, Any] | Usage,
    *,
    rules: Rulebook,
    today: datetime.date,
) -> Estimate:
    """Raises `Refusal` for a plan, size or option that an application could not have."""
    asked, used = _fields(contract, "contract"), _fields(usage, "usage")
    span = _span_of(used)
    has_dates = bool(span.start or span.end)
    start = span.start or (_month_before(span.end + DAY) if span.end else today)
    defaults = {"date": start, "reading_day": start.day}
    step = _opened(parse_fact(defaults | asked | {"type": "apply"}), rules, start)
    benefits = dict.fromkeys((held.name for held in step.contract.options), 1)
    if "date" in asked:
        benefits |= dict.fromkeys(campaigns.earned(step, start), 1)

    def request(period: Period) -> BillRequest:
        fields = {name: value for name, value in used.items() if name not in _SPAN}
        fact = parse_fact(fields | {"type": "usage", "date": start, "from": period.start, "to": period.end})
        assert isinstance(fact, Usage)
        tariff, reductions = step.contract.tariff, step.contract.metering.reductions
        return BillRequest(
            period=period,
            plan=tariff.plan,
            area=step.contract.area,
            usage=(fact.metered(),),
            capacity=tariff.capacity,
            prices=tariff.prices,
            benefits=benefits,
            surcharge_reduction=reductions[0].share if reductions else None,
        )

    if has_dates:
        return _as_far_as_known(request(_period(step, start, span.end, "reading_day" in asked)), step, rules)
    prices, periods = as_if(rules, rules.pack.on(today), step.contract), _recent_periods(step, today)
    for period in periods:
        with suppress(BillHeld):
            return _estimate(rate(request(period), prices))
    return _as_far_as_known(request(periods[0]), step, prices)


def _fields(given: object, name: str) -> dict[str, Any]:
    if isinstance(given, Apply | Usage):
        given = {name: getattr(given, name) for name in given.model_fields_set}
    if not isinstance(given, Mapping):
        raise InputError(Problem(Message("fields_needed"), field=name))
    return {key: value for key, value in given.items() if value is not None}


def _span_of(usage: Mapping[str, Any]) -> _Span:
    try:
        return _Span(start=usage.get("from", usage.get("start")), end=usage.get("to", usage.get("end")))
    except ValidationError as error:
        problems = (e._replace(field="from" if e.field == "start" else "to") for e in problems_in(error))
        raise InputError(*problems) from None


def _month_before(day: datetime.date) -> datetime.date:
    return max(day_of_month(month_start(day, -1), day.day), FIRST_DAY)


def _opened(application: object, rules: Rulebook, start: datetime.date) -> Step:
    assert isinstance(application, Apply)
    step = Step(Contract(), rules, application.date)
    if not rules.pack.covers(start):
        raise step.refusal("no_terms", f"{start} に適用される約款がありません。", None)
    Opening.decide(application, step)  # a plan that is closed still has its prices
    application.open(step)
    return step


def _period(step: Step, start: datetime.date, end: datetime.date | None, has_reading_day: bool) -> Period:
    """Part of a period is prorated. Days that could lie between two readings are a whole one."""
    usual = period_from(step, start)
    end = end or usual.end
    is_fixed = has_reading_day or step.terms.invoicing.period == "calendar_month"
    if end == usual.end or (end < usual.end and (is_fixed or days_in(start, end) not in WHOLE_DAYS)):
        return structs.replace(usual, end=end)
    if days_in(start, end) not in WHOLE_DAYS:
        raise InputError(Problem(Message("estimate_one_period", last=usual.end), field="to"))
    return Period(start, end, start, end, period_from(step, start + (end - start) // 2).month)


def _recent_periods(step: Step, today: datetime.date) -> list[Period]:
    """Whole ones, from today's backwards."""
    periods, day = [], today
    for _ in range(MONTHS_BACK + 1):
        periods.append(period_from(step, period_from(step, day).whole_start))
        day = periods[-1].start - DAY
    return periods


def _estimate(bill: Bill, left_out: Mapping[str, str] = {}) -> Estimate:
    noted = (
        Line(code, name, Decimal(0), "見積り", "単価が未定のため含みません")
        for name, code in left_out.items()
    )
    return Estimate(bill.plan, bill.start, bill.end, bill.kwh, bill.yen, (*bill.lines, *noted), (*left_out,))


def _as_far_as_known(request: BillRequest, step: Step, rules: Rulebook) -> Estimate:
    """Each adjustment and further charge is tried by itself, and those that cannot be priced stay out."""
    with suppress(BillHeld):
        return _estimate(rate(request, rules))
    try:
        rate(request, _keeping(rules, set()))
    except BillHeld as held:
        if held.code == "missing_figure":
            raise step.refusal("no_terms", str(held), step.terms.plans[request.plan]) from None
        raise InputError(Problem(str(held), field="usage")) from None
    version = rules.pack.on(request.period.end)
    parts = {key: (LINE_NAMES[code], code) for key, code in _ADJUSTMENTS.items()}
    parts |= {f"charges.{name}": (charge.name, "charge") for name, charge in version.charges.items()}
    known = {part for part in parts if _can_price(request, _keeping(rules, {part}))}
    bill = rate(request, _keeping(rules, known))
    return _estimate(bill, dict(line for part, line in parts.items() if part not in known))


def _can_price(request: BillRequest, rules: Rulebook) -> bool:
    try:
        rate(request, rules)
    except BillHeld as held:
        if held.code != "missing_figure":
            raise InputError(Problem(str(held), field="usage")) from None
        return False
    return True


def _keeping(rules: Rulebook, parts: set[str]) -> Rulebook:
    """The rulebook with no other adjustments or further charges in its tariffs."""
    dropped: dict[str, object] = dict.fromkeys(_ADJUSTMENTS.keys() - parts)
    versions = []
    for version in rules.pack.versions:
        tariffs = {
            name: tariff.model_copy(
                update=dropped | {"charges": tuple(e for e in tariff.charges if f"charges.{e}" in parts)}
            )
            for name, tariff in version.tariffs.items()
        }
        versions.append(version.model_copy(update={"tariffs": tariffs}))
    return replace(rules, pack=replace(rules.pack, versions=tuple(versions)))
