"""Work that is shared among processes, or synced together, comes out as it does one at a time."""

import os
from dataclasses import replace
from io import BytesIO

import pytest
from pypdf import PdfReader
from sqlalchemy import select, update

from lifecycle import BackOffice, ConflictError, FileTransport
from lifecycle.contract import engine
from lifecycle.office import processes, sharing
from lifecycle.office.mailing import delivery, drafting, filing, printing, rendering
from lifecycle.office.processes import Crew, Helper
from lifecycle.office.reports import verifying
from lifecycle.office.running import ahead, daily
from lifecycle.store import tables as t
from tests.desk import CUSTOMER, FUEL


def invoiced(desk, count, **fields):
    for number in range(count):
        desk.adopt(f"C{number}", customer=CUSTOMER | {"name": f"見本{number}号"}, **fields)
        desk.record("invoice", f"C{number}", yen=1000)
    return desk


def text_of(pdf):
    return "".join("".join(page.extract_text().split()) for page in PdfReader(BytesIO(pdf)).pages)


@pytest.fixture(scope="module")
def crew():
    """One helper serves every test, since it takes a second to start."""
    yield (crew := Crew())
    crew.dismiss()


@pytest.fixture
def helped(desk, crew, monkeypatch):
    """A desk whose helper is ready, and takes every batch."""
    for module in (processes, sharing):
        monkeypatch.setattr(module, "cores", lambda: 2)
    monkeypatch.setattr(Helper, "queued", 0)
    crew.call_up()[0].started.result()
    own, desk.office.book = desk.office.book, replace(desk.office.book, crew=crew)
    yield desk
    desk.office.book = own


def test_a_call_that_fails_or_kills_its_helper_gives_none():
    helper = Helper()
    calls = [(int, "x"), (lambda text: 1, ""), (int, "7"), (os._exit, 1), (int, "7")]
    assert [helper.submit(*call).result() for call in calls] == [None, None, 7, None, None]
    assert not helper.is_alive


def test_batches_come_back_in_order_and_a_helpers_failure_is_met_here(crew, monkeypatch):
    monkeypatch.setattr(Helper, "queued", 0)
    monkeypatch.setattr(processes, "cores", lambda: 2)
    crew.call_up()[0].started.result()
    assert list(crew.map(float, "123", elsewhere=str)) == [("1", "1"), ("2", "2"), ("3", "3")]
    assert list(crew.map(str.upper, "1x3", elsewhere=int)) == [("1", 1), ("x", "X"), ("3", 3)]
    assert list(crew.map(abs, [-1, -2], elsewhere=os._exit)) == [(-1, 1), (-2, 2)]
    with pytest.raises(ValueError, match="invalid literal"):
        list(crew.map(int, "1x"))


def test_closing_the_office_ends_its_helpers(tmp_desk, monkeypatch):
    monkeypatch.setattr(processes, "cores", lambda: 2)
    (helper,) = tmp_desk.office.book.crew.call_up()
    tmp_desk.office.close()
    assert helper.submit(int, "7").result() is None


def test_a_helper_finds_the_same_faults(helped, monkeypatch):
    office = invoiced(helped, 4).office
    with office.book.transaction(write=True) as transaction:
        transaction.connection.execute(update(t.ledger).where(t.ledger.c.contract == "C2").values(yen=999))
    monkeypatch.setattr(verifying, "BATCH_SIZE", 1)
    monkeypatch.delattr(verifying, "_batch_faults")  # so it was the helper that looked
    report = office.verify()
    assert report.checked == 4 and report.faults and all("contract C2" in each for each in report.faults)


@pytest.fixture
def two_to_a_file(monkeypatch):
    monkeypatch.setattr(printing, "LETTERS_PER_FILE", 2)


def test_letters_typeset_ahead_count_only_once_handed_over(helped, two_to_a_file, monkeypatch):
    files = invoiced(helped, 5, contact="post").office.print_letters()
    monkeypatch.delattr(printing, "print_batch")  # so it was the helper that made the file
    assert "見本1号" in text_of(next(files))
    files.close()
    assert helped.office.confirm_posting() == 2


def test_a_letter_that_changes_after_it_was_typeset_is_set_again(helped, two_to_a_file):
    files = invoiced(helped, 4, contact="post").office.print_letters()
    next(files)
    helped.record("change_details", "C3", customer={"address": "架空県転居市9-9"})
    assert "架空県転居市9-9" in text_of(next(files))


def test_files_sent_together_are_each_synced_and_then_their_folder(desk, tmp_path, monkeypatch):
    synced, folder = [], tmp_path / "mail"
    office = invoiced(desk, 5).office
    folder.mkdir()
    monkeypatch.setattr(os, "fsync", lambda handle: synced.append(os.fstat(handle).st_ino))
    assert office.deliver(email=FileTransport(folder)).sent == 5
    assert {file.stat().st_ino for file in folder.iterdir()} == set(synced) - {folder.stat().st_ino}
    assert (len(synced), synced[-1]) == (5 + 1, folder.stat().st_ino)


