"""An import is worked out before it takes the write lock, and other writers go on meanwhile."""

from datetime import date

import pytest

from lifecycle.contract import engine
from lifecycle.office.entering.ahead import Ahead
from tests.exchange.clerk import bank_result, point

PAYMENTS = "contract,date,yen\nA,2024-12-10,100\nB,2024-12-10,200\nA,2024-12-10,400\n"
PAYMENT = {"type": "payment", "date": "2024-12-10", "yen": 7, "method": "transfer"}
ADOPTION = {"type": "adopt", "date": "2024-12-10", "plan": "tokyo_v", "amperes": 30, "reading_day": 10}


@pytest.fixture
def meanwhile(clerk, monkeypatch):
    """Has something done between the working out and the writing. Gives the yen that are worked after it."""
    for id in "AB":
        clerk.office.record(id, ADOPTION | {"supply_start": "2024-04-15"}, pack="eneos")
    work_out, record, worked = Ahead.work_out, engine.record, []

    def counted(contract, fact, **more):
        worked.append(getattr(fact, "yen", None))
        return record(contract, fact, **more)

    def arrange(action):
        actions = [action]

        def interrupted(*arguments):
            work_out(*arguments)
            if actions:
                actions.pop()()
                worked.clear()

        monkeypatch.setattr(Ahead, "work_out", interrupted)
        monkeypatch.setattr(engine, "record", counted)
        return worked

    return arrange


def test_nothing_is_worked_under_the_lock(clerk, meanwhile):
    worked = meanwhile(lambda: None)
    assert clerk.take("payments", PAYMENTS).new == 3
    assert (worked, clerk.balance("A"), clerk.balance("B")) == ([], -500, -200)


def test_a_payment_goes_in_meanwhile_and_only_its_contract_is_worked_again(clerk, meanwhile):
    worked = meanwhile(lambda: clerk.office.record("A", PAYMENT))
    assert clerk.take("payments", PAYMENTS).new == 3
    assert (worked, clerk.balance("A"), clerk.balance("B")) == ([100, 400], -507, -200)
    assert not clerk.office.verify().faults
    clerk.office.imports.undo()
    assert (clerk.balance("A"), clerk.balance("B")) == (-7, 0)


def test_the_same_file_imported_meanwhile_is_not_taken_twice(clerk, meanwhile):
    meanwhile(lambda: clerk.take("payments", PAYMENTS, name="other.csv"))
    rows = []
    report = clerk.take("payments", PAYMENTS, understood=rows.append)
    assert (report.new, report.repeated, len(rows), clerk.balance("A")) == (0, 3, 3, -500)


def test_a_row_that_has_become_wrong_meanwhile_keeps_the_whole_file_out(clerk, meanwhile):
    meanwhile(lambda: clerk.office.record("B", {"type": "void", "date": "2024-12-10", "fact": "2"}))
    clerk.office.record("B", PAYMENT | {"ref": "p"})
    rows = "contract,date,type,yen,payment\nA,2024-12-10,payment,100,\nB,2024-12-10,reverse_payment,,p\n"
    report = clerk.take("events", rows)
    assert (report.stored, [each.problem.line for each in report.errors]) == (False, [3])
    assert (clerk.balance("A"), clerk.balance("B")) == (0, 0)


