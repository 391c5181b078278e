from datetime import date

import pytest

from lifecycle.basics.errors import ConflictError, InputError
from lifecycle.terms.listing import list_rules
from lifecycle.terms.loading import load_pack
from lifecycle.terms.starting import write_new_pack


@pytest.fixture
def mine(tmp_path):
    file = write_new_pack(tmp_path, "mine", date(2025, 1, 1))

    def load(more="", later=None):
        file.with_name("more.toml").write_text(more, encoding="utf-8")
        if later:
            (tmp_path / "mine" / "later").mkdir()
            (tmp_path / "mine" / "later" / "x.toml").write_text(f"effective = 2026-01-01\n{later}", "utf-8")
        return load_pack("mine", own_rules=tmp_path).versions[-1]

    return load


def test_all_that_a_new_pack_says_is_marked_as_assumed(mine):
    rules = list_rules(mine())
    assert len(rules) > 20
    assert [rule.key for rule in rules if rule.clause or not rule.assumed] == []


def test_a_table_stays_partly_assumed_until_the_pack_gives_all_its_values(mine):
    version = mine(
        '[late_interest]\nclause = "13"\nannual_rate = 0.05\n'
        '[termination.breach]\nclause = "9"\nnotice_days = 30',
        later='[formation]\nclause = "2"',
    )
    assert (version.late_interest.source, version.late_interest.grace_days) == ("13・一部仮定", 10)
    assert (version.termination["breach"].source, version.formation.source) == ("9", "2")
    assert version.termination["vacancy"].source == "約款に定めのない仮定"


def test_a_pack_can_drop_a_table_of_its_base(mine):
    assert list(mine("termination.vacancy = false").termination) == ["non_payment", "breach"]


def test_only_the_first_version_extends(mine):
    with pytest.raises(InputError, match=r"x\.toml:2: extends: only a pack's first version"):
        mine(later='extends = "usual"')


@pytest.mark.parametrize("base", ['"../common"', "1", '["usual"]'])
def test_an_unknown_base_is_refused_with_those_that_there_are(tmp_path, base):
    file = write_new_pack(tmp_path, "mine", date(2025, 1, 1))
    file.write_text(file.read_text("utf-8").replace('"usual"', base), "utf-8")
    with pytest.raises(InputError, match=r"terms\.toml:7: extends: no base is called .* There are: usual"):
        load_pack("mine", own_rules=tmp_path)


@pytest.mark.parametrize(
    ("name", "error"),
    [("mine", ConflictError), ("eo", ConflictError), ("bases", ConflictError), ("../x", InputError)],
)
def test_a_new_pack_overwrites_nothing(mine, tmp_path, name, error):
    before = sorted(tmp_path.rglob("*"))
    with pytest.raises(error):
        write_new_pack(tmp_path, name, date(2026, 1, 1))
    assert sorted(tmp_path.rglob("*")) == before
