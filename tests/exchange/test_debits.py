from datetime import date

import pytest

from lifecycle import ConflictError, InputError
from lifecycle.exchange.bank import debit_requests
from lifecycle.office.banking import debits
from tests.exchange.clerk import EXAMPLES, bank_result, errors_in

DAY, NEXT_DAY = date(2024, 12, 12), date(2024, 12, 13)
ACCOUNT = {"bank": "9998", "branch": "001", "type": "current", "number": "42", "holder_kana": "かくう じろう"}


def asked(request):
    """Each debit's yen and new code."""
    return [(int(line[80:90]), line[90:91].decode()) for line in request.splitlines() if line[:1] == b"2"]


def test_a_request_has_the_banks_layout(clerk):
    branch = "9999" + " " * 15 + "999" + " " * 15
    expected = [
        "1910" + "0" * 10 + "ﾐﾎﾝﾃﾞﾝﾘﾖｸ(ｶ".ljust(40) + "1212" + branch + "1" + "0000007",
        "2" + branch + "    11000001" + "ﾐﾎﾝ ﾊﾅｺ".ljust(30) + "0000008140" + "0" + "70001".zfill(20) + "0",
        "2" + branch + "    11000002" + "ﾐﾎﾝ ﾀﾛｳ".ljust(30) + "0000021830" + "0" + "70002".zfill(20) + "0",
        "8" + "000002" + "000000029970" + "0" * 36,
        "9",
    ]
    assert clerk.export("debits", debit_day=DAY) == "".join(f"{line:120}\r\n" for line in expected).encode(
        "cp932"
    )


def test_an_invoice_is_requested_once_and_its_file_can_be_made_again(clerk):
    first = clerk.export("debits", debit_day=DAY, last=date(2024, 10, 31))
    assert asked(first) == [(9350, "0")]
    assert clerk.export("debits", debit_day=DAY) == first
    assert asked(clerk.export("debits", debit_day=NEXT_DAY, retry=True)) == [(8140, "0"), (12480, "0")]
    with pytest.raises(ConflictError, match="nothing to debit"):
        clerk.export("debits", debit_day=date(2024, 12, 16))


def test_a_withdrawn_request_frees_its_invoices(clerk):
    clerk.export("debits", debit_day=DAY)
    with clerk.office.book.transaction(write=True) as transaction:
        debits.withdraw(transaction, DAY)
    assert len(asked(clerk.export("debits", debit_day=NEXT_DAY))) == 2


def test_a_failure_leaves_the_invoice_unpaid_with_the_banks_reason(clerk):
    result = bank_result(clerk.export("debits", debit_day=DAY), 0, 1)
    clerk.desk.on("2024-12-16")
    report = clerk.take("debits", result)
    assert (report.new, report.failed_debits, clerk.balance("C-1002")) == (1, 1, 21830)
    assert [(fact.date, fact.yen) for fact in clerk.facts("C-1001", "payment")] == [(DAY, 8140)]
    [task] = clerk.office.tasks(code="debit_failed")
    assert task.contract == "C-1002" and "資金不足" in task.text

    before = clerk.everything()
    clerk.desk.on("2025-12-16")
    assert clerk.take("debits", result).repeated == 2 and clerk.everything() == before


def test_a_failed_debit_is_asked_for_again_only_on_request(clerk):
    result = bank_result(clerk.export("debits", debit_day=DAY), 0, 1)
    clerk.desk.on("2024-12-13")
    clerk.take("debits", result)
    with pytest.raises(ConflictError):
        clerk.export("debits", debit_day=NEXT_DAY)
    assert asked(clerk.export("debits", debit_day=NEXT_DAY, retry=True)) == [(21830, "0")]
    with (
        pytest.raises(ConflictError, match="already answered"),
        clerk.office.book.transaction(write=True) as transaction,
    ):
        debits.withdraw(transaction, DAY)


