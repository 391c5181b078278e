"""What binds every retailer: statutes, grid practice and national figures."""

from datetime import date
from functools import cached_property

from lifecycle.basics.fields import Count, Day, Model, Month, Quantity
from lifecycle.terms.rule import Rule


class TaxRate(Rule):
    effective: Day
    percent: Count


class StatutoryRate(Rule):
    effective: Day
    until: Day
    annual_rate: Quantity


class Surcharge(Rule):
    """Yen per kWh by fiscal year. A year's figure covers the bills of May to April."""

    by_fiscal_year: dict[int, Quantity]


class Subsidy(Rule):
    """The government's yen per kWh off a bill, for the months from `first` to `last`."""

    first: Month
    last: Month
    per_kwh: Quantity

    def covers(self, month: date) -> bool:
        return self.first <= month <= self.last


class CoolingOff(Rule):
    days: Count


class Switching(Rule):
    business_days: Count
    business_days_with_meter_exchange: Count
    calendar_days: Count


class Closure(Rule):
    notice_days: Count
    large_notice_days: Count
    large_from_customers: int


class National(Model):
    tax: tuple[TaxRate, ...]
    statutory_interest: tuple[StatutoryRate, ...]
    surcharge: Surcharge
    subsidy: tuple[Subsidy, ...]  # by month of use
    subsidy_by_bill_month: tuple[Subsidy, ...] = ()
    subsidy_known_through: Month | None = None  # a month of use. Without it, the last that has a round
    cooling_off: CoolingOff
    switching: Switching
    closure: Closure

    @cached_property
    def last_subsidy_month(self) -> date:
        rounds = (each.last for each in (*self.subsidy, *self.subsidy_by_bill_month))
        return max([self.subsidy_known_through or date.min, *rounds])

    def tax_percent(self, day: date) -> int:
        return next((rate.percent for rate in reversed(self.tax) if rate.effective <= day), 0)

    def statutory_rate(self, day: date) -> StatutoryRate | None:
        return next((rate for rate in self.statutory_interest if rate.effective <= day <= rate.until), None)
