"""Nothing leaves a shadow book, and the cut-over sends nothing of the past and loses no debt."""

import csv
import sys
from collections import Counter
from datetime import date

import pytest
from apscheduler.schedulers.background import BackgroundScheduler

from lifecycle import ConflictError, InputError, Refusal, add_jobs
from lifecycle.cli import main
from tests.desk import CUSTOMER, ENEOS, POINT

HEADINGS = "contract,billed_through,open_yen,open_due,open_number,open_credit"
ACCOUNT = {"bank": "9999", "branch": "999", "number": "1234567", "holder_kana": "ミホン ハナコ"}


def exported(office, kind, **days):
    return list(csv.DictReader(b"".join(office.export(kind, **days)).decode("utf-8-sig").splitlines()))


def usage(desk, first="2024-11-10", last="2024-12-09", kwh=260):
    desk.record("usage", kwh=kwh, **{"from": first, "to": last})


def billed(desk, **fields):
    """The period from 10 November is billed on 10 December, and due on 9 January."""
    desk.office.set_setting("eneos", "auto_terminate", True)
    desk.adopt(payment_method="debit", customer=CUSTOMER | {"bank_account": ACCOUNT}, **fields)
    usage(desk.on("2024-12-10"))
    desk.office.run()
    return desk.office.contract("C1").balance


def kinds_sent(desk):
    return [letter.kind for letter in desk.postbox.letters]


@pytest.mark.parametrize(
    "outlet",
    [
        lambda desk: desk.deliver(),
        lambda desk: list(desk.office.print_letters()),
        lambda desk: desk.office.request_debits(date(2025, 1, 9)),
        lambda desk: desk.office.export("grid"),
        lambda desk: desk.office.months.close(date(2024, 11, 1)),
    ],
)
def test_each_outlet_is_shut_even_after_reopening(shadow, outlet):
    billed(shadow, contact="post")
    shadow.reopen()
    with pytest.raises(ConflictError, match="shadow book"):
        outlet(shadow)
    assert (shadow.postbox.letters, shadow.office.confirm_posting()) == ([], 0)


def test_waiting_letters_trouble_neither_health_nor_the_scheduler(shadow):
    billed(shadow)
    scheduler = BackgroundScheduler()
    add_jobs(scheduler, shadow.on("2024-12-20").office, deliver=shadow.deliver)
    for job in scheduler.get_jobs():
        job.func()
    health = shadow.office.health()
    assert (health.problems, health.is_shadow, health.email.waiting, kinds_sent(shadow)) == ((), True, 1, [])


def test_a_book_with_contracts_cannot_become_a_shadow_or_be_cut_over(desk, table):
    desk.adopt()
    with pytest.raises(ConflictError, match="no contracts"):
        desk.office.start_shadow()
    with pytest.raises(ConflictError, match="live already"):
        desk.office.cut_over(table(HEADINGS, "C1,,,,,"))


def test_no_one_is_chased_for_what_the_old_system_collected(shadow, table):
    billed(shadow)
    shadow.on("2025-02-05").office.run()
    assert {"payment_reminder", "termination_warning"} <= {
        e["kind"] for e in exported(shadow.office, "notices")
    }

    report = shadow.office.cut_over(table(HEADINGS, "C1,2025-01-09,,,,"))
    assert (report.is_live, report.owed, report.letters_dropped, shadow.office.is_shadow()) == (
        True,
        0,
        3,
        False,
    )
    usage(shadow, "2024-12-10", "2025-01-09")  # late, for a period that was held here and billed there
    usage(shadow, kwh=400)  # a correction of one that both billed
    shadow.work_through("2025-02-09")
    shadow.reopen(originator={"code": "0" * 10, "account": ACCOUNT})
    with pytest.raises(ConflictError, match="nothing to debit"):
        shadow.office.request_debits(date(2025, 2, 10))
    assert (kinds_sent(shadow), shadow.office.tasks(), shadow.last_supply_day()) == ([], [], None)
    assert (shadow.office.contract("C1").balance, shadow.office.verify().faults) == (0, ())


def test_the_months_in_the_shadow_come_to_nothing_in_the_accounts(shadow, table):
    yen = billed(shadow)
    shadow.on("2024-12-20").record("payment", yen=yen - 1000)
    shadow.record("waive", kind="electricity", yen=300)
    shadow.on("2025-01-06").office.cut_over(table(HEADINGS, "C1,2024-12-09,700,2025-01-09,,"))
    accounts = Counter()
    for row in exported(shadow.office, "journal"):
        accounts.update({row["debit"]: int(row["yen"]), row["credit"]: -int(row["yen"])})
    assert {name: yen for name, yen in accounts.items() if yen} == {"売掛金": 700, "開始残高": -700}
    assert [month.closing for month in shadow.office.months.figures()][-2:] == [0, 700]
    assert shadow.office.months.close(date(2024, 12, 1))


