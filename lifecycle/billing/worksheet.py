"""What every part of a bill works from: one request, under one version of the terms."""

from collections.abc import Callable, Hashable
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

from msgspec import Struct

from lifecycle.basics.days import days_in
from lifecycle.basics.money import Exact, round_half_up
from lifecycle.billing.exact import ZERO, times
from lifecycle.billing.model import BillHeld, BillRequest
from lifecycle.billing.usage import kwh_by_band
from lifecycle.terms.charges import Tariff
from lifecycle.terms.rule import FromSetting, Rule, SettingValue
from lifecycle.terms.rulebook import Rulebook

T = TypeVar("T")


class Charge(Struct, frozen=True):
    """A line whose amount is still exact. A discount names the `benefit` that brought it."""

    code: str
    label: str
    amount: Exact
    source: str
    working: str
    benefit: str | None = None


class Worksheet:
    """A figure that is lacking is noted and taken as zero, so that one hold can name them all."""

    def __init__(self, request: BillRequest, rules: Rulebook, day: date, lacking: list[str]) -> None:
        self.request, self.rules, self.day, self.lacking = request, rules, day, lacking
        self.period = period = request.period
        self.version = rules.pack.on(day)
        self.tariff = tariff = rules.use(self._tariff())
        self.timetable = rules.use(self.version.timetables[tariff.timetable]) if tariff.timetable else None
        self.bands = kwh_by_band(request.usage, period.start, period.end, self.timetable)
        self.kwh = sum(self.bands.values())
        self.days = days_in(period.start, period.end)
        self.whole_days = days_in(period.whole_start, period.whole_end)
        # The rule by which this bill is prorated. None for a whole period.
        self.proration = self.version.proration if self.days != self.whole_days else None
        self.block_kwh = self.prorate_kwh(tariff.minimum.kwh) if tariff.minimum else 0

    def _tariff(self) -> Tariff:
        request, amperes = self.request, self.request.capacity.amperes
        tariff = self.remember(
            ("tariff", request.plan, request.area, amperes, *request.benefits),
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
        """Keep a result that other bills of this version share. `key` must hold all else that decides it."""
        if self.rules.on_use:  # a listener has to hear of every rule, every time
            return work_out()
        key, memo = (id(self.version), key), self.rules.memo
        result: T | None = memo.get(key)
        if result is None:
            result = work_out()
            if not self.lacking:
                memo[key] = result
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

    def figure(self, stated: Decimal | FromSetting) -> Decimal:
        if isinstance(stated, Decimal):
            return stated
        value = self.setting(stated.setting)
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
