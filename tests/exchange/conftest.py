import pytest

from tests.exchange.clerk import Clerk


@pytest.fixture
def clerk(desk, tmp_path):
    return Clerk(desk, tmp_path)


@pytest.fixture
def reader(tmp_desk, tmp_path):
    """For tests of reading, which have nothing to do with the kind of database."""
    return Clerk(tmp_desk, tmp_path)