def test_an_old_debt_is_chased_under_its_old_number_and_credit_is_used(shadow, table):
    shadow.adopt("C2")
    yen = billed(shadow)
    shadow.on("2024-12-20").record("payment", yen=yen)  # which bounced, as only the old system knows
    file = table(HEADINGS, "C1,2024-12-09,9000,2024-12-16,A-2412-77,", "C2,2024-12-09,,,,500")
    report = shadow.office.cut_over(file)
    assert (report.owed, report.credit, report.overdue_contracts) == (9000, 500, 1)
    (reminder,) = shadow.work_through("2024-12-24").postbox.letters
    assert "A-2412-77" in reminder.body and "9,000" in reminder.body
    assert shadow.record("payment", yen=9000, invoice="A-2412-77").effects[0].allocations[0].yen == 9000
    assert shadow.on("2024-12-25").record("invoice", "C2", yen=2000).balance == 1500
    assert shadow.office.verify().faults == ()


def test_a_bill_that_only_the_shadow_made_is_issued_afresh(shadow, table):
    yen = billed(shadow)
    assert shadow.on("2024-12-12").office.cut_over(table(HEADINGS, "C1,2024-11-09,,,,")).bills_to_issue == 1
    (invoice,) = shadow.work_through("2024-12-13").postbox.letters
    assert (invoice.kind, shadow.office.contract("C1").balance) == ("invoice", yen)
    assert "2025年1月9日" in invoice.body  # 30 days from the reading
    assert shadow.office.verify().faults == ()


@pytest.mark.parametrize(
    ("through", "sent"), [("2024-11-09", ["invoice", "final_statement"]), ("2024-11-25", [])]
)
def test_a_last_bill_goes_out_from_one_system(shadow, table, through, sent):
    shadow.adopt(options=["two_year"])
    shadow.record("switch_out", new_start="2024-11-26")
    usage(shadow.on("2024-11-27"), last="2024-11-25", kwh=100)
    shadow.office.run()
    owed = shadow.office.contract("C1").balance
    shadow.on("2024-11-28").office.cut_over(table(HEADINGS, f"C1,{through},,,,"))
    assert kinds_sent(shadow.work_through("2024-11-29")) == sent
    assert (shadow.office.contract("C1").balance, shadow.office.verify().faults) == (owed if sent else 0, ())


def test_holds_and_charges_that_no_invoice_has_shown_are_kept(shadow, table):
    billed(shadow)
    shadow.on("2024-12-15").record("hold", reason="life_support")
    shadow.record("charge_works", yen=3300)
    shadow.on("2024-12-20").office.cut_over(table(HEADINGS, "C1,2024-12-09,5000,2024-11-01,,"))
    assert kinds_sent(shadow.work_through("2024-12-22")) == []
    assert (shadow.office.contract("C1").balance, shadow.office.verify().faults) == (8300, ())


def test_money_of_the_cut_overs_day_counts_and_earlier_money_is_refused(shadow, table):
    billed(shadow)
    shadow.on("2024-12-11").record("payment", yen=100)
    shadow.on("2025-01-20").office.run()  # which reminds
    shadow.office.cut_over(table(HEADINGS, "C1,2025-01-09,5000,2025-02-08,,"))
    assert shadow.record("payment", yen=2000).balance == 3000
    with pytest.raises(Refusal, match="本稼働より前"):
        shadow.record("payment", yen=3000, date="2025-01-19")
    assert shadow.record("reverse_payment").balance == 5000
    with pytest.raises(Refusal, match="該当する入金"):
        shadow.record("reverse_payment")
    assert shadow.office.verify().faults == ()


