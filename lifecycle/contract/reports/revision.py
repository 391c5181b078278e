"""What a new version of the terms changes for one customer, in words, and by when they must be told."""

from collections.abc import Iterator
from datetime import date
from textwrap import wrap

from lifecycle.basics.days import DAY, months_between
from lifecycle.billing import wording
from lifecycle.billing.describe import describe_prices
from lifecycle.billing.model import Capacity
from lifecycle.contract.core import campaigns, mail, words
from lifecycle.contract.core.calendar import period_from
from lifecycle.contract.core.state import LIVE, Contract, Mail, Tariff
from lifecycle.contract.core.step import Step
from lifecycle.contract.money.fees import price_of
from lifecycle.contract.reports.revision_words import ITEMS, NOT_STATED, TABLES, worded
from lifecycle.contract.supply import leaving
from lifecycle.contract.supply.options import monthly_fee
from lifecycle.terms import charges
from lifecycle.terms.pack import Version
from lifecycle.terms.rule import FromSetting, Rule
from lifecycle.terms.rulebook import Rulebook

MAX_ITEM_LENGTH = 500  # of a text in a fact
Items = Iterator[tuple[str, str]]  # what a condition is called, and what it is


def last_notice_day(contract: Contract, *, rules: Rulebook, effective: date, today: date) -> date:
    """A letter posted on this day arrives in time to object. Even email may fall back to post."""
    step = Step(contract, rules, today)
    deadline = leaving.objection_deadline(step, effective) or effective - DAY
    return deadline - ((mail.arrival(step, Mail("", "post", today)) or today) - today)


def changes_for(contract: Contract, *, rules: Rulebook, effective: date) -> tuple[str, ...]:
    """Each item that the version from `effective` changes for this contract, with its old and new value."""
    if contract.state not in LIVE or (contract.last_supply_day or date.max) < effective:
        return ()
    pending = contract.pending
    tariffs = [contract.tariff] if pending is None or pending.start > effective else []
    tariffs += [pending.tariff] if pending else []
    changes: list[str] = []
    for tariff in tariffs:
        old, new = (
            dict(_Conditions(contract, tariff, rules, day, effective).items())
            for day in (effective - DAY, effective)
        )
        changed = [_change(name, old.get(name, NOT_STATED), new.get(name, NOT_STATED)) for name in old | new]
        heading = (
            f"【{pending.start} からのご契約】"
            if pending and len(tariffs) > 1 and tariff is tariffs[1]
            else ""
        )
        changes += [heading + text for text in changed if text and text not in changes]
    proration = rules.pack.on(effective).proration
    if changes and proration and proration.revision == "from_next_period":
        first_day = period_from(Step(contract, rules, effective), effective - DAY).end + DAY
        changes.append(f"電気料金の改定は、{first_day} から始まる算定期間の料金から適用します。")
    return tuple(part for text in changes for part in wrap(text, MAX_ITEM_LENGTH))


def _change(name: str, old: str, new: str) -> str | None:
    if old == new:
        return None
    # Of a list of tiers, or of several sentences, only those that changed are shown.
    mark = "、" if old.endswith("/kWh") and new.endswith("/kWh") else "。"
    was, now = old.split(mark), new.split(mark)
    if len(was) == len(now):
        pairs = [(before, after) for before, after in zip(was, now, strict=True) if before != after]
        old, new = (mark.join(side) for side in zip(*pairs, strict=True))
    return f"{name}：（改定前）{old} →（改定後）{new}"


