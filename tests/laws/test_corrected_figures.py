"""Random corrections of figures, among payments and late usage, leave what a whole replay would.

The run rates again only the bills that a figure reaches, and `verify` rates them all. The subsidies are large
enough to take bills below zero. LIFECYCLE_LIVES sets how many books are played.
"""

import os
from contextlib import suppress
from datetime import date, timedelta
from random import Random

import pytest

from lifecycle import LifecycleError
from lifecycle.basics.days import month_start
from lifecycle.store import contracts
from tests.laws.book import empty_book
from tests.office.staff import Staff

FIRST_MONTH, MONTHS = date(2024, 12, 1), 6
HOMES = {
    "ecolog": {"area": "tohoku", "plan": "standard", "amperes": 30},
    "eneos": {"plan": "tokyo_v", "amperes": 30, "options": ["two_year"]},
    "eo": {"area": "kansai", "plan": "standard", "options": ["net_set"]},
    "energy_power": {"area": "tokyo", "plan": "custom", "prices": {"fixed": 900, "per_kwh": "22.5"}},
}


def read_the_meters(staff, random):
    """Some are left for later, so that their bills are made out of order. Gives what was read."""
    with staff.office.book.transaction(write=False) as transaction:
        stored = contracts.page(transaction.connection)
    ended = [(each.id, period.period) for each in stored for period in each.contract.metering.open]
    read = [each for each in ended if random.random() < 0.8]
    for id, period in read:
        with suppress(LifecycleError):
            staff.record("usage", id, kwh=random.choice([0, 50, 300]), start=period.start, end=period.end)
    return read


def correct_a_figure(office, random, month):
    window = f"{month_start(month, -5):%Y-%m}"
    figures = [
        {"subsidy": {f"{month:%Y-%m}": random.choice([1, 45, 60, 61])}},
        {"subsidy_by_use": {f"{month:%Y-%m}": random.choice([1, 50, 70])}},
        {"fuel": {window: {"crude": 82000, "lng": random.choice([94001, 99000, 900000]), "coal": 23000}}},
        {"jepx_average": {f"{month:%Y-%m}": random.choice([1, 13, 40])}},
        {"surcharge": {random.choice([2024, 2025]): random.choice([3, 4])}},
        {"reading_dates": {"tokyo": {10: [month.replace(day=random.choice([9, 10, 12]))]}}},
        None,
    ]
    if market := random.choice(figures):
        office.enter_market(market, force=True)
    else:
        office.figures.withdraw(f"fuel/{window}")


def enter_a_fact(staff, random, read):
    id, period = random.choice(read)
    today, start = staff.book.today, period.start + timedelta(random.choice([0, 0, 3]))
    facts = [
        {"type": "usage", "kwh": random.choice([10, 9000]), "start": start, "end": period.end},
        {"type": "payment", "yen": max(staff.balance(id), 1)},
        {"type": "payment", "yen": 3000, "date": today - timedelta(random.randrange(40))},
        {"type": "void", "fact": str(random.randint(2, 12))},
        {"type": "waive", "kind": "electricity", "yen": 500},
        {"type": "refund"},
        {"type": "release_bill"},
        {"type": "cancel", "end": today + timedelta(45)},
    ]
    staff.record(contract=id, **random.choice(facts))


@pytest.mark.parametrize("seed", range(int(os.environ.get("LIFECYCLE_LIVES", 12))))
def test_the_book_is_what_its_journals_give(seed):
    random, staff, read = Random(seed), Staff(empty_book(review_bills=bool(seed % 2))), []
    for pack, home in HOMES.items():
        staff.office.packs.change_settings(pack, [("subsidy", True), ("auto_terminate", True)])
        staff.record("adopt", pack, pack=pack, supply_start="2024-04-15", reading_day=10, **home)
    for months in range(1, MONTHS + 1):
        staff.run(str(month_start(FIRST_MONTH, months).replace(day=14)))
        read += read_the_meters(staff, random)
        staff.run(deliver=random.random() < 0.8)
        for _ in range(4):
            with suppress(LifecycleError):
                if read and random.random() < 0.5:
                    enter_a_fact(staff, random, read)
                else:
                    correct_a_figure(
                        staff.office, random, month_start(FIRST_MONTH, random.randint(0, months))
                    )
            if random.random() < 0.7:
                staff.run(deliver=random.random() < 0.8)
                assert not staff.office.verify().faults
                assert "parked" not in staff.tasks()
