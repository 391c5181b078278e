"""Two things at once. A gate holds one of them at the worst moment, so each race is run every time."""

import json
import time
from datetime import date
from pathlib import Path

import pytest

from lifecycle import BackOffice, ConflictError, FileTransport, Refusal
from tests.desk import ENEOS, POINT
from tests.faults.rig import BATCH, CONTRACTS, FORK, PATIENCE, Gate, after_statement, in_batch, until

PAYMENT = {"type": "payment", "date": "2024-12-10", "yen": 5000}
ADOPTION = {"type": "adopt", "date": "2024-12-10", "supply_start": "2024-04-15", **ENEOS}


def race(site, first, second):
    """`second` sets out when `first` has written and not committed. Returns what came of each."""

    def reporting(work):
        def report(office):
            try:
                print("repeated" if work(office).repeated else "recorded")
            except (Refusal, ConflictError) as error:
                print(type(error).__name__)

        return report

    gate, set_out = Gate(), FORK.Event()
    ahead = site.call(reporting(first), after_statement("INSERT INTO lifecycle_journal", 1, gate.hold))
    gate.reached()
    behind = site.call(lambda office: (set_out.set(), reporting(second)(office)))
    assert set_out.wait(PATIENCE)
    if site.url.startswith("postgresql"):
        until(lambda: site.waiting_for_locks() or not behind.is_alive)
    gate.open()
    return ahead.succeeds().split()[-1], behind.succeeds().split()[-1]


def test_two_runs_at_once_work_each_contract_once(site, undisturbed):
    together = FORK.Barrier(2, timeout=PATIENCE)
    # On SQLite they take turns, so they can meet only before their batches.
    meeting = in_batch(1, together.wait) if site.url.startswith("postgresql") else together.wait
    runs = [site.start("run --json", meeting) for _ in range(2)]
    assert sum(json.loads(run.succeeds())["worked"] for run in runs) == CONTRACTS
    site.do("deliver")
    assert site.results() == undisturbed("run", "deliver")


def test_two_schedulers_bill_and_send_once(site, undisturbed):
    together = FORK.Barrier(2, timeout=PATIENCE)
    schedulers = [site.start(f"scheduler --out out{n}", together.wait) for n in range(2)]
    until(lambda: site.notices("sent") == CONTRACTS and site.sql("SELECT count(*) FROM lifecycle_runs") >= 2)
    assert not any("Traceback" in scheduler.stop() for scheduler in schedulers)
    assert len(list(Path().glob("out?/*.txt"))) == CONTRACTS
    assert site.results() == undisturbed("run", "deliver")


def test_a_payment_during_the_run_waits_for_its_contract_and_is_kept(site, undisturbed):
    gate, set_out, id = Gate(), FORK.Event(), f"S{BATCH + 1:07}"
    run = site.start("run", in_batch(2, gate.hold))
    gate.reached()
    paying = site.call(lambda office: (set_out.set(), office.record(id, PAYMENT)))
    assert set_out.wait(PATIENCE)
    if site.url.startswith("postgresql"):
        until(site.waiting_for_locks)
    gate.open()
    run.succeeds(), paying.succeeds(), site.do("deliver")
    billed = site.sql("SELECT sum(yen) FROM lifecycle_ledger WHERE contract = :id AND yen > 0", id=id)
    assert site.sql("SELECT balance FROM lifecycle_contracts WHERE id = :id", id=id) == billed - 5000
    assert site.results() == undisturbed("run", f"record {id} payment yen=5000", "deliver")


def test_a_long_run_on_sqlite_lets_another_writer_in(tmp_path, sample_at, monkeypatch):
    site, gate = sample_at(f"sqlite:///{tmp_path}/book.db"), Gate()
    monkeypatch.setattr("lifecycle.store.database.TURN_SECONDS", 0.001)
    paying = site.call(lambda office: (gate.hold(), office.record("S0000001", PAYMENT)))
    gate.reached()
    slow_batches = [in_batch(number, lambda: time.sleep(0.4)) for number in range(1, 5)]  # as in a large book
    site.start("run", in_batch(1, gate.open), *slow_batches).succeeds(), paying.succeeds()
    latest = "SELECT max(id) FROM lifecycle_effects WHERE contract = :id"
    assert site.sql(latest, id="S0000001") < site.sql(latest, id=f"S{4 * BATCH:07}")


