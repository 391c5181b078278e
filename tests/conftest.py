"""Every test that takes `database` runs on SQLite, and on PostgreSQL too where a server is named.

LIFECYCLE_TEST_POSTGRES is the URL of a scratch server on which tests may create databases.
"""

import gc
import os
from uuid import uuid4

import pytest
from alembic import command
from sqlalchemy import make_url

from lifecycle.store.database import open_engine
from tests import quick_books
from tests.desk import Desk

pytest_plugins = ["pytester"]


def pytest_collection_finish():
    gc.freeze()  # or every full collection would walk all the collected tests and scenarios
    command.upgrade = quick_books.upgrade


@pytest.fixture(autouse=True)
def no_deployment_of_the_developers(monkeypatch):
    for name in ("LIFECYCLE_DB", "LIFECYCLE_HOME"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="session")
def postgres_server():
    url = os.environ.get("LIFECYCLE_TEST_POSTGRES")
    if not url:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("LIFECYCLE_TEST_POSTGRES names no server")
    engine = open_engine(url).execution_options(isolation_level="AUTOCOMMIT")
    yield engine
    engine.dispose()


@pytest.fixture
def postgres(postgres_server):
    name = f"lifecycle_test_{uuid4().hex}"
    with postgres_server.connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name}")
    yield make_url(postgres_server.url).set(database=name).render_as_string(hide_password=False)
    with postgres_server.connect() as connection:
        connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(params=["sqlite", "postgres"])
def database(request, tmp_path):
    """The URL of an empty database."""
    return (
        request.getfixturevalue("postgres")
        if request.param == "postgres"
        else f"sqlite:///{tmp_path}/book.db"
    )


@pytest.fixture
def desk(database):
    desk = Desk(database)
    yield desk
    desk.office.close()


@pytest.fixture
def tmp_desk():
    """For tests that have nothing to do with the kind of database."""
    return Desk("sqlite://")