class _Conditions:
    """All that the version in force on `day` says to one contract from `effective` on."""

    def __init__(
        self, contract: Contract, tariff: Tariff, rules: Rulebook, day: date, effective: date
    ) -> None:
        self.contract, self.tariff, self.effective = contract, tariff, effective
        self.step = Step(contract, rules, day)
        self.terms = self.step.terms
        self.options = [held for held in contract.options if (held.end or date.max) >= effective]
        earned = contract.campaigns
        self.campaigns = earned if contract.supply_start else campaigns.earned(self.step, effective)

    def items(self) -> Items:
        terms = self.terms
        yield from self._prices()
        yield from self._plan()
        for held in self.options:
            option = terms.options[held.name]
            for rule in (option, option.commitment, option.clawback, option.add_on):
                yield from self._stated(option.name, rule)
            if (fee := monthly_fee(self.step, held)) and (yen := price_of(self.step, fee)) is not None:
                yield f"{option.name}の月額", f"{yen:,}円"
        if (self.contract.supply_start or date.max) >= self.effective and not self._waives("admin_fee"):
            yield from self._stated(words.ENTRY_KINDS["admin_fee"], terms.admin_fee)
        for table, name in TABLES.items():
            yield from self._stated(name, getattr(terms, table))
        for cause, termination in terms.termination.items():
            yield from self._stated(f"「{words.END_CAUSES[cause]}」による解除", termination)
        for document in terms.documents.values():
            yield from self._stated(document.name, document)
        for invoice_fee in terms.invoice_fees.values():
            yield from self._stated(invoice_fee.name, invoice_fee)
        for extra in terms.extras.values():
            price = self.step.setting(extra.yen.setting) if isinstance(extra.yen, FromSetting) else extra.yen
            if price is not None:
                yield extra.name, f"{price:,}円"

    def _stated(self, name: str, rule: Rule | None, *, but: tuple[str, ...] = ()) -> Items:
        for key, (suffix, form) in ITEMS[type(rule)].items() if rule else ():
            value = getattr(rule, key)
            if isinstance(value, FromSetting) and (value := self.step.setting(value.setting)) is None:
                yield name + suffix, "当社が別に定める額"
            elif key not in but:
                yield name + suffix, worded(self._with_plan_names(key, value), form)

    def _with_plan_names(self, key: str, value: object) -> object:
        if key in ("plan", "becomes") and isinstance(value, str):
            return self.terms.plans[value].name
        if key == "on_plan_change" and isinstance(value, tuple):
            return tuple(self.terms.plans[name].name for name in value)
        return value

    def _waives(self, fee: str) -> bool:
        offered = self.step.rules.pack.on(self.contract.application.applied).campaigns
        return any(fee in offered[name].waives for name in self.campaigns)

    def _plan(self) -> Items:
        contract, terms = self.contract, self.terms
        plan = terms.plans[self.tariff.plan]
        yield "料金プランの名称", plan.name
        yield "料金プランの適用条件", plan.requirement or NOT_STATED
        yield "供給方式", plan.supply
        # A term that has begun keeps its end.
        begun = contract.supply_start is not None and self.tariff.plan == contract.tariff.plan
        for name, key in (("契約期間", plan.term), ("最低利用期間", plan.minimum_term)):
            yield from self._stated(name, terms.terms.get(key or ""), but=("months", "ends") if begun else ())
        fee = terms.cancellation_fees.get(plan.cancellation_fee or "")
        served = begun and (contract.minimum_term_end or date.min) < self.effective
        if fee and not (fee.within == "minimum_term" and served) and not self._waives("cancellation_fee"):
            yield from self._stated(words.ENTRY_KINDS["cancellation_fee"], fee)
        yield from self._stated("料金プラン", plan.lock)
        yield from self._stated("料金プラン", plan.fallback)
        for number, link in enumerate(plan.links.values(), start=1):
            name = f"連携サービス{f'（{number}）' if number > 1 else ''}"
            yield from self._stated(name, link) if link.becomes else [(f"{name}が終了した場合", "供給を終了")]

    def _prices(self) -> Items:
        """The wording of the contract notice, for this contract's own tariff and size."""
        contract, tariff, names = self.contract, self.tariff, [held.name for held in self.options]
        narrowed = _narrowed(self.terms, tariff, contract.area, names)
        sheet = describe_prices(
            version=narrowed,
            plan=tariff.plan,
            area=contract.area,
            options=names,
            prices=tariff.prices,
            rules=self.step.rules,
            capacity=tariff.capacity,
            day=self.step.day,
        )
        for line in (*sheet.charges, *sheet.variation):
            name, colon, text = line.partition(": ")
            if colon:  # the other lines only explain these
                yield name, text
        for own in narrowed.tariffs_of(tariff.plan).values():
            yield from self._unlisted_prices(own)
        offered = self.step.rules.pack.on(contract.application.applied).campaigns
        benefits = [(self.terms.options[held.name].name, held.name, held.start) for held in self.options]
        benefits += [(offered[name].name, name, contract.supply_start) for name in self.campaigns]
        for title, name, start in benefits:
            discount = self.terms.discounts.get(name)
            if discount and discount.on_bill(self._bill_number(start)):
                yield title, sheet.discounts[name]

    def _unlisted_prices(self, tariff: charges.Tariff) -> Items:
        """What changes a bill and has no line in the contract notice."""
        if self.step.setting("subsidy"):
            yield "国の電気料金支援による値引き", "あり"
        if self.terms.carry_forward:
            yield "料金を上回る還元額の翌月への繰越し", "あり"
        fee = self.terms.capacity_fees.get(tariff.capacity_fee or "")
        if fee and fee.first_bill and fee.first_bill > self.effective:
            yield f"{fee.name}の開始", f"{wording.month(fee.first_bill)}分から"

    def _bill_number(self, start: date | None) -> int:
        """Of the first bill that the revision touches, under a discount that began on `start`."""
        first, touched = (
            period_from(self.step, day).month for day in (start or self.effective, self.effective)
        )
        return max(months_between(first, touched), 0) + 1


def _narrowed(version: Version, held: Tariff, area: str, options: list[str]) -> Version:
    """The version with the contract's tariff alone, and no basic charge for a size other than its own."""
    tariff = version.tariff_for(plan=held.plan, area=area, amperes=held.capacity.amperes, options=options)
    if tariff is None:
        return version
    basic = tariff.basic and _for_size(tariff.basic, held.capacity)
    own = tariff.model_copy(update={"basic": basic, "name": None})
    return version.model_copy(update={"tariffs": {held.plan: own}})


def _for_size(basic: charges.BasicCharge, size: Capacity) -> charges.BasicCharge:
    listed = {amperes: yen for amperes, yen in basic.by_amperes.items() if amperes == size.amperes}
    return basic.model_copy(
        update={
            "by_amperes": listed,
            "per_10_amperes": basic.per_10_amperes if size.amperes and not listed else None,
            "per_kva": basic.per_kva if size.kva else None,
            "per_kw": basic.per_kw if size.kw or basic.by_demand else None,
        }
    )