def test_two_writers_with_one_key_record_once(site):
    def pay(id):
        return lambda office: office.record(id, PAYMENT, key=f"for {id[0]}")

    def adopt(office):
        return office.record("NEW", ADOPTION, pack="eneos", key="new")

    assert race(site, adopt, adopt) == ("recorded", "repeated")
    assert race(site, pay("NEW"), pay("NEW")) == ("recorded", "repeated")
    assert set(race(site, pay("S0000001"), pay("S0000002"))) == {"recorded", "ConflictError"}
    assert site.sql("SELECT count(*) FROM lifecycle_ledger WHERE kind = 'payment'") == 2
    assert site.results()


def test_two_writers_cannot_both_have_one_supply_point(site):
    def adopt(id, **fields):
        return lambda office: office.record(id, ADOPTION | {"supply_point": POINT} | fields, pack="eneos")

    def leave(end):
        return lambda office: office.record("A", {"type": "cancel", "date": "2024-12-10", "end": end})

    assert race(site, adopt("A"), adopt("B")) == ("recorded", "Refusal")
    site.call(leave("2024-12-20")).succeeds()
    move_in = {"type": "apply", "date": "2024-12-10", "route": "move_in", "wanted": "2024-12-25"}
    site.call(
        lambda office: office.record("B", move_in | ENEOS | {"supply_point": POINT}, pack="eneos")
    ).succeeds()

    def accept(office):
        return office.record("B", {"type": "accept", "date": "2024-12-10"})

    # Either is in order alone. Together they would have both supplied from 25 to 31 December.
    assert race(site, leave("2024-12-31"), accept) == ("recorded", "Refusal")
    assert site.results()


def test_a_feed_reader_misses_nothing_that_commits_out_of_order(postgres_site):
    site, gate = postgres_site, Gate()
    slow = site.call(
        lambda office: office.record("S0000001", PAYMENT),
        after_statement("INSERT INTO lifecycle_effects", 1, gate.hold),
    )
    gate.reached()
    site.call(lambda office: office.record("S0000002", PAYMENT)).succeeds()
    reader = site.call(lambda office: print([item.cursor for item in office.feed(limit=1000)]))
    until(lambda: site.waiting_for_locks() or not reader.is_alive)
    gate.open()
    slow.succeeds()
    seen = json.loads(reader.succeeds())
    with BackOffice(site.url) as office:
        seen += [item.cursor for item in office.feed(after=max(seen, default=0), limit=1000)]
    assert len(seen) == len(set(seen)) == site.sql("SELECT count(*) FROM lifecycle_effects")


def test_a_feed_reader_follows_two_runs_and_sees_each_effect_once(site):
    runs, seen = [site.start("run") for _ in range(2)], [0]
    with BackOffice(site.url) as office:

        def caught_up():
            ended = not any(run.is_alive for run in runs)
            seen.extend(item.cursor for item in office.feed(after=seen[-1], limit=1000))
            return ended

        until(caught_up)
    assert site.notices() == CONTRACTS
    assert len(seen) - 1 == len(set(seen)) - 1 == site.sql("SELECT count(*) FROM lifecycle_effects")


def test_a_change_of_settings_is_not_starved_by_runs_that_overlap(postgres_site):
    site, gate = postgres_site, Gate()
    first = site.start("run", in_batch(1, gate.hold))
    gate.reached()
    change = site.call(lambda office: office.set_setting("eneos", "reminder_days", 9))
    until(site.waiting_for_locks)
    second = site.start("run")
    until(lambda: site.waiting_for_locks() == 2 or site.notices())
    assert site.notices() == 0
    gate.open()
    first.succeeds(), change.succeeds(), second.succeeds()


