"""Ecolog's bill for 30 A and 100 kWh is 940.50 + 1,858 + 228 + 450.02 + 349, and 450 for procurement."""

from lifecycle.billing.model import Deferred
from tests.billing.support import D, amount, bill, rulebook

WITHOUT_PROCUREMENT = 3825
# 100 × (16.50 - 60.50) refunds 4,400.
LARGE_REFUND = {"refund_below": "60.5", "charge_above": "70"}


def ecolog(*, settings=None, market=None, **fields):
    return bill(rulebook("ecolog", settings=settings, market=market), "standard", 100, amperes=30, **fields)


def parts(made):
    return [each.parts for each in made.deferred]


def test_an_adjustment_is_spread_with_the_odd_yen_first():
    first = ecolog(spread={"procurement": 4})
    assert (first.yen, parts(first)) == (WITHOUT_PROCUREMENT + 114, [(112, 112, 112)])
    second = ecolog(deferred=first.deferred)
    assert (second.yen, parts(second)) == (WITHOUT_PROCUREMENT + 450 + 112, [(112, 112)])


def test_the_final_bill_takes_all_that_is_left_and_spreads_nothing():
    left = (Deferred("調達調整費", "料金表 別表7", (D(112), D(112))),)
    made = ecolog(deferred=left, spread={"procurement": 4}, final=True)
    assert (made.yen, made.deferred) == (WITHOUT_PROCUREMENT + 450 + 224, ())


def test_a_charge_can_be_forgone_but_a_refund_cannot():
    assert ecolog(spread={"procurement": 0}).yen == WITHOUT_PROCUREMENT
    refund = {"refund_below": "17.5", "charge_above": "20"}
    assert ecolog(settings=refund, spread={"procurement": 0}).yen == WITHOUT_PROCUREMENT - 100


def test_a_true_up_is_spread_to_the_sen():
    market = {"true_ups": {"ecolog": {"2024-12": {"per_kw": "-10.1", "per_month": "0"}}}}
    made = ecolog(market=market, spread={"true_up": 2})
    assert (amount(made, "true_up"), parts(made)) == (D("-33.33"), [(D("-16.66"),)])


def test_spreading_an_adjustment_that_the_bill_lacks_does_nothing():
    assert ecolog(spread={"true_up": 3}) == ecolog()


def test_a_credit_above_the_bill_carries_forward():
    first = ecolog(settings=LARGE_REFUND)
    assert (first.yen, parts(first)) == (0, [(WITHOUT_PROCUREMENT - 4400,)])
    second = ecolog(deferred=first.deferred)
    assert (second.yen, second.deferred) == (WITHOUT_PROCUREMENT + 450 - 575, ())


def test_a_final_bill_may_be_negative():
    made = ecolog(settings=LARGE_REFUND, final=True)
    assert (made.yen, made.deferred) == (-575, ())


def test_a_refund_does_not_eat_the_long_term_discount():
    assert ecolog(settings=LARGE_REFUND, benefits={"long_term": 1}).discounts == {"long_term": D("940.50")}