def test_a_crash_while_writing_leaves_nothing(clerk, monkeypatch):
    before = clerk.everything()
    monkeypatch.setattr("lifecycle.store.imports.add", lambda *args, **more: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        clerk.sample("usage-monthly.csv")
    assert clerk.everything() == before


def test_a_replay_sees_the_earlier_rows_of_its_contract(clerk, meanwhile):
    clerk.desk.on("2024-12-20")
    worked = meanwhile(lambda: None)
    rows = "contract,date,type,yen\nA,2024-12-20,invoice,5000\nA,2024-12-12,payment,1000\n"
    assert clerk.take("events", rows).new == 2
    assert (worked, clerk.balance("A")) == ([], 4000)
    assert not clerk.office.verify().faults


def test_a_debit_request_withdrawn_meanwhile_is_answered_as_another_systems(clerk, meanwhile):
    day = date(2024, 12, 12)
    result = bank_result(clerk.export("debits", debit_day=day), 0, 0)
    clerk.desk.on("2024-12-16")
    meanwhile(lambda: clerk.office.withdraw_debit_request(day))
    report = clerk.take("debits", result)
    assert (report.new, [each.cause.code for each in report.notes]) == (2, ["debit_not_ours"] * 2)
    assert [(fact.yen, fact.debited) for fact in clerk.facts("C-1001", "payment")] == [(8140, ())]
    clerk.office.imports.undo()
    assert clerk.balance("C-1001") == 8140 and not clerk.office.agenda.debit_requests()


OPENINGS = "contract,pack,type,date,plan,amperes,reading_day,supply_start,supply_point,name,customer_id,end\n"


def opening(id, number, name="見本", customer=""):
    return f"{id},eneos,adopt,2024-12-10,tokyo_v,30,10,2024-04-15,{point(number)},{name},{customer},\n"


def names(clerk, *ids):
    return [clerk.office.contract(id).customer.name for id in ids]


def test_contracts_are_opened_changed_and_ended_ahead(clerk, meanwhile):
    worked = meanwhile(lambda: None)
    rows = "A,,cancel,2024-12-10,,,,,,,,2025-01-20\nB,,change_details,2024-12-10,,,,,,見本 改,,\n"
    assert clerk.take("events", OPENINGS + opening("N", 71, "見本 新") + rows).new == 3
    assert (worked, names(clerk, "B", "N")) == ([], ["見本 改", "見本 新"])
    assert clerk.office.contract("A").dates["last_supply_day"] == date(2025, 1, 20)
    assert [each.id for each in clerk.office.search("見本 新")] == ["N"]
    assert not clerk.office.verify().faults


@pytest.mark.parametrize("batch_size", [1, 500])
def test_contracts_that_share_a_point_or_a_customer_go_in_the_order_of_the_file(
    clerk, meanwhile, monkeypatch, batch_size
):
    monkeypatch.setattr("lifecycle.exchange.job.BATCH_SIZE", batch_size)
    worked = meanwhile(lambda: None)
    rows = [opening("Z", 71), opening("Y", 71), opening("X", 72, "旧名", "K"), opening("W", 73, "新名", "K")]
    report = clerk.take("events", OPENINGS + "".join(rows) + opening("V", 74), skip_bad=True)
    assert (report.new, [each.problem.line for each in report.errors], len(worked)) == (4, [3], 4)
    assert names(clerk, "X", "W") == ["新名", "新名"]


def test_a_point_that_is_taken_meanwhile_is_not_taken_again(clerk, meanwhile):
    there = ADOPTION | {"supply_start": "2024-04-15", "supply_point": point(71)}
    meanwhile(lambda: clerk.office.record("M", there, pack="eneos"))
    report = clerk.take("events", OPENINGS + opening("N", 71))
    assert (report.stored, [each.code for each in report.errors]) == (False, ["not_eligible"])


def test_an_id_that_is_taken_meanwhile_is_not_taken_again(clerk, meanwhile):
    meanwhile(lambda: clerk.office.record("N", ADOPTION | {"supply_start": "2024-04-15"}, pack="eneos"))
    report = clerk.take("events", OPENINGS + opening("N", 71))
    assert (report.stored, [each.code for each in report.errors]) == (False, ["wrong_state"])


def test_a_contract_that_joins_the_customer_meanwhile_gets_the_new_name_too(clerk, meanwhile):
    sharer = ADOPTION | {"supply_start": "2024-04-15", "customer_id": "K", "customer": "旧名"}
    meanwhile(lambda: clerk.office.record("M", sharer, pack="eneos"))
    assert clerk.take("events", OPENINGS + opening("N", 71, "新名", "K")).stored
    assert names(clerk, "M", "N") == ["新名", "新名"]


def test_a_row_finds_by_its_point_a_contract_that_the_file_opened(clerk):
    rows = f",,change_details,2024-12-10,,,,,{point(71)},見本 改,,\n"
    assert clerk.take("events", OPENINGS + opening("N", 71) + rows).new == 2
    assert names(clerk, "N") == ["見本 改"]


def test_a_check_is_forecast_ahead_but_for_a_contract_with_a_row_at_fault(clerk, meanwhile):
    """Each has one corrected bill, from 300 kWh down to 100."""
    usage = "contract,date,type,from,to,kwh,payment\n"
    usage += "".join(f"{id},2025-01-10,usage,2024-12-10,2025-01-09,{{0}},\n" for id in "AB")
    fuel = {"2024-08": {"crude": 80000, "lng": 90000, "coal": 25000}}
    clerk.desk.on("2025-01-10").office.enter_market({"fuel": fuel}, force=True)
    assert clerk.take("events", usage.format(300)).stored and clerk.office.run().worked
    worked = meanwhile(lambda: None)
    report = clerk.take("events", usage.format(100) + "A,2025-01-10,reverse_payment,,,,none\n", check=True)
    assert (report.new, len(report.errors), report.forecast.corrections, len(worked)) == (2, 1, 2, 2)
    assert [len(clerk.facts(id, "usage")) for id in "AB"] == [1, 1]


def test_a_customer_id_ties_a_contract_to_the_one_that_it_is_made_of(clerk, meanwhile):
    assert clerk.take("events", OPENINGS + opening("M", 71, "旧名", "N.1")).stored
    worked = meanwhile(lambda: None)
    rows = "M,,change_details,2024-12-10,,,,,,改名,,\n" + opening("N", 72, "新名")
    assert clerk.take("events", OPENINGS + rows).new == 2
    assert (len(worked), names(clerk, "M", "N")) == (2, ["改名", "新名"])