def test_runs_deliveries_and_changes_of_figures_and_settings_all_get_through(site, undisturbed):
    def change(office):
        # Each reaches back, so that every contract is replayed, and none alters a bill.
        for days in (8, 9, 7):
            office.set_setting("eneos", "reminder_days", days, since=date(2024, 1, 1))
            office.enter_market({"jepx_average": {"2024-01": days}})

    def deliver(office):
        for _ in range(10):
            office.deliver(email=FileTransport("outbox"), post=FileTransport("outbox"))

    everyone = [site.start("run"), site.start("run"), site.call(change), site.call(deliver)]
    for process in everyone:
        process.succeeds()
    site.do("run", "deliver")
    assert site.results() == undisturbed("run", "deliver")


@pytest.mark.parametrize("command", ["run", "record S0000001 payment yen=5000"])
def test_the_loser_of_a_deadlock_tries_again(postgres_site, command):
    """A host's transaction waits for a contract that we hold, and has a table that we are about to need."""
    site, gate = postgres_site, Gate()

    def host(office):
        with office.book.bind.begin() as connection:
            connection.exec_driver_sql("SET deadlock_timeout = '1h'")
            connection.exec_driver_sql("LOCK TABLE lifecycle_ledger")
            office.within(connection).record("S0000001", PAYMENT)

    ours = site.start(command, after_statement("INSERT INTO lifecycle_effects", 1, gate.hold))
    gate.reached()
    hosting = site.call(host)
    until(site.waiting_for_locks)
    gate.open()
    hosting.succeeds(), ours.succeeds()
    assert site.results()


def payments_file(*numbers):
    rows = "".join(f"S{number:07},2024-12-10,{number}\n" for number in numbers)
    (file := Path(f"paid-{numbers[0]}.csv").resolve()).write_text(f"contract,date,yen\n{rows}")
    return file


def paid(site):
    return -site.sql("SELECT sum(yen) FROM lifecycle_ledger WHERE kind = 'payment'")


def test_an_import_on_postgresql_holds_up_only_its_own_contracts_and_other_imports(postgres_site):
    site, gate, file = postgres_site, Gate(), payments_file(1, 2)
    first = site.start(
        f"import payments {file}", after_statement("INSERT INTO lifecycle_ledger", 1, gate.hold)
    )
    gate.reached()
    site.call(lambda office: office.record("S0000003", PAYMENT)).succeeds()
    others = [
        site.call(lambda office: office.record("S0000002", PAYMENT)),
        site.start(f"import payments {file}"),
    ]
    until(lambda: site.waiting_for_locks() == 2)
    assert paid(site) == 5000
    gate.open()
    for each in (first, *others):
        each.succeeds()
    assert paid(site) == 5000 + 5000 + 1 + 2 and site.results()


def test_an_import_that_loses_a_deadlock_is_made_again(postgres_site, monkeypatch):
    monkeypatch.setattr("lifecycle.exchange.job.BATCH_SIZE", 1)
    site, gate = postgres_site, Gate()
    holding_one = after_statement("INSERT INTO lifecycle_ledger", 1, gate.hold)
    importing = site.start(f"import payments {payments_file(1, 2)}", holding_one)
    gate.reached()

    def pay_the_other_way_round(office):
        with office.book.bind.begin() as connection:
            connection.exec_driver_sql("SET LOCAL deadlock_timeout = '1min'")  # so that the import gives way
            office.within(connection).record("S0000002", PAYMENT)
            office.within(connection).record("S0000001", PAYMENT)

    paying = site.call(pay_the_other_way_round)
    until(site.waiting_for_locks)
    gate.open()
    importing.succeeds(), paying.succeeds()
    assert paid(site) == 5000 + 5000 + 1 + 2 and site.results()


def test_two_changes_to_one_customer_through_two_contracts_are_both_kept(site):
    for id in "AB":
        site.call(
            lambda office, id=id: office.record(id, ADOPTION | {"customer_id": "X"}, pack="eneos")
        ).succeeds()

    def change(id, **details):
        return lambda office: office.record(
            id, {"type": "change_details", "date": "2024-12-10", "customer": details}
        )

    assert race(site, change("A", kana="ミホン"), change("B", phone="000-0000")) == ("recorded", "recorded")
    with BackOffice(site.url) as office:
        customers = [office.contract(id).customer for id in "AB"]
    assert [(each.kana, each.phone) for each in customers] == [("ミホン", "000-0000")] * 2
