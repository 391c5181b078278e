"""Rules that show only in effects which a scenario's result leaves out, or under a revised pack."""

from lifecycle.contract.core.effects import GridRequest
from tests.desk import ENEOS


def test_an_add_on_follows_a_revision_of_its_price(tmp_desk, tmp_path):
    (version := tmp_path / "rules/ecolog/2024-11-01").mkdir(parents=True)
    offer = '{ clause = "料金表 4(2)", free_months = 3, yen = 4500 }'
    revision = f"effective = 2024-11-01\noptions.maintenance.add_on.offers = [{offer}]\n"
    (version / "terms.toml").write_text(revision, encoding="utf-8")
    tmp_desk.reopen(folder=tmp_path)
    fields = {"plan": "standard", "amperes": 30, "reading_day": 10, "options": ["maintenance"]}
    tmp_desk.on("2024-10-01").record("adopt", pack="ecolog", supply_start="2024-04-10", **fields)
    tmp_desk.on("2024-11-01").office.run()
    assert tmp_desk.charges("add_on") == [("2024-10-01", 4378), ("2024-11-01", 4500)]


def test_a_change_to_a_plan_of_one_size_tells_the_grid_operator_that_size(tmp_desk):
    tmp_desk.adopt()
    effects = tmp_desk.record("change_plan", plan="tokyo_a").effects
    assert [(each.action, each.text) for each in effects if isinstance(each, GridRequest)] == [
        ("capacity", "5A")
    ]


def test_a_payment_that_bounces_after_its_refund_raises_a_task(tmp_desk):
    tmp_desk.record("apply", pack="eneos", route="move_in", channel="door", **ENEOS)
    tmp_desk.record("accept")
    tmp_desk.record("payment", yen=500)
    tmp_desk.record("cool_off")
    tmp_desk.record("reverse_payment")
    (task,) = tmp_desk.office.tasks(code="refund_reversed")
    assert "¥500" in task.text


def test_a_revision_notice_that_the_post_cannot_bring_in_time_is_flagged(tmp_desk):
    tmp_desk.adopt(contact="post")
    flags = [tmp_desk.record("revise", effective=day).effects[0] for day in ("2024-09-04", "2024-09-05")]
    assert [getattr(each, "code", None) for each in flags] == ["short_notice", None]
