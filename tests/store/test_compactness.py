"""What is stored once, or as a difference, comes back whole."""

import pytest
from sqlalchemy import select, update

from lifecycle.store import squeezing
from lifecycle.store import tables as t
from tests.desk import CUSTOMER, FUEL

IDS = [f"C{number}" for number in range(6)]
PERIOD = {"from": "2024-11-10", "to": "2024-12-09"}


def rows(desk, column):
    with desk.office.book.transaction(write=False) as transaction:
        return list(transaction.connection.scalars(select(column)))


def metered(desk, ids=IDS):
    """Each has 30 days of 12 kWh."""
    desk.on("2024-11-10").office.enter_market(FUEL)
    for id in ids:
        desk.adopt(id, customer=CUSTOMER | {"name": f"見本 {id}子"})
    for id in ids:
        desk.on("2024-12-10").record("usage", id, half_hours=[["0.25"] * 48] * 30, **PERIOD)
    return desk


def billed_kwh(desk, id="C0"):
    desk.office.run()
    return [each.bill.kwh for each in desk.office.contract(id).effects if getattr(each, "bill", None)]


def test_half_hours_are_in_the_journal_alone(desk):
    metered(desk, ["C0"]).record("payment", "C0", yen=100)
    [packed] = [body.partition('"data":"')[2][:30] for body in rows(desk, t.journal.c.body) if "data" in body]
    assert packed not in rows(desk, t.contracts.c.snapshot)[0]
    assert desk.office.verify().faults == ()
    assert billed_kwh(desk) == [360]


def test_half_hours_that_replace_others_are_the_ones_billed(desk):
    instead = {"type": "usage", "date": "2024-12-10", "half_hours": [["0.5"] * 48] * 30, **PERIOD}
    metered(desk, ["C0"]).record("void", "C0", fact="2", instead=instead)
    assert desk.office.verify().faults == ()
    assert billed_kwh(desk) == [720]


def test_squeezed_effects_and_letters_read_as_they_went(desk):
    metered(desk).office.run()
    letters = desk.deliver().postbox.of_kind("invoice")
    squeezing._read.clear()
    assert [billed_kwh(desk, id) for id in IDS] == [[360]] * 6
    assert desk.office.verify().faults == ()
    with desk.office.book.transaction(write=False) as transaction:
        kept = [squeezing.restore(transaction.connection, body) for body in rows(desk, t.outbox.c.body)]
    assert sorted(kept) == sorted(letter.body for letter in letters)
    assert max(map(len, rows(desk, t.outbox.c.body))) < len(letters[0].body.encode()) / 8


def test_no_sample_holds_a_customer(desk):
    metered(desk).office.run()
    samples = "".join(rows(desk.deliver(), t.samples.c.text))
    assert "ご請求" in samples
    assert not any(each in samples for each in ("C0子", CUSTOMER["address"], CUSTOMER["email"]))


@pytest.mark.parametrize("column", [t.samples.c.text, t.effects.c.body])
def test_damage_to_a_squeezed_text_or_its_sample_is_found(desk, column):
    metered(desk).office.run()
    with desk.office.book.transaction(write=True) as transaction:
        for text in set(transaction.connection.scalars(select(column))):
            if column is t.samples.c.text or not text.startswith("{"):
                damaged = text[:-8] + "AAAAAAAA"
                transaction.connection.execute(
                    update(column.table).where(column == text), {column.name: damaged}
                )
    squeezing._read.clear()
    assert ["cannot be read" in fault for fault in desk.office.verify().faults] == [True] * 6