def test_a_file_that_cannot_be_written_holds_up_no_other(desk, tmp_path):
    class Blocked(FileTransport):
        def send(self, letter):
            if letter.contract_id == "C2":
                self.path_of(letter).mkdir(parents=True)
            raise OSError

    office = invoiced(desk, 5).office
    office.deliver(email=Blocked(tmp_path / "mail"))
    report = office.deliver(email=FileTransport(tmp_path / "mail"), retry_now=True)
    assert (report.sent, report.deferred) == (4, 1)


def test_a_helper_files_what_is_routine_and_a_contracts_letters_keep_their_order(
    helped, tmp_path, monkeypatch
):
    office = invoiced(helped, 3).office
    helped.on("2024-09-20").record("invoice", "C1", yen=2000)  # behind one that is now late
    helped.adopt("C3")
    helped.record("invoice", "C3", yen=3000)
    monkeypatch.delattr(filing, "write_all")
    sent_here, send = [], FileTransport.send
    monkeypatch.setattr(FileTransport, "send", lambda *given: (sent_here.append(given[1]), send(*given)))
    assert office.deliver(email=FileTransport(tmp_path / "mail")).sent == 5
    assert [each.contract_id for each in sent_here] == ["C0", "C1", "C1", "C2"]
    assert "1,000円" in sent_here[1].body and len(list((tmp_path / "mail").iterdir())) == 5
    (file,) = (tmp_path / "mail").glob("*_C3_*")
    (notice,) = office.records.notices("C3")
    assert notice.status == "sent" and "3,000円" in (text := office.records.notice("C3", notice.seq)[1]).body
    assert file.read_text(encoding="utf-8") == f"{text.subject}\n\n{text.body}"


class Mailbox(list):
    send = list.append


@pytest.fixture
def written_here(helped, monkeypatch):
    """Whose letters this process renders, in a delivery that counts as long."""
    monkeypatch.setattr(drafting, "FEWEST_AHEAD", 0)
    names, render = [], rendering.render

    def noting(*given, customer, **more):
        names.append(customer.name)
        return render(*given, customer=customer, **more)

    monkeypatch.setattr(rendering, "render", noting)
    return names


def test_a_helper_writes_the_routine_letters_for_any_transport(helped, written_here):
    invoiced(helped, 1).on("2024-09-20").adopt("C1", customer=CUSTOMER)  # by when C0's is late
    helped.record("invoice", "C1", yen=2000)
    assert helped.office.deliver(email=(mailbox := Mailbox())).sent == 2
    assert set(written_here) - {""} == {"見本0号"}
    (notice,) = helped.office.records.notices("C1")
    assert "2,000円" in mailbox[1].body == helped.office.records.notice("C1", notice.seq)[1].body


@pytest.mark.parametrize(
    ("change", "emails"),
    [({"customer": {"email": "new@example.com"}}, ["new@example.com"]), ({"contact": "post"}, [])],
)
def test_a_draft_is_not_sent_once_its_contract_has_changed(helped, written_here, monkeypatch, change, emails):
    monkeypatch.setattr(delivery, "BATCH_SIZE", 1)
    at_least = drafting.DraftsAhead.at_least

    def then_change(*given):
        drafts = at_least(*given)
        helped.record("change_details", "C0", key="once", **change)
        return drafts

    monkeypatch.setattr(drafting.DraftsAhead, "at_least", then_change)
    invoiced(helped, 1).office.deliver(email=(mailbox := Mailbox()))
    assert [each.customer.email for each in mailbox if each.kind == "invoice"] == emails


@pytest.fixture
def to_bill(helped, monkeypatch):
    """Six contracts, two to a batch, each of which is to be billed the same."""
    helped.on("2024-11-10").office.enter_market(FUEL)
    for number in range(6):
        helped.adopt(f"C{number}")
    for number in range(6):
        helped.on("2024-12-10").record(
            "usage", f"C{number}", kwh=300, to="2024-12-09", **{"from": "2024-11-10"}
        )
    monkeypatch.setattr(daily, "BATCH_SIZE", 2)
    worked_here, run = [], engine.run
    monkeypatch.setattr(engine, "run", lambda *given, **more: (worked_here.append(1), run(*given, **more))[1])
    return worked_here


def balances(desk):
    return [desk.office.contract(f"C{number}").balance for number in range(6)]


def before_each_write(monkeypatch, action):
    write = ahead._write
    monkeypatch.setattr(ahead, "_write", lambda *given: (action(), write(*given))[1])


