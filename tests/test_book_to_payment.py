"""An imported book, through usage, the run, email and PDF, a failed debit and dunning, to payment."""

import io
import socket
from datetime import date
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from pypdf import PdfReader

from lifecycle import SmtpSettings, SmtpTransport
from tests.exchange.clerk import ORIGINATOR, bank_result, point

LOOPBACK = "127.0.0.1"
BOOK = f"""契約一覧

契約番号,約款,引継日,供給開始日,プラン,契約電流,検針日,供給地点特定番号,連絡方法,氏名,住所,メールアドレス,\
支払方法,金融機関コード,支店コード,口座番号,口座名義
PAYS,eneos,R6.11.10,2024/4/10,tokyo_v,30A,10,{point(1)},メール,見本 花子,架空県見本市1,hanako@example.com,\
口座振替,9999,999,1,ミホン ハナコ
LATE,eneos,R6.11.10,2024/4/10,tokyo_v,30A,10,{point(2)},郵送,見本 太郎,架空県見本市2,,\
口座振替,9999,999,2,ミホン タロウ
"""
USAGE = "supply_point,from,to,kwh\n" + "".join(f"{point(n)},2024-11-10,2024-12-09,260\n" for n in (1, 2))
FUEL = "month,crude,lng,coal\n2024-07,82043,93635,23209\n"
# 935.25 + 120 × 29.80 + 140 × 34.85 − 260 × 6.33 = 7,744.45, and a surcharge of 260 × 3.49 = 907.40.
BILL = 7744 + 907
INTEREST = 63  # 8,651 × 10% × 27 days (10 January to 5 February) ÷ 365 = 63.99


class Mailbox(list):
    async def handle_DATA(self, server, session, envelope):
        self.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"


@pytest.fixture
def mail():
    with socket.create_server((LOOPBACK, 0)) as probe:
        port = probe.getsockname()[1]
    server = Controller(Mailbox(), hostname=LOOPBACK, port=port)
    server.start()
    settings = SmtpSettings(host=LOOPBACK, port=port, sender="billing@example.com", security="plain")
    with SmtpTransport(settings) as transport:
        yield server.handler, transport
    server.stop()


def test_an_imported_book_is_billed_debited_dunned_and_paid(desk, mail, tmp_path):
    mailbox, smtp = mail
    office = desk.on("2024-12-10").reopen(originator=ORIGINATOR, settings={"eneos": {"auto_terminate": True}})

    def take(kind, content):
        (tmp_path / kind).write_bytes(content.encode("cp932") if isinstance(content, str) else content)
        report = office.import_file(kind, tmp_path / kind)
        assert (report.stored, report.errors) == (True, [])

    def days_work(day):
        """The text of the day's post."""
        desk.on(day)
        office.run()
        office.deliver(email=smtp)
        pages = [page for pdf in office.print_letters() for page in PdfReader(io.BytesIO(pdf)).pages]
        office.confirm_posting()
        return "".join("".join(page.extract_text().split()) for page in pages)

    for kind, content in (("contracts", BOOK), ("market", FUEL), ("usage", USAGE)):
        take(kind, content)
    invoice = days_work("2024-12-10")
    assert "見本太郎" in invoice and f"{BILL:,}" in invoice and "花子" not in invoice
    [email] = mailbox
    assert "hanako@example.com" in email["To"] and f"{BILL:,}" in email.get_body("plain").get_content()

    desk.on("2025-01-06")
    request = b"".join(office.request_debits(date(2025, 1, 9)))
    assert request.count(f"{BILL:010}".encode()) == 2
    desk.on("2025-01-14")
    take("debits", bank_result(request, 1, 0))  # in order of id, so LATE has no funds
    assert (office.contract("PAYS").balance, office.contract("LATE").balance) == (0, BILL)
    assert [task.contract for task in office.tasks(code="debit_failed")] == ["LATE"]

    assert "口座振替ができなかった" in days_work("2025-01-15")
    assert f"{BILL:,}" in days_work("2025-01-16")
    # Posted 21 days after the due date, it arrives in 3 more, and gives 15 days' notice.
    assert "2025年2月17日" in days_work("2025-01-30")
    assert desk.last_supply_day("LATE") == "2025-02-17"

    desk.on("2025-02-06")
    take("payments", f'入金日,供給地点特定番号,金額\n令和7年2月5日,{point(2)},"{BILL:,}円"\n')
    days_work("2025-02-06")
    late = office.contract("LATE")
    assert (late.state, late.dates["last_supply_day"], late.balance) == ("active", None, INTEREST)
    notices = [line.split(",") for line in b"".join(office.export("notices")).decode().splitlines()[1:]]
    assert [(contract, kind, status) for contract, _, kind, _, status, *_ in notices] == [
        ("LATE", "invoice", "sent"),
        ("LATE", "payment_failed", "sent"),
        ("LATE", "payment_reminder", "sent"),
        ("LATE", "termination_warning", "sent"),
        ("LATE", "termination_withdrawn", "sent"),
        ("PAYS", "invoice", "sent"),
    ]
    assert len(mailbox) == 1 and not office.verify().faults
