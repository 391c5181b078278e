"""A clock that leaps ahead is refused, and a book that was worked under one has a way back."""

from datetime import UTC, date, datetime, timedelta

import pytest

from lifecycle import BackOffice, ConflictError, Deployment
from tests.desk import CUSTOMER, FUEL, Desk
from tests.safeguards.support import deploy, open_with

TODAY, WRONG_DAY = "2024-09-20", "2025-09-20"


def rewind(desk, apply=True):
    return desk.on(TODAY).office.upkeep.rewind(date.fromisoformat(TODAY), apply=apply)


def busy_book(desk):
    """C1 is in arrears, C2 has a term to renew, and C3 is leaving."""
    desk.in_arrears()
    desk.office.enter_market(FUEL)
    desk.adopt("C2", reading_day=25, options=["two_year"])
    desk.adopt("C3")
    desk.record("invoice", "C3", yen=3000)
    desk.record("cancel", "C3", end="2024-09-30")
    return desk.work_through("2024-09-10").on(TODAY).work_through(TODAY)


def exported(office, kind):
    return b"".join(office.export(kind)).decode()


def test_a_leap_is_refused_until_someone_states_the_date(desk, tmp_path):
    office = open_with(desk, deploy(tmp_path / "home"))
    desk.in_arrears().on("2024-09-25").office.run()
    desk.on(WRONG_DAY)
    for work in (office.run, office.run_batch, desk.deliver, lambda: desk.record("payment", yen=1)):
        with pytest.raises(ConflictError, match="last written on 2024-09-25"):
            work()
    assert "clock_ahead" in open_with(desk, None).health().problems
    with pytest.raises(ConflictError, match="Set it right"):
        desk.office.upkeep.confirm_clock(date(2024, 9, 26))
    desk.office.upkeep.confirm_clock(date.fromisoformat(WRONG_DAY))
    assert desk.office.run().worked == 1


@pytest.mark.parametrize(("idle_days", "status"), [(19, 0), (22, 1)])
def test_the_command_refuses_a_system_clock_weeks_ahead(lifecycle, tmp_path, idle_days, status):
    home, then = deploy(tmp_path / "here"), datetime.now(UTC) - timedelta(days=idle_days)
    desk = Desk(f"sqlite:///{home}/lifecycle.db", str(then.date()))
    open_with(desk, home)
    desk.adopt()
    desk.office.close()
    assert [lifecycle(command)[0] for command in ("clock", "run")] == [status, status]
    with BackOffice(desk.database, deployment=Deployment.load(home)) as office:
        assert lifecycle(f"clock --confirm {office.today()}")[0] == lifecycle("run")[0] == 0


def test_contracts_worked_past_today_are_reported_and_their_letters_wait(desk):
    busy_book(desk).on(WRONG_DAY).office.run()
    health, sent = desk.on(TODAY).office.health(), len(desk.postbox.letters)
    assert "worked_past_today" in health.problems and health.ahead == 3
    assert sum("worked past today" in fault for fault in desk.office.verify().faults) == 3
    assert len(desk.deliver().postbox.letters) == sent


def test_a_rewound_book_goes_on_as_one_whose_clock_was_never_wrong(desk):
    undisturbed = busy_book(Desk("sqlite://"))
    cursor = busy_book(desk).on(WRONG_DAY).office.run() and desk.office.feed(limit=500)[-1].cursor
    assert len(rewind(desk, apply=False).contracts) == desk.office.health().ahead == 3
    report = rewind(desk)
    assert (len(report.contracts), report.failures) == (3, [])
    assert (desk.office.verify().faults, desk.office.health().problems) == ((), ())
    assert {item.contract for item in desk.office.feed(after=cursor)} == {"C1", "C2", "C3"}
    assert rewind(desk).contracts == []
    for each in (desk, undisturbed):
        each.work_through("2024-11-20").record("payment", yen=12000)
    for kind in ("charges", "receivables", "journal"):
        assert exported(desk.office, kind) == exported(undisturbed.office, kind)
    assert [(e.contract_id, e.date, e.body) for e in desk.postbox.letters] == [
        (e.contract_id, e.date, e.body) for e in undisturbed.postbox.letters
    ]
    assert sorted(t.text for t in desk.office.tasks()) == sorted(t.text for t in undisturbed.office.tasks())
    assert desk.office.verify().faults == ()


def test_supply_that_was_cut_on_a_day_to_come_is_back_and_staff_hear_of_the_letters(desk):
    desk.in_arrears().on(WRONG_DAY).work_through(WRONG_DAY).on("2025-09-30").work_through("2025-09-30")
    desk.on("2025-10-30").office.run()
    assert desk.office.contract("C1").state == "terminated"
    ids = {letter.id for letter in desk.postbox.letters}
    rewind(desk)
    assert (desk.office.contract("C1").state, desk.last_supply_day()) == ("active", None)
    (task,) = desk.office.tasks()
    assert (task.code, task.urgent) == ("rewound", True) and "発送済み" in task.text
    (warning,) = [each for each in desk.office.records.notices("C1") if each.kind == "termination_warning"]
    assert "2025年" in desk.office.records.notice("C1", warning.seq)[1].body
    desk.postbox.letters.clear()
    assert desk.work_through("2024-11-01").last_supply_day() == "2024-11-15"
    assert ids.isdisjoint(letter.id for letter in desk.postbox.letters)
    assert desk.office.verify().faults == ()


