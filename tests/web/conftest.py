import pytest

from tests.desk import Desk
from tests.web.support import WRITER, Clerk, app_of, client_of


@pytest.fixture
def book(tmp_path):
    """On a file, since requests come on threads of their own. It is 1 September 2024."""
    desk = Desk(f"sqlite:///{tmp_path}/book.db")
    yield desk
    desk.office.close()


@pytest.fixture
def app(book, monkeypatch):
    """Long work is waited for, so that a post answers with its outcome."""
    monkeypatch.setattr("lifecycle.web.console.context.WAIT_SECONDS", 60)
    return app_of(book)


@pytest.fixture
def api(app):
    return client_of(app, WRITER)


@pytest.fixture
def clerk(app):
    return Clerk(app)
