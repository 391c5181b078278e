import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from lifecycle import BackOffice, InputError
from lifecycle.store.database import VERSION_TABLE, is_ours
from lifecycle.store.tables import METADATA


def test_the_migrations_build_exactly_the_tables_that_the_code_expects(desk):
    with desk.office.book.bind.connect() as connection:
        context = MigrationContext.configure(
            connection, opts={"include_name": is_ours, "version_table": VERSION_TABLE}
        )
        assert compare_metadata(context, METADATA) == []


def test_a_book_from_a_later_release_is_refused(desk, database):
    with desk.office.book.bind.begin() as connection:
        connection.exec_driver_sql(f"UPDATE {VERSION_TABLE} SET version_num = '9999'")
    with pytest.raises(InputError, match="later release"):
        BackOffice(database)


@pytest.mark.parametrize("url", ["book.db", "mysql://localhost/book", "sqlite+nothing://"])
def test_an_unusable_url_says_what_is_needed(url):
    with pytest.raises(InputError, match="the database"):
        BackOffice(url)
