"""A deployment's own catalogue and templates, and the checks that they must pass."""

import re

import pytest

from lifecycle.basics.data import shipped
from lifecycle.basics.errors import InputError
from lifecycle.letters import catalogue
from lifecycle.letters.rendering import Renderer
from lifecycle.letters.required import Contents
from lifecycle.letters.sandbox import Sandbox
from lifecycle.letters.templates import Wording
from lifecycle.letters.values import VALUES
from tests.letters.support import billed, shipped_renderer

INVOICE_ENTRY = """
[notices.invoice]
purpose = "Ours."
template = "invoice.j2"
channels = ["post"]
requires = ["recipient"]
"""


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def edited(name, old, new):
    text = (shipped("templates") / name).read_text(encoding="utf-8")
    assert old in text
    return {name: text.replace(old, new)}


def problems(**folders):
    with pytest.raises(InputError) as caught:
        Renderer(**folders)
    return caught.value.problems


def wording(folder, text, **parts):
    write(folder, {"own.j2": text} | {f"{name}.j2": part for name, part in parts.items()})
    return Wording(folder / "own.j2", sandbox=Sandbox(), own_templates=folder, known=VALUES)


def test_own_files_replace_the_shipped_ones_one_by_one(tmp_path):
    write(tmp_path, {"own.toml": INVOICE_ENTRY} | edited("parts/foot.j2", "お問い合わせ先", "お客さま窓口"))
    renderer = Renderer(own_notices=tmp_path, own_templates=tmp_path)
    usual = billed().body("invoice")
    assert (
        billed().body("invoice", renderer=renderer)
        == usual.replace("お問い合わせ先", "お客さま窓口")
        != usual
    )
    assert renderer.channels("invoice") == ("post",)
    assert renderer.channels("renewal") == shipped_renderer().channels("invoice") == ("post", "email")


def test_a_template_saved_by_notepad_in_cp932_is_read(tmp_path):
    (tmp_path / "own.j2").write_bytes("件名\r\n{{ contract_id }} 様".encode("cp932"))
    own = Wording(tmp_path / "own.j2", sandbox=Sandbox(), own_templates=None, known=VALUES)
    assert own.fill({"contract_id": "C-1"}) == "件名\nC-1 様\n"


def test_loading_names_every_file_and_item_that_is_left_out(tmp_path):
    write(tmp_path, edited("termination_warning.j2", "特定小売供給", "別の供給"))
    write(tmp_path, edited("parts/invoice_lines.j2", "{{ rate.tax|yen }}", ""))
    found = {(problem.file, problem.field): problem.cause for problem in problems(own_templates=tmp_path)}
    warning = (str(tmp_path / "termination_warning.j2"), "loss_of_supply")
    invoice, correction = (
        (str(shipped("templates") / f"{k}.j2"), "invoice_tax") for k in ("invoice", "correction")
    )
    assert set(found) == {warning, invoice, correction}
    assert "「特定小売供給」" in found[warning]
    assert "消費税法" in found[invoice] and str(tmp_path / "parts" / "invoice_lines.j2") in found[invoice]


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("{{ sums[0].yen }}", True),
        ("{% for each in sums %}{{ each.yen|yen }}{% endfor %}", True),
        ("{% set all = sums %}{% for each in all %}{{ each['yen'] }}{% endfor %}", True),
        ("{% macro m(x) %}{{ x.yen }}{% endmacro %}{% for each in sums %}{{ m(each) }}{% endfor %}", True),
        ("{% for each in sums %}{{ each.label }}{% endfor %}", False),
        ("{# {% for each in sums %}{{ each.yen }}{% endfor %} #}", False),
        ("{% for each in sums %}{% if each.yen %}あり{% endif %}{% endfor %}", False),
        ("{% for each in sums %}{{ 'あり' if each.yen }}{% endfor %}", False),
        ("{% if false %}{% for each in sums %}{{ each.yen }}{% endfor %}{% endif %}", False),
        ("{% macro m() %}{% for each in sums %}{{ each.yen }}{% endfor %}{% endmacro %}", False),
    ],
)
def test_an_item_counts_only_where_it_can_be_printed(text, holds):
    item = catalogue.Item(description="the amounts", shows=("sums.yen",))
    assert Contents(Sandbox().parse(text)).lacks(item) == ([] if holds else ["{{ sums.yen }}"])


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        ("{% if day %}", "Unexpected end of template"),
        ("{{ dya }}", "no value is called 'dya'"),
        ("{{ day|shout }}", "No filter named 'shout'"),
        ("{% set plan = 1 %}", "choose another name"),
        ('{% include "absent.j2" %}', "there is no template 'absent.j2'"),
        ('{% include "../notices/items.toml" %}', "there is no template"),
        ("{% include subject %}", "one file name"),
        ('{% include "own.j2" %}', "includes itself"),
        ('{% extends "invoice.j2" %}', "`include` alone"),
    ],
)
def test_a_broken_part_is_refused_with_its_own_file_and_line(tmp_path, part, cause):
    with pytest.raises(InputError, match=re.escape(cause)) as caught:
        wording(tmp_path, '件名\n\n\n{% include "part.j2" %}\n', part=f"一行目\n{part}")
    assert caught.value.problems[0][1:3] == (str(tmp_path / "part.j2"), 2)


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        ("{{ issuer.url }}", "'url' has no value"),
        ("{{ 'URL ' ~ issuer.url }}", "'url' has no value"),
        ("{{ [issuer.url]|join }}", "'url' has no value"),
        ("{{ issuer.url|yen }}", "'url' has no value"),
        ("{{ none }}", "none cannot be printed"),
        ("{{ issuer.fax }}", "there is no 'fax'"),
        ("{{ issuer.clear() }}", "there is no 'clear'"),
        ("{{ contract_id.__class__ }}", "unsafe"),
        ("{{ changes.append(1) }}", "unsafe"),
    ],
)
def test_none_unknown_keys_and_pythons_insides_are_errors_with_their_file_and_line(tmp_path, part, cause):
    own = wording(tmp_path, '件名\n\n\n{% include "part.j2" %}\n', part=f"一行目\n{part}")
    with pytest.raises(InputError, match=cause) as caught:
        own.fill({"issuer": {"url": None}, "contract_id": "C-1", "changes": []})
    assert caught.value.problems[0][1:3] == (str(tmp_path / "part.j2"), 2)


