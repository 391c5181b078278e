"""Why a bill may be hard to believe: more usage than the wires carry, or a sum unlike the usual ones."""

from collections.abc import Sequence
from decimal import Decimal

from lifecycle.basics.days import days_in
from lifecycle.basics.money import show_yen
from lifecycle.billing.model import Bill
from lifecycle.contract.money.demand import LOW_VOLTAGE_BELOW_KW

CODES = ("impossible_usage", "unusual_bill")
LOW_VOLTAGE_KW = Decimal(LOW_VOLTAGE_BELOW_KW)
MARGIN = 2  # times what the size can pass
BILLS_KEPT = 12  # so that last winter answers for this one
MONTH_DAYS, SHORT_DAYS = 30, 25
HIGH_TIMES, HIGH_YEN = 3, 10_000
LOW_TIMES, LOW_YEN, LOW_AFTER_BILLS = 4, 5_000, 3


def impossible(bill: Bill, kw: Decimal, peak: Decimal | None, *, by_half_hour: bool) -> str | None:
    """`kw` is what the contract can pass. A stated `peak` is held only against the limit of low voltage."""
    most = kw * 24 * days_in(bill.start, bill.end)
    if bill.kwh > MARGIN * most:
        ceiling = f"{_plain(kw)}kW で使える上限 {_plain(most)}kWh"
        return f"使用量 {bill.kwh:,}kWh は、{ceiling} の{MARGIN}倍を超えています。"
    limit = kw if by_half_hour else LOW_VOLTAGE_KW
    if peak and peak > MARGIN * limit:
        return f"30分間の最大需要 {_plain(peak)}kW は、上限 {_plain(limit)}kW の{MARGIN}倍を超えています。"
    return None


def _plain(number: Decimal) -> str:
    return f"{number.normalize():,f}"


def monthly(bill: Bill) -> int:
    """Its yen for 30 days. A short period is not scaled up, since a few days say little about a month."""
    days = days_in(bill.start, bill.end)
    return bill.yen if days < SHORT_DAYS else bill.yen * MONTH_DAYS // days


def usual_after(usual: tuple[int, ...], bill: Bill) -> tuple[int, ...]:
    return usual if days_in(bill.start, bill.end) < SHORT_DAYS else (*usual, monthly(bill))[-BILLS_KEPT:]


def is_far_above(yen: int, other: int) -> bool:
    return yen > HIGH_TIMES * other and yen - other >= HIGH_YEN


def unusual(bill: Bill, usual: Sequence[int]) -> str | None:
    """`usual` are the customer's last bills, each for 30 days."""
    if not usual:
        return None
    yen, highest, lowest = monthly(bill), max(usual), min(usual)
    if is_far_above(yen, highest):
        how = f"最高 {show_yen(highest)}（30日あたり）の{HIGH_TIMES}倍を超えて"
    elif (
        len(usual) >= LOW_AFTER_BILLS
        and days_in(bill.start, bill.end) >= SHORT_DAYS
        and LOW_TIMES * yen < lowest
        and lowest - yen >= LOW_YEN
    ):
        how = f"最低 {show_yen(lowest)}（30日あたり）の{LOW_TIMES}分の1を下回って"
    else:
        return None
    return f"料金 {show_yen(bill.yen)}（{bill.kwh:,}kWh）は、これまでの{how}います。"
