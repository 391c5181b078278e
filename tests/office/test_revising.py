from datetime import date

import pytest

from lifecycle.basics.data import shipped
from lifecycle.basics.errors import ConflictError, NotFoundError
from lifecycle.contract.core.step import Refusal
from lifecycle.office.revising import batches, publishing
from lifecycle.office.revising.closing import close_business
from lifecycle.office.revising.impact import impact
from lifecycle.office.revising.publishing import publish
from tests.desk import CUSTOMER, Desk
from tests.fifth import DEARER, HOME, add_version, deployment_in

JUNE = {"from": "2025-06-01", "to": "2025-06-30"}
APPLY = {name: value for name, value in HOME.items() if name != "supply_start"}


@pytest.fixture
def home(tmp_path):
    return deployment_in(tmp_path)


@pytest.fixture
def book(desk, home, monkeypatch):
    """Two contracts on the everyday plan and one on the weekend plan, billed for June, in two batches."""
    monkeypatch.setattr(batches, "BATCH_SIZE", 2)
    desk.on("2025-06-01").reopen(folder=home)
    usage = {"A": {"kwh": 260}, "B": {"kwh": 100}, "C": {"bands": {"weekday": 200, "weekend": 100}}}
    for id, plan in zip("ABC", ("everyday", "everyday", "weekend"), strict=True):
        desk.record("adopt", id, pack="kakuu", **HOME | {"plan": plan}, customer=CUSTOMER)
    for id, used in usage.items():
        desk.on("2025-07-01").record("usage", id, **JUNE, **used)
    desk.office.run()
    return desk.office.book


def revisions(desk):
    return desk.deliver().postbox.of_kind("revision")


def test_impact_says_who_pays_more_or_less_and_writes_nothing(desk, home, book):
    add_version(home, DEARER + "[tariffs.weekend]\nbands.weekend = 18", draft=True)
    feed = desk.office.feed(limit=1000)
    report, rows = impact(book, "kakuu")
    # A: 60 kWh × 2.50 on ¥9,614. C: 100 kWh × 4 on 900 + 6,800 + 2,200 + 1,194.
    assert [(r.before, r.difference) for r in rows] == [(9614, 150), (4198, 0), (11094, -400)]
    assert (report.pay_more, report.pay_less, report.pay_the_same, report.difference) == (1, 1, 1, -250)
    assert {band for band, count in report.spread.items() if count} == {"3–5% less", "the same", "1–2% more"}
    assert (report.notices, report.last_notice_day) == (3, date(2025, 9, 14))
    assert desk.office.feed(limit=1000) == feed


def test_impact_prices_fees_and_interest_within_its_months(desk, home, book):
    desk.record("cancel", "B", end="2025-07-10")
    desk.on("2025-08-11").record("payment", "A", yen=9614)
    add_version(
        home, "[late_interest]\nannual_rate = 0.146\n[cancellation_fees.early]\nyen = 2500", draft=True
    )
    # 9,614 × 19 days ÷ 365 is 36.53 at 7.3%, and 73.06 at 14.6%.
    assert [r.by_kind for r in impact(book, "kakuu")[1]] == [
        {"late_interest": 37},
        {"cancellation_fee": 500},
        {},
    ]
    assert [r.before for r in impact(book, "kakuu", months=1)[1]] == [36, 0, 0]


def test_a_contract_that_the_draft_cannot_price_is_named_and_left_out_of_the_total(home, book):
    unset = '[settings.top]\nassumed = "x"\ntype = "number"\n'
    unset += '[tariffs.weekend]\nbands.weekend = { setting = "top" }'
    add_version(home, unset, draft=True)
    report, rows = impact(book, "kakuu")
    assert "設定 top" in list(rows)[2].unpriced
    assert (report.unpriced, report.before) == (1, 9614 + 4198)


def test_publishing_tells_those_affected_once_and_opens_their_window(desk, home, book):
    file = add_version(home, DEARER, draft=True)
    running = Desk(desk.database, "2025-07-01").reopen(folder=home)
    running.contract("A")
    assert publish(book, "kakuu").notices.sent == 2
    assert file.read_text() == f"effective = 2025-10-01\n{DEARER}"
    with running, running.book.transaction(write=False) as transaction:
        assert len(transaction.rules("kakuu").pack.versions) == 2

    desk.on("2025-07-02")
    again = publish(book, "kakuu").notices
    assert (again.sent, again.sent_before) == (0, 2)
    assert ["35.50" in letter.body for letter in revisions(desk)] == [True, True]
    assert desk.record("object_to_revision", "A").dates["last_supply_day"] == date(2025, 9, 30)
    with pytest.raises(Refusal, match="改定はありません"):
        desk.record("object_to_revision", "C")
    assert not desk.office.verify().faults


