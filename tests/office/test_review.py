"""Bills that are hard to believe, and their release."""

from datetime import date

import pytest

from lifecycle import ConflictError, NotFoundError, Refusal
from lifecycle.basics.days import DAY, month_start
from tests.desk import FUEL

PRICES = {"fuel": {f"2024-{month:02}": FUEL["fuel"]["2024-07"] for month in range(1, 13)}}
NOVEMBER = {"from": "2024-11-10", "to": "2024-12-09"}  # 30 days, and so 720 hours


def office_with(desk, *, review=True):
    desk.reopen(safeguards={"review_bills": review}).enter_market(PRICES)
    return desk


def read(desk, month, kwh, contract="C1"):
    """The reading on the 10th of that month of 2024, and the day's run."""
    day = date(2024, month, 10)
    span = {"from": month_start(day, -1).replace(day=10), "to": day - DAY}
    desk.on(str(day)).record("usage", contract, kwh=kwh, **span)
    return desk.work_through(str(day))


def with_history(desk, *readings, contracts=("C1",), review=True):
    """One bill for each reading, the last of them in November."""
    first = 12 - len(readings)
    office_with(desk, review=review).on(f"2024-{first - 1:02}-10")
    for contract in contracts:
        desk.adopt(contract)
    for month, kwh in enumerate(readings, start=first):
        for contract in contracts:
            read(desk, month, kwh, contract)
    return desk


def held(desk):
    return [(each.contract, each.code, each.is_correction) for each in desk.office.bills.held()]


def billed_kwh(desk, contract="C1"):
    entries = [each for each in desk.office.contract(contract).effects if getattr(each, "bill", None)]
    return [each.bill.kwh for each in entries if not each.reversal]


def test_more_than_the_breaker_can_pass_is_not_billed_even_without_review(desk):
    read(with_history(desk, review=False), 12, 99999)
    assert (held(desk), desk.postbox.letters) == ([("C1", "impossible_usage", False)], [])
    (task,) = desk.office.tasks(code="impossible_usage")
    assert "99,999kWh" in task.text and "2,160kWh" in task.text
    with pytest.raises(ConflictError, match="by itself"):
        desk.office.close_task(task.id)

    desk.record("usage", kwh=260, **NOVEMBER)
    assert held(desk) == []
    assert billed_kwh(desk.work_through("2024-12-10")) == [260]


@pytest.mark.parametrize(
    ("size", "most"),
    [
        ({"amperes": 30}, 4320),
        ({"amperes": None, "kva": 8}, 11520),
        ({"amperes": None, "kw": 5, "plan": "tokyo_power"}, 7200),
        ({"amperes": None, "plan": "chugoku_a"}, 8640),  # the plan is for under 6 kVA
    ],
)
def test_the_limit_is_twice_the_size_drawn_all_day(tmp_desk, size, most):
    desk = office_with(tmp_desk).on("2024-11-10")
    for contract in ("C1", "C2"):
        desk.adopt(contract, **size)
    for contract, kwh in (("C1", most), ("C2", most + 1)):
        read(desk, 12, kwh, contract)
    assert (billed_kwh(desk), held(desk)) == ([most], [("C2", "impossible_usage", False)])


@pytest.mark.parametrize(("kwh", "is_held"), [("3", False), ("3.1", True)])
def test_so_is_a_single_half_hours(tmp_desk, kwh, is_held):
    desk = with_history(tmp_desk).on("2024-12-10")
    desk.record("usage", half_hours=[["0.2"] * 48] * 29 + [[kwh] + ["0.2"] * 47], **NOVEMBER)
    assert bool(held(desk.work_through("2024-12-10"))) == is_held


def test_a_release_is_journalled_and_covers_that_reading_alone(desk):
    read(with_history(desk), 12, 5000)
    assert desk.office.bills.release() == []
    assert [each.period for each in desk.office.bills.release(["C1"], by="aoki")] == [date(2024, 11, 10)]
    release = desk.office.records.events("C1")[-1]
    assert (release.event.type, release.by, held(desk)) == ("release_bill", "aoki", [])

    desk.record("usage", kwh=5001, **NOVEMBER)
    assert billed_kwh(desk.work_through("2024-12-10")) == []
    desk.record("release_bill")
    assert billed_kwh(desk.work_through("2024-12-10")) == [5001]
    assert desk.office.verify().faults == ()


def test_there_must_be_something_to_release(tmp_desk):
    desk = read(with_history(tmp_desk, contracts=("C1", "C2")), 12, 5000)
    for attempt in (
        lambda: desk.record("release_bill", period="2024-10-10"),
        lambda: desk.office.bills.release(["C1", "C2"]),
    ):
        with pytest.raises(Refusal, match="承認を待っている請求はありません"):
            attempt()
    with pytest.raises(NotFoundError):
        desk.office.bills.release(["C9"])
    assert len(held(desk)) == 1


@pytest.mark.parametrize(
    ("history", "kwh", "is_held"),
    [
        ((260,), 2600, True),
        ((300, 280, 320), 30, True),
        ((300, 280), 30, False),
        ((180, 200, 220), 560, False),  # the first cold month
        ((900, 300, 200), 1000, False),  # the summer was as high
        ((20, 20), 200, False),  # several times as much, but few yen
        ((), 2600, False),
    ],
)
def test_a_bill_is_judged_by_the_customers_own(tmp_desk, history, kwh, is_held):
    desk = read(with_history(tmp_desk, *history), 12, kwh)
    assert billed_kwh(desk) == [*history, *([] if is_held else [kwh])]
    assert held(desk) == [("C1", "unusual_bill", False)] * is_held


