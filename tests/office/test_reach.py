"""A corrected figure replays the contracts that used it, and rates their bills again from its month."""

import pytest

from lifecycle.contract.money import bills
from lifecycle.office.running.daily import run_batch
from lifecycle.office.running.forecasting import dry_run
from lifecycle.office.setup import sweeping
from lifecycle.store import contracts
from tests.office.staff import Staff

FUEL = {"crude": 80000, "lng": 90000, "coal": 25000}
DEARER = FUEL | {"lng": 95000}
JANUARY, FEBRUARY = {"from": "2024-12-10", "to": "2025-01-09"}, {"from": "2025-01-10", "to": "2025-02-09"}


@pytest.fixture
def staff():
    """C1 has bills for January and February, C2 is read on the 20th and has January's, and C3 has none."""
    staff = Staff()
    staff.office.set_setting("eneos", "subsidy", True)
    staff.office.enter_market({"fuel": dict.fromkeys(("2024-07", "2024-08", "2024-09"), FUEL)}, force=True)
    staff.adopt("C1", payment_method="transfer")
    staff.run("2024-12-20")
    staff.adopt("C2", payment_method="transfer", reading_day=20)
    staff.run("2025-02-10")
    staff.adopt("C3", payment_method="transfer")
    for id, first, last in (
        ("C1", "2024-12-10", "2025-01-09"),
        ("C1", "2025-01-10", "2025-02-09"),
        ("C2", "2024-12-20", "2025-01-19"),
    ):
        staff.record("usage", id, kwh=300, **{"from": first, "to": last})
    staff.run()
    return staff


@pytest.mark.parametrize(
    ("market", "reached"),
    [
        ({"fuel": {"2024-07": DEARER}}, []),
        ({"fuel": {"2024-08": DEARER}}, ["C1", "C2"]),
        ({"fuel": {"2024-09": DEARER}}, ["C1"]),
        ({"subsidy": {"2025-02": "1.1"}}, ["C1"]),
        ({"subsidy_by_use": {"2024-12": "1.1"}}, ["C1", "C2"]),
        ({"surcharge": {2024: "3.6"}}, ["C1", "C2"]),
        ({"surcharge": {2022: "3.6"}}, []),
        ({"true_ups": {"eo": {"2025-01": {"per_kw": 1, "per_month": 1}}}}, []),
        ({"reading_dates": {"tokyo": {20: ["2025-02-21"]}}}, ["C2"]),
        ({"reading_dates": {"kansai": {10: ["2025-01-11"]}}}, []),
    ],
)
def test_only_those_that_used_a_figure_are_replayed(staff, market, reached):
    assert staff.office.enter_market(market, force=True) == 1
    assert stale_ids(staff) == reached
    staff.run()
    assert not staff.office.verify().faults  # which replays them all


@pytest.fixture
def rated(monkeypatch):
    """The bill month of each rating from now on."""
    months, rate = [], bills.rate

    def noting(request, rules):
        months.append(f"{request.period.month:%Y-%m}")
        return rate(request, rules)

    monkeypatch.setattr(bills, "rate", noting)
    return months


def subsidise(staff, month, per_kwh):
    staff.office.enter_market({"subsidy": {month: per_kwh}}, force=True)


def test_the_bills_before_a_figures_month_are_not_rated_again(staff, rated):
    before = staff.balance()
    subsidise(staff, "2025-02", "1.1")
    staff.run()
    assert rated == ["2025-02"]
    assert staff.balance() - before == 420  # 300 kWh × (2.5 − 1.1)


@pytest.mark.parametrize("months", [("2025-01", "2025-02"), ("2025-02", "2025-01")])
def test_of_two_corrections_before_a_run_the_earlier_month_counts(staff, months):
    before = staff.balance()
    for month in months:
        subsidise(staff, month, "1.1")
    staff.run()
    assert staff.balance() - before == 420 - 330  # January had no subsidy: 300 kWh × 1.1


def test_a_month_that_was_corrected_once_is_not_rated_for_ever(staff, rated):
    for month, per_kwh in (("2025-01", "1.1"), ("2025-02", "1.1"), ("2025-02", "1.2")):
        rated.clear()
        subsidise(staff, month, per_kwh)
        staff.run()
    assert rated == ["2025-02"]


