"""The docs' examples run, and what they generate from the code is current."""

import re
from pathlib import Path

import pytest
from typer.main import get_command

import lifecycle
from lifecycle.basics.yaml_files import parse_yaml
from lifecycle.cli import app
from lifecycle.contract.core import collection_machine, supply_machine, words
from lifecycle.contract.core.fact import is_decided
from lifecycle.contract.events import FACT_TYPES
from lifecycle.scenarios.checking import check
from lifecycle.scenarios.format import ScenarioReader
from lifecycle.terms.listing import list_rules
from lifecycle.terms.loading import load_pack, pack_names
from tests import doc_tables

ROOT = Path(__file__).parent.parent
PAGES = [*ROOT.glob("README*.md"), *sorted((ROOT / "docs").glob("*.md"))]


def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), flags=re.DOTALL | re.MULTILINE)


def scenarios_in(page):
    return [block for block in blocks(page, "yaml") if "\nevents:" in block]


def rows_in(page):
    """The cells of every table's rows, without the headings."""
    bodies = re.findall(r"^\|---.*\n((?:\|.*\n)+)", text(page), flags=re.MULTILINE)
    return [[cell.strip() for cell in row[1:-1].split("|")] for body in bodies for row in body.splitlines()]


def quoted(cell):
    return re.findall(r"`([^`]+)`", cell)


def anchors_in(page):
    headings = re.findall(r"^#+ (.+)", text(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def pages_with(find):
    return pytest.mark.parametrize("page", [page for page in PAGES if find(page)], ids=lambda page: page.name)


@pages_with(lambda page: blocks(page, "python"))
def test_the_python_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "example"}
    for block in blocks(page, "python"):
        exec(compile(block, str(page), "exec"), namespace)


@pages_with(scenarios_in)
def test_the_scenarios_pass(page):
    for block in scenarios_in(page):
        for document in parse_yaml(block, file=str(page)):
            assert check(ScenarioReader().scenario(document, ROOT)) is None


@pages_with(text)
def test_every_link_leads_to_a_file(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", text(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pages_with(text)
def test_every_link_to_a_section_finds_it(page):
    links = re.findall(r"\]\(([\w./-]*)#([^)]+)\)", text(page))
    lost = [(file, name) for file, name in links if name not in anchors_in(page.parent / (file or page.name))]
    assert lost == []


def test_the_state_diagrams_are_the_machines():
    assert blocks("docs/architecture.md", "mermaid") == [
        supply_machine.diagram() + "\n",
        collection_machine.diagram() + "\n",
    ]


def test_every_event_and_field_is_documented():
    listed = set(re.findall(r"\w+", text("docs/scenarios.md")))
    fields = {
        field.alias or name
        for kind in FACT_TYPES.values()
        for name, field in kind.model_fields.items()
        if not is_decided(field)
    }
    assert (fields | set(FACT_TYPES)) - listed == set()


def test_every_command_and_deployment_key_is_listed():
    listed = set(re.findall(r"[\w-]+", text("docs/commands.md")))
    assert {*get_command(app).commands, *lifecycle.Deployment.model_fields} - listed == set()


def test_every_public_name_is_listed_and_can_be_imported():
    listed = set(re.findall(r"\w+", text("docs/embedding.md")))
    methods = {name for name in vars(lifecycle.BackOffice) if not name.startswith("_")}
    assert (methods | set(lifecycle.__all__)) - listed == set()
    assert all(getattr(lifecycle, name) for name in lifecycle.__all__)


def test_the_tables_of_assumptions_are_those_of_the_packs():
    page = text("docs/assumptions.md")
    assert {found[2] for found in doc_tables.BLOCK.finditer(page)} == {"common", *pack_names()}
    assert page == doc_tables.regenerated(page), "run python -m tests.doc_tables"


@pytest.mark.parametrize("pack", pack_names())
def test_every_assumption_and_setting_of_a_pack_is_listed(pack):
    page = text("docs/assumptions.md")
    version = load_pack(pack).versions[-1]
    assert [rule.key for rule in list_rules(version) if rule.assumed and rule.assumed not in page] == []
    assert [name for name in version.settings if name not in page] == []


def test_every_name_in_the_glossary_is_in_the_code():
    files = list((ROOT / "lifecycle").rglob("*.py"))
    definition = re.compile(r"^ *(?:class|def) (\w+)|^    (\w+): ", re.MULTILINE)
    defined = {name or field for file in files for name, field in definition.findall(text(file))}
    known = {*defined, *(file.stem for file in files), *FACT_TYPES, *words.NOTICES}
    names = {row[0]: set(quoted(row[3])) for row in rows_in("docs/glossary.md")}
    assert len(names) > 50
    assert {word: each - known for word, each in names.items() if not each or each - known} == {}
