"""Engines, transactions and migrations, alike on SQLite and PostgreSQL."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path
from threading import BoundedSemaphore
from typing import Any
from weakref import WeakKeyDictionary

from sqlalchemy import ColumnElement, Connection, Engine, create_engine, event, func, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError, NoSuchModuleError, OperationalError
from sqlalchemy.pool import Pool, QueuePool, StaticPool

from lifecycle.basics.errors import InputError
from lifecycle.store.sql import BusyError
from lifecycle.store.tables import PREFIX

VERSION_TABLE = f"{PREFIX}alembic_version"
MIGRATIONS = Path(__file__).parent / "migrations"
BUSY_SECONDS = 120
READER_SECONDS = 10  # how long emptying the WAL waits for those who still read it
POOL_SIZE = 10
TURN_SECONDS = 0.5  # how long a series of writes may keep a SQLite file to itself
_TRY_MILLISECONDS = 8  # SQLite sleeps 1, 2 and 5 of them between its tries for the lock, and later up to 100
_BUSY_POLL_SECONDS = 0.02  # long enough for a writer that waits to have a try
_MIGRATION_LOCK = 0x6C69666563  # any number that a host is unlikely to use
_BOOK_LOCK, _IMPORT_LOCK = 0x6C696665, 0x6C696666
_LARGE_CACHE_KB = 32_000
_IN_MEMORY = (None, "", ":memory:")
_WRITERS: WeakKeyDictionary[Pool, BoundedSemaphore] = WeakKeyDictionary()
_TURNS: WeakKeyDictionary[Pool, tuple[float, float]] = WeakKeyDictionary()  # the last series of writes


def open_engine(url: str) -> Engine:
    try:
        parsed = make_url(url)
        if parsed.get_backend_name() == "postgresql":
            driver = "postgresql+psycopg" if parsed.drivername == "postgresql" else parsed.drivername
            return create_engine(
                parsed.set(drivername=driver), pool_size=POOL_SIZE, pool_pre_ping=True, hide_parameters=True
            )
        if parsed.get_backend_name() != "sqlite":
            raise InputError(f"the database must be SQLite or PostgreSQL, not {parsed.get_backend_name()}")
        in_memory = {"poolclass": StaticPool} if parsed.database in _IN_MEMORY else {}
        arguments = {"timeout": BUSY_SECONDS, "check_same_thread": False}
        engine = create_engine(parsed, connect_args=arguments, hide_parameters=True, **in_memory)
    except (ArgumentError, NoSuchModuleError, ValueError):
        raise InputError("the database needs a SQLAlchemy URL, such as sqlite:///lifecycle.db") from None
    except ModuleNotFoundError as error:
        raise InputError(f"{error.name} is missing: install denki-lifecycle[postgres]") from None
    event.listen(engine, "connect", _make_durable)
    return engine


def _make_durable(connection: sqlite3.Connection, record: Any) -> None:
    # Two processes that open a new file at once can clash here, and either one's switch serves both.
    with suppress(sqlite3.OperationalError):
        connection.execute("PRAGMA page_size = 16384")  # of a new file: a bill or a notice is about 2.5 kB
        connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA synchronous = FULL")


def is_postgres(connection: Connection) -> bool:
    return connection.dialect.name == "postgresql"


def place_in(connection: Connection, whole: ColumnElement[Any], part: str) -> ColumnElement[int]:
    """From 1, or 0 if it is not there."""
    return (func.strpos if is_postgres(connection) else func.instr)(whole, part)


def file_of(connection: Connection) -> Path | None:
    """Of a SQLite database that has one."""
    name = connection.engine.url.database
    return Path(name).resolve() if name and name not in _IN_MEMORY and not is_postgres(connection) else None


def url_for_others(engine: Engine) -> str | None:
    """By which another process finds the same database."""
    url = engine.url
    if engine.dialect.name == "sqlite":
        if url.database in _IN_MEMORY or "uri" in url.query:
            return None
        url = url.set(database=str(Path(url.database or "").resolve()))  # the host may yet change its folder
    return url.render_as_string(hide_password=False)


def guard_savepoints(engine: Engine) -> None:
    """sqlite3 begins no transaction for a savepoint, so releasing one would commit it for good."""
    if engine.dialect.name == "sqlite" and not event.contains(engine, "savepoint", _begin_for_savepoint):
        event.listen(engine, "savepoint", _begin_for_savepoint)


def _begin_for_savepoint(connection: Connection, name: str | None) -> None:
    driver = connection.connection.driver_connection
    if isinstance(driver, sqlite3.Connection) and driver.isolation_level is not None:  # or it autocommits
        _begin_on_sqlite(connection, write=False)


@contextmanager
def begin(bind: Engine | Connection, *, write: bool, wait: bool = True) -> Iterator[Connection]:
    """A transaction of our own on an engine. On a host's connection, the host commits.

    A writer that has waited too long for its turn, or was not to `wait`, gets `BusyError`.
    """
    with _own_error_if_busy():
        if isinstance(bind, Connection):
            if write:
                _begin_on_sqlite(bind, write=True)
            yield bind
            return
        with (
            _place_among_writers(bind, wait) if write else nullcontext(),
            _taking_turns(bind) if write else nullcontext(),
            bind.connect() as connection,
        ):
            if is_postgres(connection):
                level = "READ COMMITTED" if write else "REPEATABLE READ"
                connection.execution_options(isolation_level=level)
            with connection.begin():
                with nullcontext() if wait else _waiting_at_most(connection, 0):
                    _begin_on_sqlite(connection, write=write)
                yield connection


@contextmanager
def _taking_turns(engine: Engine) -> Iterator[None]:
    """SQLite keeps no queue. A writer that waits would never hit the instant between two batches of a run."""
    if engine.dialect.name != "sqlite" or engine.url.database in _IN_MEMORY:
        yield
        return
    now = time.monotonic()
    began, ended = _TURNS.get(engine.pool, (now, now))
    if (rest_of_a_pause := ended + _BUSY_POLL_SECONDS - now) <= 0 or now - began > TURN_SECONDS:
        time.sleep(max(rest_of_a_pause, 0))
        began = time.monotonic()
    try:
        yield
    finally:
        _TURNS[engine.pool] = began, time.monotonic()


@contextmanager
def _own_error_if_busy() -> Iterator[None]:
    try:
        yield
    except OperationalError as error:
        if _is_busy(error):
            raise BusyError from error
        raise


@contextmanager
def _place_among_writers(engine: Engine, wait: bool) -> Iterator[None]:
    """Writers that wait for a lock must not take all of the pool's connections from the readers."""
    pool = engine.pool
    if not isinstance(pool, QueuePool):
        yield
        return
    places = _WRITERS.setdefault(pool, BoundedSemaphore(max(1, (pool.size() or POOL_SIZE) - 1)))
    if not places.acquire(timeout=BUSY_SECONDS if wait else 0):
        raise BusyError
    try:
        yield
    finally:
        places.release()


