"""Amounts that move between bills: adjustments paid in parts, and credits too large for one bill."""

from decimal import Decimal
from fractions import Fraction

from lifecycle.basics.money import round_down, sen_down, show_yen
from lifecycle.billing import wording
from lifecycle.billing.exact import ZERO, as_decimal, total
from lifecycle.billing.model import BillRequest, Deferred
from lifecycle.billing.worksheet import Charge


def instalments(request: BillRequest, charges: list[Charge]) -> tuple[list[Charge], list[Deferred]]:
    """The lines that bring amounts in from earlier bills or put them off, and what is then left."""
    lines, left = [], []
    for earlier in request.deferred:
        count = len(earlier.parts) if request.final else 1
        due, later = earlier.parts[:count], earlier.parts[count:]
        working = f"以前の料金からの繰越分（残り{len(later)}回）" if later else "以前の料金からの繰越分の残額"
        lines.append(Charge("brought_forward", earlier.label, sum(due, ZERO), earlier.source, working))
        if later:
            left.append(Deferred(earlier.label, earlier.source, later))

    for code, count in request.spread.items():
        spread = [charge for charge in charges if charge.code == code]
        amount = total(charge.amount for charge in spread)
        if not amount:
            continue
        label, source = spread[0].label, spread[0].source
        if count == 0 and amount > 0:
            lines.append(Charge("forgone", f"{label}の免除", -amount, source, "今回は請求いたしません"))
        elif count > 1 and not request.final:
            later = (_part(as_decimal(amount), count),) * (count - 1)
            working = f"{wording.amount(amount)} を{count}回に分割し、次回から {wording.price(later[0])} ずつ"
            lines.append(Charge("deferred", f"{label}の繰延べ", -sum(later, ZERO), source, working))
            left.append(Deferred(f"{label}（{wording.month(request.period.month)}分の分割）", source, later))
    return lines, left


def carry_forward(yen: int, source: str) -> tuple[Charge, Deferred]:
    """The line that brings a negative bill up to zero, and the credit that it leaves for the next."""
    working = f"還元額が料金を超えた {show_yen(-yen)} は、次回の料金から差し引きます"
    return (
        Charge("carried_forward", "還元額の次回への繰越し", Decimal(-yen), source, working),
        Deferred("前回から繰り越した還元額", source, (Decimal(yen),)),
    )


def _part(amount: Decimal, count: int) -> Decimal:
    """Each later part, in whole yen if the amount is. The first bill takes what does not divide."""
    part = Fraction(amount) / count
    return Decimal(round_down(part)) if amount == round_down(amount) else sen_down(part)
