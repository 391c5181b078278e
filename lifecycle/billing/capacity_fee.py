"""The fee that passes on the capacity market's levy, and its true-ups."""

from decimal import Decimal

from lifecycle.basics.money import sen_down
from lifecycle.billing import wording
from lifecycle.billing.exact import ZERO
from lifecycle.billing.worksheet import Charge, Worksheet
from lifecycle.terms.adjustments import CapacityFee


def capacity_charges(sheet: Worksheet, name: str) -> list[Charge]:
    key = ("capacity", id(sheet.tariff), sheet.period, sheet.request.capacity)
    return sheet.remember(key, lambda: _fee_and_true_up(sheet, sheet.version.capacity_fees[name]))


def _fee_and_true_up(sheet: Worksheet, rule: CapacityFee) -> list[Charge]:
    month, flat = sheet.period.month, sheet.tariff.minimum is not None and sheet.tariff.basic is None
    source = sheet.cite(rule, sheet.proration)
    if rule.first_bill and month < rule.first_bill:
        return []
    amount, working = _for_contract(sheet, sheet.figure(rule.per_month if flat else rule.per_kw), flat)
    charges = [Charge("capacity", rule.name, amount, source, working)]
    if true_up := sheet.rules.market.numbers(f"true_up/{sheet.rules.pack.name}/{month:%Y-%m}"):
        per_kw, per_month = true_up
        amount, working = _for_contract(sheet, per_month if flat else per_kw, flat)
        charges.append(Charge("true_up", f"{rule.name}の調整金", amount, source, working))
    return charges


def _for_contract(sheet: Worksheet, unit: Decimal, flat: bool) -> tuple[Decimal, str]:
    kw = Decimal(1) if flat else _contract_kw(sheet)
    size = "月額 " if flat else f"{wording.number(kw)}kW × "
    with_tax = 100 + sheet.tax_percent
    amount, working = sheet.prorate(
        kw * unit * with_tax / 100, f"{size}{wording.price(unit)} × {with_tax}%（消費税）"
    )
    return sen_down(amount), f"{working}、銭未満切り捨て"


def _contract_kw(sheet: Worksheet) -> Decimal:
    """10 A and 1 kVA each count as 1 kW."""
    capacity = sheet.request.capacity
    kw = Decimal(capacity.amperes) / 10 if capacity.amperes else capacity.kva or capacity.kw
    if kw is None:
        sheet.lacking.append("この契約の契約容量 amperes・kva・kw")
    return kw or ZERO
