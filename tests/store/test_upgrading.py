"""A book of the first release that holds its wrong results. faulty-0001.yaml tells each contract's story."""

import gzip
import sqlite3
from collections import Counter
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest
from typer.testing import CliRunner

from lifecycle import BackOffice
from lifecycle.cli import app
from tests.desk import Postbox

BOOK = Path(__file__).with_name("faulty-0001.db.gz")
# The subsidy of 2024 was 4.0, 4.0 and 2.5 yen a kWh for use from August. The release was a month early.
SUBSIDY = 380 * 4 - 290 * 15 // 10 - 220 * 25 // 10
MONEY = {
    "bills-eneos": SUBSIDY,
    "bills-energy-power": SUBSIDY,
    "deposit-after-write-off": 20_000,  # the deposit recovers a write-off, and is no credit
    "deposit-lost": -20_000,
    "groundless-cut": -3850,  # the cancellation fee
    "instalments-on-interest": -26,  # interest on interest
    "lowered-then-raised": -7,  # interest on what was paid on time
    "payment-a-day-late": -3 * 330,  # a reminder, and those for its fee
    "voided-due-date": -300,  # 36,500 × 10% × 30 days ÷ 365
    "voided-termination": -1160 - 5 * 330,  # 100,000 × 14.6% × 29 days ÷ 365, and the reminders
    "write-off-waived": 4000,  # waiving what was written off gives no credit
}


@pytest.fixture
def file(tmp_path):
    (tmp_path / "book.db").write_bytes(gzip.decompress(BOOK.read_bytes()))
    return tmp_path / "book.db"


@pytest.fixture
def office(file):
    with BackOffice(f"sqlite:///{file}") as office:
        yield office


def rows(file, query):
    with closing(sqlite3.connect(file)) as connection:
        return connection.execute(query).fetchall()


def balances(file):
    return Counter(dict(rows(file, "SELECT id, balance FROM lifecycle_contracts")))


def changes(before, after):
    return {id: after[id] - before[id] for id in after if after[id] != before[id]}


def test_opening_verifying_and_listing_post_nothing_and_find_no_damage(file):
    posted = "SELECT (SELECT count(*) FROM lifecycle_effects), (SELECT count(*) FROM lifecycle_outbox)"
    before = rows(file, posted), balances(file)
    with BackOffice(f"sqlite:///{file}") as office:
        verified, listed = office.verify(), office.upgrade()
    assert (verified.checked, verified.faults, listed.failures) == (47, (), ())
    assert set(verified.to_upgrade) >= MONEY.keys()
    assert (rows(file, posted), balances(file)) == before
    yen = Counter()
    for each in listed.differences:
        yen[each.contract] += each.yen
    assert changes(Counter(), yen) == MONEY


def test_letters_that_waited_go_as_that_release_wrote_them(file):
    waiting = (
        "SELECT body FROM lifecycle_outbox WHERE status = 'pending' AND contract LIKE '%invoice-pending%'"
    )
    written, postbox = {body for (body,) in rows(file, waiting)}, Postbox()
    with BackOffice(f"sqlite:///{file}") as office:
        office.deliver(email=postbox, post=postbox)
    assert len(written) >= 2
    assert written <= {letter.body for letter in postbox.letters}


def test_applying_posts_the_differences_once_and_tells_the_customers(office, file):
    before, postbox = balances(file), Postbox()
    office.deliver(email=Postbox(), post=Postbox())
    office.upgrade(apply=True)
    assert changes(before, balances(file)) == MONEY
    office.deliver(email=postbox, post=postbox)
    charges_changed = MONEY.keys() - {"deposit-after-write-off", "deposit-lost", "write-off-waived"}
    assert {letter.contract_id for letter in postbox.of_kind("correction")} >= charges_changed
    verified = office.verify()
    assert (verified.faults, verified.to_upgrade, office.upgrade(apply=True).differences) == ((), (), ())


def test_since_leaves_earlier_bills_as_they_were_issued_for_good(office, file):
    before = balances(file)
    office.upgrade(apply=True, since=date(2024, 11, 1))
    assert changes(before, balances(file))["bills-eneos"] == -550  # the November bill alone: 220 kWh × 2.5
    office.record("bills-eneos", {"type": "payment", "date": "2024-09-01", "yen": 1})  # which replays it
    assert changes(before, balances(file))["bills-eneos"] == -551
    assert office.verify().faults == ()


def test_old_relief_stays_at_what_the_ledger_shows(office):
    office.upgrade(apply=True)
    assert [office.contract(id).balance for id in ("waiver-grew", "write-off-grew")] == [0, 0]
    office.record("bill-partly-waived", {"type": "reverse_payment", "date": office.today()})
    assert office.contract("bill-partly-waived").balance == 3069


def test_the_book_runs_on_without_being_upgraded(office):
    report = office.run(today=date(2025, 5, 1))
    assert (report.parked, report.blocked, office.verify().faults) == (0, (), ())


def test_the_command_lists_each_difference_in_yen(file):
    printed = CliRunner().invoke(app, ["upgrade", "--db", f"sqlite:///{file}"], env={"COLUMNS": "200"})
    (line,) = [line for line in printed.output.splitlines() if line.startswith("voided-due-date")]
    assert line.split()[-3:] == ["300", "0", "-300"]
    assert f"by {sum(MONEY.values()):+,} yen" in printed.output
