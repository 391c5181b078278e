"""What tariffs, options and campaigns take off a bill."""

from lifecycle.billing import wording
from lifecycle.billing.exact import ZERO, total
from lifecycle.billing.further import amount_of
from lifecycle.billing.worksheet import Charge, Worksheet


def discount_charges(sheet: Worksheet, charges: list[Charge]) -> list[Charge]:
    """Each discount in force, in the pack's order. Together they never take `charges` below zero."""
    version, benefits = sheet.version, sheet.request.benefits
    discounts: list[Charge] = []
    for name, rule in version.discounts.items():
        number = 1 if name in sheet.tariff.discounts else benefits.get(name)
        if number is None:
            continue
        reduction = sheet.rules.use(rule).on_bill(number)
        if reduction is None or not rule.falls_on(number, sheet.period.month):
            continue
        amount, working = amount_of(sheet, reduction, charges + discounts)
        # A refund from the market is owed on top of a discount, so it does not use up the room for one.
        room = total([each.amount for each in charges + discounts if not _is_refund(each)])
        if total([room, -amount]) < 0:
            amount = room if room > 0 else ZERO
            working += f"、割引前の料金 {wording.amount(amount)} が上限"
        if amount > 0:
            label = rule.name or (version.options.get(name) or version.campaigns[name]).name
            working += "" if name in sheet.tariff.discounts else f"（適用{number}回目）"
            discounts.append(Charge("discount", label, -amount, sheet.cite(rule), working, name))
    return discounts


def _is_refund(charge: Charge) -> bool:
    return charge.code in ("procurement", "true_up") and charge.amount < 0
