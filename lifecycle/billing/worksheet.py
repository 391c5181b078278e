"""What every part of a bill works from: one request, under one version of the terms."""

from collections.abc import Callable, Collection, Hashable
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from msgspec import Struct

from lifecycle.basics.days import days_in, month_end
from lifecycle.basics.money import Exact, round_half_up
from lifecycle.billing.exact import ZERO, times
from lifecycle.billing.model import BillHeld, BillRequest, Period
from lifecycle.billing.usage import kwh_by_band
from lifecycle.terms.charges import Proration, Tariff
from lifecycle.terms.lines import LINE_NAMES
from lifecycle.terms.rule import FromSetting, Rule, SettingValue
from lifecycle.terms.rulebook import Rulebook

T = TypeVar("T")


class Charge(Struct, frozen=True):
    """A line whose amount is still exact. A further charge or a discount has the `name` of its table."""

    code: str
    label: str
    amount: Exact
    source: str
    working: str
    name: str | None = None

    def is_among(self, lines: Collection[str]) -> bool:
        """Whether it is one of the `lines` that a rule names."""
        by_code = self.code in lines and self.code in LINE_NAMES
        return by_code or (self.code != "discount" and self.name in lines)


class Worksheet:
    """A figure that is lacking is noted and taken as zero, so that one hold can name them all."""

    def __init__(self, request: BillRequest, rules: Rulebook, day: date, lacking: list[str]) -> None:
        self.request, self.rules, self.day, self.lacking = request, rules, day, lacking
        self.period = period = request.period
        self.version = rules.pack.on(day)
        self._memo: dict[Hashable, Any] = rules.memo.setdefault(
            (id(self.version), request.area, period.month), {}
        )
        self.tariff = tariff = rules.use(self._tariff())
        self.timetable = rules.use(self.version.timetables[tariff.timetable]) if tariff.timetable else None
        self.bands = kwh_by_band(request.usage, period.start, period.end, self.timetable)
        self.kwh = sum(self.bands.values())
        self.days = days_in(period.start, period.end)
        # The rule by which this bill is prorated, if it is, and the days that count as a whole month.
        self.proration, self.whole_days = _proration(self.version.proration, period, self.days)
        self.block_kwh = self.prorate_kwh(tariff.minimum.kwh) if tariff.minimum else 0

    def _tariff(self) -> Tariff:
        request, amperes = self.request, self.request.capacity.amperes
        tariff = self.remember(
            ("tariff", request.plan, amperes, *request.benefits),
            lambda: self.version.tariff_for(
                plan=request.plan, area=request.area, amperes=amperes, options=request.benefits
            ),
        )
        if tariff is None:
            terms = f"{self.rules.pack.name}（{self.version.effective}版）"
            raise BillHeld(
                "missing_figure", f"{terms}に、この契約の料金表 tariffs.{request.plan} がありません。"
            )
        return tariff

    def remember(self, key: Hashable, work_out: Callable[[], T]) -> T:
        """Keep a result that other bills of this version share. `key` must hold all else that decides it.

        The area and the bill month go without saying.
        """
        if self.rules.on_use:  # a listener has to hear of every rule, every time
            return work_out()
        result: T | None = self._memo.get(key)
        if result is None:
            result = work_out()
            if not self.lacking:
                self._memo[key] = result
        return result

    def cite(self, *rules: Rule | None) -> str:
        """The source of a line that several rules decided."""

        def join() -> str:
            *others, last = {self.rules.use(rule).source: rule for rule in rules if rule}.values()
            return "、".join([*(rule.source for rule in others), self.rules.cite(last, self.day)])

        return self.remember(tuple(map(id, rules)), join)

    def setting(self, name: str) -> SettingValue | None:
        """As it stood when the whole period began, unless it came in with a revision since."""
        start = self.period.whole_start
        return self.rules.setting(name, start if name in self.rules.pack.on(start).settings else self.day)

    def figure(self, stated: Decimal | FromSetting, month: date | None = None) -> Decimal:
        """A figure entered for the contract's area and `month` (the bill month) wins over the setting."""
        if isinstance(stated, Decimal):
            return stated
        value = self.setting(stated.setting)
        if self.rules.market.has_area_figures:
            key = f"area_figure/{self.rules.pack.name}/{stated.setting}/{self.request.area}"
            key += f"/{month or self.period.month:%Y-%m}"
            if entered := self.rules.market.numbers(key):
                return entered[0]
        if value is None or value < 0:
            fault = "" if value is None else f"の {value} は負のため使えません"
            self.lacking.append(f"設定 {stated.setting}（{self.period.start}時点{fault}）")
            return ZERO
        return Decimal(value)

    @property
    def tax_percent(self) -> int:
        return self.rules.pack.national.tax_percent(self.period.end)

    def prorate(self, amount: Exact, working: str) -> tuple[Exact, str]:
        """A month's amount and its working, for the days billed."""
        if self.proration is None:
            return amount, working
        self.rules.use(self.proration)
        share = Fraction(self.days, self.whole_days)
        return times(amount, share), f"{working} × {self.days}日/{self.whole_days}日"

    def prorate_kwh(self, width: int) -> int:
        if self.proration is None or not self.rules.use(self.proration).tiers:
            return width
        return round_half_up(Fraction(width * self.days, self.whole_days))


def _proration(rule: Proration | None, period: Period, days: int) -> tuple[Proration | None, int]:
    if rule is None:
        return None, days
    whole_days = period_days = days_in(period.whole_start, period.whole_end)
    if rule.over == "30_days":
        whole_days = 30
    elif rule.over != "period":
        whole_days = month_end(period.start if rule.over == "calendar_month" else period.whole_start).day
    least = rule.whole_from_difference if days == period_days else rule.from_difference
    return (rule, whole_days) if least and abs(days - whole_days) >= least else (None, days)
