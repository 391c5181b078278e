"""Runs Japanese low-voltage electricity contracts by their supply terms.

The names below are the public API. Each is imported on first use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lifecycle.api.backoffice import BackOffice
    from lifecycle.basics.errors import ConflictError, InputError, LifecycleError, NotFoundError
    from lifecycle.contract.core.step import Refusal
    from lifecycle.letters.issuer import Issuer
    from lifecycle.letters.smtp import SmtpSettings, SmtpTransport
    from lifecycle.letters.transports import (
        FileTransport,
        Letter,
        PermanentFailure,
        SenderFailure,
        TemporaryFailure,
        Transport,
    )
    from lifecycle.office.running.scheduler import add_jobs
    from lifecycle.office.setup.deployment import Deployment

    __version__: str

__all__ = [
    "BackOffice", "ConflictError", "Deployment", "FileTransport", "InputError", "Issuer", "Letter",
    "LifecycleError", "NotFoundError", "PermanentFailure", "Refusal", "SenderFailure", "SmtpSettings",
    "SmtpTransport", "TemporaryFailure", "Transport", "add_jobs",
]  # fmt: skip

_HOMES = {
    "basics.errors": ("ConflictError", "InputError", "LifecycleError", "NotFoundError"),
    "contract.core.step": ("Refusal",),
    "letters.issuer": ("Issuer",),
    "letters.smtp": ("SmtpSettings", "SmtpTransport"),
    "letters.transports": (
        "FileTransport",
        "Letter",
        "PermanentFailure",
        "SenderFailure",
        "TemporaryFailure",
        "Transport",
    ),
    "api.backoffice": ("BackOffice",),
    "office.setup.deployment": ("Deployment",),
    "office.running.scheduler": ("add_jobs",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("importlib.metadata").version("denki-lifecycle")
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"lifecycle.{module}"), name)
        raise AttributeError(f"module 'lifecycle' has no attribute {name!r}")
