"""The two machines decide what happens: they are no decoration."""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest

import lifecycle
from lifecycle import Refusal
from lifecycle.contract.core import collection_machine, supply_machine
from tests.office.staff import PLAN, TARO, Staff

ROOT = Path(__file__).parents[2]


@pytest.fixture
def staff():
    return Staff()


def test_a_contract_says_which_events_it_takes_and_refuses_the_others(staff):
    asked = {"accept", "reject", "change_plan", "withdraw_termination", "apply"}
    staff.record("apply", pack="eneos", route="move_in", customer=TARO, **PLAN)
    assert asked & set(staff.office.events_taken("C1")) >= {"accept", "reject"}
    staff.record("accept")
    staff.run()
    assert asked & set(staff.office.events_taken("C1")) == {"change_plan"}
    with pytest.raises(Refusal):
        staff.record("accept")


def test_without_its_transition_in_the_supply_machine_an_event_is_refused(staff, monkeypatch):
    staff.adopt()
    monkeypatch.delitem(supply_machine.MACHINE.events["cancel"].transitions, "active")
    with pytest.raises(Refusal):
        staff.record("cancel", end="2024-12-31")


def test_an_invoice_goes_through_the_collection_machine(staff):
    staff.adopt()
    staff.record("invoice", yen=8000)
    seen = []
    for day in ("2024-12-10", "2025-01-10", "2025-01-16", "2025-01-30"):
        staff.run(day)
        seen.append(staff.office.invoices("C1")[0].status)
    staff.record("payment", yen=8000)
    seen.append(staff.office.invoices("C1")[0].status)
    assert seen == ["issued", "overdue", "reminded", "under_warning", "paid"]


def test_without_its_transition_in_the_collection_machine_nobody_is_reminded(staff, monkeypatch):
    staff.adopt()
    staff.record("invoice", yen=8000)
    staff.run()
    monkeypatch.delitem(collection_machine.MACHINE.events["remind"].transitions, "overdue")
    staff.run("2025-01-16")
    assert staff.sent("payment_reminder") == []


def test_the_event_that_the_architecture_walks_through_works_as_one_new_file(tmp_path):
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8").partition("## Adding an event")[2]
    file, code = re.search(r"Write `(.+?)`.*?```python\n(.+?)```", page, re.DOTALL).groups()
    shutil.copytree(Path(lifecycle.__file__).parent, tmp_path / "lifecycle")
    for folder in ("rules", "templates"):
        if (ROOT / folder).is_dir():
            shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / file).write_text(dedent(code), encoding="utf-8")
    program = f"""
from lifecycle import BackOffice
with BackOffice("sqlite:///book.db") as office:
    opening = {PLAN | {"type": "adopt", "supply_start": "2024-04-15"}}
    office.record("C1", opening | {{"date": office.today()}}, pack="eneos")
    office.record("C1", {{"type": "test_meter", "date": office.today(), "yen": 3300}})
    print(office.contract("C1").balance)
"""
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert (done.stderr, done.stdout) == ("", "3300\n")
