"""Previews of notices, and the schemas for editors."""

import json
import tomllib
from pathlib import Path
from typing import get_args

import pytest
import yaml
from jsonschema_rs import Draft7Validator
from typer.testing import CliRunner

from lifecycle import Deployment, NotFoundError
from lifecycle.cli import app
from lifecycle.contract.core.effects import NoticeKind
from lifecycle.scenarios.previewing import SAMPLES, preview

ROOT = Path(__file__).parents[2]


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).output


@pytest.mark.parametrize("kind", get_args(NoticeKind))
def test_every_kind_of_notice_has_a_preview(kind):
    letter = preview(Deployment(), kind)
    assert letter.kind == kind and "見本　太郎 様" in letter.body


def test_a_preview_has_the_deployments_wording_and_touches_no_book(tmp_path):
    run("init", tmp_path)
    wording = (ROOT / "templates/supply_start.j2").read_text(encoding="utf-8")
    (tmp_path / "templates/supply_start.j2").write_text("ようこそ。" + wording, encoding="utf-8")
    text = run(
        "preview", "supply_start", "--home", tmp_path, "--scenario", SAMPLES, "--pdf", tmp_path / "a.pdf"
    )
    assert text.startswith("ようこそ。") and "2024年10月10日" in text
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF") and not list(tmp_path.glob("*.db"))
    for name in ("welcome", "extras/welcome"):
        with pytest.raises(NotFoundError, match="welcome"):
            run("preview", name, "--home", tmp_path)


@pytest.fixture(scope="module")
def faults(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    run("init", home)
    paths = [rule["schema"]["path"] for rule in tomllib.loads((home / ".taplo.toml").read_text())["rule"]]
    paths += json.loads((home / ".vscode/settings.json").read_text())["yaml.schemas"]
    schemas = {Path(each).stem: Draft7Validator(json.loads((home / each).read_bytes())) for each in paths}

    def as_json(value):
        if isinstance(value, dict):
            return {str(key): as_json(each) for key, each in value.items()}
        if isinstance(value, list):
            return list(map(as_json, value))
        return str(value) if hasattr(value, "isoformat") else value

    def faults(name, text):
        documents = yaml.load_all(text, yaml.CSafeLoader) if name == "scenario" else [tomllib.loads(text)]
        errors = (error for each in documents if each for error in schemas[name].iter_errors(as_json(each)))
        return [(error.instance_path, error.message[:200]) for error in errors]

    return faults


@pytest.mark.parametrize(
    ("name", "patterns"),
    [
        ("pack", ["rules/*/*/*.toml", "examples/*/rules/*/*/*.toml", "rules/bases/*.toml"]),
        ("scenario", ["tests/scenarios/**/*.yaml", "examples/*/scenarios/*.yaml"]),
        ("deployment", ["examples/*/lifecycle.toml", "lifecycle/cli/starter.toml"]),
    ],
)
def test_every_file_of_the_project_fits_its_schema(faults, name, patterns):
    files = [file for pattern in patterns for file in ROOT.glob(pattern)]
    found = {file.name: faults(name, file.read_text(encoding="utf-8")) for file in files}
    assert files and {file: each[:2] for file, each in found.items() if each} == {}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("pack", "[plans.a]\nnmae = 'A'"),
        ("pack", "[due_date]\ndays = 'ten'"),
        ("pack", "[tarifs.a]"),
        ("scenario", "{pack: eo, events: [{type: payment, date: 2024-01-01, yen: 1, metod: card}]}"),
        ("scenario", "{pack: eo, events: [{type: paymnet, date: 2024-01-01}]}"),
        ("scenario", "{pack: eo, events: [{type: accept, date: soon}]}"),
        ("scenario", "{pack: eo, events: [{type: change_details, date: 2024-01-01, customer: {nme: A}}]}"),
        ("deployment", "[safeguards]\nclok = true"),
    ],
)
def test_a_schema_marks_a_slip(faults, name, text):
    assert faults(name, text)


def test_writing_the_schemas_again_keeps_an_editors_own_settings(tmp_path):
    run("init", tmp_path)
    (tmp_path / ".vscode/settings.json").write_text("{}")
    assert run("schemas", "--home", tmp_path).count("Wrote") == 3
    assert (tmp_path / ".vscode/settings.json").read_text() == "{}"
