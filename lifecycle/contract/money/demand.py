"""Noticing that more power is drawn than the contract allows."""

from decimal import Decimal

from lifecycle.basics.days import days_in
from lifecycle.billing.model import Capacity, Metered
from lifecycle.billing.usage import peak_kw
from lifecycle.contract.core.step import Step

LOW_VOLTAGE_BELOW_KW = 50


def size_in_kw(capacity: Capacity) -> Decimal:
    """Ten amperes and one kVA each count as a kW. It is zero where no size is stated."""
    return Decimal(capacity.amperes) / 10 if capacity.amperes else capacity.kva or capacity.kw or Decimal(0)


def _demand(record: Metered) -> tuple[str, Decimal]:
    """A total shows no peak, but the peak was at least its average."""
    if (peak := peak_kw([record], record.start, record.end)) is not None:
        return "最大需要電力", peak
    kwh = record.kwh or sum((record.bands or {}).values(), Decimal(0))
    return "平均の電力", kwh / (24 * days_in(record.start, record.end))


def watch(step: Step, record: Metered) -> None:
    contract = step.contract
    ended = (each.tariff for each in contract.metering.open if record.end <= each.period.end)
    tariff = next(ended, contract.tariff)
    name, kw = _demand(record)
    if kw >= LOW_VOLTAGE_BELOW_KW:
        excess = f"低圧の上限 {LOW_VOLTAGE_BELOW_KW}kW に達しています"
    elif 0 < size_in_kw(tariff.capacity) < kw:
        excess = f"ご契約の {tariff.capacity} を超えています"
    else:
        return
    shown = f"{round(kw, 3).normalize():f}"
    text = f"{record.start}〜{record.end} の{name} {shown}kW が、{excess}。契約の見直しをご相談ください。"
    rule = step.terms.capacities[step.terms.plans[tariff.plan].capacity]
    step.task("excess_demand", str(tariff.capacity) or "none", rule, text)