# 935.25 + 120 × 29.80 + 180 × 34.85 − 300 × 6.33 is 8,885 yen, and the surcharge is 300 × 3.49.
BILL = 8885 + 1047


def test_a_helper_bills_them_all(helped, to_bill):
    assert helped.office.run().worked == 6
    assert (balances(helped), len(to_bill)) == ([BILL] * 6, 0)
    assert not helped.office.verify().faults and helped.office.run().worked == 0


def test_a_payment_between_the_working_out_and_the_writing_is_kept(helped, to_bill, monkeypatch):
    before_each_write(monkeypatch, lambda: helped.record("payment", "C3", yen=500, key="once"))
    assert helped.office.run().worked == 6
    assert (balances(helped), len(to_bill)) == ([BILL, BILL, BILL, BILL - 500, BILL, BILL], 1)
    assert not helped.office.verify().faults


def test_a_figure_corrected_between_them_is_billed_as_corrected(helped, to_bill, monkeypatch):
    dearer = {"fuel": {"2024-07": FUEL["fuel"]["2024-07"] | {"lng": 99000}}}
    before_each_write(monkeypatch, lambda: helped.office.enter_market(dearer))
    helped.office.run()
    assert len(set(balances(helped))) == 1 and balances(helped)[0] > BILL
    assert not helped.office.verify().faults


def test_another_run_between_them_bills_nobody_twice(helped, to_bill, monkeypatch):
    before_each_write(monkeypatch, lambda: helped.office.run_batch(size=10))
    assert helped.office.run().worked == 0
    assert balances(helped) == [BILL] * 6


def test_a_helper_works_out_an_import(helped, to_bill, tmp_path, monkeypatch):
    helped.office.run()
    monkeypatch.delattr(engine, "record")
    (file := tmp_path / "paid.csv").write_text(f"contract,date,yen\nC1,2024-12-10,{BILL}\nC2,2024-12-10,32\n")
    assert helped.office.import_file("payments", file).new == 2
    assert balances(helped) == [BILL, 0, BILL - 32, BILL, BILL, BILL]


def test_a_helper_replays_and_an_invoice_that_goes_meanwhile_is_corrected_and_not_replaced(
    helped, to_bill, monkeypatch
):
    helped.office.run()
    helped.office.enter_market({"fuel": {"2024-07": FUEL["fuel"]["2024-07"] | {"lng": 99000}}})
    before_each_write(monkeypatch, helped.deliver)
    helped.office.run()
    helped.deliver()
    # The average price is now 53,600 yen, and so the unit is −5.95: 0.38 more for each of 300 kWh.
    assert balances(helped) == [BILL + 114] * 6
    assert [each.contract_id for each in helped.postbox.of_kind("correction")] == [f"C{n}" for n in range(6)]
    assert len(helped.postbox.of_kind("invoice")) == 6 and not helped.office.verify().faults


def test_a_contract_that_comes_again_later_in_a_file_gets_each_row_once_and_in_order(
    helped, tmp_path, monkeypatch
):
    invoiced(helped, 3)
    monkeypatch.setattr("lifecycle.exchange.job.BATCH_SIZE", 2)
    rows = [("C0", 1), ("C1", 20), ("C2", 300), ("C0", 4000), ("C1", 50), ("C0", 6)]
    lines = "".join(f"{id},2024-09-01,{yen}\n" for id, yen in rows)
    (file := tmp_path / "paid.csv").write_text(f"contract,date,yen\n{lines}")
    assert helped.office.import_file("payments", file).new == 6
    paid = [[yen for _, yen in helped.charges("payment", id)] for id in ("C0", "C1", "C2")]
    assert paid == [[-1, -4000, -6], [-20, -50], [-300]] and not helped.office.verify().faults


def test_printing_journals_a_late_invoice_once(desk):
    office = invoiced(desk, 1, contact="post").on("2024-09-20").office
    assert len([*office.print_letters(), *office.print_letters()]) == 2
    with office.book.transaction(write=False) as transaction:
        types = list(transaction.connection.scalars(select(t.journal.c.type)))
    assert types.count("sent_late") == 1


def test_a_helper_finds_the_book_after_the_host_has_changed_its_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with BackOffice("sqlite:///book.db") as office:
        assert office.book.url == f"sqlite:///{tmp_path.resolve() / 'book.db'}"


def test_a_hosts_key_that_looks_like_a_files_is_still_good_for_one_usage_alone(tmp_desk):
    tmp_desk.adopt()
    days = {"key": f"file:{'0' * 32}", "from": "2024-08-10", "to": "2024-08-31"}
    tmp_desk.record("usage", kwh=100, **days)
    with pytest.raises(ConflictError):
        tmp_desk.record("usage", kwh=200, **days)
