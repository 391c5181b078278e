"""An import is worked out before it takes the write lock, and other writers go on meanwhile."""

from datetime import date

import pytest

from lifecycle.contract import engine
from lifecycle.office.entering.ahead import Ahead
from tests.exchange.clerk import bank_result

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
