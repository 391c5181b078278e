"""How one retailer's office works, where that bears on a contract and the terms say nothing."""

from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from lifecycle.basics.days import business_day_from, day_of_month, month_start


@dataclass(frozen=True)
class Practice:
    """It bears on what the office does next, and never on a replay of what it did."""

    debit_days: tuple[int, ...] = ()  # of the month
    review_bills: bool = False

    def debit_day_for(self, due: date) -> date | None:
        """The first debit on or after a due date. One that falls on a bank holiday moves to the next day."""
        return _debit_day_for(self.debit_days, due)


@lru_cache(maxsize=1024)
def _debit_day_for(debit_days: tuple[int, ...], due: date) -> date | None:
    months = (month_start(due, offset) for offset in (-1, 0, 1))
    days = (business_day_from(day_of_month(month, day)) for month in months for day in debit_days)
    return min((day for day in days if day >= due), default=None)
