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
from lifecycle.billing.fixed import fixed_charge, monthly_minimum
from lifecycle.billing.fuel import fuel_charge
from lifecycle.billing.instalments import carry_forward, instalments
from lifecycle.billing.model import Bill, BillHeld, BillRequest, Line
from lifecycle.billing.procurement import procurement_charge
from lifecycle.billing.surcharge import surcharge_charges
from lifecycle.billing.worksheet import Charge, Worksheet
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
        if revisions := [each.effective for each in rules.pack.versions[1:] if start < each.effective <= end]:
            revised = {day: _charges(Worksheet(request, rules, day, lacking)) for day in revisions}
            charges = _shared_by_days({start: charges, **revised}, start, end)
        surcharges = surcharge_charges(sheet)
        if lacking:
            names = "／".join(dict.fromkeys(lacking))
            raise BillHeld("missing_figure", f"料金の計算に必要な次の値がありません: {names}")
        return _bill(sheet, charges, surcharges)


def _charges(sheet: Worksheet) -> list[Charge]:
    """All that one version of the terms charges for the period, but for the surcharge."""
    tariff = sheet.tariff
    charges = [fixed_charge(sheet), *energy_charges(sheet)]
    if instead := monthly_minimum(sheet, charges):
        return [instead]
    if tariff.fuel:
        charges.append(fuel_charge(sheet, "fuel", tariff.fuel))
    if tariff.island:
        charges.append(fuel_charge(sheet, "island", tariff.island))
    if tariff.procurement:
        charges.append(procurement_charge(sheet, tariff.procurement))
    if tariff.capacity_fee:
        charges += capacity_charges(sheet, tariff.capacity_fee)
    if sheet.request.benefits:
        charges += discount_charges(sheet, charges)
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
        if charge.benefit:
            discounts[charge.benefit] = discounts.get(charge.benefit, ZERO) - amount
    start, end = request.period.start, request.period.end
    return Bill(start, end, request.plan, sheet.kwh, yen, surcharge, tuple(lines), discounts, tuple(deferred))
