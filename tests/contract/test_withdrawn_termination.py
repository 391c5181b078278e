"""What the letter that withdraws a termination gives as its cause, which `expect` cannot see."""

import pytest

from lifecycle.contract.core.effects import Notice
from lifecycle.scenarios.format import ScenarioReader
from lifecycle.scenarios.playing import play

UNDER_NOTICE = """
pack: eneos
settings: {auto_terminate: true}
events:
  - {date: 2024-09-10, type: adopt, plan: tokyo_v, amperes: 30, reading_day: 10, supply_start: 2024-04-15}
  - {date: 2024-09-10, type: invoice, yen: 10000}
"""


@pytest.mark.parametrize(
    ("event", "cause"),
    [
        ("type: payment, yen: 10000", "paid"),
        ("type: extend_due, due: 2024-12-31", "withdrawn"),
        ("type: agree_instalments, parts: [{due: 2024-12-31, yen: 10000}]", "withdrawn"),
        ("type: hold, reason: dispute", "hold"),
    ],
)
def test_arrears_are_called_paid_only_when_they_are(tmp_path, event, cause):
    file = tmp_path / "scenario.yaml"
    file.write_text(f"{UNDER_NOTICE}  - {{date: 2024-11-05, {event}}}\n")
    effects = play(*ScenarioReader().read(file)).history.effects
    letters = [each for each in effects if isinstance(each, Notice) and each.kind == "termination_withdrawn"]
    assert [letter.details.cause for letter in letters] == [cause]