def test_without_review_an_unusual_bill_goes_out(tmp_desk):
    assert billed_kwh(read(with_history(tmp_desk, 260, review=False), 12, 2600)) == [260, 2600]


def test_short_first_and_last_periods_say_nothing(tmp_desk):
    desk = office_with(tmp_desk).on("2024-08-07")
    desk.adopt(supply_start="2024-08-07")
    desk.on("2024-08-10").record("usage", kwh=10, **{"from": "2024-08-07", "to": "2024-08-09"})
    for month in (9, 10, 11):
        read(desk, month, 600)
    desk.record("cancel", end="2024-11-12")
    desk.on("2024-11-13").record("usage", kwh=10, **{"from": "2024-11-10", "to": "2024-11-12"})
    assert billed_kwh(desk.work_through("2024-11-13")) == [10, 600, 600, 600, 10]


def test_unusual_bills_are_released_together_and_no_replay_holds_them_again(desk):
    with_history(desk, 260, contracts=("C1", "C2", "C3"))
    for contract, kwh in (("C1", 2600), ("C2", 2000), ("C3", 26000)):
        read(desk, 12, kwh, contract)
    assert [each.contract for each in desk.office.bills.release()] == ["C1", "C2"]
    desk.work_through("2024-12-11").record("payment", yen=100, date="2024-11-20")
    desk.office.enter_market({"fuel": {"2024-07": {"crude": 82043, "lng": 93635, "coal": 24728}}})
    desk.work_through("2024-12-11")
    assert (billed_kwh(desk), held(desk)) == ([260, 2600, 2600], [("C3", "impossible_usage", False)])
    assert desk.office.verify().faults == ()


def test_turning_review_on_or_off_changes_nothing_that_was_done(desk):
    desk = office_with(read(with_history(desk, 260, review=False), 12, 2600))
    desk.record("payment", yen=100, date="2024-11-20")
    assert (billed_kwh(desk), held(desk)) == ([260, 2600], [])
    desk.record("usage", kwh=3000, **{"from": "2024-10-10", "to": "2024-11-09"})
    office_with(desk, review=False).record("payment", yen=100, date="2024-11-21")
    assert (held(desk), desk.office.verify().faults) == ([("C1", "unusual_bill", True)], ())


@pytest.mark.parametrize(
    ("kwh", "review", "code"), [(99999, False, "impossible_usage"), (2700, True, "unusual_bill")]
)
def test_a_doubtful_correction_leaves_the_bill_as_last_corrected(desk, kwh, review, code):
    read(with_history(desk, review=review), 12, 260).record("usage", kwh=270, **NOVEMBER)
    owed, sent = desk.deliver().office.contract("C1").balance, len(desk.postbox.letters)
    desk.on("2024-12-12").record("usage", kwh=kwh, **NOVEMBER)
    desk.work_through("2024-12-13").record("change_details", contact="email", date="2024-12-11")
    assert (desk.office.contract("C1").balance, held(desk)) == (owed, [("C1", code, True)])
    assert "correction" not in [each.kind for each in desk.deliver().postbox.letters[sent:]]
    assert desk.office.verify().faults == ()

    desk.record("release_bill", period="2024-11-10")
    assert (billed_kwh(desk), held(desk), desk.office.verify().faults) == ([260, 270, kwh], [], ())


def test_a_held_correction_ends_when_it_is_voided_or_put_right(tmp_desk):
    desk = read(with_history(tmp_desk), 12, 260)
    desk.record("void", fact=desk.record("usage", kwh=99999, **NOVEMBER).number)
    assert (billed_kwh(desk), held(desk)) == ([260], [])
    for kwh in (99999, 280, 99999):
        desk.record("usage", kwh=kwh, **NOVEMBER)
    assert (billed_kwh(desk), len(held(desk)), desk.office.verify().faults) == ([260, 280], 1, ())
    desk.record("usage", kwh=2, **NOVEMBER)
    assert (billed_kwh(desk), held(desk), desk.office.verify().faults) == ([260, 280, 2], [], ())


def test_a_held_peak_does_not_raise_the_demand_of_later_bills(tmp_desk):
    desk = office_with(tmp_desk).on("2024-10-01")
    desk.record("adopt", pack="eo", plan="all_electric", reading_day=5, supply_start="2024-09-05")
    bands = {"day": 45, "living": 210, "night": 330}
    october, november = {"from": "2024-10-01", "to": "2024-10-31"}, {"from": "2024-11-01", "to": "2024-11-30"}
    for span in (october, november):
        desk.on("2025-01-05").record("usage", bands=bands, max_kw=12, **span)
    owed = desk.work_through("2025-01-05").office.contract("C1").balance
    desk.record("usage", bands=bands, max_kw=1200, **october)
    assert (len(billed_kwh(desk)), desk.office.contract("C1").balance) == (2, owed)
    assert (held(desk), desk.office.verify().faults) == ([("C1", "impossible_usage", True)], ())


def test_a_price_that_is_put_right_ends_the_hold_without_a_release(tmp_desk):
    desk = with_history(tmp_desk, 260)
    desk.office.enter_market({"fuel": {"2024-07": {"crude": 82043, "lng": 9363500, "coal": 23209}}})
    assert held(read(desk, 12, 260)) == [("C1", "unusual_bill", False)]
    desk.office.enter_market(FUEL)
    assert desk.office.bills.release() == []
    assert (billed_kwh(desk.work_through("2024-12-10")), held(desk)) == ([260, 260], [])
