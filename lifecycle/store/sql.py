"""The few of SQLAlchemy's types and errors that the floors above pass on or catch."""

from sqlalchemy import Connection, Engine, exc
from sqlalchemy.exc import DBAPIError as DatabaseError
from sqlalchemy.exc import IntegrityError, OperationalError
from sqlalchemy.orm import Session

from lifecycle.basics.errors import LifecycleError
from lifecycle.basics.messages import Message

__all__ = [
    "DATABASE_UNAVAILABLE", "BusyError", "Connection", "DatabaseError", "Engine", "IntegrityError",
    "OperationalError", "Session",
]  # fmt: skip

DATABASE_UNAVAILABLE = (exc.OperationalError, exc.InterfaceError, exc.TimeoutError)


class BusyError(LifecycleError, OperationalError):
    """Another writer kept the database for too long. Nothing was stored, and the call can be repeated.

    It is SQLAlchemy's `OperationalError` too, for a host that retries on that.
    """

    code = "busy"  # SQLAlchemy would otherwise give its own

    def __init__(self, *_: object) -> None:
        OperationalError.__init__(self, None, None, TimeoutError(Message("busy")))
        self.args = (Message("busy"),)

    def __str__(self) -> str:
        return str(self.args[0])
