import json
import shutil

import pytest
from typer.testing import CliRunner

from lifecycle.basics.data import shipped
from lifecycle.basics.errors import InputError
from lifecycle.cli import app
from lifecycle.terms.listing import index_problems, list_articles
from lifecycle.terms.loading import load_pack


@pytest.fixture
def edited(tmp_path):
    """A copy of a shipped pack, with one text replaced in one of its files."""
    folder = shutil.copytree(shipped("rules") / "energy_power", tmp_path / "copy")

    def edit(file="terms", old="", new=""):
        path = folder / "2023-09-01" / f"{file}.toml"
        text = path.read_text("utf-8")
        assert old in text
        path.write_text(text.replace(old, new, 1), "utf-8")
        return folder

    return edit


def lifecycle(*words):
    return CliRunner().invoke(app, list(map(str, words)))


def articles_of(name):
    pack = load_pack(name)
    return {f"{e.document} {e.number}": e for e in list_articles(pack, pack.versions[-1])}


@pytest.mark.parametrize(
    ("name", "numbers"),
    [
        ("eo", [*(f"約款 第{n}条" for n in range(1, 59)), *(f"約款 別表{n}" for n in range(1, 6))]),
        ("energy_power", [f"約款 第{n}条" for n in range(1, 54)]),
        ("eneos", [f"供給条件 {n}" for n in range(1, 25)]),
        ("ecolog", [*(f"料金表 {n}" for n in range(5, 10)), *(f"料金表 別表{n}" for n in range(1, 9))]),
    ],
)
def test_a_shipped_index_has_every_article_and_agrees_with_the_citations(name, numbers):
    assert set(numbers) <= articles_of(name).keys()
    assert index_problems(load_pack(name)) == []


@pytest.mark.parametrize(
    ("file", "old", "new", "place", "cause"),
    [
        ("terms", '"約款 第23条"', '"約款 第230条"', "late_interest.clause", "cites 約款 第230条, which"),
        ("terms", '"約款 第23条"', '"約款 第23条の2"', "late_interest.clause", "cites 約款 第23条の2, which"),
        (
            "terms",
            '"約款 第23条"',
            '"約款 第23条・第24条"',
            "articles.約款.第24条",
            "[late_interest] cites it",
        ),
        ("terms", "第27条〜第29条", "第27条〜第28条", "articles.約款.第29条", "it lists [suspension], whose"),
        (
            "terms",
            '[evasion]\nclause = "約款 第30条"\nmultiple = 3',
            "",
            "articles.約款.第30条",
            "no rule evasion",
        ),
        (
            "articles",
            'see = ["約款 第27条"]',
            'see = ["約款 第99条"]',
            "articles.約款.第25条",
            "第99条 is none",
        ),
        (
            "articles",
            'see = ["約款 第27条"]',
            'see = ["約款 第25条"]',
            "articles.約款.第25条",
            "another article",
        ),
    ],
)
def test_a_disagreement_is_named_with_its_place(edited, file, old, new, place, cause):
    [problem] = index_problems(load_pack(edited(file, old, new)))
    assert (problem.field, cause in problem.cause) == (place, True)
    assert problem.file.endswith("articles.toml" if place.startswith("articles") else "terms.toml")
    assert problem.line > 1


@pytest.mark.parametrize("new", ["", 'no_software = true\nstaff = "Both"', "no_softwere = true"])
def test_an_article_must_say_what_becomes_of_it(edited, new):
    with pytest.raises(InputError, match=r"articles\.toml:\d+: articles\.約款\.第5条"):
        load_pack(edited("articles", "no_software = true", new))


def test_a_revision_is_held_to_the_index_once_it_states_one(edited):
    folder = edited()
    (folder / "later").mkdir()
    revision = 'effective = 2030-01-01\n[slip_fee]\nclause = "約款 第54条"\nyen = 110\n'
    article = '[articles."約款"."第{}条"]\nabout = "Slips"\nrules = ["slip_fee"]'
    for more, count in (("", 0), (article.format(55), 1), (article.format(54), 0)):
        (folder / "later" / "revision.toml").write_text(revision + more, "utf-8")
        assert len(index_problems(load_pack(folder))) == count
    assert {"約款 第1条", "約款 第54条"} <= articles_of(folder).keys()


def test_check_fails_on_a_disagreement_and_passes_with_no_index(edited):
    folder = edited("terms", '"約款 第23条"', '"約款 第99条"')
    result = lifecycle("rules", "check", folder)
    assert (result.exit_code, "第99条" in result.output, ": ok" in result.output) == (1, True, False)
    (folder / "2023-09-01" / "articles.toml").unlink()
    assert lifecycle("rules", "check", folder).exit_code == 0
    assert "no index" in lifecycle("rules", "show", folder, "--articles").output


def test_show_prints_what_becomes_of_each_article():
    shown = lifecycle("rules", "show", "eo", "--articles").output
    assert "約款 第30条  Late interest\n    rules: late_interest\n" in shown
    assert "約款 第54条  The court\n    no matter for software\n" in shown
    articles = json.loads(lifecycle("rules", "show", "eo", "--articles", "--json").output)["articles"]
    assert "termination.vacancy" in next(each["rules"] for each in articles if each["number"] == "第18条")
