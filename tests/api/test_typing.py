"""The public names are typed, as a host's own `mypy --strict` sees them, with no plugin."""

import ast
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import get_args

from mypy import api as mypy

import lifecycle
from lifecycle import effects, events, results
from lifecycle.contract.events import FACT_TYPES

ROOT = Path(lifecycle.__file__).parent.parent
HOST = """\
from datetime import date
from decimal import Decimal

from lifecycle import BackOffice, __version__, effects, events

office, day = BackOffice("sqlite://"), date(2024, 9, 1)
office.record("C1", events.Usage(date=day, start=day, end=day, kwh=Decimal(3)), by=__version__)
office.record("C1", {"type": "payment", "date": "2024-09-01", "yen": 1})
office.record("C1", events.Payment(date=day, yen=1, metod="card"))  # wrong
office.record("C1", events.Payment(date=day, yen="1"))  # wrong
office.record("C1", events.Cancel(date=day))  # wrong
for effect in office.contract("C1").effects:
    if isinstance(effect, effects.Invoice):
        print(effect.due)
        print(effect.dew)  # wrong
print(office.contract("C1").dates["term_ends"])  # wrong
print(office.invoices("C1")[0].outstandng)  # wrong
print(office.plans("eo", area="kansai")[0].prices[0].energy[0].yen)
"""


def test_mypy_passes_the_example_host_and_catches_each_slip(tmp_path, monkeypatch):
    (program := tmp_path / "program.py").write_text(HOST, encoding="utf-8")
    monkeypatch.chdir(ROOT)
    options = ["--strict", "--config-file=", "--follow-imports=silent", "--explicit-package-bases"]
    report, _, _ = mypy.run([*options, "--cache-dir=.mypy_cache/host", "examples/host", str(program)])
    errors = [line.split(":")[:2] for line in report.splitlines() if ": error:" in line]
    wrong = [str(n) for n, line in enumerate(HOST.splitlines(), start=1) if line.endswith("# wrong")]
    assert [(Path(file).name, line) for file, line in errors] == [("program.py", n) for n in wrong], report


def test_the_example_host_imports_public_names_alone():
    public = {"lifecycle": lifecycle.__all__, "lifecycle.web": ["api_router"]}
    public |= {module.__name__: module.__all__ for module in (effects, events, results)}
    trees = [ast.parse(file.read_bytes()) for file in (ROOT / "examples/host").glob("*.py")]
    imports = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    ours = [(e.module, alias.name) for e in imports if e.module.startswith("lifecycle") for alias in e.names]
    assert ours and [(module, name) for module, name in ours if name not in public.get(module, ())] == []


def test_every_event_and_effect_is_exported():
    assert {kind.__name__ for kind in FACT_TYPES.values()} - set(events.__all__) == set()
    assert {kind.__name__ for kind in get_args(effects.Effect)} - set(effects.__all__) == set()


def test_a_typed_event_is_the_same_fact_as_its_mapping(tmp_desk):
    tmp_desk.adopt()
    day, start, end = date(2024, 9, 1), date(2024, 8, 10), date(2024, 8, 31)
    typed = events.Usage(date=day, start=start, end=end, kwh=Decimal(300))
    tmp_desk.office.record("C1", typed, key="once")
    assert tmp_desk.record("usage", key="once", kwh=300, **{"from": start, "to": end}).repeated
    application = events.Apply(date=day, plan="tokyo_v", amperes=30, reading_day=10)
    assert tmp_desk.office.estimate("eneos", application, typed).kwh == 300
