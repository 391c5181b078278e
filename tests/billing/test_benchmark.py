import pytest

from lifecycle.billing.benchmark import benchmark
from tests.billing.support import calendar_month, day, pack, request, rulebook


def beside(name, plan, *, on="2025-01-01", method=None, **fields):
    own = rulebook(name)
    asked = request(own, plan, 260, **fields)
    return benchmark(
        pack("regulated"), [asked], own=own, day=day(on), size=asked.capacity, payment_method=method
    )


def test_december_2024_gives_the_published_model_bills():
    assert beside("eneos", "tokyo_v", amperes=30, method="debit").bills == (8868,)
    assert [beside("eo", "standard", method=method).yen for method in ("debit", "card")] == [7664, 7664 + 55]


def test_the_prices_are_those_of_the_day():
    # 3 × 392.06 + 120 × 29.85 + 140 × 36.45 − 260 × 6.33, + 907
    assert beside("eneos", "tokyo_v", amperes=30, on="2026-11-01").yen == 8215 + 907


def test_a_calendar_month_keeps_its_own_subsidy():
    assert beside("eo", "standard", period=calendar_month("2024-08")).yen == 7719 - 260 * 4


@pytest.mark.parametrize(("plan", "size"), [("tokyo_v", {"kva": 8}), ("kansai_b", {"kva": 6})])
def test_a_size_that_has_no_price_there_is_not_priced(plan, size):
    found = beside("eneos", plan, **size)
    assert found.yen is None and "kVA" in found.unpriced
