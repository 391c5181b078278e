from datetime import date
from decimal import Decimal

import pytest

from lifecycle.billing.model import ContractPrices
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.state import Contract, Tariff
from lifecycle.contract.events import parse_fact
from lifecycle.terms.loading import load_pack


@pytest.mark.parametrize(("pack", "fixed"), [("energy_power", Decimal(500)), ("eneos", None)])
def test_agreed_prices_go_along_only_to_a_plan_that_takes_them(pack, fixed):
    terms = load_pack(pack).on(date(2024, 12, 10))
    plan = next(name for name, each in terms.plans.items() if each.contract_prices == bool(fixed))
    old = Contract(tariff=Tariff("old", prices=ContractPrices(Decimal(500), ((None, Decimal(30)),))))
    home = {"contract": "C2", "supply_point": "03" + "0" * 20, "start": "2025-01-01", "plan": plan}
    move = parse_fact({"type": "move_house", "date": "2024-12-10", "end": "2024-12-31", "to": home})
    applied = move.application(old, terms=terms, moved_from="C1", customer_id="K", customer=Customer())
    assert (applied.prices and applied.prices.fixed) == fixed
