"""The first release's packs, national figures and scenario files, kept as a deployment's own."""

from hashlib import sha256
from pathlib import Path
from zipfile import ZipFile

import pytest

from lifecycle import Deployment
from lifecycle.billing.subsidy import unknown_month
from lifecycle.scenarios.checking import check
from lifecycle.scenarios.format import ScenarioReader
from lifecycle.terms.fingerprints import fingerprints
from tests.billing.support import amounts, bill, day, reading_period, rulebook

# Of each pack's fingerprints, as that release worked them out.
DIGESTS = {
    "ecolog": "aa8d9fac9538",
    "eneos": "6dfc944193ec",
    "energy_power": "48a30df308b9",
    "eo": "b7bd13f9c90e",
    "kakuu": "d4a73200cfb9",
}


@pytest.fixture
def deployment(tmp_path):
    with ZipFile(Path(__file__).with_name("release-1.zip")) as files:
        files.extractall(tmp_path)
    return Deployment(folder=tmp_path)


@pytest.mark.parametrize("name", DIGESTS)
def test_a_book_takes_an_unchanged_pack_for_the_one_that_it_applied(deployment, name):
    parts = sorted((key, each.digest) for key, each in fingerprints(deployment.load_pack(name)).items())
    assert sha256(str(parts).encode()).hexdigest()[:12] == DIGESTS[name]


def test_its_scenarios_pass(deployment):
    reader = ScenarioReader(deployment)
    scenarios = [each for file in (deployment.folder / "scenarios").iterdir() for each in reader.read(file)]
    assert len(scenarios) > 40
    assert [each.name for each in scenarios if check(each)] == []


def test_a_round_of_its_own_stays_by_bill_month_and_a_shipped_one_goes_by_use(deployment):
    with (deployment.folder / "rules" / "national.toml").open("a", encoding="utf-8") as file:
        file.write('[[subsidy]]\nstatute = "x"\nfirst = "2025-02"\nlast = "2025-02"\nper_kwh = 2\n')
    rules = rulebook(deployment.load_pack("eneos"), settings={"subsidy": True})
    months = ("2024-08", "2024-09", "2025-02", "2025-03")
    bills = [bill(rules, "tokyo_v", 1, amperes=30, period=reading_period(month)) for month in months]
    assert [amounts(each, "subsidy") for each in bills] == [[], [-4], [-2], []]
    assert unknown_month(rules, reading_period("2025-04")) == day("2025-03-01")
