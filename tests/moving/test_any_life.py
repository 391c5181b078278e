"""Whatever a contract went through in the shadow, the cut-over leaves only the old system's balance."""

from datetime import timedelta

import pytest

from lifecycle.contract.core.effects import Entry, in_force
from lifecycle.store import book as book_row
from lifecycle.store import contracts
from tests.laws.lives import Author, outline
from tests.laws.story import CONTRACT


@pytest.mark.parametrize("seed", [0, 5, 10, 13, 15, 18, 23, 24, 29, 42])
def test_the_cut_over_of_a_random_life(seed, table):
    book = Author(outline(seed)).write().book
    office = book.office
    for receipt in office.suspense.waiting():
        office.suspense.dismiss(receipt.id)
    with office.book.transaction(write=True) as transaction:
        # The life was played with its letters and debits, which gives the cut-over more to undo.
        book_row.start_shadow(transaction.connection)
        (stored,) = contracts.by_id(transaction.connection, [CONTRACT])
    meter, is_supplied = stored.contract.metering, stored.state != "cooled_off"
    through = max([each.period.end for each in meter.open] or [meter.billed_through or ""])
    debt = f"1234,{book.today + timedelta(days=30)}" if is_supplied else ","
    book.letters.clear()
    office.cut_over(table("contract,billed_through,open_yen,open_due", f"{CONTRACT},{through},{debt}"))

    view = office.contract(CONTRACT)
    carried = [e for e in in_force(view.effects, Entry).values() if not e.key.startswith("open_invoice")]
    assert {e.kind for e in carried} <= {
        "works",
        "add_on",
        "deposit",
        "cancellation_fee",
        "discount_clawback",
    }
    assert view.balance == 1234 * is_supplied + sum(e.yen for e in carried if e.kind != "deposit")
    book.deliver()
    assert (book.letters, office.verify().faults) == ([], ())

    # A fact that comes late replays the whole life, and must bring nothing of it back.
    # A hold would rightly withdraw a termination whose warning had really gone out.
    if view.state == "active" and not view.dates["last_supply_day"]:
        office.record(CONTRACT, {"type": "hold", "reason": "dispute", "date": book.today - timedelta(days=3)})
        book.deliver()
        assert (book.letters, office.contract(CONTRACT).balance) == ([], view.balance)