def test_a_misnamed_template_is_refused_rather_than_ignored(tmp_path):
    (problem,) = problems(own_templates=write(tmp_path, {"invoices.j2": "件名"}))
    assert problem.file == str(tmp_path / "invoices.j2") and "no notice uses" in problem.cause


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("notices.invoice", "notices.invoices", 2, "Input should be"),
        ("purpose", "colour = 1\npurpose", 3, "unknown key"),
        ("invoice.j2", "absent.j2", 4, "there is no template 'absent.j2'"),
        ('"post"', '"email"', 5, 'must include "post"'),
        ("recipient", "motto", 6, "there is no [items.motto]"),
        ('["recipient"]', '[]\n[items.motto]\ndescription = "x"', 7, "nothing can be checked"),
    ],
)
def test_a_broken_catalogue_is_refused_with_its_file_and_line(tmp_path, old, new, line, cause):
    (problem,) = problems(own_notices=write(tmp_path, {"own.toml": INVOICE_ENTRY.replace(old, new)}))
    assert (problem.file, problem.line) == (str(tmp_path / "own.toml"), line) and cause in problem.cause


def test_a_kind_set_twice_in_one_folder_is_refused(tmp_path):
    (problem,) = problems(own_notices=write(tmp_path, {"a.toml": INVOICE_ENTRY, "b.toml": INVOICE_ENTRY}))
    assert (problem.field, problem.cause) == ("notices.invoice", "set twice in one folder")


def test_a_catalogue_that_lacks_a_kind_is_refused(tmp_path, monkeypatch):
    for file in shipped("notices").glob("*.toml"):
        text = re.sub(r"\[notices\.renewal\].*?\n\n", "", file.read_text(encoding="utf-8"), flags=re.S)
        write(tmp_path, {file.name: text})
    monkeypatch.setattr(catalogue, "shipped", lambda folder: tmp_path)
    with pytest.raises(InputError, match=r"notices\.renewal: the catalogue lacks"):
        catalogue.load_catalogue()


def test_a_template_may_have_a_variable_by_the_name_of_a_later_value(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/how_to_pay.j2").write_text('{% set paying = "窓口" %}◇ お支払い：{{ paying }}\n')
    assert "お支払い：窓口" in billed().body("invoice", renderer=Renderer(own_templates=tmp_path))
