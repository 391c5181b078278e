"""What an application and an adoption share."""

import datetime
from decimal import Decimal
from typing import Literal, Self

from pydantic import Field, ValidationError

from lifecycle.basics.days import DAY
from lifecycle.basics.fields import ContractId, Count, Day, Name, Number, SupplyPoint, YenOrZero
from lifecycle.basics.grid import Area, area_of
from lifecycle.billing.model import Capacity
from lifecycle.contract.core.calendar import april_reading_after
from lifecycle.contract.core.customer import Channel, Customer, PaymentMethod
from lifecycle.contract.core.sizes import Prices, Proportion, ReadingDay, Sized
from lifecycle.contract.core.state import Application, Contract, HeldOption, Holder, Reduction, Tariff
from lifecycle.contract.core.step import Step, guarded
from lifecycle.contract.events.about_customer import AboutCustomer, CustomerId
from lifecycle.contract.supply import eligibility

_OWN_SETTINGS = ("cancellation_fee", "dunning_fee", "objection_days")


class Opening(Sized, AboutCustomer):
    plan: Name
    reading_day: ReadingDay | None = None
    area: Area | None = None
    route: Literal["switch", "move_in"] = "switch"
    channel: Literal["web", "mail", "door", "phone"] = "web"
    contact: Channel = "post"
    wanted: Day | None = None
    options: tuple[Name, ...] = Field(default=(), max_length=20)
    corporate: bool = False
    prices: Prices | None = None
    supply_point: SupplyPoint | None = None
    customer: Customer | None = None
    customer_id: CustomerId | None = None
    moved_from: ContractId | None = None
    age: Count | None = None
    payment_method: PaymentMethod | Literal["none"] | None = None
    left_on: Day | None = None
    surcharge_reduction: Proportion | None = None
    cancellation_fee: YenOrZero | None = None
    dunning_fee: YenOrZero | None = None
    objection_days: Count | None = None
    settings: dict[Name, Number] = Field(default_factory=dict, max_length=20)

    comes_late = True

    @property
    def applied_on(self) -> datetime.date:
        return self.date

    def as_entered(self, number: int) -> Self:
        return super().as_entered(number).model_copy(update={"versions": (number,)})

    def decide(self, step: Step) -> Self:
        terms = step.terms
        self._check_area(step)
        self._check_settings(step)
        if self.surcharge_reduction and terms.surcharge_reduction is None:
            raise step.refusal("not_eligible", "この約款に賦課金の減免の定めはありません。", None)
        trial = Step(Contract(), step.rules, step.day)
        self.open(trial)
        eligibility.check_tariff(trial, trial.contract.tariff)
        for name in self.options:
            eligibility.check_option(trial, name, self.plan)
        if self.age is not None and self.age < terms.formation.minimum_age:
            reason = f"お申込みは{terms.formation.minimum_age}歳以上に限ります。"
            raise step.refusal("not_eligible", reason, terms.formation)
        return self

    def _check_area(self, step: Step) -> None:
        """The application, its supply point and its plan must agree on it."""
        rule, plan = step.terms.service_area, eligibility.plan_named(step, self.plan)
        if self.supply_point and (
            (located := area_of(self.supply_point)) is None or self.area not in (None, located)
        ):
            raise step.refusal("not_eligible", "供給地点特定番号の先頭2桁が供給エリアと合いません。", rule)
        if eligibility.area_for(step, plan, self.area, self.supply_point) is None:
            raise step.refusal("not_eligible", "供給エリア (area) を指定してください。", rule)

    def _own_settings(self) -> dict[str, Decimal | int]:
        own = {name: getattr(self, name) for name in _OWN_SETTINGS if getattr(self, name) is not None}
        return self.settings | own

    def _check_settings(self, step: Step) -> None:
        for name, value in self._own_settings().items():
            setting = step.terms.settings.get(name)
            if setting is None or not setting.per_contract:
                raise step.refusal("not_eligible", f"{name} は契約ごとには定められません。", setting)
            try:
                setting.parse(value)
            except ValidationError:
                raise step.refusal("not_eligible", f"{name} に {value} は指定できません。", setting) from None

    def open(self, step: Step) -> None:
        contract, terms = step.contract, step.terms
        plan = terms.plans[self.plan]
        capacity = eligibility.capacity_for(step, self, plan, Capacity())
        solicited = self.channel in ("door", "phone")
        contract.opened = self.date
        contract.application = Application(
            self.applied_on,
            self.plan,
            self.route,
            solicited,
            self.corporate,
            self.wanted,
            self.left_on,
            str(capacity),
            channel=self.channel,
            moved_from=self.moved_from,
        )
        # An earlier release kept no versions, and the details that it left are number 0.
        contract.holders = [Holder(0, self.customer_id, list(self.versions or (0,)))]
        contract.supply_point = self.supply_point
        contract.area = guarded(eligibility.area_for(step, plan, self.area, self.supply_point))
        contract.reading_day = self.reading_day or (
            step.hindsight.first_reading_day if step.hindsight else None
        )
        contract.contact = self.contact
        contract.payment_method = eligibility.standing_method(step, self.payment_method)
        contract.settings = {
            name: str(terms.settings[name].parse(v)) for name, v in self._own_settings().items()
        }
        contract.tariff = Tariff(self.plan, capacity, self.prices.agreed() if self.prices else None)
        contract.options = [HeldOption(name) for name in dict.fromkeys(self.options)]
        if self.surcharge_reduction and (rule := terms.surcharge_reduction):
            span = self.reduced_year(step) if rule.starts == "next_april" else (datetime.date.min, None)
            contract.metering.reductions.append(Reduction(self.surcharge_reduction, *span))

    def reduced_year(self, step: Step) -> tuple[datetime.date, datetime.date]:
        """The first and last day of a surcharge reduction that is granted by the year."""
        start = april_reading_after(step, self.date)
        return start, april_reading_after(step, start) - DAY
