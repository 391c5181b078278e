from datetime import date

import pytest

from lifecycle.basics.days import add_business_days, is_business_day, period_end

day = date.fromisoformat


@pytest.mark.parametrize(
    ("first", "months", "last"),
    [
        ("2025-02-01", 1, "2025-02-28"),
        ("2025-01-31", 1, "2025-02-28"),
        ("2025-01-29", 1, "2025-02-28"),
        ("2025-01-28", 1, "2025-02-27"),
        ("2024-01-30", 1, "2024-02-29"),
        ("2024-02-29", 12, "2025-02-28"),
        ("2023-03-01", 12, "2024-02-29"),
    ],
)
def test_a_period_ends_before_the_corresponding_day_or_at_the_months_end(first, months, last):
    assert period_end(day(first), months) == day(last)


@pytest.mark.parametrize(
    ("when", "open"),
    [
        ("2024-12-30", True),
        ("2024-12-31", False),
        ("2025-01-03", False),
        ("2025-01-06", True),
        ("2025-05-06", False),  # a substitute holiday
        ("2026-09-22", False),  # between two holidays
        ("2099-01-12", False),  # Coming of Age Day, in the last year allowed
    ],
)
def test_banks_close_on_holidays_and_over_the_new_year(when, open):
    assert is_business_day(day(when)) is open


def test_business_days_skip_the_closure():
    assert add_business_days(day("2024-12-27"), 2) == day("2025-01-06")
