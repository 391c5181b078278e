from contextlib import chdir
from functools import cache

import pytest

from lifecycle import BackOffice
from lifecycle.scenarios.sample import fill_sample
from tests.faults.rig import CONTRACTS, Process, Site

SAMPLE = f"sample --contracts {CONTRACTS} --seed 7"


@pytest.fixture(scope="session")
def warm():
    """Load here what every child would otherwise load for itself."""
    with BackOffice("sqlite://") as office:
        fill_sample(office, contracts=8, seed=1)
        office.run()


@pytest.fixture(autouse=True)
def workplace(warm, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    while Process.started:
        process = Process.started.pop()
        process.kill()
        process.join()


@pytest.fixture(scope="session")
def undisturbed(warm, tmp_path_factory):
    """Gives the results of the sample book after some commands, with no fault."""

    @cache
    def results_after(*commands):
        folder = tmp_path_factory.mktemp("undisturbed")
        site = Site(f"sqlite:///{folder}/book.db")
        with chdir(folder):
            site.do(SAMPLE, *commands)
        charges, notices = site.results()
        assert charges.count(",electricity,") == notices.count(",invoice,") == CONTRACTS
        return [charges, notices]

    return results_after


@pytest.fixture
def sample_at():
    def fill(url):
        site = Site(url)
        site.do(SAMPLE)
        return site

    return fill


@pytest.fixture
def site(database, sample_at):
    return sample_at(database)


@pytest.fixture
def postgres_site(postgres, sample_at):
    return sample_at(postgres)