def _waiting_at_most(connection: Connection, seconds: float) -> AbstractContextManager[None]:
    return _on_sqlite(connection, "busy_timeout", int(seconds * 1000))


def with_a_large_cache(connection: Connection) -> AbstractContextManager[None]:
    """Or a long write on SQLite would put the same pages of an index out to the log again and again."""
    return _on_sqlite(connection, "cache_size", -_LARGE_CACHE_KB)


@contextmanager
def _on_sqlite(connection: Connection, pragma: str, value: int) -> Iterator[None]:
    if is_postgres(connection):
        yield
        return
    usual = connection.exec_driver_sql(f"PRAGMA {pragma}").scalar_one()
    connection.exec_driver_sql(f"PRAGMA {pragma} = {value}").close()
    try:
        yield
    finally:
        connection.exec_driver_sql(f"PRAGMA {pragma} = {usual}").close()


def lock_book(connection: Connection, *, alone: bool) -> None:
    """Take writers in order of arrival. A row lock would let those who share it pass one who waits."""
    if is_postgres(connection):
        lock = "pg_advisory_xact_lock" if alone else "pg_advisory_xact_lock_shared"
        connection.exec_driver_sql(f"SELECT {lock}({_BOOK_LOCK}, '{PREFIX}book'::regclass::int)")
    else:  # a host's transaction may have begun without the write lock, and cannot wait for it once it reads
        connection.exec_driver_sql(f"UPDATE {PREFIX}book SET id = id WHERE 0")


