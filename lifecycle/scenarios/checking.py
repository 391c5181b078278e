"""Testing a scenario against its `expect`."""

from lifecycle.contract.tasks import HELD_BILL
from lifecycle.office.setup.deployment import Deployment
from lifecycle.scenarios.format import Scenario
from lifecycle.scenarios.playing import play
from lifecycle.scenarios.result import Mismatch, mismatches, open_tasks, result_of, side_by_side


def check(scenario: Scenario, *, through: Deployment | None = None) -> str | None:
    """Expected beside actual and why any bill is held, or None if the scenario passes.

    `through` a deployment, it must also come out the same in a database, with that deployment's wording.
    """
    played = play(scenario)
    result = result_of(played)
    found = mismatches(scenario.expect, result)
    if through is not None:
        from lifecycle.scenarios.database import play_in_database  # SQLAlchemy is slow to import

        stored = result_of(play_in_database(scenario, deployment=through))
        found += [
            Mismatch(f"{key} in a database", result[key], stored[key])
            for key in result
            if result[key] != stored[key]
        ]
    held = (
        f"the bill from {task.key.removeprefix(HELD_BILL)} is held: {task.text}"
        for task in open_tasks(played)
        if task.key.startswith(HELD_BILL)
    )
    return "\n".join([side_by_side(found), *held]) if found else None
