"""Delivery, with a mail server that is down, a contract that is broken or a payment that comes meanwhile."""

import json
from email import message_from_bytes
from pathlib import Path

import pytest
from aiosmtpd.controller import Controller

from lifecycle import TemporaryFailure
from tests.desk import Postbox
from tests.faults.rig import CONTRACTS, FORK, PATIENCE, Gate, Site, after_statement, free_port, until

PAYMENT = {"type": "payment", "date": "2024-10-31", "yen": 12000}


class Mailbox:
    def __init__(self):
        self.ids = []

    async def handle_DATA(self, server, session, envelope):
        self.ids.append(message_from_bytes(envelope.content)["Message-ID"])
        return "250 OK"


def test_mail_waits_while_the_server_is_down_and_each_goes_once_when_it_is_back(site, undisturbed):
    expected, port, mailbox = undisturbed("run", "deliver"), free_port(), Mailbox()
    smtp = f'host = "127.0.0.1"\nport = {port}\nsecurity = "plain"\nsender = "billing@example.com"\n'
    Path("lifecycle.toml").write_text(f"[smtp]\n{smtp}")
    site.do("run")
    emails = expected[1].count(",email,")
    down = site.start("deliver --out post")
    assert (down.status(), site.notices("pending")) == (1, emails)
    assert "3 deferred" in down.output
    server = Controller(mailbox, hostname="127.0.0.1", port=port)
    server.start()
    try:
        site.do("deliver --out post --retry-now")
    finally:
        server.stop()
    assert len(mailbox.ids) == len(set(mailbox.ids)) == emails
    assert site.results() == expected


def break_snapshots(site, ids):
    """Returns what mends them."""
    change = "UPDATE lifecycle_contracts SET snapshot = {} WHERE id IN ('{}')"
    site.sql(change.format("'x' || snapshot", "', '".join(ids)))
    return lambda: site.sql(change.format("substr(snapshot, 2)", "', '".join(ids)))


def test_a_broken_contract_is_parked_and_catches_up_once_it_is_mended(site, undisturbed):
    mend = break_snapshots(site, ["S0000013"])
    run = site.start("run")
    assert run.status() == 1 and f"{CONTRACTS - 1} contracts worked, 1 parked" in run.output
    assert [task["contract"] for task in json.loads(site.do("deliver", "tasks --json"))] == ["S0000013"]
    assert site.notices("sent") == CONTRACTS - 1
    mend()
    assert json.loads(site.do("run", "deliver", "tasks --json")) == []
    assert site.results() == undisturbed("run", "deliver")


def test_broken_contracts_hold_up_no_notices_but_their_own(site, undisturbed):
    site.do("run")
    mend = break_snapshots(site, ["S0000001", "S0000002", "S0000004"])  # the first three emails
    delivering = site.start("deliver")
    assert (delivering.status(), site.notices("sent")) == (1, CONTRACTS - 3), delivering.output
    mend()
    site.do("deliver --retry-now")
    assert site.results() == undisturbed("run", "deliver")


def test_a_broken_contract_does_not_keep_the_others_letters_from_print(desk):
    for id in ("C1", "C2"):
        desk.adopt(id, contact="post")
        desk.record("invoice", id, yen=100)
    Site(desk.database).sql("UPDATE lifecycle_customers SET details = '{' WHERE contract = 'C1'")
    assert len(list(desk.office.print_letters())) == desk.office.confirm_posting() == 1
    assert [task.contract for task in desk.office.tasks(code="unprintable")] == ["C1"]


def test_a_transport_that_raises_what_it_should_not_undoes_no_dispatch(desk):
    class Faulty(Postbox):
        def send(self, letter):
            if letter.contract_id == "C2":
                raise KeyError(letter.customer.name)
            super().send(letter)

    for id in ("C1", "C2", "C3"):
        desk.adopt(id)
        desk.record("invoice", id, yen=100)
    report = desk.office.deliver(email=Faulty())
    assert (report.sent, report.deferred) == (2, 1)
    assert Site(desk.database).sql("SELECT max(error) FROM lifecycle_outbox") == "KeyError"


@pytest.fixture
def warned(desk):
    """A termination warning is made on 31 October, and has not gone out."""
    desk.in_arrears().on("2024-10-17").work_through("2024-10-17").on("2024-10-31").office.run()
    desk.office.close()
    desk.postbox.letters.clear()
    return desk


def race_to(desk, first, second, point):
    site, gate, set_out = Site(desk.database), Gate(), FORK.Event()
    ahead = site.call(first, after_statement(point, 1, gate.hold), clock=lambda: desk.now)
    gate.reached()
    behind = site.call(lambda office: (set_out.set(), second(office)), clock=lambda: desk.now)
    assert set_out.wait(PATIENCE)
    if site.url.startswith("postgresql"):
        until(site.waiting_for_locks)
    gate.open()
    told = (ahead.succeeds() + behind.succeeds()).split()
    desk.reopen()
    return told + [letter.kind for letter in desk.deliver().postbox.letters]


def pay(office):
    office.record("C1", PAYMENT)


def deliver(office):
    office.deliver(email=(postbox := Postbox()))
    print(*(letter.kind for letter in postbox.letters))


def test_a_payment_that_beats_delivery_keeps_the_warning_from_going_out(warned):
    assert race_to(warned, pay, deliver, "INSERT INTO lifecycle_journal") == []
    assert (warned.last_supply_day(), warned.office.verify().faults) == (None, ())


def test_a_payment_that_comes_as_the_warning_goes_out_withdraws_it(warned):
    told = race_to(warned, deliver, pay, "UPDATE lifecycle_outbox")
    assert told == ["termination_warning", "termination_withdrawn"]
    assert (warned.last_supply_day(), warned.office.verify().faults) == (None, ())


def test_no_withdrawal_is_sent_of_a_warning_that_is_still_waiting_to_be_tried_again(warned):
    assert warned.office.deliver(email=Postbox(TemporaryFailure("down"))).deferred == 1
    pay(warned.office)
    assert warned.deliver().on("2024-11-01").deliver().postbox.letters == []