def test_a_crash_leaves_an_urgent_task_and_publishing_again_finishes(desk, home, book, monkeypatch):
    add_version(home, "[late_interest]\nannual_rate = 0.1", draft=True)
    tell = publishing._tell

    def die_in_the_second_batch(*arguments):
        tell(*arguments)
        if arguments[-1][0].id == "C":
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(publishing, "_tell", die_in_the_second_batch)
        publish(book, "kakuu")
    assert [task.urgent for task in desk.office.tasks(code="publishing")] == [True]
    assert publish(book, "kakuu").notices.sent == 1
    assert (len(revisions(desk)), desk.office.tasks(code="publishing")) == (3, [])


def test_a_day_after_the_last_is_refused_and_the_draft_stays(desk, home, book):
    file = add_version(home, DEARER, draft=True)
    desk.on("2025-09-15")
    with pytest.raises(ConflictError, match=r"by 2025-09-14.* from 2025-10-02"):
        publish(book, "kakuu")
    assert "draft = true" in file.read_text()
    desk.on("2025-09-14")
    assert publish(book, "kakuu").notices.failed == 0


def test_those_who_join_or_change_plan_later_are_told_by_publishing_again(desk, home, book):
    add_version(home, DEARER, draft=True)
    publish(book, "kakuu")
    later = add_version(home, "[due_date]\ndays = 25", effective="2026-04-01", draft=True)
    desk.on("2025-08-01").record("apply", "D", pack="kakuu", **APPLY)
    desk.record("change_plan", "C", plan="everyday")
    assert publish(book, "kakuu").notices.sent == 2

    desk.on("2025-09-25").record("apply", "E", pack="kakuu", **APPLY)
    assert list(publish(book, "kakuu").notices.failures) == ["E"]
    [task] = desk.office.tasks(code="revision_late")
    desk.office.close_task(task.id)
    publish(book, "kakuu")
    assert desk.office.tasks(code="revision_late") == []

    desk.on("2025-10-01")
    with pytest.raises(ConflictError, match="no published version still to come"):
        publish(book, "kakuu", notices_only=True)
    assert "draft = true" in later.read_text()


def test_a_draft_over_a_shipped_pack_is_published_in_the_deployment(desk, home):
    desk.reopen(folder=home)
    desk.adopt()
    with pytest.raises(NotFoundError, match="no draft"):
        publish(desk.office.book, "eneos")
    file = add_version(home, "[slip_fee]\nyen = 660", pack="eneos", draft=True)
    assert publish(desk.office.book, "eneos").notices.sent == 1
    assert "draft" not in file.read_text()


def test_closing_gives_notice_once_and_leaves_an_applicant_to_staff(desk, book):
    desk.record("apply", "D", pack="kakuu", **APPLY)
    first = close_business(book, "kakuu")
    assert (first.large, first.notices.sent, list(first.notices.failures)) == (False, 3, ["D"])
    desk.deliver()
    assert desk.last_supply_day("A") == "2025-09-02"  # 3 days in the post, and 60
    again = close_business(book, "kakuu").notices
    assert (again.sent, again.sent_before) == (0, 3)
    assert [task.contract for task in desk.office.tasks(code="closure_not_notified")] == ["D"]


def test_a_large_retailer_gives_90_days_and_an_earlier_end_is_refused_outright(desk, home):
    national = (shipped("rules") / "national.toml").read_text(encoding="utf-8")
    (home / "rules" / "national.toml").write_text(national.replace("= 10000", "= 2"), encoding="utf-8")
    book = desk.on("2025-07-01").reopen(folder=home).book
    for id, contact in (("A", "email"), ("B", "post")):
        desk.record("adopt", id, pack="kakuu", **HOME, contact=contact, customer=CUSTOMER)
    with pytest.raises(Refusal) as raised:
        close_business(book, "kakuu", end=date(2025, 10, 1))
    assert raised.value.earliest == date(2025, 10, 2)
    closed = close_business(book, "kakuu", end=date(2025, 10, 2))
    assert (closed.large, closed.notices.sent) == (True, 2)
