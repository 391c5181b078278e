"""Moving house: the application for the new home, drawn up from the contract at the old one."""

from datetime import date

import msgspec

from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.facts import BaseFact, NewHome, parse_fact
from lifecycle.contract.core.state import Contract


def application_for(old: Contract, home: NewHome, *, day: date, customer: Customer) -> BaseFact:
    """Options are not carried over: each is a promise about one place."""
    size = home.model_dump(include={"amperes", "kva"}, exclude_none=True)
    prices = old.tariff.prices
    return parse_fact(
        {
            "type": "apply",
            "date": day,
            "route": "move_in",
            "wanted": home.start,
            "plan": home.plan or old.tariff.plan,
            "supply_point": home.supply_point,
            "reading_day": home.reading_day,
            "contact": old.contact,
            "corporate": old.application.corporate,
            "payment_method": old.payment_method,
            "settings": old.settings,
            "customer": customer,
            "prices": prices
            and {
                "fixed": prices.fixed,
                "tiers": [{"up_to": up_to, "per_kwh": price} for up_to, price in prices.tiers],
                "included_kwh": prices.included_kwh,
            },
            **(size or msgspec.to_builtins(old.tariff.capacity)),
        }
    )
