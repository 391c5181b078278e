"""A month's figures, its closing and its files."""

import csv
import io
from datetime import date

import pytest
from sqlalchemy import update

from lifecycle import ConflictError
from lifecycle.contract.events.paying.payment import Payment
from lifecycle.exchange.accounts import closing
from lifecycle.office.banking import suspense
from lifecycle.store import tables

SEPTEMBER, OCTOBER, NOVEMBER = (date(2024, month, 1) for month in (9, 10, 11))


def rows(desk, kind, month, encoding="utf-8-sig"):
    text = b"".join(desk.office.months.export(kind, month)).decode(encoding)
    return list(csv.reader(io.StringIO(text)))


def slips(desk, month):
    return [
        (each.day.day, each.debit, each.credit, each.yen, each.tax)
        for each in desk.office.months.journal(month)
    ]


def receive(desk, day, yen):
    with desk.office.book.transaction(write=True) as transaction:
        suspense.add(transaction, Payment(date=day, yen=yen), key=f"{day} {yen}", payer="", quoted="")


@pytest.fixture
def september(desk):
    """C1 is invoiced 11,000 yen and pays 4,000. C2 is invoiced 5,500. It is then 2 October."""
    desk.adopt()
    desk.adopt("C2")
    desk.on("2024-09-10").record("invoice", yen=11000)
    desk.record("invoice", "C2", yen=5500)
    desk.deliver().on("2024-09-20").record("payment", yen=4000)
    return desk.on("2024-10-02")


def test_the_movements_lead_from_one_months_receivables_to_the_next_and_to_their_contracts(september):
    september.record("payment", "C2", yen=5500)
    first, second = september.office.months.figures()
    assert (first.opening, first.movements["billed"], first.movements["collected"]) == (0, 16500, -4000)
    assert (first.closing, second.opening, second.closing) == (12500, 12500, 7000)
    billed = september.office.months.entries(SEPTEMBER, "billed")
    assert [(each.contract, each.yen) for each in billed] == [("C1", 11000), ("C2", 5500)]


def test_a_late_entry_falls_in_its_own_month_until_that_is_closed(september):
    september.record("payment", yen=1000, date="2024-09-30")
    receive(september, "2024-09-29", 70)
    assert september.office.months.close(SEPTEMBER, by="keiri") == [SEPTEMBER]
    files = [rows(september, kind, SEPTEMBER) for kind in ("moneyforward", "entries", "balances")]

    september.record("payment", yen=300, date="2024-09-30")
    september.record("void", fact=september.office.records.events("C1")[2].number)  # the 4,000 yen
    receive(september, "2024-09-29", 9)
    assert [rows(september, kind, SEPTEMBER) for kind in ("moneyforward", "entries", "balances")] == files
    assert files[2][1:] == [["C1", "6000"], ["C2", "5500"]]
    assert slips(september, SEPTEMBER) == [
        (20, "普通預金", "売掛金", 4000, 0),
        (29, "普通預金", "仮受金", 70, 0),
        (30, "普通預金", "売掛金", 1000, 0),
        (30, "売掛金", "売上高", 16500, 1500),
    ]
    september.on("2024-11-01").office.months.close(OCTOBER)
    assert sorted(slips(september, OCTOBER)) == [
        (2, "売掛金", "普通預金", 4000, 0),
        (2, "普通預金", "仮受金", 9, 0),
        (2, "普通預金", "売掛金", 300, 0),
    ]
    closed = september.office.months.figures()[0]
    assert (closed.closing, closed.closed, closed.closed_by) == (11500, date(2024, 10, 2), "keiri")


def test_the_journal_is_laid_out_for_yayoi_and_money_forward(september):
    september.office.months.close(SEPTEMBER)
    assert b"".join(september.office.months.export("yayoi", SEPTEMBER)).decode("cp932") == (
        "2000,1,,2024/09/20,普通預金,,,対象外,4000,0,売掛金,,,対象外,4000,0,入金,,,0,,,0,0,no\r\n"
        "2000,2,,2024/09/30,売掛金,,,対象外,16500,0,売上高,,,課税売上込10%,16500,1500,"
        "2024年9月 電気料金等,,,0,,,0,0,no\r\n"
    )
    headings, _, sales = rows(september, "moneyforward", SEPTEMBER)
    sale = dict(zip(headings, sales, strict=True))
    assert len(headings) == 23
    assert [sale[name] for name in ("取引日", "貸方税区分", "貸方金額(円)", "貸方税額", "借方税区分")] == [
        *("2024/09/30", "課税売上 10%", "16500", "1500", "対象外")
    ]


