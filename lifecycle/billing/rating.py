"""Putting a bill together from its parts."""

from datetime import date
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from math import floor

from msgspec import msgpack
from msgspec.structs import replace

from lifecycle.basics.days import DAY, days_in
from lifecycle.billing import wording
from lifecycle.billing.capacity_fee import capacity_charges
from lifecycle.billing.discounts import discount_charges
from lifecycle.billing.energy import energy_charges
from lifecycle.billing.exact import ZERO, as_decimal, times, total
from lifecycle.billing.fixed import fixed_charges, monthly_minimum
from lifecycle.billing.fuel import fuel_charge
from lifecycle.billing.further import further_charge
from lifecycle.billing.instalments import carry_forward, instalments
from lifecycle.billing.model import Bill, BillHeld, BillRequest, Line
from lifecycle.billing.procurement import procurement_charge
from lifecycle.billing.subsidy import subsidy_charge
from lifecycle.billing.surcharge import surcharge_charges
from lifecycle.billing.worksheet import Charge, Worksheet
from lifecycle.terms.charges import TaxIncluded
from lifecycle.terms.pack import Pack
from lifecycle.terms.rulebook import Rulebook

# Wide enough for any product of the numbers that input allows, whatever context the host has set.
_EXACT = Context(prec=100)
_BILLS_KEPT = 10_000


def rate(request: BillRequest, rules: Rulebook) -> Bill:
    """The bill for one period. Raises `BillHeld` while usage, a market figure or a setting is lacking."""
    if rules.on_use or any(record.kwh is None for record in request.usage):
        return _rate(request, rules)
    # On any one reading day, many contracts have the same plan, size and whole kWh.
    recent: dict[bytes, Bill] = rules.memo.setdefault("bills", {})
    key = msgpack.encode(request)
    bill = recent.get(key)
    if bill is None:
        if len(recent) >= _BILLS_KEPT:
            recent.clear()
        bill = recent[key] = _rate(request, rules)
    return bill


def _rate(request: BillRequest, rules: Rulebook) -> Bill:
    with localcontext(_EXACT):
        start, end = request.period.start, request.period.end
        lacking: list[str] = []
        sheet = Worksheet(request, rules, start, lacking)
        charges = _charges(sheet)
        if revisions := _revisions_inside(rules.pack, start, end):
            revised = {day: _charges(Worksheet(request, rules, day, lacking)) for day in revisions}
            charges = _shared_by_days({start: charges, **revised}, start, end)
        surcharges = surcharge_charges(sheet)
        if lacking:
            names = "／".join(dict.fromkeys(lacking))
            raise BillHeld("missing_figure", f"料金の計算に必要な次の値がありません: {names}")
        return _bill(sheet, charges, surcharges)


def _revisions_inside(pack: Pack, start: date, end: date) -> list[date]:
    """The days from which new prices take over a period that is already running."""
    return [
        each.effective
        for each in pack.versions[1:]
        if start < each.effective <= end and not (each.proration and each.proration.revision != "by_days")
    ]


def _check_tax_rate(sheet: Worksheet, rule: TaxIncluded) -> None:
    """Prices that move with the tax rate are of no use on a day that has another rate."""
    later = (
        each.effective - DAY for each in sheet.rules.pack.versions if each.effective > sheet.version.effective
    )
    for day in (sheet.day, min([sheet.period.end, *later])):
        if (percent := sheet.rules.pack.national.tax_percent(day)) != sheet.rules.use(rule).percent:
            sheet.lacking.append(f"消費税率{percent}%での料金単価（tax_included.percent = {percent} の版）")


def _charges(sheet: Worksheet) -> list[Charge]:
    """All that one version of the terms charges for the period, but for the surcharge."""
    tariff = sheet.tariff
    if sheet.version.tax_included:
        _check_tax_rate(sheet, sheet.version.tax_included)
    charges = [*fixed_charges(sheet), *energy_charges(sheet)]
    # Tested as soon as it can be, so that such a bill does not wait for figures that it will not use.
    tested_last = tariff.monthly_minimum_after or tariff.charges
    if not tested_last and (instead := monthly_minimum(sheet, charges)):
        return [instead]
    if tariff.fuel:
        charges.append(fuel_charge(sheet, "fuel", tariff.fuel))
    if tariff.island:
        charges.append(fuel_charge(sheet, "island", tariff.island))
    if subsidy := subsidy_charge(sheet):
        charges.append(subsidy)
    if tariff.procurement:
        charges.append(procurement_charge(sheet, tariff.procurement))
    if tariff.capacity_fee:
        charges += capacity_charges(sheet, tariff.capacity_fee)
    for name in tariff.charges:
        charges.append(further_charge(sheet, name, charges))
    if sheet.request.benefits or tariff.discounts:
        charges += discount_charges(sheet, charges)
    if tested_last and (instead := monthly_minimum(sheet, charges)):
        return [instead]
    return charges


def _shared_by_days(by_version: dict[date, list[Charge]], start: date, end: date) -> list[Charge]:
    """Each version's charges count for its share of the days. One that no revision changed stays whole."""
    unchanged = set.intersection(
        *({(each.label, Fraction(each.amount)) for each in charges} for charges in by_version.values())
    )
    last_days = [day - DAY for day in list(by_version)[1:]] + [end]
    shared = []
    for (first, charges), last in zip(by_version.items(), last_days, strict=True):
        days, all_days = days_in(first, last), days_in(start, end)
        for charge in charges:
            if (charge.label, Fraction(charge.amount)) not in unchanged:
                share = f"料金改定のため {wording.amount(charge.amount)} × {days}日/{all_days}日"
                shared.append(
                    replace(
                        charge,
                        label=f"{charge.label} {first.month}/{first.day}〜{last.month}/{last.day}",
                        amount=times(charge.amount, Fraction(days, all_days)),
                        working=f"{charge.working}。{share}",
                    )
                )
            elif first == start:
                shared.append(charge)
    codes = [charge.code for charge in shared]
    return sorted(shared, key=lambda charge: codes.index(charge.code))


def _bill(sheet: Worksheet, charges: list[Charge], surcharges: list[Charge]) -> Bill:
    request, version = sheet.request, sheet.version
    moved, deferred = instalments(request, charges)
    charges += moved
    exact = total([charge.amount for charge in charges])
    surcharge = sum([int(charge.amount) for charge in surcharges])
    # Down also below zero, so that a credit is worth as much as on a bill that is large enough for it.
    rounded = floor(exact)
    if dropped := rounded - sum([as_decimal(charge.amount) for charge in charges]):
        working = f"賦課金を除く合計 {wording.amount(exact)} の円未満を切り捨て"
        charges.append(Charge("rounding", "端数処理", dropped, sheet.cite(version.rounding), working))
    charges += surcharges

    yen = rounded + surcharge
    if yen < 0 and version.carry_forward and not request.final:
        line, credit = carry_forward(yen, sheet.cite(version.carry_forward))
        charges.append(line)
        deferred.append(credit)
        yen = 0

    lines, discounts = [], dict[str, Decimal]()
    for charge in charges:
        amount = as_decimal(charge.amount) or ZERO  # never "-0.00"
        lines.append(Line(charge.code, charge.label, amount, charge.source, charge.working))
        if charge.code == "discount" and charge.name in request.benefits:
            discounts[charge.name] = discounts.get(charge.name, ZERO) - amount
    start, end = request.period.start, request.period.end
    return Bill(start, end, request.plan, sheet.kwh, yen, surcharge, tuple(lines), discounts, tuple(deferred))