def lock_imports(connection: Connection) -> None:
    """One at a time, though other writers go on."""
    if is_postgres(connection):
        connection.exec_driver_sql(
            f"SELECT pg_advisory_xact_lock({_IMPORT_LOCK}, '{PREFIX}book'::regclass::int)"
        )


def overwrite_deleted_text(connection: Connection) -> None:
    if not is_postgres(connection):
        connection.exec_driver_sql("PRAGMA secure_delete = ON")


def scrub(bind: Engine | Connection) -> bool:
    """Leave no trace of deleted text in a SQLite file or its WAL. False if that has to be done later.

    Every earlier change to a row may have left a copy in free space, so the file is written anew.
    """
    if bind.dialect.name != "sqlite":
        return True
    if isinstance(bind, Connection):
        return False
    with suppress(OperationalError), bind.connect() as connection:  # busy, or no room for the copy
        connection.execution_options(isolation_level="AUTOCOMMIT")
        connection.exec_driver_sql("VACUUM")
        with _waiting_at_most(connection, READER_SECONDS):
            return not connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").one()[0]
    return False


def is_deadlock(error: DBAPIError) -> bool:
    return "40P01" in (getattr(error.orig, "sqlstate", None), getattr(error.orig, "pgcode", None))


def _begin_on_sqlite(connection: Connection, *, write: bool) -> None:
    """The driver would begin only at the first write, too late to protect what was read before it."""
    driver = connection.connection.driver_connection
    if isinstance(driver, sqlite3.Connection) and not driver.in_transaction:
        if write:
            _take_write_lock(connection, driver)
        else:
            connection.exec_driver_sql("BEGIN")


def _take_write_lock(connection: Connection, driver: sqlite3.Connection) -> None:
    """In many short waits, which try often enough to find the pause after another writer's turn."""
    (patience,) = driver.execute("PRAGMA busy_timeout").fetchone()
    deadline = time.monotonic() + patience / 1000
    driver.execute(f"PRAGMA busy_timeout = {min(patience, _TRY_MILLISECONDS)}").close()
    try:
        while not driver.in_transaction:
            try:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            except OperationalError as error:
                if not _is_busy(error) or time.monotonic() >= deadline:
                    raise
    finally:
        driver.execute(f"PRAGMA busy_timeout = {patience}").close()


def _is_busy(error: OperationalError) -> bool:
    return getattr(error.orig, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_BUSY


def migrate(bind: Engine | Connection) -> None:
    """Set up a new book, or bring an old one to the present format. A host's tables are left alone."""
    known = sorted(path.name.partition("_")[0] for path in (MIGRATIONS / "versions").glob("[0-9]*.py"))
    with begin(bind, write=False) as connection:
        found = _format_of(connection)
    if found == known[-1]:
        return
    if found is not None and found not in known:
        raise InputError(
            f"this book has format {found}, from a later release. This one reads up to {known[-1]}"
        )

    from alembic import command  # slow to import, and rarely needed
    from alembic.config import Config

    with begin(bind, write=True) as connection:
        if is_postgres(connection):
            connection.execute(text(f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})"))
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        command.upgrade(config, "head")


def create_schema(engine: Engine, name: str, definition: str) -> None:
    """Make a PostgreSQL schema and run `definition` in it, unless it is already there."""
    with engine.begin() as connection:
        connection.execute(text(f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})"))
        if not inspect(connection).has_schema(name):
            connection.execute(text(f"CREATE SCHEMA {name}; SET LOCAL search_path = {name}"))
            connection.exec_driver_sql(definition, execution_options={"no_parameters": True})


def _format_of(connection: Connection) -> str | None:
    if not inspect(connection).has_table(VERSION_TABLE):
        return None
    version: str | None = connection.scalar(text(f"SELECT version_num FROM {VERSION_TABLE}"))
    return version


def is_ours(name: str | None, type_: str, parent_names: object) -> bool:
    """Alembic's `include_name`. A host's own migrations want the opposite, or they would drop our tables."""
    return type_ != "table" or (name or "").startswith(PREFIX)
