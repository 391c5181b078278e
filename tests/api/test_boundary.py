"""What import-linter cannot see of the public API's boundary."""

import re
from pathlib import Path

import pytest

import lifecycle
from lifecycle import BackOffice, InputError
from lifecycle.api import agenda, customers, months, packs, records, suspense

PACKAGE = Path(lifecycle.__file__).parent


def test_the_command_line_and_the_web_never_reach_into_the_book():
    files = [*PACKAGE.glob("cli/*.py"), *PACKAGE.glob("web/**/*.py")]
    inside = re.compile(r"\._?book\b|\.snapshot\b|\.journal\b(?!\()")
    assert files and [file.name for file in files if inside.search(file.read_text(encoding="utf-8"))] == []


@pytest.mark.parametrize(
    "group",
    [agenda.Agenda, customers.Customers, months.Months, packs.Packs, records.Records, suspense.Suspense],
)
def test_every_method_of_a_group_is_listed(group):
    page = (PACKAGE.parent / "docs/embedding.md").read_text(encoding="utf-8")
    methods = [f"{group.__name__.lower()}.{name}(" for name in vars(group) if not name.startswith("_")]
    assert methods and [name for name in methods if name not in page] == []


def test_reads_made_together_miss_what_is_recorded_meanwhile(desk):
    desk.adopt()
    with desk.office.reading() as office:
        assert office.contract("C1").balance == 0
        desk.record("payment", yen=500)
        assert office.contract("C1").balance == 0
    assert desk.office.contract("C1").balance == -500


def test_an_import_is_refused_inside_a_hosts_transaction():
    with BackOffice("sqlite://") as office, office.reading() as inside, pytest.raises(InputError) as raised:
        inside.import_file("payments", "payments.csv")
    assert raised.value.code == "import_within"
