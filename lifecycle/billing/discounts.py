"""What options and campaigns take off a bill."""

from lifecycle.basics.money import Exact
from lifecycle.billing import wording
from lifecycle.billing.exact import ZERO, times, total
from lifecycle.billing.worksheet import Charge, Worksheet
from lifecycle.terms.adjustments import Reduction


def discount_charges(sheet: Worksheet, charges: list[Charge]) -> list[Charge]:
    """Each discount in force, in the pack's order. Together they never take `charges` below zero."""
    version, benefits = sheet.version, sheet.request.benefits
    discounts: list[Charge] = []
    for name, rule in version.discounts.items():
        reduction = sheet.rules.use(rule).on_bill(benefits[name]) if name in benefits else None
        if reduction is None:
            continue
        amount, working = _in_full(sheet, reduction, charges)
        # A refund from the market is owed on top of a discount, so it does not use up the room for one.
        room = total([each.amount for each in charges + discounts if not _is_refund(each)])
        if total([room, -amount]) < 0:
            amount = room if room > 0 else ZERO
            working += f"、割引前の料金 {wording.amount(amount)} が上限"
        if amount:
            label = (version.options.get(name) or version.campaigns[name]).name
            working += f"（適用{benefits[name]}回目）"
            discounts.append(Charge("discount", label, -amount, sheet.cite(rule), working, name))
    return discounts


def _in_full(sheet: Worksheet, reduction: Reduction, charges: list[Charge]) -> tuple[Exact, str]:
    if reduction.per_kwh:
        return reduction.per_kwh * sheet.kwh, f"{sheet.kwh:,}kWh × {wording.price(reduction.per_kwh)}"
    if reduction.yen:
        return reduction.yen, f"月額 {wording.price(reduction.yen)}"
    basic, percent = (
        total(each.amount for each in charges if each.code == "basic"),
        reduction.percent_of_basic,
    )
    return times(basic, percent / 100), f"基本料金 {wording.amount(basic)} × {percent}%"


def _is_refund(charge: Charge) -> bool:
    return charge.code in ("procurement", "true_up") and charge.amount < 0
