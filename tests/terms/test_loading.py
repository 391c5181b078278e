import pytest

from lifecycle.basics.errors import InputError
from lifecycle.terms import fingerprints
from lifecycle.terms.differences import differences
from tests.fifth import DEARER, add_version, deployment_in, pack_of


@pytest.fixture
def home(tmp_path):
    return deployment_in(tmp_path)


def setting(type, more=""):
    return f'[settings.mine]\nassumed = "x"\ntype = "{type}"\n{more}\n'


@pytest.mark.parametrize(
    ("text", "key", "cause"),
    [
        ("[late_interest]\ngrace = 3", "late_interest.grace", "unknown key"),
        ("[slip_fee]\nyen = 220", "slip_fee", "missing source"),
        ("[late_interest]\nannual_rate = 0.1461", "late_interest.annual_rate", "above 14.6%"),
        ("[late_interest]\nannual_rate = nan", "late_interest.annual_rate", "finite"),
        ("[tariffs.weekend]\nbands.weekend = inf", "tariffs.weekend.bands.weekend", "finite"),
        ('[plans.everyday]\ncapacity = "shop"', "plans.everyday.capacity", "no [capacities.shop]"),
        ("[plans]\nweekend = false", "plans.weekend", "closed = true"),
        ("[options]\npaperless = false", "options.paperless", "closed = true"),
        ("[terms]\nyearly = false", "terms.yearly", "withdrawn"),
        ("[cancellation_fees]\nearly = false", "cancellation_fees.early", "withdrawn"),
        ("[settings]\npostal_days = false", "settings.postal_days", "there is no"),
        ('[settings.postal_days]\ntype = "number"', "settings.postal_days", 'type "days"'),
        ('[due_date]\ndays = { setting = "mine" }', "due_date.days", "no [settings.mine]"),
        (setting("days") + '[due_date]\ndays = { setting = "mine" }', "due_date.days", "needs a `default`"),
        (setting("number") + '[admin_fee]\nyen = { setting = "mine" }', "admin_fee.yen", 'type "yen"'),
        (
            setting("flag", "default = true") + '[tariffs.weekend]\nbands.weekend = { setting = "mine" }',
            "tariffs.weekend.bands.weekend",
            'type "number"',
        ),
        (
            setting("number", "per_contract = true")
            + '[tariffs.weekend]\nbands.weekend = { setting = "mine" }',
            "tariffs.weekend.bands.weekend",
            "cannot be `per_contract`",
        ),
    ],
)
def test_a_mistake_is_refused_with_its_file_line_and_key(home, text, key, cause):
    file = add_version(home, text)
    with pytest.raises(InputError) as raised:
        pack_of(home)
    [problem] = raised.value.problems
    assert (problem.file, problem.field) == (str(file), key)
    assert problem.line > 1
    assert cause in problem.cause


def test_interest_of_exactly_the_cap_is_lawful(home):
    add_version(home, "[late_interest]\nannual_rate = 0.146")
    assert str(pack_of(home).versions[1].late_interest.annual_rate) == "0.146"


def test_versions_may_meet_but_not_overlap(home):
    add_version(home, "until = 2025-12-31")
    add_version(home, "", effective="2026-01-01")
    assert len(pack_of(home).versions) == 3
    file = add_version(home, "", effective="2025-12-31")
    with pytest.raises(InputError, match="overlapping versions") as raised:
        pack_of(home)
    assert (raised.value.problems[0].file, raised.value.problems[0].field) == (str(file), "effective")


def test_a_commitment_cannot_be_withdrawn(home):
    add_version(home, "[options.two_year]\ncommitment = false", pack="eneos")
    with pytest.raises(InputError, match=r"options\.two_year\.commitment: withdrawn"):
        pack_of(home, "eneos")


def test_a_fee_that_binds_no_contract_can_be_abolished(home):
    add_version(home, "admin_fee = false")
    [difference] = differences(*pack_of(home).versions)
    assert (difference.key, difference.change) == ("admin_fee", "withdrawn")


def test_a_draft_is_left_out_unless_asked_for(home):
    add_version(home, DEARER, draft=True)
    assert (len(pack_of(home).versions), len(pack_of(home, drafts=True).versions)) == (1, 2)


def test_a_difference_is_of_values_and_not_of_how_they_are_written(home):
    add_version(
        home, "[tariffs.weekend]\nbands = { weekday = 34, weekend = 21.5 }\n[formation]\nminimum_age = 0"
    )
    [difference] = differences(*pack_of(home).versions)
    assert (difference.key, difference.source) == ("tariffs.weekend", "料金表 2")
    assert difference.values == (("bands.weekend", "22.00", "21.5"),)


def test_a_table_that_has_the_name_of_some_wording_still_counts_in_the_fingerprint():
    table = {"name": "料金表", "charges": {"supply": {"name": "供給費", "per_kwh": 7}}}
    assert fingerprints._substance(table) == {"charges": {"supply": {"per_kwh": "7"}}}