def test_a_correction_that_is_held_stays_so_when_a_later_month_is_corrected(staff):
    staff.record("usage", kwh=9000, **JANUARY)
    before = staff.balance()
    subsidise(staff, "2025-02", "1.1")
    staff.run()
    assert [str(each.period) for each in staff.office.bills.held()] == ["2024-12-10"]
    assert staff.balance() - before == 420


@pytest.fixture
def carrying():
    """January and February have ended, under terms that carry a negative bill's credit to the next."""
    staff = Staff()
    staff.office.set_setting("ecolog", "subsidy", True)
    home = {"area": "tohoku", "plan": "standard", "amperes": 30, "reading_day": 10}
    staff.record("adopt", pack="ecolog", supply_start="2024-04-15", **home)
    staff.run("2025-02-10")
    return staff


def test_credit_carried_out_of_a_bill_that_stayed_at_nothing_reaches_a_later_correction(carrying):
    """January's 0 yen is not posted again, so its entry still has the credit as it first was."""
    carrying.record("usage", kwh=100, **JANUARY)
    carrying.record("usage", kwh=400, **FEBRUARY)
    subsidise(carrying, "2025-01", "60")
    carrying.run()
    before = carrying.balance()
    for month, per_kwh in (("2025-01", "61"), ("2025-02", "3.5")):
        subsidise(carrying, month, per_kwh)
        carrying.run()
    assert carrying.balance() - before == -100 - 400  # one yen more for each kWh of both months


def test_a_bill_that_was_made_after_a_later_months_is_rated_again_with_it(carrying):
    subsidise(carrying, "2025-02", "60")
    for kwh, period in ((100, FEBRUARY), (400, JANUARY)):
        carrying.record("usage", kwh=kwh, **period)
        carrying.run()
    before = carrying.balance()
    subsidise(carrying, "2025-02", "61")
    carrying.run()
    assert carrying.balance() - before == -100


def test_a_negative_bill_that_was_withdrawn_and_made_again_is_invoiced_only_once_more(staff):
    subsidise(staff, "2025-02", "60")
    staff.run()
    staff.office.figures.withdraw("fuel/2024-09")
    staff.run()
    staff.office.enter_market({"fuel": {"2024-09": FUEL}}, force=True)
    staff.run()
    invoices = len(staff.effects("invoice"))
    assert not staff.office.verify().faults
    staff.record("payment", yen=1, date="2025-02-09")  # which is late, and so has it replayed
    staff.run()
    assert len(staff.effects("invoice")) == invoices
    assert not staff.office.verify().faults


def test_a_batch_of_the_run_has_few_replays(staff, monkeypatch):
    monkeypatch.setattr("lifecycle.office.running.daily.MOST_REPLAYS", 1)
    staff.office.enter_market({"fuel": {"2024-08": DEARER}}, force=True)
    assert [run_batch(staff.office.book).worked for _ in range(3)] == [1, 1, 0]


def stale_ids(staff):
    with staff.office.book.transaction(write=False) as transaction:
        return [each.id for each in contracts.page(transaction.connection) if each.stale]


def test_contracts_are_marked_a_batch_at_a_time(staff, monkeypatch):
    monkeypatch.setattr(sweeping, "BATCH_SIZE", 1)
    staff.office.enter_market({"fuel": {"2024-08": DEARER}}, force=True)
    assert stale_ids(staff) == ["C1", "C2"]


def test_the_run_finishes_the_marking_that_a_crash_cut_short(staff, monkeypatch):
    with monkeypatch.context() as crash:
        crash.setattr(sweeping, "finish", lambda book: None)
        staff.office.enter_market({"fuel": {"2024-08": DEARER}}, force=True)
    report = staff.office.verify()
    assert (stale_ids(staff), report.faults, report.awaiting_run) == ([], (), 3)
    assert dry_run(staff.office.book).corrections == 2
    assert staff.office.run().worked == 2
    report = staff.office.verify()
    assert (report.faults, report.awaiting_run) == ((), 0)