def test_what_people_entered_under_the_wrong_clock_is_kept_as_of_today(desk):
    desk.in_arrears().on(WRONG_DAY).office.run()
    desk.record("payment", key="bank-1", yen=12000)
    desk.record("change_details", customer={"address": "架空県見本市9"})
    desk.adopt("C2")
    assert desk.charges("late_interest")
    assert rewind(desk).failures == []
    contract = desk.office.contract("C1")
    assert (contract.balance, contract.customer.address) == (0, "架空県見本市9")
    assert desk.charges("payment") == [(TODAY, -12000)] and desk.charges("late_interest") == []
    assert desk.office.record(
        "C1", {"type": "payment", "date": WRONG_DAY, "yen": 12000}, key="bank-1"
    ).repeated
    assert desk.office.contract("C2").customer.name == CUSTOMER["name"]
    assert desk.record("invoice", "C2", yen=500).balance == 500
    assert desk.office.verify().faults == ()


def test_a_bill_of_a_day_to_come_leaves_the_ledger_and_its_number_is_not_used_again(desk):
    desk.office.enter_market({"fuel": {"2024-05": FUEL["fuel"]["2024-07"]}})
    desk.on(TODAY).adopt(supply_start="2024-09-10")
    usage = {"key": "reading-1", "kwh": 260, "from": "2024-09-10", "to": "2024-10-09"}
    desk.on(WRONG_DAY).record("usage", **usage)
    desk.office.run()
    desk.deliver()
    ((_, yen),) = desk.charges("electricity")
    assert [each.yen for each in rewind(desk).contracts] == [-yen]
    assert desk.charges("electricity") == [] and "2025" not in exported(desk.office, "journal")
    desk.on("2024-10-10").record("usage", **usage)
    desk.work_through("2024-10-10")
    invoices = [each for each in desk.office.contract("C1").effects if type(each).__name__ == "Invoice"]
    assert [(each.number, each.yen) for each in invoices] == [("2", yen)]
    assert desk.office.verify().faults == ()


def test_a_receipt_assigned_under_the_wrong_clock_leaves_suspense_once(desk, tmp_path):
    (tmp_path / "paid.csv").write_text("入金日,契約番号,金額\n2024/9/20,X,12000\n")
    right = Desk("sqlite://")
    for each, day in ((desk, WRONG_DAY), (right, TODAY)):
        each.in_arrears().on(TODAY).office.import_file("payments", tmp_path / "paid.csv")
        each.on(day).office.suspense.assign(each.office.suspense.waiting()[0].id, "C1")
    rewind(desk)
    assert (desk.office.contract("C1").balance, desk.office.verify().faults) == (0, ())
    assert exported(desk.office, "journal") == exported(right.office, "journal")


def test_a_letter_that_went_under_the_wrong_date_goes_again(desk):
    desk.adopt()
    desk.record("invoice", yen=8000)
    desk.on(WRONG_DAY).deliver()
    rewind(desk)
    dates = [str(letter.date) for letter in desk.deliver().postbox.of_kind("invoice")]
    assert dates == [WRONG_DAY, TODAY] and desk.office.verify().faults == ()


def test_a_clock_that_is_behind_cannot_rewind_a_real_history(tmp_desk):
    tmp_desk.in_arrears().work_through("2024-10-20")
    with pytest.raises(ConflictError, match="Set it right"):
        tmp_desk.on(TODAY).office.upkeep.rewind(date(2024, 10, 20), apply=True)
    with pytest.raises(ConflictError, match="real history"):
        rewind(tmp_desk)


def test_the_command_lists_and_then_rewinds(lifecycle, tmp_path):
    url = f"sqlite:///{tmp_path}/here/lifecycle.db"
    with BackOffice(url) as office:
        today = office.today()
    desk = Desk(url, str(today))
    desk.adopt()
    desk.record("invoice", yen=8000)
    desk.on(str(today + timedelta(days=60))).office.run()
    desk.office.close()
    assert [lifecycle(command)[0] for command in ("clock", "health", "verify")] == [1, 1, 1]
    assert "1 contracts to rewind" in lifecycle(f"clock --rewind {today}")[1]
    assert "1 contracts rewound" in lifecycle(f"clock --rewind {today} --apply")[1]
    assert [lifecycle(command)[0] for command in ("clock", "health", "verify")] == [0, 0, 0]


def test_an_import_of_contracts_undone_under_the_wrong_clock_does_not_stop_the_rewind(desk, tmp_path):
    desk.on(TODAY).adopt()
    rows = f"contract,pack,date,plan,amperes,reading_day\nC9,eneos,{TODAY},tokyo_v,30,10\n"
    (file := tmp_path / "contracts.csv").write_text(rows)
    assert desk.office.import_file("contracts", file).stored
    desk.on(WRONG_DAY).office.imports.undo()
    assert rewind(desk).failures == [] and "worked_past_today" not in desk.office.health().problems