def test_a_request_is_never_taken_for_a_result(clerk):
    request = clerk.export("debits", debit_day=DAY)
    clerk.desk.on("2024-12-16")
    before = clerk.everything()
    blank_totals = request.replace(b"29970" + b"0" * 36, b"29970" + b" " * 36)
    for file in (request, blank_totals):
        assert "this is a request" in errors_in(clerk.take("debits", file, skip_bad=True))[0][1]
    assert clerk.everything() == before


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"0000008140", b"0000008141", "the trailer's yen is 29,970, and the records come to 29,971"),
        (b"700021 ", b"700020 ", "the trailer's collected is 1, and the records come to 2"),
        (b"0000008140", b"00000081x0", "yen must be digits"),
        (b"1910000", b"1210000", "not a direct debit file"),
        (b"1910000", b"1910999", "for the originator 9990000000"),
        (b"1129", b"1131", "not a month and a day"),
        (b"\r\n9", b"\r\n ", "stops before its end record"),
    ],
)
def test_a_result_that_does_not_add_up_is_refused_whole(clerk, old, new, cause):
    damaged = (EXAMPLES / "debit-results.txt").read_bytes().replace(old, new, 1)
    report = clerk.take("debits", damaged, skip_bad=True)
    assert cause in errors_in(report)[0][1] and not report.stored


def test_a_result_must_fit_its_request(clerk):
    request = clerk.export("debits", debit_day=DAY)
    assert "has not come" in errors_in(clerk.take("debits", bank_result(request, 0, 0)))[0][1]
    clerk.desk.on("2024-12-16")
    other = bank_result(request.replace(b"8140", b"8100").replace(b"29970", b"29930"), 0, 0)
    assert errors_in(clerk.take("debits", other)) == [
        (2, "¥8,140 was requested, and the result is for ¥8,100")
    ]
    clerk.take("debits", bank_result(request, 0, 0))
    assert "an earlier result" in errors_in(clerk.take("debits", bank_result(request, 0, 1)))[0][1]


def test_money_collected_from_a_stranger_waits_in_suspense(clerk):
    result = (EXAMPLES / "debit-results.txt").read_bytes().replace(b"07000", b"08000")
    reports = [clerk.take("debits", result) for _ in range(2)]
    assert [(each.in_suspense, each.failed_debits, each.repeated) for each in reports] == [
        (1, 1, 0),
        (0, 0, 2),
    ]


def test_the_bank_is_told_of_a_first_debit_and_of_a_new_account(clerk):
    clerk.desk.record("change_details", "C-1002", customer={"bank_account": ACCOUNT})
    clerk.desk.record("change_details", "C-1003", customer={"bank_account": ACCOUNT}, payment_method="debit")
    request = clerk.export("debits", debit_day=DAY)
    assert asked(request) == [(8140, "0"), (21830, "2"), (23100, "1")]
    clerk.desk.on("2024-12-13")
    clerk.take("debits", bank_result(request, 0, 0, 0))
    clerk.desk.record("invoice", "C-1003", yen=1000, due="2024-12-20")
    assert asked(clerk.export("debits", debit_day=date(2024, 12, 20)))[0][1] == "0"


def test_an_account_that_the_bank_could_not_read_raises_a_task(clerk):
    clerk.desk.record(
        "change_details", "C-1002", customer={"bank_account": ACCOUNT | {"holder_kana": "見本\n2"}}
    )
    assert asked(clerk.export("debits", debit_day=DAY)) == [(8140, "0")]
    assert [task.contract for task in clerk.office.tasks(code="no_mandate")] == ["C-1002"]


def test_more_debits_than_a_trailer_can_count_go_in_groups(clerk, monkeypatch):
    monkeypatch.setattr(debit_requests, "RECORDS_PER_GROUP", 1)
    assert b"".join(line[:1] for line in clerk.export("debits", debit_day=DAY).splitlines()) == b"1281289"


@pytest.mark.parametrize(("day", "cause"), [(14, "next open on 2024-12-16"), (9, "from today")])
def test_the_debit_day_is_a_bank_day_still_to_come(clerk, day, cause):
    with pytest.raises(InputError, match=cause):
        clerk.export("debits", debit_day=date(2024, 12, day))