def test_only_what_follows_the_cut_over_is_filed_or_told(shadow, table):
    shadow.record("apply", pack="eneos", supply_point=POINT, route="move_in", wanted="2024-11-20", **ENEOS)
    shadow.record("accept")
    shadow.on("2024-11-25").office.cut_over(table(HEADINGS, "C1,,,,,"))
    assert exported(shadow.office, "grid", first=date(2024, 11, 1)) == []
    shadow.record("cancel", date="2024-11-24", end="2024-12-20")
    assert [row["action"] for row in exported(shadow.office, "grid", first=date(2024, 11, 1))] == ["end"]
    assert (kinds_sent(shadow.deliver()), shadow.office.verify().faults) == (["cancellation"], ())


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["C9,2024-12-09,100,2025-01-09,,", "C1,2024-12-09,,,,"], "old.csv:2: C9: the book has no contract"),
        (["C9,,,,,"], "C1: the file has no row"),
        (["C1,,,,,"], "請求済みの最終日を指定"),
        (["C1,2024-12-05,,,,"], "この期間は 2024-12-09 まで"),
        (["C1,2025-01-09,,,,"], "終了した算定期間"),
        (["C1,2024-10-09,,,,"], "2024-10-10〜2024-11-09 の料金が、どちらのシステムからも"),
        (["C1,2024-12-09,,,,", "C1,2024-12-09,,,,"], "line 2 is also for C1"),
        (["C1,2024-12-09,-500,2025-01-09,,"], "goes in open_credit"),
    ],
)
def test_a_file_that_could_lose_or_repeat_a_debt_changes_nothing(shadow, table, rows, cause):
    yen = billed(shadow)
    with pytest.raises((ConflictError, InputError), match=cause):
        shadow.office.cut_over(table(HEADINGS, *rows))
    assert (shadow.office.is_shadow(), shadow.office.contract("C1").balance) == (True, yen)


def test_a_check_stores_nothing_and_no_column_may_go_unread(shadow, table):
    yen = billed(shadow)
    report = shadow.office.cut_over(table(HEADINGS, "C1,2024-12-09,700,2025-01-09,,"), check=True)
    assert (report.owed, report.is_live, shadow.office.contract("C1").balance) == (700, False, yen)
    with pytest.raises(InputError, match="滞納額"):
        shadow.office.cut_over(table("contract,billed_through,open_yen,滞納額", "C1,2024-12-09,,700"))
    assert shadow.office.is_shadow()


def test_the_contracts_file_takes_old_numbers_and_credit(desk, table):
    start = "eneos,2024-09-01,2024-04-15,tokyo_v,30,10"
    file = table(
        "contract,pack,date,supply_start,plan,amperes,reading_day,未収金額,支払期日,旧請求番号,過入金",
        f"C1,{start},4000,2024-09-20,1,",
        f"C2,{start},,,,1200",
    )
    assert (
        desk.office.import_file("contracts", file).new,
        desk.office.import_file("contracts", file).new,
    ) == (2, 0)
    desk.record("invoice", yen=3000)  # our own number 1
    paid = desk.record("payment", yen=3500, invoice="1").effects[0].allocations
    assert {each.invoice: each.yen for each in paid} == {"1": 3000, "旧1": 500}
    listed = [(row["contract"], row["amperes"], row["balance"]) for row in exported(desk.office, "contracts")]
    assert listed == [("C1", "30", "3500"), ("C2", "30", "-1200")]
    assert desk.office.months.figures()[-1].movements["brought_forward"] == 2800


def test_the_bills_export_has_the_lines_of_the_corrected_bill(shadow):
    billed(shadow)
    usage(shadow, kwh=100)
    rows = exported(shadow.office, "bills")
    assert {(row["from"], row["kwh"]) for row in rows} == {("2024-11-10", "100")}
    assert [row["amount"] for row in rows if row["code"] == "surcharge"] == ["349"]  # 100 kWh at 3.49 yen
    assert round(sum(float(row["amount"]) for row in rows)) == shadow.office.contract("C1").balance
    assert exported(shadow.office, "bills", last=date(2024, 12, 9)) == []


def test_the_commands_start_check_and_cut_over(table, tmp_path, monkeypatch, capsys):
    def command(*words):
        monkeypatch.setattr(sys, "argv", ["lifecycle", *map(str, words)])
        with pytest.raises(SystemExit) as exit:
            main()
        return exit.value.code, "".join(capsys.readouterr())

    monkeypatch.chdir(tmp_path)
    command("shadow", "start")
    terms = ("plan=tokyo_v", "amperes=30", "reading_day=10", "supply_start=2024-04-15")
    command("record", "C1", "adopt", "--pack", "eneos", *terms)
    file = table(HEADINGS, "C1,,4200,2024-12-09,,")
    assert "owe 4,200 yen" in command("shadow", "cut-over", file, "--check")[1]
    assert command("export", "grid")[0] == 1
    assert "the book is live" in command("shadow", "cut-over", file)[1]
    assert command("export", "grid")[0] == 0
