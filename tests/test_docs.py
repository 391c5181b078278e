"""The docs' examples run, and what they generate from the code is current."""

import re
from pathlib import Path
from typing import get_args

import pytest
from pydantic import BaseModel
from typer.main import get_command

import lifecycle
from lifecycle.basics.yaml_files import parse_yaml
from lifecycle.cli import app
from lifecycle.contract.core import collection_machine, supply_machine, words
from lifecycle.contract.core.fact import BaseFact, is_decided
from lifecycle.contract.events import FACT_TYPES
from lifecycle.scenarios.checking import check
from lifecycle.scenarios.format import ScenarioReader
from lifecycle.terms.listing import list_rules
from lifecycle.terms.loading import load_pack, pack_names
from lifecycle.terms.pack import Version
from tests import doc_tables

ROOT = Path(__file__).parent.parent
PAGES = [*ROOT.glob("README*.md"), *sorted((ROOT / "docs").glob("*.md"))]


def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), flags=re.DOTALL | re.MULTILINE)


def scenarios_in(page):
    return [block for block in blocks(page, "yaml") if "\nevents:" in block]


def rows_in(markdown):
    """The cells of every table's rows, without the headings."""
    bodies = re.findall(r"^\|---.*\n((?:\|.*\n)+)", markdown, flags=re.MULTILINE)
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


def fields_named_in(cell):
    """A cell names a field itself, or links to a table of fields that several events share."""
    names = set(quoted(cell))
    for anchor, heading in (("a-size", "A size"), ("an-applications-fields", "An application's fields")):
        if f"(#{anchor})" in cell:
            section = text("docs/events.md").partition(f"### {heading}\n")[2].partition("\n#")[0]
            names.update(*(fields_named_in(row[0]) for row in rows_in(section)))
    return names


def test_every_event_has_one_row_with_its_title_and_fields():
    rows = [row for row in rows_in(text("docs/events.md")) if len(row) == 5]
    assert sorted(row[0].strip("`") for row in rows) == sorted(FACT_TYPES), "give it a row in docs/events.md"
    for name, title, _, needs, may_have in rows:
        kind = FACT_TYPES[name.strip("`")]
        own = {
            field.alias or key: field.is_required()
            for key, field in kind.model_fields.items()
            if key not in BaseFact.model_fields and not is_decided(field)
        }
        listed = fields_named_in(needs + may_have) - set(BaseFact.model_fields)
        assert (name, title) == (name, kind.title)
        assert (name, {each for each in listed if each.isidentifier()}) == (name, set(own))
        assert {key for key in own if own[key]} == set(quoted(needs)) & set(own), name


def commands_in(group):
    """Each command by its whole name, such as `rules check`."""
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from ((f"{name} {inner}", each) for inner, each in commands_in(command))
        else:
            yield name, command


def test_every_command_and_deployment_key_is_listed():
    page = text("docs/commands.md")
    assert [name for name, _ in commands_in(get_command(app)) if not re.search(f"`{name}[` ]", page)] == []
    assert set(lifecycle.Deployment.model_fields) - set(re.findall(r"\w+", page)) == set()


def test_every_command_that_is_shown_has_the_flags_that_it_is_given():
    pages, wrong = "\n".join(map(text, PAGES)), []
    for name, command in commands_in(get_command(app)):
        flags = {flag for each in command.params for flag in (*each.opts, *each.secondary_opts)}
        for rest in re.findall(f"lifecycle {name}( [^`#\\n]*)", pages):
            wrong += [(name, flag) for flag in re.findall(r" (--[\w-]+)", rest) if flag not in flags]
    assert wrong == []


def keys_in(annotation):
    """The keys of a model, and of every model inside it."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield field.alias or name
            yield from keys_in(field.annotation)
    for inner in get_args(annotation):
        yield from keys_in(inner)


def test_every_key_of_a_pack_is_documented():
    pages = "".join(text(f"docs/{name}.md") for name in ("packs", "billing", "extras"))
    assert set(keys_in(Version)) - set(re.findall(r"\w+", pages)) == set()


@pytest.mark.parametrize("readme", ["README.md", "README.ja.md"])
def test_the_readme_lists_every_page(readme):
    table = "".join(cell for row in rows_in(text(readme)) for cell in row)
    assert [page.name for page in (ROOT / "docs").glob("*.md") if f"(docs/{page.name})" not in table] == []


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
    names = {row[0]: set(quoted(row[3])) for row in rows_in(text("docs/glossary.md"))}
    assert len(names) > 50
    assert {word: each - known for word, each in names.items() if not each or each - known} == {}
