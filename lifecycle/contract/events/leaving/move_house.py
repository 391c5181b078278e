"""The customer moves, and stays with the retailer."""

from typing import Literal, Self

import msgspec
from pydantic import Field

from lifecycle.basics.fields import ContractId, Day, Model, Name, SupplyPoint, Text
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.fact import Decided
from lifecycle.contract.core.sizes import ReadingDay, Size
from lifecycle.contract.core.state import LIVE, Contract, Move
from lifecycle.contract.core.step import Basis, Step, guarded
from lifecycle.contract.core.supply_machine import Transition
from lifecycle.contract.events.about_customer import AboutCustomer
from lifecycle.contract.events.joining.apply import Apply
from lifecycle.contract.supply import leaving
from lifecycle.terms.pack import Version


class NewHome(Model):
    """The plan and size are those of the old home, unless given. `place` is its address."""

    contract: ContractId
    supply_point: SupplyPoint
    reading_day: ReadingDay | None = None
    start: Day
    plan: Name | None = None
    amperes: int | None = Field(default=None, gt=0, le=1000)
    kva: Size | None = None
    place: Text | None = None


class MoveHouse(AboutCustomer):
    """The customer moves and stays with us. With `to`, the application for the new home is made too.

    A `customer` with an address holds from the day after `end`.
    """

    type: Literal["move_house"] = "move_house"
    end: Day
    to: NewHome | None = None
    customer: Customer | None = None
    details_wait: Decided[bool] = False

    title = "引越し"
    transitions = (Transition(LIVE),)

    def basis(self, step: Step) -> Basis:
        return step.terms.cancellation

    def as_entered(self, number: int) -> Self:
        home = self.to and self.to.model_copy(update={"place": None})
        waits = self.customer is None or bool(self.customer.address)
        return super().as_entered(number).model_copy(update={"to": home, "details_wait": waits})

    def decide(self, step: Step) -> Self:
        leaving.check_cancellation(step, self.end)
        return self

    def apply(self, step: Step) -> None:
        contract, holder = step.contract, step.contract.holders[-1]
        earlier = contract.move or Move(holder=contract.holder, position=len(holder.versions))
        holder.versions += () if self.details_wait else self.versions
        contract.move = msgspec.structs.replace(
            earlier,
            to=self.to.contract if self.to else earlier.to,
            versions=earlier.versions + (self.versions if self.details_wait else ()),
        )
        leaving.cancel(step, self.end, "moving_with_us")
        if contract.state not in LIVE:
            leaving.take_new_address(contract)

    def application(
        self, old: Contract, *, terms: Version, moved_from: str, customer_id: str, customer: Customer
    ) -> Apply:
        """For the new home. Options are not carried over: each is a promise about one place."""
        home = guarded(self.to)
        plan = terms.plans.get(home.plan or old.tariff.plan)
        prices = old.tariff.prices if plan and plan.contract_prices else None
        size = home.model_dump(include={"amperes", "kva"}, exclude_none=True)
        return Apply.model_validate(
            {
                "date": self.date,
                "route": "move_in",
                "moved_from": moved_from,
                "wanted": home.start,
                "plan": home.plan or old.tariff.plan,
                "supply_point": home.supply_point,
                "reading_day": home.reading_day,
                "place": home.place or (self.customer and self.customer.address) or "",
                "contact": old.contact,
                "corporate": old.application.corporate,
                "payment_method": old.payment_method,
                "settings": old.settings,
                "customer_id": customer_id,
                "customer": {
                    "bank_account": (self.customer and self.customer.bank_account) or customer.bank_account
                },
                "prices": prices
                and {
                    "fixed": prices.fixed,
                    "tiers": [{"up_to": up_to, "per_kwh": price} for up_to, price in prices.tiers],
                    "included_kwh": prices.included_kwh,
                },
                **(size or msgspec.to_builtins(old.tariff.capacity)),
            }
        )