def test_a_waiver_takes_back_sales_and_a_write_off_its_tax(september):
    september.record("waive", "C2", kind="external", yen=1100)
    september.record("write_off", "C2")
    september.on("2024-11-01").office.months.close(OCTOBER)
    assert sorted(slips(september, OCTOBER)) == [
        (2, "仮受消費税", "貸倒損失", 400, 0),
        (2, "貸倒損失", "売掛金", 4400, 0),
        (31, "売上高", "売掛金", 1100, 100),
    ]


def test_tax_with_no_sales_in_its_month_has_a_slip_of_its_own():
    assert [each[1:4] for each in closing._sales(OCTOBER, 10, 0, 20)] == [("売上高", "仮受消費税", 20)]


def test_months_close_in_order_once_they_are_over_and_only_then_have_files(september):
    months = september.office.months
    for call, code in (
        (lambda: months.close(OCTOBER), "month_not_over"),
        (lambda: months.export("yayoi", SEPTEMBER), "month_is_open"),
    ):
        with pytest.raises(ConflictError) as raised:
            call()
        assert raised.value.code == code
    september.on("2024-12-01")
    assert (months.close(NOVEMBER), months.close(OCTOBER)) == ([SEPTEMBER, OCTOBER, NOVEMBER], [])
    receive(september, "2024-07-01", 5)
    assert months.figures()[0].month == SEPTEMBER


def test_a_book_whose_balances_do_not_tie_is_left_open(september):
    with september.office.book.bind.begin() as connection:
        connection.execute(update(tables.contracts).values(balance=1))
    with pytest.raises(ConflictError, match=r"12,500.* 2 "):
        september.office.months.close(SEPTEMBER)
    september.record("payment", yen=1, date="2024-09-30")
    assert september.office.months.figures()[0].closing == 12499


def test_a_closing_that_is_cut_short_is_finished_by_the_next(september):
    with pytest.raises(ZeroDivisionError):
        september.office.months.close(SEPTEMBER, on_day=lambda day: 1 / 0)
    assert september.office.months.figures()[0].closed is None
    assert september.office.months.close(SEPTEMBER) == [SEPTEMBER]
    assert len(slips(september, SEPTEMBER)) == 2


def test_arrears_are_aged_and_listed_by_age_or_by_size(september):
    september.adopt("C3")
    september.on("2024-10-10").record("invoice", "C3", yen=9000)  # due on 9 November
    office = september.deliver().on("2024-11-12").office
    assert [each[2:] for each in office.months.outstanding().overdue] == [
        (1, 9000),
        (2, 12500),
        (0, 0),
        (0, 0),
    ]

    def listed(**wanted):
        return [(each.summary.id, each.overdue) for each in office.agenda.contracts(**wanted)]

    assert listed(order="largest") == [("C3", 9000), ("C1", 7000), ("C2", 5500)]
    assert listed(order="oldest", offset=1) == [("C2", 5500), ("C3", 9000)]
    assert listed(overdue=(1, 30), words="見本", state="active") == [("C3", 9000)]
    september.record("payment", "C3", yen=9000)
    assert listed(overdue=(1, None)) == [("C1", 7000), ("C2", 5500)]


def test_a_contract_is_to_bill_until_its_bill_is_made_or_held(desk):
    desk.adopt(reading_day=10)
    desk.adopt("C2", reading_day=20)
    desk.record("usage", kwh=100, **{"from": "2024-08-10", "to": "2024-08-31"})
    assert desk.office.months.outstanding().to_bill == 2
    desk.on("2024-09-15").office.run()
    outstanding, agenda = desk.office.months.outstanding(), desk.office.agenda
    assert (outstanding.to_bill, outstanding.held) == (1, 1)
    assert [[e.summary.id for e in agenda.contracts(billing=b)] for b in ("to_bill", "held")] == [
        ["C2"],
        ["C1"],
    ]
