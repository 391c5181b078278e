import csv
import io
from collections import Counter
from datetime import date

import pytest

from lifecycle import BackOffice, InputError
from lifecycle.exchange.exporting import EXPORTS, export
from lifecycle.exchange.tables import safe_csv
from lifecycle.office.banking import suspense
from lifecycle.scenarios.sample import fill_sample


def trial_balance(rows):
    """Debits less credits, by account."""
    totals = Counter()
    for row in rows:
        assert int(row["yen"]) > 0
        totals.update({row["debit"]: int(row["yen"]), row["credit"]: -int(row["yen"])})
    return {account: yen for account, yen in totals.items() if yen}


def test_two_books_of_one_seed_export_the_same_however_they_were_run(tmp_path):
    files = []
    for size in (3, 500):
        with BackOffice(f"sqlite:///{tmp_path}/{size}.db") as office:
            fill_sample(office, contracts=8, seed=1)
            while office.run_batch(size=size).worked:
                pass
            files.append([b"".join(export(office.book, kind)) for kind in EXPORTS if kind != "debits"])
    assert files[0] == files[1]
    assert [file.count(b"\r\n") for file in files[0][:3]] == [9, 9, 9]


def test_charges_leave_out_payments_and_keep_a_reversal_a_number(clerk):
    clerk.desk.record("payment", "C-1004", yen=100)
    number = clerk.desk.record("invoice", "C-1004", yen=1100).number
    clerk.desk.on("2024-12-11").record("void", "C-1004", fact=number)
    rows = [row for row in clerk.table("charges") if row["contract"] == "C-1004"]
    assert [(row["posted"], row["yen"], row["reversal"]) for row in rows] == [
        ("2024-12-10", "1100", "0"),
        ("2024-12-11", "-1100", "1"),
    ]
    assert clerk.table("charges", first=date(2024, 12, 11)) == rows[1:]
    assert clerk.table("charges", last=date(2024, 12, 9)) == []


def test_notices_show_whether_they_went(clerk):
    waiting = clerk.table("notices")
    clerk.desk.on("2024-12-11").deliver()
    assert [(row["contract"], row["kind"], row["status"]) for row in waiting] == [
        ("C-1006", "pre_contract", "pending"),
        ("C-1007", "pre_contract", "pending"),
    ]
    assert {(row["status"], row["dispatched"]) for row in clerk.table("notices")} == {("sent", "2024-12-11")}


@pytest.mark.parametrize(
    ("today", "ages"),
    [
        ("2024-12-09", {"overdue_1_30": "12480", "overdue_31_60": "9350"}),
        ("2024-12-10", {"overdue_31_60": "12480", "overdue_61_90": "9350"}),
        ("2025-02-08", {"overdue_91_on": "21830"}),
    ],
)
def test_receivables_age_from_their_due_dates(clerk, today, ages):
    clerk.desk.on(today)
    [row] = [row for row in clerk.table("receivables") if row["contract"] == "C-1002"]
    assert {name: yen for name, yen in row.items() if yen.isdigit() and int(yen)} == ages | {
        "balance": "21830"
    }


def test_the_journal_has_tax_as_invoiced_and_agrees_with_the_receivables(clerk):
    desk = clerk.desk
    number = desk.record("invoice", "C-1004", yen=11005).number  # 1,000.45 of tax
    desk.record("invoice", "C-1004", yen=1110)  # 100.9
    desk.record("deposit", "C-1005", yen=5000)
    desk.record("write_off", "C-1001")
    desk.on("2024-12-11").record("payment", "C-1004", yen=4000)
    assert trial_balance(clerk.table("journal")) == {
        "開始残高": -(8140 + 21830 + 23100),
        "売上高": -(11005 + 1110 - 1100),
        "仮受消費税": -1100,
        "預り保証金": -5000,
        "貸倒損失": 8140,
        "普通預金": 9000,
        "売掛金": 21830 + 23100 + 11005 + 1110 - 4000,
    }
    for yen, tax in ((5500, 500), (2200, 200)):
        desk.record(
            "void", "C-1004", fact=number, instead={"type": "invoice", "date": "2024-12-10", "yen": yen}
        )
        totals = trial_balance(clerk.table("journal"))
        assert totals["仮受消費税"] == -(tax + 100)
        assert totals["売掛金"] == sum(int(row["balance"]) for row in clerk.table("receivables"))


def test_suspense_shows_in_the_journal_and_the_bank_is_debited_once(clerk):
    clerk.take("payments", "date,payer,yen\n2024-11-20,ア,700\n2024-11-21,イ,80\n2024-11-22,ウ,9\n")
    clerk.desk.on("2024-12-11")
    with clerk.office.book.transaction(write=True) as transaction:
        first, second, _ = suspense.waiting(transaction)
        suspense.assign(transaction, first.id, "C-1003")
        suspense.dismiss(transaction, second.id)
    totals = trial_balance(clerk.table("journal"))
    assert (totals["普通預金"], totals["仮受金"]) == (709, -9)
    second_day = trial_balance(clerk.table("journal", first=date(2024, 12, 11)))
    assert second_day == {"仮受金": 780, "売掛金": -700, "普通預金": -80}


def test_the_grid_operator_gets_the_days_starts_ends_and_capacities(clerk):
    clerk.sample("events.csv")
    clerk.desk.record("change_capacity", "C-1002", amperes=50)
    rows = clerk.table("grid")
    assert [(row["contract"], row["action"], row["day"], row["capacity"]) for row in rows] == [
        ("C-1002", "capacity", "2024-12-10", "50A"),
        ("C-1004", "end", "2025-01-09", "8kVA"),
        ("C-1006", "start", "2024-11-24", "40A"),
    ]
    assert rows[0]["supply_point"] == "03-0011-1222-3333-4444-0002"
    clerk.desk.on("2024-12-11").record("withdraw_cancellation", "C-1004")
    assert [(row["action"], row["called_off"]) for row in clerk.table("grid")] == [("end", "1")]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1", "  =1", "＝1+1", "\x00=1"])
def test_no_text_can_act_as_a_formula(text):
    file = b"".join(safe_csv.encode([[text, -5, 'a",=1\nb']])).decode()
    assert file[0] == "\ufeff"
    assert list(csv.reader(io.StringIO(file[1:], newline=""))) == [[f"'{text}", "-5", 'a",=1\nb']]


def test_a_customers_name_stays_text(clerk):
    clerk.desk.record("change_details", "C-1001", customer={"name": "=1+1\n<b>"})
    assert clerk.table("receivables")[0]["name"] == "'=1+1\n<b>"


@pytest.mark.parametrize(
    ("kind", "options", "cause"),
    [
        ("ledger", {}, "The kinds are"),
        ("receivables", {"last": date(2024, 1, 1)}, "as of today"),
        ("charges", {"first": date(2024, 1, 2), "last": date(2024, 1, 1)}, "after the last"),
        ("debits", {}, "needs its debit day"),
    ],
)
def test_an_export_that_cannot_be_made_says_so_before_its_first_byte(tmp_desk, kind, options, cause):
    with pytest.raises(InputError, match=cause):
        export(tmp_desk.office.book, kind, **options)


def test_a_debit_request_with_no_originator_says_so_before_its_first_byte(tmp_desk):
    with pytest.raises(InputError, match=r"needs \[originator\]"):
        tmp_desk.office.request_debits(date(2024, 12, 12))
