"""Taking back a whole import, of each kind."""

from collections import Counter
from datetime import date

import pytest

from lifecycle import ConflictError, NotFoundError
from tests.desk import FUEL
from tests.exchange.clerk import bank_result, point

BOOK = "contract,pack,date,plan,reading_day,supply_start,amperes,name,open_yen,open_due\n"
USAGE = "contract,from,to,kwh\nC-1002,2024-11-10,2024-12-09,{}\n"
RECEIPTS = "date,contract,yen,payer,ref\n2024-12-02,C-1003,20000,カクウ,A1\n2024-12-02,,5500,フメイ,A2\n"
DEBIT_DAY = date(2024, 12, 12)


def new_contract(amperes=30):
    return BOOK + f"N1,eneos,2024-11-10,tokyo_v,10,2024-04-15,{amperes},見本 一,9000,2024-11-30\n"


def accounts(clerk):
    totals = Counter()
    for row in clerk.table("journal"):
        totals[row["debit"]] += int(row["yen"])
        totals[row["credit"]] -= int(row["yen"])
    return {name: yen for name, yen in totals.items() if yen}


def paid(clerk):
    return -sum(yen for _, yen in clerk.desk.charges("payment", "C-1003"))


def is_sound(clerk):
    clerk.office.run()
    return clerk.office.verify().faults == ()


def test_imports_are_listed_and_the_latest_that_stands_is_undone(clerk):
    assert clerk.take("payments", RECEIPTS, check=True).id is None
    assert clerk.take("payments", RECEIPTS, name="bank.csv", by="aoki").id == 2
    assert clerk.take("payments", RECEIPTS).id is None
    assert clerk.office.imports.undo(by="ueda").undone.id == 2
    listed = [(e.id, e.kind, e.file, e.rows, e.by, e.undone_by) for e in clerk.office.imports.history()]
    assert listed == [
        (2, "payments", "bank.csv", 2, "aoki", "ueda"),
        (1, "contracts", "contracts.csv", 7, None, None),
    ]
    with pytest.raises(ConflictError, match="undone on 2024-12-10"):
        clerk.office.imports.undo(2)
    assert clerk.office.imports.undo().undone.id == 1
    for id in (None, 3, 10**30):
        with pytest.raises(NotFoundError):
            clerk.office.imports.undo(id)


def test_receipts_leave_the_contracts_and_suspense_and_can_come_again(clerk):
    before = accounts(clerk)
    clerk.take("payments", RECEIPTS)
    report = clerk.office.imports.undo()
    assert (report.facts, report.receipts, clerk.balance("C-1003")) == (1, 1, 23100)
    assert (clerk.office.suspense.waiting(), clerk.office.tasks(code="suspense")) == ([], [])
    assert accounts(clerk) == before

    again = clerk.take("payments", RECEIPTS)
    assert (again.new, again.in_suspense, again.notes, paid(clerk)) == (1, 1, [], 20000)
    assert is_sound(clerk)


def test_a_receipt_that_was_assigned_since_is_taken_back_too(clerk):
    before = accounts(clerk)
    clerk.take("payments", RECEIPTS)
    clerk.office.suspense.assign(1, "C-1001")
    clerk.office.imports.undo()
    assert (clerk.balance("C-1001"), clerk.office.suspense.waiting(), accounts(clerk)) == (8140, [], before)


def test_a_ref_that_is_another_facts_number_does_not_mislead_it(clerk):
    number = len(clerk.office.contract("C-1003").journal) + 1
    clerk.take("payments", "date,contract,yen\n2024-12-10,C-1003,100\n")
    clerk.desk.record("payment", "C-1003", yen=2000, ref=str(number))
    clerk.office.imports.undo()
    assert paid(clerk) == 2000


@pytest.mark.parametrize(
    ("since", "cause"),
    [
        (lambda clerk: clerk.office.suspense.dismiss(1), "returned to its payer"),
        (lambda clerk: clerk.desk.record("reverse_payment", "C-1003", payment="A1"), "has been reversed"),
    ],
)
def test_it_is_all_or_nothing(clerk, since, cause):
    clerk.take("payments", RECEIPTS + "2024-12-03,C-1001,100,ミホン,A3\n")
    since(clerk)
    before = clerk.everything()
    with pytest.raises(ConflictError, match=cause):
        clerk.office.imports.undo()
    assert clerk.everything() == before


def test_undoing_a_correction_of_usage_brings_the_first_bill_back(clerk):
    clerk.office.enter_market(FUEL)
    clerk.take("usage", USAGE.format(260))
    clerk.desk.work_through("2024-12-10")
    owed = clerk.balance("C-1002")
    clerk.take("usage", USAGE.format(300))
    added, before = clerk.balance("C-1002") - owed, clerk.everything()

    forecast = clerk.office.imports.undo(check=True).forecast
    assert (forecast.corrections, forecast.corrected_yen, clerk.everything()) == (1, -added, before)
    clerk.office.imports.undo()
    clerk.desk.work_through("2024-12-10")
    assert (clerk.balance("C-1002"), clerk.desk.postbox.of_kind("correction")) == (owed, [])
    assert clerk.take("usage", USAGE.format(300)).new == 1 and is_sound(clerk)


def test_events_are_voided_from_the_last_to_the_first(clerk):
    def standing():
        views = (clerk.office.contract(f"C-100{n}") for n in range(1, 8))
        return [(each.state, each.customer.email, each.dates, each.balance) for each in views]

    before = standing()
    clerk.sample("events.csv")
    assert standing() != before
    assert clerk.office.imports.undo().facts == 7
    assert standing() == before
    assert clerk.sample("events.csv").new == 7 and is_sound(clerk)


