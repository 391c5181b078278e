"""Closing billing periods, and keeping the usage that will be billed in them."""

from datetime import date

from msgspec.structs import replace

from lifecycle.basics.days import DAY, month_start, months_between
from lifecycle.billing.model import Metered, Period
from lifecycle.billing.usage import peak_kw
from lifecycle.contract.core.calendar import period_from
from lifecycle.contract.core.state import Metering, OpenPeriod
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import demand, fees


def close_period(step: Step, period: Period, *, final: bool = False) -> None:
    """Freeze what applied during the period, so that its bill is the same whenever it is made."""
    contract, rule = step.contract, step.terms.invoicing
    metering = contract.metering
    by_calendar = rule.period == "calendar_month"
    bill_day = month_start(period.month, rule.months_after) if by_calendar else period.end + DAY

    starts = dict.fromkeys(contract.campaigns, contract.supply_start or period.start)
    for held in contract.options:
        if held.start and held.start <= period.end and (held.end or date.max) >= period.start:
            starts[held.name] = held.start
    benefits = {
        name: months_between(period_from(step, day).month, period.month) + 1 for name, day in starts.items()
    }
    begun = [each for each in metering.reductions if each.start <= period.start]
    share = begun[-1].share if begun and (begun[-1].end or date.max) >= period.start else None

    metering.open.append(OpenPeriod(period, bill_day, contract.tariff, benefits, share or None, final))
    metering.period_start = period.end + DAY
    if any(held.end for held in contract.options):
        contract.options = [held for held in contract.options if fees.binds_through(step, held) >= period.end]


def close_last_period(step: Step, last_day: date) -> None:
    metering = step.contract.metering
    if metering.period_start and metering.period_start <= last_day:
        close_period(step, replace(period_from(step, metering.period_start), end=last_day), final=True)
    else:
        metering.last_billed = True  # adopted on the day after its last: there is nothing of ours to bill
    metering.period_start = None


def abandon(step: Step) -> None:
    step.contract.metering = Metering(billed_through=step.contract.metering.billed_through)


def touches(record: Metered, period: Period) -> bool:
    return record.start <= period.end and period.start <= record.end


def is_unbilled(metering: Metering, record: Metered) -> bool:
    running = metering.period_start is not None and record.end >= metering.period_start
    return running or any(touches(record, each.period) for each in metering.open)


def first_day_billed(step: Step) -> date:
    """Whatever came before an adopted contract's first period was another system's to bill."""
    contract = step.contract
    adopted_from = period_from(step, contract.opened).whole_start if contract.adopted else date.min
    return max(adopted_from, contract.supply_start or date.min)


def take_usage(step: Step, record: Metered) -> None:
    contract, rule = step.contract, step.terms.invoicing
    metering = contract.metering
    if step.hindsight:
        step.hindsight.usage.pop(step.number, None)
    ours_from = first_day_billed(step)
    if record.end >= ours_from:
        demand.watch(step, record)
    if is_unbilled(metering, record):
        metering.billing = "usage"
        metering.usage[step.number] = record
    elif record.end < ours_from and (peak := peak_kw([record], record.start, record.end)) is not None:
        metering.peaks[period_from(step, record.end).month] = peak  # an adopted contract's demand history
    elif not ours_from <= record.end or record.start > (metering.billed_through or date.min):
        step.caution(
            "no_effect",
            rule,
            f"{record.start}〜{record.end} は、この契約で料金を算定する期間ではありません。",
        )
