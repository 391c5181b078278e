"""Most tests set up a book, and Alembic takes longer over that than they take over the rest.

So the first new book of each kind of database is migrated for real, and later ones repeat its statements.
"""

from uuid import uuid4

from alembic import command
from sqlalchemy import event, inspect

from lifecycle.store import tables
from lifecycle.store.database import VERSION_TABLE

_upgrade = command.upgrade
_statements = {}  # by dialect


def upgrade(config, revision):
    connection = config.attributes["connection"]
    if revision != "head" or inspect(connection).has_table(VERSION_TABLE):
        _upgrade(config, revision)
    elif (dialect := connection.dialect.name) in _statements:
        for statement, parameters in _statements[dialect]:
            connection.exec_driver_sql(statement, parameters)
        connection.execute(tables.book.update().values(identity=uuid4().hex[:12]))
    else:
        _statements[dialect] = _written_by_upgrade(config, connection)


def _written_by_upgrade(config, connection):
    written = []

    def note(connection, cursor, statement, parameters, context, executemany):
        if not statement.lstrip().startswith(("SELECT", "PRAGMA")):
            written.append((statement, parameters))

    event.listen(connection, "before_cursor_execute", note)
    try:
        _upgrade(config, "head")
    finally:
        event.remove(connection, "before_cursor_execute", note)
    return written