def test_a_void_cannot_be_taken_back_unless_what_it_struck_goes_too(clerk):
    head = "contract,date,type,yen,ref,fact\n"
    payment, voided = "C-1003,2024-12-10,payment,100,P1,\n", "C-1003,2024-12-10,void,,,P1\n"
    clerk.take("events", head + payment + voided)
    assert clerk.office.imports.undo().facts == 0
    assert clerk.take("events", head + payment).new == clerk.take("events", head + voided).new == 1
    with pytest.raises(ConflictError, match="is a void"):
        clerk.office.imports.undo()


def test_figures_go_back_to_what_they_were_in_whatever_order(clerk):
    def august():
        return clerk.office.figures.current("jepx_average/2024-08").get("jepx_average/2024-08")

    first, second, third = (
        clerk.take("market", f"month,jepx_average\n2024-08,{n}\n").id for n in (11, 12, 13)
    )
    assert (clerk.office.imports.undo(second).figures, august()) == (0, "13")
    assert (clerk.office.imports.undo(third).figures, august()) == (1, "11")
    assert (clerk.office.imports.undo(first).figures, august()) == (1, None)


@pytest.mark.parametrize("name", ["jepx.csv", "calendar.csv", "market.yaml"])
def test_every_file_of_figures_is_withdrawn(clerk, name):
    new = clerk.sample(name).new
    assert (clerk.office.imports.undo().figures, clerk.office.figures.current()) == (new, {})
    assert clerk.sample(name).new == new > 0


def test_debits_are_unanswered_again_and_the_right_result_is_taken(clerk):
    request = clerk.export("debits", debit_day=DEBIT_DAY)
    at_the_bank = [clerk.office.contract(id).snapshot.debits for id in ("C-1001", "C-1002")]
    clerk.desk.on("2024-12-16")
    clerk.take("debits", bank_result(request, 0, 1))
    assert clerk.office.imports.undo().debits == 2
    assert [clerk.office.contract(id).snapshot.debits for id in ("C-1001", "C-1002")] == at_the_bank
    assert (clerk.balance("C-1001"), clerk.office.tasks(code="debit_failed")) == (8140, [])

    report = clerk.take("debits", bank_result(request, 1, 0))
    assert (report.errors, report.new, report.failed_debits) == ([], 1, 1)
    assert [each.yen for each in clerk.facts("C-1002", "payment")] == [21830] and is_sound(clerk)


def test_the_failures_of_another_systems_debits_are_told_again(clerk):
    result = bank_result(clerk.export("debits", debit_day=DEBIT_DAY), 1, 1)
    clerk.office.withdraw_debit_request(DEBIT_DAY)
    clerk.desk.on("2024-12-16")
    clerk.take("debits", result)
    clerk.office.imports.undo()
    assert clerk.office.tasks(code="debit_failed") == []
    assert clerk.take("debits", result).failed_debits == 2


def test_contracts_that_nothing_has_come_of_are_removed_and_the_feed_says_so(clerk):
    before = accounts(clerk)
    clerk.take("contracts", new_contract())
    cursor = clerk.office.feed(limit=1000)[-1].cursor
    assert clerk.office.imports.undo().contracts == 1
    assert (clerk.office.records.exists("N1"), clerk.office.search("見本 一"), accounts(clerk)) == (
        False,
        [],
        before,
    )

    assert clerk.take("contracts", new_contract(40)).new == 1
    removal, *opening = clerk.office.feed(after=cursor)
    assert (removal.effect.key, {each.contract for each in opening}) == ("removed:N1", {"N1"})
    assert clerk.balance("N1") == 9000 and is_sound(clerk)


def test_a_contract_that_is_in_use_or_has_been_written_to_stays(clerk):
    opened = clerk.take(
        "contracts", new_contract().replace("見本 一", "見本 一,架空県").replace("name", "name,address")
    ).id
    clerk.take("payments", "date,contract,yen\n2024-12-10,N1,100\n")
    with pytest.raises(ConflictError, match="N1, whose fact 3 came later"):
        clerk.office.imports.undo(opened)
    clerk.office.imports.undo()
    assert clerk.office.imports.undo(opened, check=True).contracts == 1
    clerk.desk.work_through("2024-12-10")
    with pytest.raises(ConflictError, match="printed or sent"):
        clerk.office.imports.undo(opened)


def test_a_contract_in_a_debit_request_stays(clerk):
    clerk.export("debits", debit_day=DEBIT_DAY)
    with pytest.raises(ConflictError, match="in a debit request"):
        clerk.office.imports.undo()


def test_the_new_home_of_a_move_goes_with_it(clerk):
    home = f"{{contract: H1, supply_point: '{point(9)}', start: 2024-12-21, reading_day: 10}}"
    move = f'contract,date,type,end,to\nC-1002,2024-12-10,move_house,2024-12-20,"{home}"\n'
    assert clerk.take("events", move).errors == []
    report = clerk.office.imports.undo()
    assert (report.facts, report.contracts, clerk.desk.last_supply_day("C-1002")) == (1, 1, None)
    assert (clerk.take("events", move).new, clerk.office.contract("H1").state) == (1, "applied")
    assert is_sound(clerk)


def test_a_removed_contract_takes_back_the_details_that_it_gave_a_known_customer(clerk):
    known = clerk.office.contract("C-1002").customer_id
    rows = new_contract().replace("open_due", "open_due,customer_id").replace("11-30", f"11-30,{known}")
    clerk.take("contracts", rows.replace("2024-11-10", "2024-11-28"))
    assert clerk.office.contract("C-1002").customer.name == "見本 一"
    clerk.office.imports.undo()
    assert clerk.office.contract("C-1002").customer.name == "見本 太郎"
