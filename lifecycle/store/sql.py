"""The few of SQLAlchemy's types and errors that the floors above pass on or catch."""

from sqlalchemy import Connection, Engine, exc
from sqlalchemy.exc import DBAPIError as DatabaseError
from sqlalchemy.exc import IntegrityError, OperationalError
from sqlalchemy.orm import Session

__all__ = [
    "DATABASE_UNAVAILABLE", "Connection", "DatabaseError", "Engine", "IntegrityError", "OperationalError",
    "Session",
]  # fmt: skip

DATABASE_UNAVAILABLE = (exc.OperationalError, exc.InterfaceError, exc.TimeoutError)
